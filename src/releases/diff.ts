import type { PageQuery } from "../api/common.ts";
import type { ChangeCounts, Diff, PopChange, RegionChanges, Source } from "../api/drafts.ts";
import { toPage } from "../api/page.ts";
import { invalidField } from "../api/refusal.ts";
import { differingFields } from "../formats/phonebook/pop.ts";
import { blockedNumbers } from "../phonebooks/blocked.ts";
import type { Book } from "../phonebooks/book.ts";
import { dayIn } from "../phonebooks/book.ts";
import { pagesAt } from "../phonebooks/draft/pages.ts";
import { popChange, regionChanges } from "../phonebooks/draft/pop-changes.ts";
import { summarizeWaiting } from "../phonebooks/history/entries.ts";
import { touchedBy } from "../phonebooks/history/undo.ts";
import type { Context } from "../storage/context.ts";
import { loadLinesAt, loadVersion, requireRelease } from "./history.ts";
import {
  type Outline,
  popOfLine,
  previewDraft,
  regionNames,
  removeBlocked,
  renderPops,
  type Snapshot,
} from "./snapshot.ts";
import { isReleasedUpToWaiting } from "./unpublished.ts";

/** Past this many, reading the whole draft is as cheap as reading their history. */
const FEW_CHANGES = 2000;

type ChangeKind = PopChange["kind"];

/** Tells whether a POP's two lines differ as an administrator sees them: a region that only got another number changes none. */
export function lineComparer(before: Outline, after: Outline): (old: string, line: string) => boolean {
  const keepsRegionNumbers = before.regions.every((name, position) => after.regions[position] === name);
  return (old, line) =>
    !(old === line && keepsRegionNumbers) && differingFields(popOfLine(before, old), popOfLine(after, line)).length > 0;
}

export function* changedPops(before: Snapshot, after: Snapshot): Generator<[number, ChangeKind]> {
  const differs = lineComparer(before, after);
  for (const [index, line] of after.lines) {
    const old = before.lines.get(index);
    if (old === undefined) yield [index, "added"];
    else if (differs(old, line)) yield [index, "changed"];
  }
  for (const index of before.lines.keys()) if (!after.lines.has(index)) yield [index, "removed"];
}

function countKinds(changes: Iterable<[number, ChangeKind]>): ChangeCounts {
  const counts = { added: 0, changed: 0, removed: 0 };
  for (const [, kind] of changes) counts[kind]++;
  return counts;
}

function describeChange(before: Snapshot, after: Snapshot, [index, kind]: [number, ChangeKind]): PopChange {
  const [old, current] = [before, after].map(
    (side) => side.lines.has(index) && popOfLine(side, side.lines.get(index) ?? ""),
  );
  return popChange(kind, (current || old) as PopChange["pop"], old || undefined);
}

/** The first hundred changes of each kind, as an import's report has them. */
export function firstChanges(before: Snapshot, after: Snapshot): { changes: PopChange[]; regions: RegionChanges } {
  const seen = { added: 0, changed: 0, removed: 0 };
  const first = changedPops(before, after).filter(([, kind]) => seen[kind]++ < 100);
  const changes = Array.from(first, (change) => describeChange(before, after, change));
  return { changes, regions: regionChanges(regionNames(before), regionNames(after)) };
}

export function resolveSource(book: Book, source: Source): "draft" | number {
  return source === "latest" ? book.version : source;
}

/** The current release and the draft, with only the POPs that waiting changes touch, if no others can differ. */
async function loadEdited({ db }: Context, book: Book, day: string): Promise<[Snapshot, Snapshot] | undefined> {
  if (!isReleasedUpToWaiting(book, day)) return undefined;
  const [current, waiting] = [await requireRelease(db, book, book.version), await summarizeWaiting(db, book)];
  if (current.encoding !== book.encoding || waiting.size > FEW_CHANGES) return undefined;
  const indexes = [...(await touchedBy(db, book, waiting.revisions))];
  const draft = await renderPops(book, book.regions, pagesAt(db, book, indexes), day);
  removeBlocked(draft, await blockedNumbers(db, book));
  return [await loadLinesAt(db, current, indexes), draft];
}

export async function diff(
  context: Context,
  book: Book,
  query: PageQuery & { from: Source; to: Source; on?: string },
): Promise<Diff> {
  const [from, to] = [resolveSource(book, query.from), resolveSource(book, query.to)];
  if (query.on && from !== "draft" && to !== "draft")
    throw invalidField("on", "A day applies only to the draft: a release is the same on every day.");
  const day = query.on ?? dayIn(book, context.now);
  const load = (source: "draft" | number): Promise<Snapshot> =>
    source === "draft" ? previewDraft(context, book, day) : loadVersion(context, book, source);
  const edited = from === book.version && to === "draft" ? await loadEdited(context, book, day) : undefined;
  const [before, after] = edited ?? [await load(from), await load(to)];

  const changes = [...changedPops(before, after)].sort(([a], [b]) => a - b);
  const rest = changes.filter(([index]) => index > Number(query.cursor ?? 0));
  const page = toPage(
    rest.slice(0, query.limit + 1).map((change) => describeChange(before, after, change)),
    query.limit,
    (change) => change.index,
  );
  return { from, to, ...countKinds(changes), regions: regionChanges(regionNames(before), regionNames(after)), ...page };
}
