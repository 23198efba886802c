import type { PageQuery } from "../api/common.ts";
import type { ChangeCounts, Diff, PopChange, RegionChanges, Source } from "../api/drafts.ts";
import { toPage } from "../api/page.ts";
import { differingFields } from "../formats/phonebook/pop.ts";
import type { Book } from "../phonebooks/book.ts";
import { popChange, regionChanges } from "../phonebooks/draft/pop-changes.ts";
import type { Context } from "../storage/context.ts";
import { loadVersion } from "./history.ts";
import { type Outline, popOfLine, regionNames, renderDraft, type Snapshot } from "./snapshot.ts";

type ChangeKind = PopChange["kind"];

/** Tells whether a POP's two lines differ as an administrator sees them: a region that only got another number changes none. */
export function lineComparer(before: Outline, after: Outline): (old: string, line: string) => boolean {
  const keepsRegionNumbers = before.regions.every((name, position) => after.regions[position] === name);
  return (old, line) =>
    !(old === line && keepsRegionNumbers) && differingFields(popOfLine(before, old), popOfLine(after, line)).length > 0;
}

function* changedPops(before: Snapshot, after: Snapshot): Generator<[number, ChangeKind]> {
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

export async function diff(
  context: Context,
  book: Book,
  query: PageQuery & { from: Source; to: Source },
): Promise<Diff> {
  const load = (source: "draft" | number): Promise<Snapshot> =>
    source === "draft" ? renderDraft(context, book) : loadVersion(context, book, source);
  const [from, to] = [resolveSource(book, query.from), resolveSource(book, query.to)];
  const [before, after] = [await load(from), await load(to)];
  const changes = [...changedPops(before, after)].sort(([a], [b]) => a - b);
  const rest = changes.filter(([index]) => index > Number(query.cursor ?? 0));
  const page = toPage(
    rest.slice(0, query.limit + 1).map((change) => describeChange(before, after, change)),
    query.limit,
    (change) => change.index,
  );
  return { from, to, ...countKinds(changes), regions: regionChanges(regionNames(before), regionNames(after)), ...page };
}
