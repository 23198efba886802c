import { quote } from "../problem.ts";
import type { ProblemCode } from "../problem-codes.ts";
import { findUnpublishable, spellForClients, toPublishedText } from "./encoding.ts";
import type { BookEncoding } from "./encoding-names.ts";
import { DIALABLE, MAX_LENGTH, MAX_NUMBER } from "./entry.ts";
import type { Pop } from "./pop.ts";

export interface Findings {
  error(field: string, message: string): void;
  warning?(code: ProblemCode, field: string, message: string): void;
}

const LEAST_VALUE = { index: 1, country: 1, minSpeed: 0, maxSpeed: 0, reserved: 0, customFlags: 0 } as const;
const NUMBER_FIELDS = Object.keys(LEAST_VALUE) as (keyof typeof LEAST_VALUE)[];
/** A letter and two accents. Accents that stand apart are stored, although they may add nothing to the published length. */
const MAX_CHARACTERS_IN_LETTER = 3;
const CONTROL = /\p{Cc}/u;

function checkName(
  field: "name" | "dialupEntry" | "region",
  text: string,
  encoding: BookEncoding,
  findings: Findings,
): void {
  const lacking = findUnpublishable(text, encoding);
  const spelled = spellForClients(text, encoding);
  const length = toPublishedText(text, encoding).length;
  const refuse = (cause: string): void => findings.error(field, `${quote(text)} ${cause}`);
  if (CONTROL.test(text) || CONTROL.test(spelled))
    refuse("holds a line break or another control character. Remove it.");
  else if (lacking === "\ufffd") refuse("holds a character that was lost in an earlier conversion. Type it again.");
  else if (lacking)
    refuse(
      `cannot be published in ${encoding}, which lacks ${quote(lacking)}. Spell it in Latin letters, or change the book's encoding.`,
    );
  else if (spelled.includes(",")) refuse("holds a comma, which would end the field for clients. Remove it.");
  else if (length > MAX_LENGTH[field])
    refuse(`is too long: ${length} bytes as published, and clients take ${MAX_LENGTH[field]}. Shorten it.`);
  else if (text.length > MAX_LENGTH[field] * MAX_CHARACTERS_IN_LETTER)
    refuse(`is too long: ${text.length} characters, most of them accents. Shorten it.`);
  else if (spelled !== text && spelled !== text.normalize()) {
    findings.warning?.(
      "respelled",
      field,
      `${quote(text)} is published as ${quote(spelled)}, since the book's encoding is ${encoding}.`,
    );
  }
}

function checkAccessNumber(number: string, findings: Findings): void {
  const field = "accessNumber";
  if (number === "") findings.error(field, "The access number is missing. Add it, or remove the POP.");
  else if (!/\d/.test(number) || /[^ -~]|,/.test(number)) {
    findings.error(field, `${quote(number)} is not a telephone number. Use digits, with #, *, - or spaces.`);
  } else if (number.length > MAX_LENGTH.accessNumber) {
    findings.error(
      field,
      `${quote(number)} is too long: clients take ${MAX_LENGTH.accessNumber} characters. Shorten it.`,
    );
  } else if (!DIALABLE.test(number)) {
    findings.warning?.(
      "doubtful-number",
      field,
      `${quote(number)} holds more than digits, #, *, - and spaces, so dialling it may fail.`,
    );
  }
}

export function checkRegionName(name: string, encoding: BookEncoding, findings: Findings): void {
  checkName("region", name, encoding, findings);
}

/** Checks the fields that are present against what a client can read. The region has a check of its own. */
export function checkPop(pop: Partial<Pop>, encoding: BookEncoding, findings: Findings): void {
  for (const field of NUMBER_FIELDS) {
    const value = pop[field];
    if (value === undefined || (Number.isInteger(value) && value >= LEAST_VALUE[field] && value <= MAX_NUMBER))
      continue;
    findings.error(field, `${value} is out of range. Use a whole number from ${LEAST_VALUE[field]} to ${MAX_NUMBER}.`);
  }
  if (pop.name) checkName("name", pop.name, encoding, findings);
  if (pop.dialupEntry) checkName("dialupEntry", pop.dialupEntry, encoding, findings);
  if (pop.areaCode && (/\D/.test(pop.areaCode) || pop.areaCode.length > MAX_LENGTH.areaCode)) {
    findings.error(
      "areaCode",
      `${quote(pop.areaCode)} is not an area code. Use at most ${MAX_LENGTH.areaCode} digits.`,
    );
  }
  if (pop.accessNumber !== undefined) checkAccessNumber(pop.accessNumber, findings);
  if (pop.validFrom && pop.validUntil && pop.validUntil < pop.validFrom) {
    findings.error(
      "validUntil",
      `${pop.validUntil} is before the first valid day, ${pop.validFrom}. Correct one of them.`,
    );
  }
  if (pop.signOn === false) findings.warning?.("sign-on-off", "signOn", "Sign On is off, so clients ignore this POP.");
}
