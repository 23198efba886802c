import { MAX_PAGE_SIZE } from "../../api/limits.ts";
import { allItems } from "../../api/page.ts";
import { REBUILD_OUTCOMES } from "../../api/rebuilds.ts";
import { type Book, listBooks } from "../../phonebooks/book.ts";
import { lastRebuilds } from "../../rebuilds/records.ts";
import type { Context } from "../../storage/context.ts";
import { readSampledDays, readTotals, readVersions } from "../../usage/stats.ts";
import type { Report } from "../../usage/tally.ts";

/** Each version is a time series, so only the newest few that clients report get one. */
const VERSIONS_SHOWN = 10;

/** A value, and its label besides the book's. Labels need no escaping: they are names, numbers and fixed words. */
type Sample = [value: number | undefined, label?: string];

const toSeconds = (time: string | null | undefined): number | undefined => (time ? Date.parse(time) / 1000 : undefined);

/** Prometheus' text format. `only` limits it to some books. */
export async function writeMetrics(context: Context, only: string[] | null, pending?: Report): Promise<string> {
  const { db } = context;
  const books = await allItems((cursor) => listBooks(db, { limit: MAX_PAGE_SIZE, cursor }, only));
  const [totals, versions, rebuilds, sampled] = await Promise.all([
    readTotals(db, books, pending),
    readVersions(context, books, 1, pending),
    lastRebuilds(db, books),
    readSampledDays(db),
  ]);
  const family = (name: string, help: string, samplesOf: (book: Book) => Sample[]): string[] => [
    `# HELP dialbook_${name} ${help}`,
    `# TYPE dialbook_${name} ${name.endsWith("_total") ? "counter" : "gauge"}`,
    ...books.flatMap((book) =>
      samplesOf(book)
        .filter(([value]) => value !== undefined)
        .map(([value, label]) => `dialbook_${name}{phonebook="${book.name}"${label ? `,${label}` : ""}} ${value}`),
    ),
  ];
  const reportedVersions = (book: Book): Sample[] => {
    const all = versions(book);
    const shown = all.filter(({ version }, rank) => version === 0 || (version !== null && rank < VERSIONS_SHOWN));
    const others = all.reduce((sum, entry) => (shown.includes(entry) ? sum : sum + entry.checks), 0);
    return [
      ...shown.map(({ version, checks }): Sample => [checks, `version="${version}"`]),
      [others, 'version="other"'],
    ];
  };
  const lines = [
    family("update_checks_total", "Update checks, by their answer.", (book) => {
      const { upToDate, delta, full, errors } = totals(book);
      const results = Object.entries({ up_to_date: upToDate, delta, full, error: errors });
      return results.map(([result, count]) => [count, `result="${result}"`]);
    }),
    family("sent_bytes_total", "Bytes of packages sent.", (book) => [[totals(book).bytesSent]]),
    family("saved_bytes_total", "Bytes that deltas saved.", (book) => [[totals(book).bytesSaved]]),
    family("client_checks_today", "Checks since midnight UTC, by the version that the client held.", reportedVersions),
    family("usage_sampled", "1 if the counts include estimates from a sample of the checks.", () => [
      [sampled.size > 0 ? 1 : undefined],
    ]),
    family("release_version", "The current release, or 0.", (book) => [[book.version]]),
    family("last_rebuild_outcome", "1 for the outcome of the last rebuild.", (book) => {
      const last = rebuilds.get(book.id);
      return last ? REBUILD_OUTCOMES.map((outcome) => [Number(outcome === last.outcome), `outcome="${outcome}"`]) : [];
    }),
    family("last_rebuild_setback", "1 if the last rebuild, or one of its feeds, was held or failed.", (book) => {
      const last = rebuilds.get(book.id);
      return [[last && Number(last.cause !== null)]];
    }),
    family("last_rebuild_timestamp_seconds", "When the last rebuild started.", (book) => [
      [toSeconds(rebuilds.get(book.id)?.startedAt)],
    ]),
    family("next_rebuild_timestamp_seconds", "When the next rebuild is due.", (book) => [
      [toSeconds(book.nextRebuildAt)],
    ]),
  ];
  return `${lines.flat().join("\n")}\n`;
}
