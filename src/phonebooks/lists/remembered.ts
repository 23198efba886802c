// A source remembers how its list is read. The nameless one gets lists of every kind, from a carrier's to a person's own
// sheet, so what it remembers is only for lists with the same titles.

import type { ListOptions } from "../../api/list-options.ts";
import { countryName } from "../../formats/countries.ts";
import { describeLayout, type InputFile, type PopList } from "../../formats/pop-list/index.ts";
import { FormatError } from "../../formats/problem.ts";
import { warning } from "../../formats/warnings.ts";
import { sha256 } from "../../platform/sha256.ts";
import type { Book } from "../book.ts";
import { isSameSource, type OpenSource } from "../sources/source-edits.ts";
import type { SourceRow } from "../sources/sources.ts";
import { isPartial } from "./list-scope.ts";

export function layoutOf(titles: readonly string[] | undefined): string | undefined {
  return (
    titles &&
    sha256(
      JSON.stringify(
        titles
          .slice(0, 50)
          .map((title) => title.slice(0, 100))
          .filter(Boolean),
      ),
    )
  );
}

/** What the nameless source remembers, if it is for these files. */
export async function namelessReading(
  book: Book,
  { reading, layout }: Pick<SourceRow, "reading" | "layout">,
  files: InputFile[],
  isFeed: boolean,
): Promise<ListOptions> {
  if (layout === null || Object.keys(reading).length === 0) return isFeed ? reading : {};
  const { titles } = await describeLayout(files, { ...reading, bookEncoding: book.encoding, knownRegions: [] });
  return layoutOf(titles) === layout ? reading : {};
}

/** Two carriers' lists may have the same titles, and only a source's name says whose a list is. */
export function warnOfRememberedCountry(list: PopList, { defaultCountry }: ListOptions, given: ListOptions): void {
  if (!defaultCountry || given.defaultCountry || list.columns?.country) return;
  const message = `The list names no country, and is read as one of ${countryName(defaultCountry)} like the last with these titles.`;
  const remedies = [{ label: `It is one of ${countryName(defaultCountry)}`, options: { defaultCountry } }];
  list.warnings.push(warning("doubtful-country", message, { field: "defaultCountry", remedies }));
}

/** Whether the nameless source should take the options that this list was read with. */
function suitsNameless(book: Book, { feed }: OpenSource, list: PopList): boolean {
  if (!list.titles || list.isExport || list.rows.some(isPartial)) return false;
  const isFeedInOrder = book.sourceUrl !== null && (feed?.outcome === "applied" || feed?.outcome === "unchanged");
  return !isFeedInOrder || feed?.layout === layoutOf(list.titles);
}

/** The source with the import's reading options, if that is news and may be stored. */
export function sourceToSave(
  book: Book,
  stored: OpenSource,
  used: OpenSource,
  isAdmin: boolean,
  list: PopList,
): OpenSource | undefined {
  const isNameless = stored.name === "";
  if (isNameless && (Object.keys(used.reading).length === 0 || !suitsNameless(book, stored, list))) return undefined;
  const source = isNameless ? { ...used, layout: layoutOf(list.titles) ?? null } : used;
  if (!stored.isNew && isSameSource(stored, source)) return undefined;
  if ((isNameless ? book.sourceUrl : stored.feedUrl) === null) return source;
  const owner = stored.name || book.name;
  const message = isAdmin
    ? `${owner} has a feed, which these options will apply to as well. \`dialbook sources set\` changes them.`
    : `${owner} has a feed, so only an admin can change how it is read. These options apply just this once.`;
  list.warnings.push(warning("options-remembered", message, { field: "source" }));
  return isAdmin ? source : undefined;
}

/** A refusal for a column or a sheet that nobody has just named would be a riddle. */
export function explainRemembered(error: unknown, book: Book, source: OpenSource, given: ListOptions): never {
  const flags = (["column", "numbers", "sheet", "encoding"] as const).filter(
    (flag) => source.reading[flag] && !given[flag],
  );
  if (error instanceof FormatError && flags.length > 0) {
    const remembered = flags.flatMap((flag) => [source.reading[flag]].flat().map((value) => `--${flag} ${value}`));
    const forget = `dialbook sources set ${book.name} ${source.name || '""'} ${flags.map((flag) => `--forget ${flag}`).join(" ")}`;
    const message = `The source remembers ${remembered.join(" ")}. If its layout has changed, give new flags or run \`${forget}\`.`;
    // A refusal's sole problem often repeats its message, and is then not shown beside it.
    for (const refusal of [...error.problems, error])
      if (refusal.message === error.message) refusal.message += ` ${message}`;
  }
  throw error;
}
