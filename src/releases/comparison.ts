import type { ChangeCounts } from "../api/drafts.ts";
import type { NumberSet } from "../formats/numbers/index.ts";
import { parseEntry } from "../formats/phonebook/entry.ts";
import { hasFlag } from "../formats/phonebook/flags.ts";
import { lineComparer } from "./diff.ts";
import type { Facts } from "./guard.ts";
import { hasSameNumber, LossCounter } from "./losses.ts";
import { type EarlierLines, type Outline, type Snapshot, SOME_OTHER_LINE, signsOn } from "./snapshot.ts";

/** What people have decided about a book's numbers. */
export type DecidedNumbers = Record<"blocked" | "withdrawn", NumberSet>;

/** Compares new content with the current release one line at a time, since two large books do not fit in memory beside a draft's change. */
export class Comparison {
  readonly #current: Outline;
  readonly #next: Snapshot;
  readonly #differs: (old: string, line: string) => boolean;
  readonly #losses = new LossCounter();
  /** Each POP counts as added until the current release turns out to have it. */
  readonly #earlier: EarlierLines;
  readonly #counts: ChangeCounts;
  readonly #decided: DecidedNumbers;
  /** The withdrawn numbers that callers have. */
  readonly #stillServed = new Set<string | undefined>();
  #popsBefore = 0;

  constructor(current: Outline, next: Snapshot, decided: DecidedNumbers) {
    this.#decided = decided;
    this.#current = current;
    this.#next = next;
    this.#differs = lineComparer(current, next);
    this.#earlier = new Map(next.lines.keys().map((index) => [index, undefined]));
    this.#counts = { added: next.lines.size, changed: 0, removed: 0 };
  }

  /** Takes each line of the current release, once. */
  see(index: number, old: string): void {
    const line = this.#next.lines.get(index);
    this.#popsBefore++;
    if (line === old) this.#earlier.delete(index);
    else this.#earlier.set(index, SOME_OTHER_LINE);
    if (line === undefined) this.#counts.removed++;
    else {
      this.#counts.added--;
      if (this.#differs(old, line)) this.#counts.changed++;
    }
    this.#weigh(index, old, line);
  }

  #weigh(index: number, old: string, line: string | undefined): void {
    const before = parseEntry(old);
    // A blocked number is no loss: it is meant to go.
    if (!hasFlag(before.flags, "signOn") || this.#decided.blocked.find(before)) return;
    this.#stillServed.add(this.#decided.withdrawn.find(before));
    const source = this.#next.sources?.get(index) ?? this.#current.sources?.get(index) ?? null;
    this.#losses.had(source);
    if (line === old) return;
    const after = line === undefined ? undefined : parseEntry(line);
    const isSafe = after && hasFlag(after.flags, "signOn") && hasSameNumber(before, after);
    if (!isSafe) this.#losses.mayLose(source, before, !after);
  }

  #revived(): Facts["revived"] {
    const revived: Facts["revived"] = new Map();
    const { withdrawn } = this.#decided;
    for (const index of withdrawn.isEmpty ? [] : this.#earlier.keys()) {
      const line = this.#next.lines.get(index);
      if (line === undefined) continue;
      const entry = parseEntry(line);
      const number = hasFlag(entry.flags, "signOn") && withdrawn.find(entry);
      if (number && !this.#stillServed.has(number)) revived.set(number, entry);
    }
    return revived;
  }

  conclude(): { earlier: EarlierLines; counts: ChangeCounts; facts: Facts } {
    const { lines } = this.#next;
    for (const line of lines.values()) {
      if (!this.#losses.isAnyAtRisk) break;
      const entry = parseEntry(line);
      if (hasFlag(entry.flags, "signOn")) this.#losses.stillOffers(entry);
    }
    const facts = {
      losses: this.#losses.bySource(),
      revived: this.#revived(),
      popsBefore: this.#popsBefore,
      popsAfter: lines.size,
      isAnyDialable: lines.values().some(signsOn),
    };
    return { earlier: this.#earlier, counts: this.#counts, facts };
  }
}
