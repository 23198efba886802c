import type { PopChange, RegionChanges } from "../../api/drafts.ts";
import { differingFields, type Pop, type PopFields } from "../../formats/phonebook/pop.ts";
import type { DraftPop } from "./pop-rows.ts";

export function fieldChanges(before: PopFields, after: PopFields): PopChange["fields"] {
  return differingFields(before, after).map((field) => ({ field, from: before[field], to: after[field] }));
}

export function popChange(kind: PopChange["kind"], pop: Pop, before: PopFields = pop): PopChange {
  return { kind, index: pop.index, pop, fields: fieldChanges(before, pop) };
}

/** The same for POPs of the draft, where a move to another source counts as a field. */
export function draftPopChange(kind: PopChange["kind"], pop: DraftPop, before: DraftPop = pop): PopChange {
  const { source, overrides: _, unlisted: __, revision: ___, ...fields } = pop;
  const change = popChange(kind, fields, before);
  if (before.source !== source) change.fields.push({ field: "source", from: before.source, to: source });
  return change;
}

export function regionChanges(before: readonly string[], after: readonly string[]): RegionChanges {
  const [had, has] = [new Set(before), new Set(after)];
  return { added: after.filter((name) => !had.has(name)), removed: before.filter((name) => !has.has(name)) };
}
