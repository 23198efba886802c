import type { Dialled } from "../formats/numbers/index.ts";
import { totalOf } from "../formats/total.ts";
import type { Warning } from "../formats/warnings.ts";
import { warnOfPutBack } from "../phonebooks/history/withdrawn.ts";
import type { Loss } from "./losses.ts";

// The one place that decides whether a change is too dangerous for callers. The reason for a release brings the limits,
// and decides whether an objection refuses, holds or only warns.

export interface Facts {
  losses: Loss[];
  /** By number: a POP that would give callers a withdrawn number, which they do not have now. */
  revived: Map<string, Dialled & { index: number }>;
  /** For a release: the POPs of the current one and of the new one, those with Sign On off included. */
  popsBefore?: number;
  popsAfter?: number;
  /** Whether clients would offer any POP at all. */
  isAnyDialable: boolean;
  /** For a feed: the first of its list's risks that no person has accepted. */
  newRisks?: Warning[];
  /** For a feed: the fields that its last good list had columns for, and those of this one. */
  columns?: { before: string[]; after: string[] };
  /** For a feed: the share of the rows that had a value in each column that can keep a POP from callers, and that have one. */
  filled?: { before: Record<string, number>; after: Record<string, number> };
}

export interface Limits {
  maxLostPercent: number;
  /**
   * `numbers` counts every number that callers lose, in the book and in each source. `removals` counts only those whose
   * POP leaves the book, and only in the whole book.
   */
  counts: "numbers" | "removals";
}

export interface Objection {
  reason: "revives-number" | "empty" | "column-lost" | "too-many-removed" | "new-risk";
  message: string;
  /** For `too-many-removed`: the limit that would let it through. */
  percent?: number;
}

/** What a manual publish or a promotion needs `force` for. Scripts rely on anything milder going through. */
export const MANUAL_LIMITS: Limits = { maxLostPercent: 50, counts: "removals" };

/** What a rebuild is held for. */
export function unattendedLimits({ maxRemovedPercent }: { maxRemovedPercent: number }): Limits {
  return { maxLostPercent: maxRemovedPercent, counts: "numbers" };
}

/** What a person who makes a release is warned of. */
export function warningLimits({ maxRemovedPercent }: { maxRemovedPercent: number }): Limits {
  return { maxLostPercent: Math.min(maxRemovedPercent, MANUAL_LIMITS.maxLostPercent), counts: "numbers" };
}

function revivals({ revived }: Facts): Objection[] {
  return warnOfPutBack("This", revived.values()).map(({ message }) => ({ reason: "revives-number", message }));
}

function emptiness({ popsAfter, isAnyDialable }: Facts, { counts }: Limits): Objection[] {
  if (popsAfter === 0) return [{ reason: "empty", message: "This would leave every client with an empty phonebook." }];
  if (isAnyDialable || counts === "removals") return [];
  return [{ reason: "empty", message: "This would leave clients without any POP that they can dial." }];
}

/** A column that comes back under an unknown name reads as absent, so its default would put dead numbers in service. */
function lostColumns({ columns }: Facts): Objection[] {
  const lost = columns?.before.filter((field) => !columns.after.includes(field)) ?? [];
  if (lost.length === 0) return [];
  const which = lost.length === 1 ? `column for ${lost[0]} is` : `columns for ${lost.join(", ")} are`;
  return [{ reason: "column-lost", message: `The list's ${which} gone or no longer recognised.` }];
}

/**
 * Empty cells get the same default. A column that was mostly empty anyway marks only the exceptions, which may all end,
 * and a few cells that are left empty are no change of layout.
 */
function emptiedColumns({ filled }: Facts): Objection[] {
  const [emptied] =
    Object.entries(filled?.before ?? {}).find(([place, had]) => had > 0.5 && (filled?.after[place] ?? had) < had / 2) ??
    [];
  if (!emptied) return [];
  const message = `Most rows no longer have a value for ${emptied}, so their POPs could be offered though they are dead.`;
  return [{ reason: "column-lost", message }];
}

function excess(lost: number, before: number, { maxLostPercent }: Limits, sentence: string): Objection[] {
  if (lost * 100 <= before * maxLostPercent) return [];
  const message = `${sentence}, more than ${maxLostPercent === 50 ? "half" : `${maxLostPercent}%`}.`;
  return [{ reason: "too-many-removed", message, percent: Math.ceil((lost * 100) / before) }];
}

function excessiveLosses({ losses, popsBefore = 0 }: Facts, limits: Limits): Objection[] {
  if (limits.counts === "removals") {
    const removed = totalOf(losses, (loss) => loss.removed);
    return excess(removed, popsBefore, limits, `This would remove ${removed} of ${popsBefore} POPs`);
  }
  const judge = (some: Loss[], source?: string | null): Objection[] => {
    const [lost, before] = [totalOf(some, (loss) => loss.lost.length), totalOf(some, (loss) => loss.before)];
    const whose = source === undefined ? "" : source === null ? " without a source" : ` of the source ${source}`;
    return excess(lost, before, limits, `Callers would lose the numbers of ${lost} of ${before} POPs${whose}`);
  };
  const [sole] = losses;
  if (sole && losses.length === 1) return judge(losses, sole.source ?? undefined);
  return [...judge(losses), ...losses.flatMap((loss) => judge([loss], loss.source))];
}

function risks({ newRisks: [first, second] = [] }: Facts): Objection[] {
  if (!first) return [];
  const lead = second ? "The list has new risks, such as this." : "The list has a new risk.";
  return [{ reason: "new-risk", message: `${lead} ${first.line ? `Line ${first.line}: ` : ""}${first.message}` }];
}

/** Every reason against a change, gravest first. */
export function guard(facts: Facts, limits: Limits): Objection[] {
  const lost = lostColumns(facts);
  return [
    ...revivals(facts),
    ...emptiness(facts, limits),
    ...(lost.length > 0 ? lost : emptiedColumns(facts)),
    ...excessiveLosses(facts, limits),
    ...risks(facts),
  ];
}
