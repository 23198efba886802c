import { CsvError, parse } from "csv-parse/sync";
import { ownCopy } from "./own-copy.ts";
import type { Row } from "./table.ts";
import { type Line, MAX_LINE_LENGTH, readLines, refusal, type TextFile } from "./text-file.ts";

/** The first batches are short, since each delimiter is tried on a file's first rows. */
const FIRST_BATCH_LENGTH = 2 ** 10;
const MAX_BATCH_LENGTH = 2 ** 15;
const SEPARATOR_LINE = /^"?sep=(.)/i;
const EMPTY_CELLS = /^(?:[\s,;|]|"")*$/;

/** The delimiters worth trying: the one that Excel's `sep=` line names, or the usual ones that a file's first lines have. */
export function possibleDelimiters(lines: readonly string[]): string[] {
  const named = SEPARATOR_LINE.exec(lines[0] ?? "")?.[1];
  if (named && /[^"\w]/.test(named)) return [named];
  const found = [",", ";", "\t", "|"].filter((delimiter) => lines.some((line) => line.includes(delimiter)));
  return found.length > 0 ? found : [","];
}

const toCell = (text: string): string => ownCopy(text.trim());

/** Yields the rows that these lines complete, and returns the lines of a last row whose quote is still open. */
function* parseBatch(lines: Line[], delimiter: string): Generator<Row, Line[]> {
  // Most lists have no quotes, and then need no parser, which would take a fifth of their import.
  if (!lines.some(({ text }) => text.includes('"'))) {
    for (const { number: line, text, isEnded } of lines)
      if (!EMPTY_CELLS.test(text)) yield { line, cells: text.split(delimiter).map(toCell), mayBeCut: !isEnded };
    return [];
  }
  const rows: Row[] = [];
  let used = 0;
  let failure: CsvError | undefined;
  try {
    parse(lines.map(({ text }) => text).join("\n"), {
      delimiter,
      record_delimiter: "\n",
      relax_column_count: true,
      relax_quotes: true,
      trim: true,
      on_record: (cells, { lines: end }) => {
        const { number: line = 0, text = "" } = lines[used] ?? {};
        if (!EMPTY_CELLS.test(text)) rows.push({ line, cells, mayBeCut: !lines[end - 1]?.isEnded });
        used = end;
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    failure = error;
  }
  yield* rows;
  if (!failure) return [];
  if (failure.code === "CSV_QUOTE_NOT_CLOSED") return lines.slice(used);
  throw refusal("A cell goes on after its closing quote. Double any quote inside a quoted cell.", lines[used]?.number);
}

/** Reads a batch of lines at a time. Rows without any content are left out. */
export function* readCsv(file: TextFile, delimiter: string): Generator<Row> {
  let batch: Line[] = [];
  let added = 0;
  let batchLength = FIRST_BATCH_LENGTH;
  let isFirst = true;
  let hasQuote = false;
  for (const line of readLines(file)) {
    // Only the parser knows whether an empty line lies inside a quoted cell.
    if (!hasQuote && EMPTY_CELLS.test(line.text)) continue;
    hasQuote ||= line.text.includes('"');
    if (!isFirst || !SEPARATOR_LINE.test(line.text)) batch.push(line);
    isFirst = false;
    added += line.text.length + 1;
    if (added < batchLength) continue;
    batchLength = Math.min(2 * batchLength, MAX_BATCH_LENGTH);
    batch = yield* parseBatch(batch, delimiter);
    added = 0;
    hasQuote = batch.length > 0;
    if (batch.reduce((length, { text }) => length + text.length + 1, 0) > MAX_LINE_LENGTH) break;
  }
  const [open] = yield* parseBatch(batch, delimiter);
  if (open)
    throw refusal("A quote opens and never closes. Close it, or copy the file again if it was cut.", open.number);
}
