import type { Rebuild } from "../api/rebuilds.ts";
import type { Finding } from "../api/status.ts";
import { describeProblem } from "../formats/problem.ts";
import type { Book } from "../phonebooks/book.ts";
import { type Feed, feedsIn, listSourceRows } from "../phonebooks/sources/sources.ts";
import { lastCheckOf } from "../rebuilds/feed-memory.ts";
import { isWorrying } from "../rebuilds/problems.ts";
import { lastRebuilds } from "../rebuilds/records.ts";
import { nameOfFeed } from "../rebuilds/result.ts";
import type { Survey } from "./status.ts";

function aboutFeed({ name: phonebook }: Book, feed: Feed): Finding[] {
  const { outcome, message, skipped, problems } = lastCheckOf(feed) ?? {};
  const [place, subject] = [{ phonebook, source: feed.name ?? undefined }, nameOfFeed(feed.name)];
  if (outcome === "held")
    return [{ ...place, kind: "feed-held", level: "alert", message: `${subject} is held. ${message}` }];
  if (outcome === "failed")
    return [{ ...place, kind: "feed-failed", level: "alert", message: `${subject} failed. ${message}` }];
  const [warning] = problems?.filter(isWorrying) ?? [];
  if (!skipped && !warning) return [];
  const more = `\`dialbook rebuild ${phonebook} --dry-run\` says more.`;
  if (warning && !skipped) {
    const first = `${subject} has a warning: ${describeProblem(warning)}`;
    return [{ ...place, kind: "feed-warnings", level: "note", message: `${first} ${more}` }];
  }
  const rows = skipped === 1 ? "1 row that is" : `${skipped} rows that are`;
  return [{ ...place, kind: "rows-skipped", level: "note", message: `${subject} has ${rows} left out. ${more}` }];
}

/** What stopped the last run as a whole, unless a person has dealt with it since. */
function aboutRun(book: Book, last: Rebuild | undefined): Finding[] {
  if (!last?.cause || last.feedsOnly) return [];
  if (last.version !== book.version) return [];
  // With a schedule, a rollback that still stands is an alert by itself.
  if (last.cause === "rolled-back" && (book.schedule || !book.isRolledBack)) return [];
  if (last.cause === "unpublished-edits" && !book.hasUnpublishedChanges) return [];
  const message = `The last rebuild ${last.outcome === "held" ? "is held" : "failed"}. ${last.message}`;
  return [{ kind: `rebuild-${last.outcome}`, level: "alert", phonebook: book.name, message }];
}

export async function checkRebuilds({ context: { db }, books }: Survey): Promise<Finding[]> {
  const [lastRuns, rows] = await Promise.all([lastRebuilds(db, books), listSourceRows(db, books)]);
  const rowsByBook = Map.groupBy(rows, (row) => row.phonebookId);
  return books.flatMap((book) => {
    const feeds = feedsIn(rowsByBook.get(book.id) ?? [], book);
    const found = [...aboutRun(book, lastRuns.get(book.id)), ...feeds.flatMap((feed) => aboutFeed(book, feed))];
    if (feeds.length === 0 || book.schedule) return found;
    const message = `It has a feed but no schedule. \`dialbook books set ${book.name} --schedule @daily\` gives it one.`;
    return [...found, { kind: "no-schedule", level: "note", phonebook: book.name, message }];
  });
}
