import { and, asc, inArray, isNull, type SQL, sql } from "drizzle-orm";
import { type PhonebookEntry, parseEntry } from "../formats/phonebook/entry.ts";
import type { Book } from "../phonebooks/book.ts";
import { endsLike, withoutGaps } from "../phonebooks/draft/number-search.ts";
import { type Database, inPages, listOf } from "../storage/database.ts";
import { releaseLines } from "../storage/schema/releases.ts";

const PAGE_SIZE = 20_000;

/** No field of a line holds a comma, so this makes a JSON array of them. */
const FIELDS = sql`('[' || replace(json_quote(${releaseLines.line}), ',', '","') || ']')`;
const DIGITS = withoutGaps(sql`(${FIELDS} ->> 4) || (${FIELDS} ->> 5)`);

export type FoundLine = typeof releaseLines.$inferSelect & { entry: PhonebookEntry };

/** The books' published lines, of any release, that have one of the numbers. `isMeant` tells those from the ones that end alike. */
export async function findLines(
  db: Database,
  books: Book[],
  numbers: Iterable<string>,
  isMeant: (entry: PhonebookEntry) => boolean,
  where?: SQL,
): Promise<FoundLine[]> {
  const { phonebookId, index, introduced } = releaseLines;
  const mayMatch = and(inArray(phonebookId, listOf(books.map(({ id }) => id))), where, endsLike(DIGITS, numbers));
  const pages = inPages<typeof releaseLines.$inferSelect>(PAGE_SIZE, (last, limit) =>
    db
      .select()
      .from(releaseLines)
      .where(
        and(
          mayMatch,
          last &&
            sql`(${phonebookId}, ${index}, ${introduced}) > (${last.phonebookId}, ${last.index}, ${last.introduced})`,
        ),
      )
      .orderBy(asc(phonebookId), asc(index), asc(introduced))
      .limit(limit),
  );
  const found: FoundLine[][] = [];
  for await (const page of pages)
    found.push(page.map((row) => ({ ...row, entry: parseEntry(row.line) })).filter(({ entry }) => isMeant(entry)));
  return found.flat();
}

/** The same, of the current releases. */
export function servedLines(
  db: Database,
  books: Book[],
  numbers: Iterable<string>,
  isMeant: (entry: PhonebookEntry) => boolean,
): Promise<FoundLine[]> {
  return findLines(db, books, numbers, isMeant, isNull(releaseLines.retired));
}
