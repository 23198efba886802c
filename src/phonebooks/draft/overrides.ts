// A POP's fields always hold the values in force, so publishing knows nothing of overrides. `overrides` holds what the
// source says instead. A list is matched with the POP as its source gave it, and changes only that view of those fields.

import { differingFields, type PopFields } from "../../formats/phonebook/pop.ts";
import type { Book } from "../book.ts";
import type { DraftPop } from "./pop-rows.ts";

export type Field = keyof PopFields;

export const NUMBER_FIELDS: Field[] = ["country", "areaCode", "accessNumber"];

/** Whether all hand edits of the source's POPs outlast its next list. Taking one out of service does in any case. */
export function keepsOverrides(book: Book, source: string | null): boolean {
  return source !== null || book.sourceOverrides;
}

export function overriddenFields({ overrides }: DraftPop): Field[] {
  return Object.keys(overrides ?? {}) as Field[];
}

function pick(pop: PopFields, fields: Field[]): Partial<PopFields> | null {
  return fields.length > 0 ? Object.fromEntries(fields.map((field) => [field, pop[field]])) : null;
}

/** The POP as its source last gave it. */
export function asListed(pop: DraftPop): DraftPop {
  return pop.overrides ? { ...pop, ...pop.overrides } : pop;
}

/** Whether the source has changed its number to the one in force. An override would then only hold back its next change. */
function hasCaughtUp(pop: DraftPop, listed: DraftPop): boolean {
  const spelling = (number: DraftPop): string =>
    NUMBER_FIELDS.map((field) => number[field])
      .join()
      .replace(/[ -]/g, "");
  return spelling(listed) === spelling(pop) && spelling(listed) !== spelling(asListed(pop));
}

/** The POP once its source lists it as `listed`. */
export function underOverrides(pop: DraftPop, listed: DraftPop): DraftPop {
  if (!pop.overrides) return listed;
  let fields = overriddenFields(pop);
  if (hasCaughtUp(pop, listed)) fields = fields.filter((field) => !NUMBER_FIELDS.includes(field));
  // The source's new area code before the administrator's number would be a number that neither of them gave.
  else if (NUMBER_FIELDS.some((field) => fields.includes(field)))
    fields.push(...NUMBER_FIELDS.filter((field) => listed[field] !== pop[field]));
  return { ...listed, ...pick(pop, fields), overrides: pick(listed, fields) };
}

/** `after`, with the overrides that still hold. A field that is set back to the source's value is one no longer. */
export function withLastingOverrides(before: DraftPop, after: DraftPop, added: Field[] = []): DraftPop {
  if (!before.overrides && added.length === 0) return after;
  const listed = asListed(before);
  const holds = (field: Field): boolean => after[field] !== listed[field] || after[field] === before[field];
  return { ...after, overrides: pick(listed, [...overriddenFields(before), ...added].filter(holds)) };
}

/** Whether a person has taken the POP out of service. */
export function isHeldOut({ inService, overrides }: DraftPop): boolean {
  return !inService && overrides?.inService !== undefined;
}

/** The POP without the overrides that last only as long as its source does. */
export function withOnlyHeldOut(pop: DraftPop): DraftPop {
  return { ...pop, overrides: isHeldOut(pop) ? pick(asListed(pop), ["inService"]) : null };
}

/**
 * `after` as a person's edit of `before`, which for a new POP is absent. `saysOutOfService` is for a person who says so of
 * a POP that its source has out of service already, and might put back.
 */
export function editedByHand(
  book: Book,
  before: DraftPop | undefined,
  after: DraftPop,
  saysOutOfService = false,
): DraftPop {
  let overrides: DraftPop["overrides"] = null;
  if (before && keepsOverrides(book, after.source)) {
    // What one source gave says nothing about the next.
    const base = before.source === after.source ? before : { ...before, overrides: null };
    overrides = withLastingOverrides(base, { ...after, overrides: null }, differingFields(before, after)).overrides;
  }
  if (!after.inService && (!before || before.inService || isHeldOut(before) || saysOutOfService))
    overrides = { ...overrides, inService: before ? asListed(before).inService : true };
  return { ...after, overrides };
}

/** What is left of a POP that its source drops or a person deletes. */
export function dropped(pop: DraftPop): DraftPop | undefined {
  return pop.overrides ? { ...pop, unlisted: true } : undefined;
}

/** The POP with the source's values back in these fields. The parts of a number go back together. */
export function withoutOverrides(pop: DraftPop, fields: Field[]): DraftPop {
  const ending = fields.some((field) => NUMBER_FIELDS.includes(field)) ? [...fields, ...NUMBER_FIELDS] : fields;
  const listed = asListed(pop);
  const kept = overriddenFields(pop).filter((field) => !ending.includes(field));
  return { ...pop, ...pick(listed, ending), overrides: pick(listed, kept) };
}

export function hasSameOverrides(a: DraftPop, b: DraftPop): boolean {
  const [these, those] = [overriddenFields(a), overriddenFields(b)];
  return these.length === those.length && these.every((field) => a.overrides?.[field] === b.overrides?.[field]);
}

/** Whether there is nothing to store. */
export function isSamePop(a: DraftPop, b: DraftPop): boolean {
  const isPlacedAlike = a.source === b.source && a.unlisted === b.unlisted;
  return isPlacedAlike && differingFields(a, b).length === 0 && hasSameOverrides(a, b);
}
