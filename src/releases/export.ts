import type { ExportFormat, Source } from "../api/drafts.ts";
import type { Pop } from "../formats/phonebook/pop.ts";
import { writeRegionLines } from "../formats/phonebook/write.ts";
import { writePopList } from "../formats/pop-list/index.ts";
import { type Book, findBook } from "../phonebooks/book.ts";
import { draftPages } from "../phonebooks/draft/pages.ts";
import { stampOf } from "../phonebooks/lists/checks/stale-sheet.ts";
import { ConflictError } from "../storage/batch.ts";
import type { Context } from "../storage/context.ts";
import { type Bytes, fullFile } from "./build-package.ts";
import { resolveSource } from "./diff.ts";
import { loadRelease, requireRelease } from "./history.ts";
import { popOfLine, previewDraft, regionNames, type Snapshot } from "./snapshot.ts";

const PAGE_SIZE = 5000;

async function* inSlices<Item>(items: Item[], toPop: (item: Item) => Pop): AsyncGenerator<Pop[]> {
  for (let start = 0; start < items.length; start += PAGE_SIZE) yield items.slice(start, start + PAGE_SIZE).map(toPop);
}

/** Fails if the draft changed while it was being read, since what was read may then never have existed. */
async function requireUnedited({ db }: Context, book: Book): Promise<void> {
  if ((await findBook(db, book.name))?.revision !== book.revision)
    throw new ConflictError("The draft changed while it was being read.");
}

/** A table of the draft has every POP and field. A phonebook file, and anything of a release, has what clients get. */
export async function exportBook(
  context: Context,
  book: Book,
  format: ExportFormat,
  source: Source,
  stampsJson = false,
): Promise<Bytes | ReadableStream<Uint8Array>> {
  const { db, turn } = context;
  const version = resolveSource(book, source);
  const isTable = format !== "pbk" && format !== "pbr";
  // Programs compare JSON exports, which a revision would make differ.
  const stamp = format !== "json" || stampsJson ? stampOf(book) : undefined;
  if (version === "draft" && isTable) {
    await turn.takeForPops(book.popCount);
    // Read whole before the reply starts: once it has, a failure could only cut the file short.
    const pops = (await Array.fromAsync(draftPages(db, book))).flat();
    await requireUnedited(context, book);
    return turn.keepUntilRead(
      writePopList(format, { regions: book.regions, pops: inSlices(pops, (pop) => pop), stamp }),
    );
  }
  const snapshot: Snapshot =
    version === "draft"
      ? await previewDraft(context, book)
      : await loadRelease(context, await requireRelease(db, book, version));
  if (version === "draft") await requireUnedited(context, book);
  if (!isTable) return format === "pbk" ? fullFile(snapshot.lines) : writeRegionLines(snapshot.regions);
  const pops = inSlices([...snapshot.lines.values()], (line) => popOfLine(snapshot, line));
  return turn.keepUntilRead(writePopList(format, { regions: regionNames(snapshot), pops, isRelease: true, stamp }));
}
