import { readWritten } from "./dial-key.ts";
import { countryToDial, digitsOf, ownerOf, type Reading } from "./national.ts";
import { callingCodeOf, NORTH_AMERICA, type Plan, planOfCallingCode } from "./plan.ts";
import { ruleOf } from "./windows-rules.ts";

export interface SplitNumber {
  country: number;
  areaCode: string;
  accessNumber: string;
}

const LONGEST_LOCAL_NUMBER = 8;

export function usesAreaCodes(country: number, plan: Plan): boolean {
  return ruleOf(country)?.hasAreaCode ?? plan.trunkPrefix !== "";
}

/** The end of `text` that spells these digits, with the spaces and hyphens that it has between them. */
export function spellingOf(digits: string, text: string): string {
  let start = text.length;
  for (let left = digits.length; left > 0 && start > 0; ) {
    const character = text.charAt(--start);
    if (character < "0" || character > "9") continue;
    if (character !== digits[--left]) return digits;
  }
  const spelt = text.slice(start);
  if (start === 0 && digitsOf(spelt) !== digits) return digits;
  return /[()]/.test(spelt) ? spelt.replace(/[ -]*[()][ ()-]*/g, " ").trim() : spelt;
}

/**
 * Whether a number without a trunk prefix may be a local one. Where numbers vary in length, as in Germany, Berlin's
 * local 23125110 is also a whole number in Dortmund, so only its spelling can say that it has an area code.
 */
function mayBeLocal({ national, prefix }: Reading, plan: Plan, areaCode: string, text: string): boolean {
  if (prefix !== "none" || national.startsWith("0")) return false;
  const isShort = national.length <= LONGEST_LOCAL_NUMBER;
  if (!plan.isAssigned(national)) return isShort;
  const varies = plan.isAssignedWith(national, 1) || plan.isAssignedWith(national, -1);
  if (!varies || !plan.trunkPrefix || text.startsWith(isShort ? `(${areaCode})` : "(")) return false;
  const [firstGroup] = text.split(/[ -]/, 1);
  if (firstGroup === areaCode) return national.length < LONGEST_LOCAL_NUMBER;
  return isShort || firstGroup !== text;
}

/**
 * For a range that the plan lacks, such as Germany's 0191 for Internet access. Windows puts the trunk prefix back only
 * before an area code, and from afar it makes no difference where that ends.
 */
function writtenAreaCode({ national, prefix }: Reading, plan: Plan, text: string): string {
  if (prefix === "none" || !plan.trunkPrefix || national.length < 5 || national.startsWith("0")) return "";
  if (plan.callingCode === NORTH_AMERICA || plan.isService(national)) return "";
  const [first = ""] = spellingOf(national, text).split(/[ -]/, 1);
  return first.length < Math.min(6, national.length) ? first : national.slice(0, 3);
}

/** The country to store a number under. `isFirm` says that `country` was named, and is not just a default. */
export function countryFor(reading: Reading, country: number | undefined, isFirm: boolean): number {
  const fits = country !== undefined && callingCodeOf(country) === reading.callingCode;
  if (fits && isFirm) return country;
  return ownerOf(reading) ?? (fits ? country : countryToDial(reading.callingCode));
}

/**
 * Splits a whole number as Windows wants it, keeping the spelling of the local part. The country is another than the one
 * given if the number says so. Gives nothing for a local number, or where neither number nor country has a plan.
 */
export function splitWholeNumber(text: string, given: number | undefined, isFirm = true): SplitNumber | undefined {
  const reading = /^[\d ()+-]+$/.test(text) ? readWritten(text, given) : undefined;
  if (!reading?.national) return undefined;
  const { national, callingCode } = reading;
  const country = countryFor(reading, given, isFirm);
  const plan = planOfCallingCode(callingCode);
  if (!plan || !usesAreaCodes(country, plan))
    return { country, areaCode: "", accessNumber: spellingOf(national, text) };

  const bracketed = /^(?:\+\d{1,3} ?)?\(0?(\d{1,5})\)/.exec(text)?.[1] ?? "";
  // For a number that the plan cannot place, its own parentheses are the better guide.
  const isBracketed = bracketed !== "" && national.startsWith(bracketed) && !plan.isAssigned(national);
  const areaCode =
    isBracketed && national.length > bracketed.length
      ? bracketed
      : plan.areaCodeOf(national) || writtenAreaCode(reading, plan, text);
  if (!isBracketed && mayBeLocal(reading, plan, areaCode, text)) return undefined;
  // Nothing in a bare run of digits that no North American number resembles says where an area code would end.
  if (callingCode === NORTH_AMERICA && text === national && !/^[2-9]\d\d[2-9]\d{4,7}$/.test(national)) return undefined;
  return { country, areaCode, accessNumber: spellingOf(national.slice(areaCode.length), text) };
}
