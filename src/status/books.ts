import type { Finding } from "../api/status.ts";
import type { Book } from "../phonebooks/book.ts";
import { dayIn } from "../phonebooks/book.ts";
import type { Survey } from "./status.ts";

/** Two hundred books that are due together take ten minutes. */
const OVERDUE_MS = 15 * 60_000;

function* findingsOf(book: Book, now: Date): Generator<Omit<Finding, "phonebook">> {
  const { name, schedule, nextRebuildAt, isRolledBack, datesChangeOn } = book;
  if (schedule && nextRebuildAt && now.getTime() - Date.parse(nextRebuildAt) > OVERDUE_MS) {
    const message = `The schedule has stopped: a rebuild has been due since ${nextRebuildAt}. Check the server's cron trigger and its log.`;
    yield { kind: "schedule-stopped", level: "alert", message };
  }
  if (book.awaitsBlock) {
    const message =
      "It may still serve a blocked number. The cron trigger tries each minute to publish it without, and the server's log says why that fails.";
    yield { kind: "block-unfinished", level: "alert", message };
  }
  if (!schedule && datesChangeOn) {
    const publish = `\`dialbook publish ${name}\``;
    yield datesChangeOn > dayIn(book, now)
      ? {
          kind: "date-coming",
          level: "note",
          message: `A valid date takes effect on ${datesChangeOn}, and there is no schedule to publish it. \`dialbook diff ${name} --on ${datesChangeOn}\` shows what changes. Run ${publish} that day.`,
        }
      : {
          kind: "date-passed",
          level: "note",
          message: `A valid date took effect on ${datesChangeOn}, but there is no schedule, so it is unpublished. ${publish} publishes it.`,
        };
  }
  if (isRolledBack) {
    const message = `It was rolled back, so rebuilds wait for \`dialbook publish ${name}\`. \`dialbook reset ${name}\` first keeps the rollback's numbers.`;
    yield { kind: "rolled-back", level: schedule ? "alert" : "note", message };
  } else if (book.hasUnpublishedChanges) {
    const message = `The draft has unpublished edits. \`dialbook diff ${name}\` shows them.`;
    yield { kind: "unpublished-edits", level: "note", message };
  }
  if (book.paused)
    yield { kind: "paused", level: "note", message: "It is paused: every client is told that it is up to date." };
}

export function checkBooks({ books, context }: Survey): Finding[] {
  return books.flatMap((book) =>
    Array.from(findingsOf(book, context.now), (found) => ({ ...found, phonebook: book.name })),
  );
}
