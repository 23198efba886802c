import { dialKey } from "../../../formats/numbers/index.ts";
import { POP_FIELDS, type Pop } from "../../../formats/phonebook/pop.ts";
import type { PopList, PopRow } from "../../../formats/pop-list/index.ts";
import { sameForMoreLines } from "../../../formats/pop-list/warning-groups.ts";
import { quote } from "../../../formats/problem.ts";
import type { DraftPop } from "../../draft/pop-rows.ts";
import { placeOf, type Review } from "../../draft/review.ts";
import { isPartial, type PlanOptions } from "../list-scope.ts";
import { plainNumber } from "../matching/match-rows.ts";

/** Whether nothing but the index ties the two together. */
export function isAnotherPop(before: Pop, after: Pop): boolean {
  return before.name !== after.name && hasOtherNumber(before, after);
}

function hasOtherNumber(before: Pop, after: Pop): boolean {
  const isOtherLocalPart = plainNumber(before.accessNumber) !== plainNumber(after.accessNumber);
  return (isOtherLocalPart || before.areaCode !== after.areaCode) && dialKey(before) !== dialKey(after);
}

/** Our exports call the column Index. */
function isCalledId({ columns }: PopList): boolean {
  return !/index/i.test(columns?.index ?? "");
}

/** A carrier's ID became a POP's index only where that was free, and a row without a number has nothing else to go by. */
export function warnOfCarriersIds(list: PopList, review: Review): void {
  if (!isCalledId(list) || !list.rows.some(isPartial)) return;
  const message = `${quote(list.columns?.index ?? "")} is read as this book's indexes, which may differ from the carrier's own IDs. Check that the right POPs change.`;
  review.warn("carriers-ids", message, { field: "index" });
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
    const hitsSource = before.source !== null && !this.#options.source;
    if (row.index !== before.index || row.stamp !== undefined || !(isTable || hitsSource)) return;
    // A list without names gives nothing but the number to go by.
    const isNameless = row.name === undefined && row.country !== undefined && isCalledId(this.#list);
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
    const remedies = [{ label: "Do not read that column as the index", options: { column: ["index="] } }];
    const place = { ...placeOf(row), field: "index", remedies };
    if (needsForce && !dryRun) review.doubt({ ...place, code: "overwrites-pop", message });
    else review.warn("overwrites-pop", message, place);
    return needsForce ? cause : undefined;
  }

  /** A list that replaces ends up right either way, and one whose indexes have gaps and mostly fit has true ones. */
  get #isDangerous(): boolean {
    if (this.#hitsSource) return true;
    if (this.#options.mode !== "merge") return false;
    const countsRows = this.#list.rows.every(({ index }, position, rows) => index === (rows[0]?.index ?? 0) + position);
    if (isCalledId(this.#list)) return countsRows || this.#count >= this.#related;
    return countsRows && this.#related === 0 && this.#count > 1;
  }
}

/** Small integers keep a map of 100,000 rows small. Spaces and hyphens do not count. */
function hashOf({ name, region, areaCode, accessNumber }: PopRow): number {
  let hash = 0;
  for (const text of [name ?? "", region ?? "", areaCode ?? "", accessNumber ?? ""]) {
    for (let at = 0; at < text.length; at++)
      if (text[at] !== " " && text[at] !== "-") hash = (Math.imul(hash, 131) + text.charCodeAt(at)) & 0x3fff_ffff;
  }
  return hash;
}

function isRepeat(row: PopRow, twin: PopRow): boolean {
  return POP_FIELDS.every((field) =>
    field === "accessNumber" ? plainNumber(row[field]) === plainNumber(twin[field]) : row[field] === twin[field],
  );
}

/** Callers would download a repeated row, and see it, twice. Only a repeat among `newRows` is news. */
export function warnOfRepeatedRows(rows: PopRow[], newRows: PopRow[], review: Review): void {
  if (newRows.length === 0) return;
  const firstOf = new Map<number, PopRow>();
  const twinOf = new Map<PopRow, PopRow>();
  for (const row of rows) {
    const hash = hashOf(row);
    const twin = firstOf.get(hash);
    if (twin && isRepeat(row, twin)) twinOf.set(row, twin).set(twin, twinOf.get(twin) ?? row);
    else firstOf.set(hash, row);
  }
  const added = new Set(newRows.filter((row) => twinOf.has(row)));
  // Of two new rows, the earlier is no repeat.
  const repeats = [...added].filter((row) => firstOf.get(hashOf(row)) !== row || !added.has(twinOf.get(row) ?? row));
  const [first] = repeats;
  if (!first) return;
  const message = `The row repeats line ${twinOf.get(first)?.line}, so callers see that POP twice.${sameForMoreLines(repeats.length - 1)}`;
  review.warn("repeated-row", message, placeOf(first));
}
