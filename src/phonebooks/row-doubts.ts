import { dialKey } from "../formats/numbers/index.ts";
import { compareText } from "../formats/phonebook/line-order.ts";
import { POP_FIELDS, type Pop } from "../formats/phonebook/pop.ts";
import type { PopList, PopRow } from "../formats/pop-list/index.ts";
import { sameForMoreLines } from "../formats/pop-list/warning-groups.ts";
import { quote } from "../formats/problem.ts";
import type { PlanOptions } from "./list-scope.ts";
import { plainNumber } from "./match-rows.ts";
import type { DraftPop } from "./pop-rows.ts";
import { placeOf, type Review } from "./review.ts";

/** Whether nothing but the index ties the two together. */
export function isAnotherPop(before: Pop, after: Pop): boolean {
  return before.name !== after.name && hasOtherNumber(before, after);
}

function hasOtherNumber(before: Pop, after: Pop): boolean {
  const isOtherLocalPart = plainNumber(before.accessNumber) !== plainNumber(after.accessNumber);
  return (isOtherLocalPart || before.areaCode !== after.areaCode) && dialKey(before) !== dialKey(after);
}

/** People number their rows in a column called ID, and those numbers are some other POPs' indexes. */
export class Overwrites {
  readonly #list: PopList;
  readonly #options: PlanOptions;
  #first: { before: Pop; after: Pop; row: PopRow } | undefined;
  #count = 0;
  #related = 0;
  #hitsSource = false;

  constructor(list: PopList, options: PlanOptions) {
    this.#list = list;
    this.#options = options;
  }

  /** Every pair that a row's index made, changed or not. */
  see(before: DraftPop, after: Pop, row: PopRow): void {
    const isTable = !["pbk", "pba", "json"].includes(this.#list.kind);
    const hitsSource = before.source !== null && !this.#options.source && this.#options.mode !== "mirror";
    if (row.index !== before.index || row.stamp !== undefined || !(isTable || hitsSource)) return;
    // A list without names gives nothing but the number to go by.
    const isNameless = row.name === undefined && row.country !== undefined && this.#isCalledId;
    if (isNameless ? hasOtherNumber(before, after) : isAnotherPop(before, after)) {
      this.#first ??= { before, after, row };
      this.#count++;
      this.#hitsSource ||= hitsSource;
    } else this.#related++;
  }

  /** Warns, or refuses. In a dry run, gives the reason why the import itself would be refused. */
  report(review: Review): string | undefined {
    if (!this.#first) return undefined;
    const { before, after, row } = this.#first;
    const { force, dryRun } = this.#options;
    const cause = `The row's index makes POP ${before.index}, ${quote(before.name)} at ${before.accessNumber}, into ${quote(after.name)} at ${after.accessNumber}.${sameForMoreLines(this.#count - 1)}`;
    const needsForce = !force && this.#isDangerous;
    const remedy = "If that column only numbers the rows, leave it out with --column index=";
    const message = `${cause} ${remedy}${needsForce ? "; if this is meant, use --force" : ""}.`;
    const problem = { ...placeOf(row), field: "index", message };
    if (needsForce && !dryRun) review.doubt(problem);
    else review.warnings.add(problem);
    return needsForce ? cause : undefined;
  }

  /** Our exports call the column Index. */
  get #isCalledId(): boolean {
    return !/index/i.test(this.#list.columns?.index ?? "");
  }

  /** A list that replaces ends up right either way, and one whose indexes have gaps and mostly fit has true ones. */
  get #isDangerous(): boolean {
    if (this.#hitsSource) return true;
    if (this.#options.mode !== "merge") return false;
    const countsRows = this.#list.rows.every(({ index }, position, rows) => index === (rows[0]?.index ?? 0) + position);
    if (this.#isCalledId) return countsRows || this.#count >= this.#related;
    return countsRows && this.#related === 0 && this.#count > 1;
  }
}

/** Callers would download a repeated row, and see it, twice. Sorting finds those without a key in memory for each row. */
export function warnOfRepeatedRows(newRows: PopRow[], review: Review): void {
  const sorted = newRows
    .filter((row) => row.index === undefined)
    .sort(
      (a, b) =>
        compareText(a.accessNumber, b.accessNumber) || compareText(a.name, b.name) || compareText(a.region, b.region),
    );
  const repeats = sorted.flatMap((row, position) => {
    const twin = sorted[position - 1];
    return twin && POP_FIELDS.every((field) => row[field] === twin[field])
      ? { line: row.line, twinLine: twin.line }
      : [];
  });
  const [first] = repeats.sort((a, b) => a.line - b.line);
  if (!first) return;
  const message = `The row repeats line ${first.twinLine}, so callers see that POP twice.${sameForMoreLines(repeats.length - 1)}`;
  review.warnings.add({ line: first.line, message });
}
