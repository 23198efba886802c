import { splitWholeNumber } from "../formats/numbers/index.ts";
import type { Pop } from "../formats/phonebook/pop.ts";

/** Clients cannot dial these signs, so a number that has them cannot be meant as written. */
const WHOLE_NUMBER_SIGNS = /[+(]/;
const LONGEST_LOCAL_NUMBER = 8;

function withParts<Whole extends Pop>(pop: Whole, isCountryGiven: boolean): Whole {
  return {
    ...pop,
    ...splitWholeNumber(pop.accessNumber.replace(/(?<=[\d)]) *\. *(?=\d)/g, "-"), pop.country, isCountryGiven),
  };
}

/**
 * `pop` with its number split, if `typed` brought a new, whole one. Plain digits beside an area code are left as they
 * are, and the checks warn if the two do not fit. Giving an empty area code is the way to keep a number unsplit.
 */
export function withTypedNumber<Whole extends Pop>(pop: Whole, typed: Partial<Pop>, old?: Pop): Whole {
  const { accessNumber, areaCode, country } = typed;
  if (accessNumber === undefined || accessNumber === old?.accessNumber || areaCode) return pop;
  const hasTrunkPrefix = accessNumber.startsWith("0") && accessNumber.replace(/\D/g, "").length > LONGEST_LOCAL_NUMBER;
  const isWhole =
    WHOLE_NUMBER_SIGNS.test(accessNumber) || (areaCode === undefined && (pop.areaCode === "" || hasTrunkPrefix));
  return isWhole ? withParts(pop, country !== undefined) : pop;
}

/** The same for a row without a country, whose number the reader could not split. In a cell, length tells a whole number. */
export function withCellNumber<Whole extends Pop>(pop: Whole, row: Partial<Pop>, old: Pop): Whole {
  const digits = row.accessNumber?.replace(/\D/g, "") ?? "";
  const isWhole = !row.areaCode && row.accessNumber !== old.accessNumber && digits.length > LONGEST_LOCAL_NUMBER;
  return isWhole ? withParts(pop, false) : withTypedNumber(pop, row, old);
}
