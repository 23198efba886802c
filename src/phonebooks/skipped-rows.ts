import type { DraftReport } from "../api/drafts.ts";
import type { Pop } from "../formats/phonebook/pop.ts";
import { meantBySkipped, type PopList, type PopRow, type SkippedRow } from "../formats/pop-list/index.ts";
import { FormatError, type Problem, type ProblemGroup } from "../formats/problem.ts";
import { placeOf, type Review } from "./review.ts";

const LINES_NAMED = 10;

/** A row without an index, a name or a sound number could have meant any POP. */
function findAnonymous({ skipped = [], details }: PopList): SkippedRow | undefined {
  const badNumbers = details?.skipped?.filter(({ field }) => field === "accessNumber" || field === "areaCode") ?? [];
  const lines = new Set(badNumbers.flatMap((group) => group.lines));
  return skipped.find(
    ({ line, index, names, numbers }) =>
      index === undefined && !names.some(Boolean) && (!numbers.some(Boolean) || lines.has(line)),
  );
}

/** The rows that the reader left out, and those that only the draft shows to be invalid. */
export class SkippedRows {
  /** The indexes of the POPs that stay for their sake. */
  readonly spared: number[] = [];
  readonly #list: PopList;
  readonly #review: Review;
  readonly #skips: boolean;
  /** Whether a skipped row has the POP's index, name or number. */
  readonly isMeant: (pop: Pop) => boolean;
  readonly #anonymous: SkippedRow | undefined;
  readonly #groups = new Map<string, ProblemGroup>();
  #count = 0;

  constructor(list: PopList, review: Review, skips = false) {
    this.#list = list;
    this.#review = review;
    this.#skips = skips;
    this.isMeant = meantBySkipped(list.skipped);
    this.#anonymous = findAnonymous(list);
  }

  /** Refuses the import, or leaves the row out. */
  reject(row: PopRow, { field = "index", message }: Problem): void {
    if (!this.#skips) {
      this.#review.at(placeOf(row)).error(field, message);
      return;
    }
    this.#count++;
    const key = [row.file, field, message.replace(/"[^"]*"|\d+/g, "")].join();
    const group = this.#groups.get(key) ?? { file: row.file, field, message, count: 0, lines: [], variants: [] };
    this.#groups.set(key, group);
    group.count++;
    group.lines.push(row.line);
    group.variants?.push({ message, lines: [row.line] });
  }

  /** Whether a POP that no row stands for must stay all the same. */
  spares(pop: Pop): boolean {
    const isSpared = this.#anonymous !== undefined || this.isMeant(pop);
    if (isSpared) this.spared.push(pop.index);
    return isSpared;
  }

  /** Adds the warnings, and gives the report's details. */
  conclude(): Pick<DraftReport, "repairs" | "skipped"> {
    const groups = [...this.#groups.values()];
    if (this.#count > 0 && this.#count === this.#list.rows.length) {
      const problems = groups.map(({ file, field, message, lines }) => ({ file, line: lines[0], field, message }));
      throw new FormatError("No row of the list is valid, so nothing was imported.", problems, groups);
    }
    for (const { file, field, message, lines } of groups) {
      const more = lines.length > 1 ? { lines } : {};
      this.#review.warnings.add({ file, line: lines[0], field, message: `The row is skipped: ${message}`, ...more });
    }
    if (this.spared.length > 0) this.#review.warnings.add(this.#describeSpared());
    const { details } = this.#list;
    return groups.length > 0 ? { ...details, skipped: [...(details?.skipped ?? []), ...groups] } : { ...details };
  }

  #describeSpared(): Problem {
    const rest = this.spared.length - LINES_NAMED;
    const pops = this.spared.slice(0, LINES_NAMED).join(", ") + (rest > 0 ? ` and ${rest} more` : "");
    const cause = this.#anonymous ? "this skipped row could mean any of them" : "a skipped row may mean them";
    return { line: this.#anonymous?.line, message: `These POPs are not removed, since ${cause}: ${pops}.` };
  }
}
