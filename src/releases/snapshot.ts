import { fromPublishedText, toPublishedText } from "../formats/phonebook/encoding.ts";
import type { BookEncoding } from "../formats/phonebook/encoding-names.ts";
import { parseEntry } from "../formats/phonebook/entry.ts";
import { decodeFlags, hasFlag } from "../formats/phonebook/flags.ts";
import { isLiveOn, POP_DEFAULTS, type Pop } from "../formats/phonebook/pop.ts";
import { popFormatter } from "../formats/phonebook/write.ts";
import { type Book, dayIn } from "../phonebooks/book.ts";
import { changedDraftPages, type DraftChange, draftPages } from "../phonebooks/draft/pages.ts";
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

function nextChangeOf({ inService, validFrom, validUntil }: Pop, today: string): string | undefined {
  if (!inService) return undefined;
  if (validFrom && validFrom > today) return validFrom;
  // Lists write "for ever" as the last day of 9999, which has no next day in this form.
  if (!validUntil || validUntil < today || validUntil >= "9999") return undefined;
  return new Date(Date.parse(validUntil) + 86_400_000).toISOString().slice(0, 10);
}

/** What publishing the draft now would give, after a change to it if there is one. */
export async function renderDraft({ db, now, turn }: Context, book: Book, change?: DraftChange): Promise<Snapshot> {
  await turn.takeForPops((change ?? book).popCount);
  const { encoding } = book;
  const regions = change?.regions ?? book.regions;
  const knownRegions = new Set(["", ...regions]);
  const format = popFormatter(regions, encoding);
  const today = dayIn(book, now);
  const lines = new Map<number, string>();
  const sources: PopSources = new Map();
  let changesOn: string | undefined;
  for await (const page of change ? changedDraftPages(db, book, change) : draftPages(db, book)) {
    for (const pop of page) {
      if (!knownRegions.has(pop.region)) throw new ConflictError("The regions changed while the draft was being read.");
      if (isLiveOn(pop, today)) lines.set(pop.index, format(pop));
      if (pop.source) sources.set(pop.index, pop.source);
      const day = nextChangeOf(pop, today);
      if (day && (!changesOn || day < changesOn)) changesOn = day;
    }
  }
  return { lines, regions: regions.map((name) => toPublishedText(name, encoding)), encoding, sources, changesOn };
}

export function regionNames({ regions, encoding }: Snapshot): string[] {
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
