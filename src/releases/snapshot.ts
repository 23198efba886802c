import type { NumberSet } from "../formats/numbers/index.ts";
import { fromPublishedText, toPublishedText } from "../formats/phonebook/encoding.ts";
import type { BookEncoding } from "../formats/phonebook/encoding-names.ts";
import { parseEntry } from "../formats/phonebook/entry.ts";
import { decodeFlags, hasFlag } from "../formats/phonebook/flags.ts";
import { firstChangeOf, isLiveOn, POP_DEFAULTS, type Pop } from "../formats/phonebook/pop.ts";
import { popFormatter } from "../formats/phonebook/write.ts";
import { blockedNumbers } from "../phonebooks/blocked.ts";
import { type Book, dayIn } from "../phonebooks/book.ts";
import { type DraftChange, popCountAfter } from "../phonebooks/draft/draft-change.ts";
import { changedDraftPages } from "../phonebooks/draft/pages.ts";
import type { DraftPop } from "../phonebooks/draft/pop-rows.ts";
import { ConflictError } from "../storage/batch.ts";
import type { Context } from "../storage/context.ts";
import type { PopSources } from "./source-runs.ts";

/** Exactly what a client holds, as published text. */
export interface Snapshot {
  /** By POP index. */
  lines: Map<number, string>;
  regions: string[];
  encoding: BookEncoding;
  /** Clients never see these. */
  sources?: PopSources;
  /** For a draft: the next day on which a valid date makes it publish differently. */
  changesOn?: string;
}

/** All of a snapshot but its lines. */
export type Outline = Omit<Snapshot, "lines">;

export function emptySnapshot(): Snapshot {
  return { lines: new Map(), regions: [], encoding: "ascii" };
}

/** Those of the POPs that are live on this day. Blocked numbers are still among them. */
export async function renderPops(
  { encoding }: Book,
  regions: string[],
  pages: AsyncIterable<DraftPop[]>,
  day: string,
): Promise<Snapshot> {
  const knownRegions = new Set(["", ...regions]);
  const format = popFormatter(regions, encoding);
  const lines = new Map<number, string>();
  const sources: PopSources = new Map();
  let changesOn: string | undefined;
  for await (const found of pages) {
    const page = found.filter((pop) => !pop.unlisted);
    for (const pop of page) {
      if (!knownRegions.has(pop.region)) throw new ConflictError("The regions changed while the draft was being read.");
      if (isLiveOn(pop, day)) lines.set(pop.index, format(pop));
      if (pop.source) sources.set(pop.index, pop.source);
    }
    changesOn = firstChangeOf(page, day, changesOn);
  }
  return { lines, regions: regions.map((name) => toPublishedText(name, encoding)), encoding, sources, changesOn };
}

/** The same for the whole draft, after a change to it if there is one. */
export async function renderDraft(
  { db, now, turn }: Context,
  book: Book,
  change?: DraftChange,
  day = dayIn(book, now),
): Promise<Snapshot> {
  await turn.takeForPops(change ? popCountAfter(book, change) : book.popCount);
  return renderPops(book, (change ?? book).regions, changedDraftPages(db, book, change), day);
}

/** Takes the blocked numbers out of the snapshot, and gives the indexes of their POPs. */
export function removeBlocked({ lines }: Snapshot, blocked: NumberSet): number[] {
  if (blocked.isEmpty) return [];
  const indexes = [...lines.entries().flatMap(([index, line]) => (blocked.find(parseEntry(line)) ? [index] : []))];
  for (const index of indexes) lines.delete(index);
  return indexes;
}

/** What publishing the draft would give callers, today unless another day is given. */
export async function previewDraft(context: Context, book: Book, day?: string): Promise<Snapshot> {
  const snapshot = await renderDraft(context, book, undefined, day);
  removeBlocked(snapshot, await blockedNumbers(context.db, book));
  return snapshot;
}

export function regionNames({ regions, encoding }: Pick<Outline, "regions" | "encoding">): string[] {
  return regions.map((name) => fromPublishedText(name, encoding));
}

/** The POP that one of the snapshot's lines stands for. */
export function popOfLine({ regions, encoding }: Outline, line: string): Pop {
  const entry = parseEntry(line);
  return {
    index: entry.index,
    ...POP_DEFAULTS,
    country: entry.country,
    region: fromPublishedText(regions[entry.regionNumber - 1] ?? "", encoding),
    name: fromPublishedText(entry.name, encoding),
    areaCode: entry.areaCode,
    accessNumber: entry.accessNumber,
    minSpeed: entry.minSpeed,
    maxSpeed: entry.maxSpeed,
    reserved: entry.reserved,
    ...decodeFlags(entry.flags),
    dialupEntry: fromPublishedText(entry.dialupEntry, encoding),
  };
}

/** Clients ignore a POP that has Sign On off. */
export function signsOn(line: string): boolean {
  return hasFlag(parseEntry(line).flags, "signOn");
}

/** For each index whose line differs between two versions: the earlier line, or undefined if it had none. */
export type EarlierLines = Map<number, string | undefined>;

/** Stands for an earlier line that is known to differ, so that a whole earlier release need not stay in memory. */
export const SOME_OTHER_LINE = "";

export function hasSameRegions(a: Outline, b: Outline): boolean {
  return a.regions.join("\n") === b.regions.join("\n");
}
