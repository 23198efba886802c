import type { PopChange, RegionChanges } from "../../api/drafts.ts";
import { MAX_NUMBER } from "../../formats/phonebook/entry.ts";
import { differingFields, MAX_POPS, type Pop, type PopFields } from "../../formats/phonebook/pop.ts";
import { FormatError, LimitError } from "../../formats/problem.ts";

export function fieldChanges(before: PopFields, after: PopFields): PopChange["fields"] {
  return differingFields(before, after).map((field) => ({ field, from: before[field], to: after[field] }));
}

export function popChange(kind: PopChange["kind"], pop: Pop, before: PopFields = pop): PopChange {
  return { kind, index: pop.index, pop, fields: fieldChanges(before, pop) };
}

export function regionChanges(before: readonly string[], after: readonly string[]): RegionChanges {
  const [had, has] = [new Set(before), new Set(after)];
  return { added: after.filter((name) => !had.has(name)), removed: before.filter((name) => !has.has(name)) };
}

export function checkDraftSize(popCount: number, lastIndex: number): void {
  if (popCount > MAX_POPS)
    throw new LimitError(`The draft would have ${popCount} POPs, and a phonebook holds at most ${MAX_POPS}.`);
  if (lastIndex > MAX_NUMBER)
    throw new FormatError(`The highest index, ${MAX_NUMBER}, has been used. Give each new POP an index yourself.`);
}
