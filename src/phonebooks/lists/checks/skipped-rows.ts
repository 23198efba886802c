import type { DraftReport } from "../../../api/drafts.ts";
import type { Pop } from "../../../formats/phonebook/pop.ts";
import { meantBySkipped, type PopList, type PopRow, type SkippedRow } from "../../../formats/pop-list/index.ts";
import {
  FormatError,
  listFirst,
  MAX_PROBLEMS,
  type Problem,
  type ProblemGroup,
  problemsOfGroup,
} from "../../../formats/problem.ts";
import { warning } from "../../../formats/warnings.ts";
import { placeOf, type Review } from "../../draft/review.ts";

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
    const first = {
      ...warning("invalid-value", message, { file: row.file, field }),
      count: 0,
      lines: [],
      variants: [],
    };
    const group: ProblemGroup = this.#groups.get(key) ?? first;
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

  /** Refuses a list that has no good row. Otherwise adds the warnings, and gives the report's details. */
  conclude(): Pick<DraftReport, "repairs" | "skipped"> {
    const { details, rows, endings, hasOtherRows } = this.#list;
    const rejected = [...this.#groups.values()];
    const skipped = [...(details?.skipped ?? []), ...rejected];
    // Such a list is broken rather than empty, and to replace with it would remove every POP.
    if (this.#count === rows.length && !endings?.length && (skipped.length > 0 || hasOtherRows)) {
      const causes = skipped.length > 0 ? skipped.flatMap(problemsOfGroup) : this.#list.warnings;
      const groups = skipped.length > 0 ? skipped : undefined;
      throw new FormatError("The list has no good row, so nothing is imported.", causes.slice(0, MAX_PROBLEMS), groups);
    }
    for (const { file, field, message, lines } of rejected) {
      const place = { file, line: lines[0], field, ...(lines.length > 1 && { lines }) };
      this.#review.warn("row-skipped", `The row is skipped: ${message}`, place);
    }
    if (this.spared.length > 0) this.#warnOfSpared();
    return skipped.length > 0 ? { ...details, skipped } : { ...details };
  }

  #warnOfSpared(): void {
    const cause = this.#anonymous ? "this skipped row could mean any of them" : "a skipped row may mean them";
    const message = `These POPs are not removed, since ${cause}: ${listFirst(this.spared)}.`;
    this.#review.warn("pops-spared", message, { line: this.#anonymous?.line });
  }
}
