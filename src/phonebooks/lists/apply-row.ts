import { dialKey, numberDoubts } from "../../formats/numbers/index.ts";
import { spellForClients } from "../../formats/phonebook/encoding.ts";
import type { BookEncoding } from "../../formats/phonebook/encoding-names.ts";
import { POP_FIELDS, type Pop } from "../../formats/phonebook/pop.ts";
import { withoutLeadingZeros } from "../../formats/pop-list/values/telephone.ts";
import type { Problem } from "../../formats/problem.ts";
import { type DraftPop, newPop } from "../draft/pop-rows.ts";
import { plainNumber } from "./matching/match-rows.ts";

/** The POP, listed, with the fields that the row carries. The others stay as they are. */
export function applyRow(base: DraftPop, row: Partial<Pop>): DraftPop {
  const pop = newPop(base.index, base.source);
  const fields = pop as Record<keyof Pop, unknown>;
  pop.overrides = base.overrides;
  for (const field of POP_FIELDS) fields[field] = row[field] === undefined ? base[field] : row[field];
  return pop;
}

/** A published file says `Zurich` for the draft's `Zürich`. Reading it back is no edit. */
export function keepSpelling(before: Pop, after: Pop, encoding: BookEncoding): void {
  for (const field of ["name", "dialupEntry"] as const) {
    if (after[field] === spellForClients(before[field], encoding)) after[field] = before[field];
  }
}

/** Whether the lost zero was a trunk prefix, which Windows adds itself, and what is left is a sound number. */
function isRepair(before: Pop, after: Pop): boolean {
  const isOddLocalPart = after.accessNumber.startsWith("0");
  return !isOddLocalPart && dialKey(before) === dialKey(after) && numberDoubts(after).length === 0;
}

/** Spreadsheets read `030` as the number 30. */
export function* findLostZeros(before: Pop, after: Pop): Generator<Problem> {
  const numbers = {
    areaCode: [before.areaCode, after.areaCode],
    accessNumber: [before.accessNumber, after.accessNumber].map(plainNumber),
  };
  const pairs = Object.entries(numbers) as ["areaCode" | "accessNumber", [string, string]][];
  if (pairs.some(([, [had, has]]) => withoutLeadingZeros(had) !== withoutLeadingZeros(has))) return;
  if (pairs.every(([, [had, has]]) => had === has) || isRepair(before, after)) return;
  for (const [field, [had, has]] of pairs) {
    if (has === "" || has.length >= had.length) continue;
    const remedy = "Format the column as text and put the zero back, or force the import if this is meant.";
    yield {
      field,
      message: `${before[field]} would become ${after[field]}, which looks like spreadsheet damage: the leading zero is gone. ${remedy}`,
    };
  }
}
