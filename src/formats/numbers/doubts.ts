import { countryName, findCountry } from "../countries.ts";
import type { Findings } from "../phonebook/check-pop.ts";
import { quote } from "../problem.ts";
import { type Dialled, readRepeated } from "./dial-key.ts";
import { digitsOf, MOST_DIGITS, ownerOf, readDigits, withoutTrunkPrefix } from "./national.ts";
import { callingCodeOf, NORTH_AMERICA, type Plan, planOf } from "./plan.ts";
import { splitWholeNumber, usesAreaCodes } from "./split.ts";
import { MOVED, ruleOf } from "./windows-rules.ts";

export interface NumberDoubt {
  /** `doubtful-number` unless given. */
  code?: "trunk-prefix";
  field: "country" | "areaCode" | "accessNumber";
  message: string;
}

interface Parts {
  country: number;
  plan: Plan;
  areaCode: string;
  accessNumber: string;
  /** Of the access number alone. */
  digits: string;
  /** What Windows dials after the calling code. */
  national: string;
  isAssigned: boolean;
}

type Check = (parts: Parts) => NumberDoubt | false | undefined;

const PLACEHOLDER = /^(?:0+|(\d)\1{6,}|0?1234567(?:8|89|890)?|9876543210?)$/;

function about({ areaCode, accessNumber }: Dialled, cause: string): NumberDoubt {
  return { field: "accessNumber", message: `${quote(`${areaCode ?? ""} ${accessNumber}`.trim())} ${cause}` };
}

/** The area code without its trunk prefix, if it has one. */
export function areaWithoutTrunkPrefix({ country = 0, areaCode = "", accessNumber }: Dialled): string | undefined {
  const plan = planOf(country);
  if (!plan || !/^\d+$/.test(areaCode)) return undefined;
  const whole = areaCode + digitsOf(accessNumber);
  const dropped = whole.length - withoutTrunkPrefix(plan, country, whole).length;
  const isPrefix = dropped > 0 && dropped <= areaCode.length && /^(?:0|1\d{3}|8)/.test(areaCode);
  // A Russian area code may start with 8, so a number that is a digit too long does not make that a prefix.
  const isInDoubt = areaCode.startsWith("8") && areaCode.length < 4;
  return isPrefix && !isInDoubt ? areaCode.slice(dropped) : undefined;
}

const placeholder: Check = (parts) => {
  const { national, digits, isAssigned } = parts;
  // Carriers like numbers such as 222 2222, so within an assigned range only zeros and one digit throughout are suspect.
  const isFiller = isAssigned
    ? /^0{5,}$/.test(digits) || /^(\d)\1{7,}$/.test(national)
    : PLACEHOLDER.test(national) || PLACEHOLDER.test(digits);
  return isFiller && about(parts, "looks like a placeholder. Give the real number, or take the POP out of service.");
};

const swapped: Check = ({ areaCode, accessNumber, digits, national, isAssigned, plan, country }) =>
  areaCode.length > Math.max(4, digits.length) &&
  !(isAssigned && plan.areaCodeOf(national) === areaCode) &&
  plan.isAssigned(withoutTrunkPrefix(plan, country, digits + areaCode)) && {
    field: "areaCode",
    message: `The area code ${quote(areaCode)} and the number ${quote(accessNumber)} seem to be swapped. Exchange them.`,
  };

const repeatedAreaCode: Check = (parts) => {
  const { areaCode, accessNumber } = parts;
  const isSpeltSo = accessNumber.length > areaCode.length + 7 && accessNumber.split(/[ -]/, 1)[0] === areaCode;
  const repeats = areaCode !== "" && ((isSpeltSo && parts.digits.length > 8) || readRepeated(parts));
  return repeats && about({ accessNumber }, "starts with its area code, which clients may dial twice.");
};

/** Where numbers vary in length, these two make a number that the plan has, but not the one that was meant. */
const callingCodeAsAreaCode: Check = ({ areaCode, digits, national, isAssigned, plan, country }) =>
  Number(areaCode) === plan.callingCode &&
  !(isAssigned && plan.areaCodeOf(national) === areaCode) &&
  plan.isAssigned(withoutTrunkPrefix(plan, country, digits)) && {
    field: "areaCode",
    message: `${quote(areaCode)} is the calling code of ${countryName(country)}, which Windows adds itself. Give the area code, or none.`,
  };

const notLocal: Check = (parts) => {
  const { areaCode, digits, national, plan } = parts;
  if (areaCode === "" || plan.trunkPrefix !== "0" || !digits.startsWith("0") || plan.isService(national)) return false;
  const isWhole = digits.length > 8 && plan.isAssigned(digits.slice(1));
  if (isWhole) return about(parts, "has two area codes, since no local number starts with 0. Remove one.");
  const isEnd = digits.length === 4 && areaCode.length < 4 && parts.isAssigned && plan.isAssignedWith(national, 3);
  return isEnd && about(parts, "looks like only the end of a number, since no local number starts with 0.");
};

const trunkPrefix: Check = (parts) => {
  const right = parts.isAssigned ? undefined : areaWithoutTrunkPrefix(parts);
  if (right === undefined) return undefined;
  const cause = `${quote(parts.areaCode)} starts with the trunk prefix, which Windows adds itself, so it dials a wrong number.`;
  const remedy = right ? `Write ${quote(right)}` : "Remove it";
  return { code: "trunk-prefix", field: "areaCode", message: `${cause} ${remedy}, as an import with --fix does.` };
};

const unsplit: Check = (parts) => {
  const { country, plan, areaCode, accessNumber, digits } = parts;
  if (areaCode !== "") return undefined;
  const reading = readDigits(digits, country);
  if (reading?.prefix === "international")
    return about(parts, "starts with its calling code, which clients may dial twice. Write the local number.");
  if (!usesAreaCodes(country, plan) || (parts.isAssigned && !plan.trunkPrefix)) return undefined;
  if (plan.refusesTrunkPrefix(digits)) return undefined;
  const split = splitWholeNumber(accessNumber, country);
  if (split?.areaCode) {
    const right = `the area code ${quote(split.areaCode)} and the number ${quote(split.accessNumber)}`;
    return about(parts, `is not split, so Windows may dial it wrong. Give it ${right}.`);
  }
  const isLocal = !split && plan.trunkPrefix !== "" && digits.length > 4 && (digits.length < 9 || parts.isAssigned);
  return (
    isLocal && about(parts, `has no area code, so it is too short for ${countryName(country)}. Add the area code.`)
  );
};

const needlessAreaCode: Check = ({ country, plan, areaCode }) =>
  areaCode !== "" &&
  !plan.trunkPrefix &&
  !usesAreaCodes(country, plan) && {
    field: "areaCode",
    message: `Windows dials no area code within ${countryName(country)}, so it leaves out ${quote(areaCode)}. If that is part of the number, put it there.`,
  };

const needlessTrunkPrefix: Check = (parts) =>
  parts.areaCode !== "" &&
  ruleOf(parts.country)?.trunkPrefix === "0" &&
  parts.plan.refusesTrunkPrefix(parts.national) &&
  about(
    parts,
    "takes no 0 in front, but Windows dials one before an area code. Try it on a client, or store it with no area code.",
  );

const northAmericanAreaCode: Check = ({ plan, areaCode }) =>
  plan.callingCode === NORTH_AMERICA &&
  areaCode !== "" &&
  !/^[2-9]\d\d$/.test(areaCode) && {
    field: "areaCode",
    message: `${quote(areaCode)} is no area code in North America, where they have three digits and start with 2 to 9.`,
  };

const lostZero: Check = (parts) =>
  !parts.isAssigned &&
  parts.plan.isAssigned(`0${parts.national}`) &&
  about(parts, `seems to lack its leading zero, which is part of the number in ${countryName(parts.country)}.`);

/** An unassigned number of a possible length is no fault, unless its range is assigned with another length. */
const wrongLength: Check = (parts) => {
  const { plan, national, country, isAssigned } = parts;
  const { length } = national;
  const isOverLimit = length + String(plan.callingCode).length > MOST_DIGITS;
  if (isAssigned && !isOverLimit) return undefined;
  const fitsWith = (...changes: number[]): boolean => changes.some((digits) => plan.isAssignedWith(national, digits));
  const isImpossible = !plan.lengths.includes(length);
  const isLong = isOverLimit || length > Math.max(...plan.lengths) || (fitsWith(-1, -2) && !fitsWith(1));
  const place = countryName(country);
  if (isLong)
    return about(parts, `is too long: it has more digits than a number in ${place}. If it is two, give each a row.`);
  return (
    (isImpossible || fitsWith(1, 2, 3)) && about(parts, `is too short for a number in ${place}. Check its digits.`)
  );
};

const zeroAfterAreaCode: Check = (parts) =>
  !parts.isAssigned &&
  parts.plan.callingCode === NORTH_AMERICA &&
  /^(?:\d{3})?[01]/.test(parts.national) &&
  about(parts, "cannot be dialled: in North America no area code or local number starts with 0 or 1.");

const foreignAreaCode: Check = ({ country, plan, national }) => {
  const owner = ownerOf({ callingCode: plan.callingCode, national });
  // Barbuda has an ID of its own, but Antigua's area code.
  if (owner === undefined || owner === country || !findCountry(country)?.iso) return undefined;
  const cause = `${quote(national.slice(0, 3))} is an area code of ${countryName(owner)}, not of ${countryName(country)}.`;
  return { field: "country", message: `${cause} Correct one of them: callers look for the POP under its country.` };
};

/** The likeliest cause first: only the first that applies is given. */
const CHECKS = [
  placeholder,
  swapped,
  repeatedAreaCode,
  callingCodeAsAreaCode,
  trunkPrefix,
  notLocal,
  unsplit,
  northAmericanAreaCode,
  lostZero,
  wrongLength,
  zeroAfterAreaCode,
  needlessAreaCode,
  needlessTrunkPrefix,
  foreignAreaCode,
];

function movedCountry(country: number): NumberDoubt | undefined {
  const moved = MOVED[country];
  if (!moved) return undefined;
  const cause = `Windows dials +${callingCodeOf(country)} for ${countryName(country)}, whose calling code is now +${moved.callingCode}.`;
  return { field: "country", message: `${cause} For calls from abroad, use the country ${moved.callingCode}.` };
}

/** Why a number that clients can read would probably not connect. Private networks may mean it, so it is no error. */
export function numberDoubts({ country = 0, areaCode = "", accessNumber = "" }: Dialled): NumberDoubt[] {
  if (!/^\d[\d -]*$/.test(accessNumber) || /\D/.test(areaCode)) return [];
  const plan = planOf(country);
  const digits = digitsOf(accessNumber);
  const national = areaCode + digits;
  const isAssigned = plan?.isAssigned(national) ?? false;
  const moved = isAssigned ? undefined : movedCountry(country);
  if (moved || !plan) return moved ? [moved] : [];
  const parts = { country, plan, areaCode, accessNumber, digits, national, isAssigned };
  for (const check of CHECKS) {
    const doubt = check(parts);
    if (doubt) return [doubt];
  }
  return [];
}

export function noteNumberDoubts(pop: Dialled, findings: Findings): void {
  for (const { code = "doubtful-number", field, message } of numberDoubts(pop))
    findings.warning?.(code, field, message);
}
