import type { PopRow } from "../../../formats/pop-list/types.ts";
import { quote } from "../../../formats/problem.ts";
import { asListed, NUMBER_FIELDS, overriddenFields } from "../../draft/overrides.ts";
import type { DraftPop } from "../../draft/pop-rows.ts";
import { placeOf, type Review } from "../../draft/review.ts";
import { dialsAnother } from "../../history/withdrawn.ts";

const REMEDY = "`dialbook pops drop-override` follows the list again.";

/** Tells where the source has news for a POP that an override keeps from callers. */
export function warnOfKeptOverrides(before: DraftPop, after: DraftPop, row: PopRow, review: Review): void {
  if (!before.overrides || !after.overrides) return;
  const [had, has] = [asListed(before), asListed(after)];
  for (const field of overriddenFields(after)) {
    if (had[field] === has[field] || has[field] === after[field]) continue;
    const [listed, kept] = [has[field], after[field]].map((value) => JSON.stringify(value));
    const message = `The list now says ${listed}, but POP ${after.index} keeps its override, ${kept}. ${REMEDY}`;
    review.warn(NUMBER_FIELDS.includes(field) ? "hidden-by-override" : "override-kept", message, {
      ...placeOf(row),
      field,
    });
  }
  if (has.inService && !after.inService && dialsAnother(had, has)) {
    const message = `POP ${after.index} has a new number, but its override keeps it out of service. ${REMEDY}`;
    review.warn("override-kept", message, { ...placeOf(row), field: "inService" });
  }
}

/** An override belongs to one POP, so a new POP brings back the name of a region that was renamed by hand. */
export function warnOfRenamedRegions(
  newRows: PopRow[],
  regions: string[],
  renamed: ReadonlyMap<string, string>,
  review: Review,
): void {
  if (renamed.size === 0) return;
  const known = new Set(regions);
  for (const row of newRows) {
    const { region = "" } = row;
    const inForce = renamed.get(region);
    if (inForce === undefined || known.has(region)) continue;
    known.add(region);
    const message = `A new POP brings back the region ${quote(region)}, whose other POPs were moved to ${quote(inForce)} by hand. Move it too.`;
    review.warn("like-region", message, { ...placeOf(row), field: "region" });
  }
}
