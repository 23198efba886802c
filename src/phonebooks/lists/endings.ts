// A notice names the POPs that it ends by their number.

import { dialKey, NumberSet, spellNumber } from "../../formats/numbers/index.ts";
import { POP_FIELDS } from "../../formats/phonebook/pop.ts";
import type { PopList, PopRow } from "../../formats/pop-list/index.ts";
import { quote } from "../../formats/problem.ts";
import type { KeptDraft } from "../draft/kept-draft.ts";
import { asListed, type Field, underOverrides, withoutOverrides } from "../draft/overrides.ts";
import type { DraftPop } from "../draft/pop-rows.ts";
import { placeOf, type Review } from "../draft/review.ts";
import type { ListScope } from "./list-scope.ts";

const OWN_TO_A_NUMBER: Field[] = ["country", "areaCode", "accessNumber", "validFrom", "validUntil", "inService"];

/** A new number is the old POP's in all that the notice leaves open. */
function inherit(row: PopRow, old: DraftPop): void {
  const open = POP_FIELDS.filter((field) => row[field] === undefined && !OWN_TO_A_NUMBER.includes(field));
  Object.assign(row, Object.fromEntries(open.map((field) => [field, old[field]])));
}

/** What a person decided about a POP goes with it to its new number, unless it was about the number. */
export function underOverridesOf(old: DraftPop | undefined, heir: DraftPop): DraftPop {
  return old?.overrides ? underOverrides(withoutOverrides(old, OWN_TO_A_NUMBER), heir) : heir;
}

/**
 * By index: the row that ends each POP. One number may serve several towns, so a row that has the name of some of its POPs
 * ends only those.
 */
export async function findEndings(
  { endings = [], rows }: PopList,
  draft: KeptDraft,
  scope: ListScope,
  review: Review,
): Promise<Map<number, PopRow>> {
  const ending = new Map<number, PopRow>();
  if (endings.length === 0) return ending;
  const numbers = new NumberSet(endings.map(dialKey));
  const found: [string, DraftPop][] = [];
  for await (const page of draft.pages(draft.listed))
    for (const pop of page)
      for (const key of new Set([numbers.find(asListed(pop)), numbers.find(pop)])) if (key) found.push([key, pop]);
  const byNumber = Map.groupBy(found, ([key]) => key);
  const heirs = new Map(rows.map((row) => [row.replaces, row]));

  for (const row of endings) {
    const pops = byNumber.get(dialKey(row))?.map(([, pop]) => pop) ?? [];
    const own = pops.filter((pop) => scope.claimOn(pop) === "own");
    const named = own.filter((pop) => asListed(pop).name === row.name);
    const ended = named.length > 0 ? named : own;
    for (const { index } of ended) ending.set(index, row);
    const [heir, old] = [heirs.get(row), ended[0]];
    if (heir && old) inherit(heir, asListed(old));
    const number = quote(spellNumber(row));
    const other = pops.find((pop) => pop.inService && !own.includes(pop));
    if (other) {
      const whose = other.source ? `belongs to ${other.source}` : "has no source";
      review.warn(
        "still-offered",
        `The notice ends ${number}, but POP ${other.index}, which ${whose}, keeps it.`,
        placeOf(row),
      );
    } else if (own.length === 0 && heir && row.inService) {
      const message = `The draft has no POP with ${number}, so callers have no number there until the new one opens.`;
      review.warn("unread-number", message, placeOf(row));
    } else if (own.length === 0)
      review.warn("nothing-to-remove", `The draft has no POP with ${number} to remove.`, placeOf(row));
  }
  return ending;
}
