// From digits as people write them to the national number: what follows the calling code from abroad.

import { COUNTRIES, findCountry } from "../countries.ts";
import { callingCodeOf, NORTH_AMERICA, type Plan, planOf, planOfCallingCode } from "./plan.ts";
import { MOVED, ruleOf } from "./windows-rules.ts";

export interface Reading {
  callingCode: number;
  national: string;
  /** What stood before the national number. */
  prefix: "international" | "trunk" | "none";
}

/** By E.164, with the calling code. */
export const MOST_DIGITS = 15;
/** Longest first. Beside 00 and North America's 011: Australia's, Japan's and the former Soviet Union's. */
const EXIT_CODES = ["0011", "011", "010", "810", "00"];

export function digitsOf(text = ""): string {
  return text.replace(/\D/g, "");
}

function trunkPrefixesOf(plan: Plan, country: number): string[] {
  if (plan.callingCode === NORTH_AMERICA) return ["1"];
  const old = ruleOf(country)?.trunkPrefix ?? "";
  // Where the prefix is 8, area codes were long written with a zero after it.
  // Hungary's is 06. Taking just its zero would put a number that is a digit short into an area that starts with 6.
  const zero = plan.trunkPrefix.length > 1 ? "" : "0";
  return [plan.trunkPrefix, old, old === "8" ? "80" : "", zero].filter(Boolean);
}

/** The digits without their trunk prefix, if they have one. An assigned number decides, and else a possible length. */
export function withoutTrunkPrefix(plan: Plan, country: number, digits: string): string {
  const shorter = trunkPrefixesOf(plan, country)
    .filter((prefix) => digits.startsWith(prefix))
    .map((prefix) => digits.slice(prefix.length));
  const [first] = shorter;
  if (first === undefined || plan.isAssigned(digits)) return digits;
  const assigned = shorter.find((national) => plan.isAssigned(national));
  if (assigned) return assigned;
  // Without a trunk prefix in today's plan, a zero may belong to the number, as in Italy.
  if (!plan.trunkPrefix || first.startsWith("0")) return digits;
  if (digits.startsWith("0")) return first;
  return plan.lengths.includes(digits.length) || digits.length < Math.min(...plan.lengths) ? digits : first;
}

/** Reads digits that begin with a calling code. The code of `country` is tried first, since Windows' may be out of use. */
export function readInternational(digits: string, country?: number): Reading | undefined {
  const starts = [1, 2, 3].map((length) => Number(digits.slice(0, length)));
  const own = country === undefined ? undefined : callingCodeOf(country);
  const callingCode =
    starts.find((code) => code === own) ??
    starts.find((code) => planOfCallingCode(code) ?? findCountry(code)?.callingCode === code);
  if (!callingCode || digits.startsWith("0")) return undefined;
  const plan = planOfCallingCode(callingCode);
  const rest = digits.slice(String(callingCode).length);
  return { callingCode, national: plan ? withoutTrunkPrefix(plan, callingCode, rest) : rest, prefix: "international" };
}

export function isAssigned(reading: Reading | undefined): boolean {
  return reading !== undefined && planOfCallingCode(reading.callingCode)?.isAssigned(reading.national) === true;
}

function afterExitCode(digits: string, country: number | undefined): Reading[] {
  return EXIT_CODES.filter((code) => digits.startsWith(code)).flatMap(
    (code) => readInternational(digits.slice(code.length), country) ?? [],
  );
}

function readInPlan(plan: Plan, country: number, digits: string): Reading {
  const national = withoutTrunkPrefix(plan, country, digits);
  return { callingCode: plan.callingCode, national, prefix: national === digits ? "none" : "trunk" };
}

/** A number of a country that has moved, such as Tajikistan, by its plan of today. */
function readMoved(country: number, digits: string): Reading | undefined {
  const moved = MOVED[country];
  const plan = moved && planOfCallingCode(moved.callingCode);
  const reading = plan && readInPlan(plan, country, digits);
  return isAssigned(reading) && reading?.national.startsWith(moved?.start ?? "") ? reading : undefined;
}

/** A calling code whose plus a spreadsheet took for a sign. Germany's 49 also starts area codes, whose numbers are short. */
function readWithLostPlus(plan: Plan, digits: string, plain: Reading): Reading | undefined {
  if (plan.callingCode === NORTH_AMERICA || !digits.startsWith(String(plan.callingCode))) return undefined;
  const reading = readInternational(digits);
  return isAssigned(reading) && (!isAssigned(plain) || digits.length > 10) ? reading : undefined;
}

/** Reads a whole number without a plus, as dialled in `country` or to it. Of the readings, an assigned number wins. */
export function readDigits(digits: string, country: number | undefined): Reading | undefined {
  const plan = country === undefined ? undefined : planOf(country);
  const moved = country === undefined ? undefined : readMoved(country, digits);
  if (moved) return moved;
  if (country === undefined || !plan) return afterExitCode(digits, country).find(isAssigned);

  const plain = readInPlan(plan, country, digits);
  const lostPlus = readWithLostPlus(plan, digits, plain);
  if (lostPlus) return lostPlus;
  const abroad = afterExitCode(digits, country);
  const own = abroad.filter(({ callingCode }) => callingCode === plan.callingCode);
  // 011 is also Turin's and Belgrade's area code, but their numbers are too short to hold a calling code and a number.
  const isFromAbroad = own.some(isAssigned) && (digits.startsWith("00") || digits.length >= 12);
  if (isAssigned(plain) && !isFromAbroad) return plain;
  // A Leeds number with a digit too many starts like a call from America, but is no Belgian number.
  const isNational = plain.prefix === "trunk" && plan.isAssignedWith(plain.national, -1);
  const assigned = own.find(isAssigned) ?? (isNational ? undefined : abroad.find(isAssigned));
  if (assigned) return assigned;
  const national = plan.readDialled(digits, (!MOVED[country] && findCountry(country)?.iso) || undefined);
  if (national) return { ...plain, national, prefix: "trunk" };
  return (isNational ? undefined : own[0]) ?? plain;
}

let idByIso: Map<string, number> | undefined;

/** The TAPI ID under which Windows dials this calling code, and the country `iso` within it if its table has that. */
export function countryToDial(callingCode: number, iso = planOfCallingCode(callingCode)?.iso as string): number {
  idByIso ??= new Map(COUNTRIES.map(({ id, iso }) => [iso, id]));
  const id = idByIso.get(iso);
  return id !== undefined && callingCodeOf(id) === callingCode ? id : callingCode;
}

/** The country that has this number's area code, where several share the calling code. */
export function ownerOf({ callingCode, national }: Pick<Reading, "callingCode" | "national">): number | undefined {
  const iso = planOfCallingCode(callingCode)?.ownerOf(national);
  return iso === undefined ? undefined : countryToDial(callingCode, iso);
}
