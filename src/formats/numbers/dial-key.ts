import type { Pop } from "../phonebook/pop.ts";
import { digitsOf, isAssigned, type Reading, readDigits, readInternational } from "./national.ts";
import { callingCodeOf } from "./plan.ts";

export type Dialled = Partial<Pick<Pop, "country" | "areaCode" | "accessNumber">>;

export const HAS_PLUS = /^\(?\+/;

/** Reads one number in any spelling. */
export function readWritten(text: string, country: number | undefined): Reading | undefined {
  const digits = digitsOf(text);
  return HAS_PLUS.test(text) ? readInternational(digits, country) : readDigits(digits, country);
}

/** The access number's own reading, if it is a whole number that repeats the area code beside it. */
export function readRepeated({ country, areaCode = "", accessNumber = "" }: Dialled): Reading | undefined {
  const area = areaCode.replace(/^0+/, "");
  const digits = digitsOf(accessNumber);
  if (digits.length < area.length + 5 || !digits.includes(area)) return undefined;
  const whole = readWritten(accessNumber, country);
  if (!whole?.national.replace(/^0+/, "").startsWith(area) || !isAssigned(whole)) return undefined;
  // No local number starts with 0 or a plus. Any other may begin with its area code's digits by chance.
  const isMarked = whole.prefix !== "none" && /^\(?[+0]/.test(accessNumber);
  return isMarked || !isAssigned(readDigits(areaCode + digits, country)) ? whole : undefined;
}

/**
 * The number that a POP is meant to dial, as `+442079460000`, however it is spelt or split and under whichever country
 * of a shared calling code. A trunk prefix in the area code makes no difference, although Windows misdials it.
 */
export function dialKey(pop: Dialled): string {
  const { country = 0, areaCode = "", accessNumber = "" } = pop;
  const isService = /[#*]/.test(accessNumber);
  const reading = isService
    ? undefined
    : areaCode
      ? (readRepeated(pop) ?? readDigits(areaCode + digitsOf(accessNumber), country))
      : readWritten(accessNumber, country);
  // Joined, because V8 keeps a concatenated string as a tree of its parts, which is larger.
  return reading
    ? ["+", reading.callingCode, reading.national].join("")
    : ["+", callingCodeOf(country), areaCode, accessNumber.replace(/[^\d#*]/g, "")].join("");
}
