import { numberDoubts, splitWholeNumber } from "../../formats/numbers/index.ts";
import type { Pop } from "../../formats/phonebook/pop.ts";
import { plainDigits } from "../../formats/pop-list/values/clean-cell.ts";

/** Clients cannot dial these signs, so a number that has them cannot be meant as written. */
const WHOLE_NUMBER_SIGNS = /[+(]/;
const LONGEST_LOCAL_NUMBER = 8;

function withParts<Whole extends Pop>(pop: Whole, isCountryGiven: boolean): Whole {
  const text = pop.accessNumber.replace(/(?<=[\d)]) *[./] *(?=\d)/g, "-");
  return { ...pop, ...splitWholeNumber(text, pop.country, isCountryGiven) };
}

/**
 * `typedOver` with its number split, if `typed` brought a new, whole one. Beside a stored area code, a number is whole if
 * it has a trunk prefix, or is sound only by itself. Giving an area code keeps plain digits as they are, and so does an
 * empty one, unless it clears the stored one to make room for them.
 */
export function withTypedNumber<Whole extends Pop>(typedOver: Whole, typed: Partial<Pop>, old?: Pop): Whole {
  const { areaCode, country } = typed;
  if (typed.accessNumber === undefined || typed.accessNumber === old?.accessNumber) return typedOver;
  // A number that is pasted from a mail or a web page brings dashes and invisible marks along.
  const accessNumber = plainDigits(typed.accessNumber);
  const pop = { ...typedOver, accessNumber };
  const hasSigns = WHOLE_NUMBER_SIGNS.test(accessNumber);
  const isAreaCodeGiven = areaCode === "" ? !hasSigns && !old?.areaCode : areaCode !== undefined;
  if (isAreaCodeGiven) return pop;
  const split = withParts(pop, country !== undefined);
  if (hasSigns || pop.areaCode === "") return split;
  if (accessNumber.replace(/\D/g, "").length <= LONGEST_LOCAL_NUMBER) return pop;
  const isSound = (number: Pop): boolean => /^[\d -]+$/.test(number.accessNumber) && numberDoubts(number).length === 0;
  return accessNumber.startsWith("0") || (isSound(split) && !isSound(pop)) ? split : pop;
}

/** The same for a row without a country, whose number the reader could not split. An empty cell gives no area code. */
export function withCellNumber<Whole extends Pop>(pop: Whole, row: Partial<Pop>, old: Pop): Whole {
  return withTypedNumber(pop, { accessNumber: row.accessNumber, areaCode: row.areaCode || undefined }, old);
}
