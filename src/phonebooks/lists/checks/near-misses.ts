import { differingFields, MAX_POPS, type Pop } from "../../../formats/phonebook/pop.ts";
import type { PopList, PopRow } from "../../../formats/pop-list/index.ts";
import { type Problem, quote } from "../../../formats/problem.ts";
import type { DraftPop } from "../../draft/pop-rows.ts";
import { placeOf, type Review } from "../../draft/review.ts";
import { applyRow } from "../apply-row.ts";

const OPEN_FIELDS: (keyof Pop)[] = [
  "region",
  "name",
  "areaCode",
  "accessNumber",
  "minSpeed",
  "maxSpeed",
  "dialupEntry",
];

/**
 * A file cut in its very last field is well formed, and many whole files lack a final line end. Only the draft shows the
 * cut: it has the same POP, with more of that field.
 */
export function findCut({ openEnd: field, kind, rows }: PopList, pop: DraftPop): Problem | undefined {
  const row = rows.at(-1);
  if (!row || !field || !OPEN_FIELDS.includes(field)) return undefined;
  const [had, has] = [String(pop[field]), String(row[field] ?? "")];
  // Emptying a table's cell is an ordinary edit. Whatever writes a phonebook file ends every line.
  if (has === had || !had.startsWith(has) || (has === "" && kind !== "pbk")) return undefined;
  if (differingFields(pop, applyRow(pop, row)).length > 1) return undefined;
  const remedy = "If it was cut short, copy it again; if not, end the line or force the import.";
  const message = `The file stops at ${quote(has)}, where POP ${pop.index} has ${quote(had)}. ${remedy}`;
  return { line: row.line, field, message };
}

/** `names` are the book's regions, and after the first `known` of them those that the list adds. */
export function warnOfLikeRegions(names: string[], known: number, review: Review): void {
  const firstOf = new Map<string, string>();
  for (const [position, name] of names.entries()) {
    const key = name.toLowerCase().replace(/[\s.-]/g, "");
    const like = firstOf.get(key);
    if (like === undefined) firstOf.set(key, name);
    else if (position >= known) {
      const message = `${quote(name)} becomes a region of its own, beside ${quote(like)}. If they are one, spell them alike.`;
      review.warn("like-region", message, { field: "region" });
    }
  }
}

/** Compares the rows that add a POP with the POPs that no row stands for, since one may be meant as the other. */
export class NearMisses {
  readonly #list: PopList;
  readonly #staying: Pop[] = [];
  #cut: Problem | undefined;

  constructor(list: PopList) {
    this.#list = list;
  }

  seeUnlisted(pop: DraftPop, isStaying: boolean): void {
    this.#cut ??= findCut(this.#list, pop);
    // With more the draft would be too large, and holding them all could exhaust memory before that is said.
    if (isStaying && pop.name && this.#staying.length + this.#list.rows.length < MAX_POPS) this.#staying.push(pop);
  }

  /** `unnumbered` are the new rows that name no POP by its index. */
  report(unnumbered: PopRow[], review: Review, force = false): void {
    if (this.#cut && !force && unnumbered.at(-1) === this.#list.rows.at(-1)) review.doubt(this.#cut);
    if (this.#staying.length === 0) return;

    // Rows are matched by number, so merging one whose number was corrected leaves the old number in the book.
    const townOf = ({ country, name }: Partial<Pop>): string => [country, name].join();
    const rows = new Map(unnumbered.values().map((row) => [townOf(row), row]));
    for (const pop of this.#staying) {
      const row = rows.get(townOf(pop));
      if (!row || (row.region ?? pop.region) !== pop.region) continue;
      rows.delete(townOf(pop));
      const message = `This adds a POP, and POP ${pop.index}, also ${quote(pop.name)}, stays with its number ${pop.accessNumber}. If the number has changed, delete that POP or import with replace.`;
      review.warn("old-number-stays", message, { ...placeOf(row), field: "accessNumber" });
    }
  }
}
