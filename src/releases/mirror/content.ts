import { checkPop, checkRegionName } from "../../formats/phonebook/check-pop.ts";
import type { Book } from "../../phonebooks/book.ts";
import { Review } from "../../phonebooks/draft/review.ts";
import { listSources } from "../../phonebooks/sources/sources.ts";
import type { Context } from "../../storage/context.ts";
import { loadRelease, type StoredRelease } from "../history.ts";
import { emptySnapshot, popOfLine, regionNames, type Snapshot } from "../snapshot.ts";
import type { PopSources } from "../source-runs.ts";
import type { Incoming } from "./pairing.ts";

/** What a draft should publish as. */
export interface Content {
  pops: Incoming[];
  regions: string[];
  /** For one of the book's own releases, in which an index does name the same POP: whose each was then. */
  ownSources?: PopSources;
}

export function contentOf(snapshot: Snapshot): Content {
  const pops = Array.from(snapshot.lines.values(), (line) => {
    const { inService, validFrom, validUntil, contactId, ...published } = popOfLine(snapshot, line);
    return published;
  });
  return { pops, regions: regionNames(snapshot) };
}

/** Without its source, a POP that comes back would stay after that source's list has dropped it. */
export async function ownContentOf(context: Context, book: Book, release: StoredRelease | undefined): Promise<Content> {
  const snapshot = release ? await loadRelease(context, release) : emptySnapshot();
  const existing = new Set(release?.sources ? (await listSources(context.db, book)).map(({ name }) => name) : []);
  return {
    ...contentOf(snapshot),
    ownSources: new Map(snapshot.sources?.entries().filter(([, source]) => existing.has(source))),
  };
}

/** Refuses names that the book's encoding cannot publish. */
export function checkContent({ pops, regions }: Content, { encoding }: Book): void {
  const review = new Review();
  for (const { index, name, dialupEntry } of pops)
    checkPop({ name, dialupEntry }, encoding, review.at({}, `POP ${index}: `));
  for (const region of regions) checkRegionName(region, encoding, review.at({}));
  review.conclude();
}
