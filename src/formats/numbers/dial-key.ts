import type { Pop } from "../phonebook/pop.ts";
import {
  countryToDial,
  digitsOf,
  isAssigned,
  type Reading,
  readDigits,
  readInternational,
  withoutTrunkPrefix,
} from "./national.ts";
import { callingCodeOf, planOf, planOfCallingCode } from "./plan.ts";
import { MOVED } from "./windows-rules.ts";

export type Dialled = Partial<Pick<Pop, "country" | "areaCode" | "accessNumber">>;

export const HAS_PLUS = /^\(?\+/;

/** Reads one number in any spelling. */
export function readWritten(text: string, country: number | undefined): Reading | undefined {
  const digits = digitsOf(text);
  if (HAS_PLUS.test(text)) return readInternational(digits, country);
  const plan = /^8[ (-]+(?!10)/.test(text) && country !== undefined && planOf(country);
  // Russia's area codes may start with its trunk prefix, so only the gap shows that 8 (302) 509-24-6 is a digit short.
  if (plan && plan.trunkPrefix === "8" && withoutTrunkPrefix(plan, country, digits) === digits)
    return { callingCode: plan.callingCode, national: digits.replace(/^80?/, ""), prefix: "trunk" };
  const isFromAmerica = country !== undefined && text.startsWith(`011 ${callingCodeOf(country)} `);
  const reading = isFromAmerica ? readInternational(digits.slice(3), country) : undefined;
  return isAssigned(reading) ? reading : readDigits(digits, country);
}

/** Reads an area code and a local number as one. */
function readParts({ country = 0, areaCode = "", accessNumber }: Dialled): Reading | undefined {
  const national = areaCode + digitsOf(accessNumber);
  const reading = { callingCode: callingCodeOf(country), national, prefix: "none" } as const;
  return isAssigned(reading) && !MOVED[country] ? reading : readDigits(national, country);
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
  return isMarked || !isAssigned(readParts({ country, areaCode, accessNumber })) ? whole : undefined;
}

/**
 * The number that a POP is meant to dial, as `+442079460000`, however it is spelt or split and under whichever country
 * of a shared calling code. A trunk prefix in the area code makes no difference, although Windows misdials it.
 */
export function dialKey(pop: Dialled): string {
  const { country = 0, areaCode = "", accessNumber = "" } = pop;
  // After a whole local number, a # only tells the exchange that no more digits follow.
  if (accessNumber.endsWith("#") && /^[\d -]{7,}#$/.test(accessNumber))
    return dialKey({ ...pop, accessNumber: accessNumber.slice(0, -1) });
  const isService = /[#*]/.test(accessNumber);
  const reading = isService
    ? undefined
    : areaCode
      ? (readRepeated(pop) ?? readParts(pop))
      : readWritten(accessNumber, country);
  // Joined, because V8 keeps a concatenated string as a tree of its parts, which is larger.
  return reading
    ? ["+", reading.callingCode, reading.national].join("")
    : ["+", callingCodeOf(country), areaCode, accessNumber.replace(/[^\d#*]/g, "")].join("");
}

/** Whether a number, as `dialKey` gives it, has as many digits as one of its country can have. */
export function isWholeNumber(key: string): boolean {
  const reading = /^\+\d+$/.test(key) ? readInternational(key.slice(1)) : undefined;
  return (
    reading !== undefined && (planOfCallingCode(reading.callingCode)?.lengths.includes(reading.national.length) ?? true)
  );
}

/** Whether the digits are how that number is dialled, in its own country or from abroad. */
export function isSpellingOf(accessNumber: string, key: string): boolean {
  const reading = readInternational(digitsOf(key));
  return reading !== undefined && dialKey({ country: countryToDial(reading.callingCode), accessNumber }) === key;
}
