// A printed report has no delimiter. Its columns are found from the line of dashes under its titles, or else from the
// gaps that all its rows with a number share.

import type { Remedy } from "../../problem.ts";
import { ownCopy } from "../../table/own-copy.ts";
import { cellText, type Row } from "../../table/table.ts";
import { readLines, type TextFile } from "../../table/text-file.ts";
import { plainSpaces } from "../values/cell-text.ts";
import { type Header, ROWS_TO_SEARCH } from "./header.ts";

const RULER = /^ *[-=_]{2,}(?: +[-=_]{2,})+ *$/;
const HAS_NUMBER = /\d{3}[ .-]?\d{3,4}\b/;
const TAB_STOP = 8;

export const AS_FIXED_WIDTH: Remedy = { label: "Read columns of fixed width", options: { fixedWidth: true } };

function withoutTabs(text: string): string {
  return text.includes("\t")
    ? text.split("\t").reduce((line, part) => line.padEnd(TAB_STOP * (Math.floor(line.length / TAB_STOP) + 1)) + part)
    : text;
}

const withoutLeaders = (text: string): string => text.replace(/\.{4,}/g, (dots) => " ".repeat(dots.length));

const isSpaced = (text: string): boolean => HAS_NUMBER.test(text) && /\S {2,}\S/.test(withoutLeaders(text));

export function mayBeFixedWidth({ samples }: Header): boolean {
  const spaced = samples.filter(({ cells }) => cells.some((cell) => isSpaced(cellText(cell))));
  return spaced.length > 0 && spaced.length >= samples.length / 2;
}

export function looksFixedWidth(lines: readonly string[]): boolean {
  return lines.filter(isSpaced).length > 1;
}

function columnStarts(lines: string[]): number[] {
  const startsOf = (text: string, run: RegExp): number[] => Array.from(text.matchAll(run), ({ index }) => index);
  const ruler = lines.find((line) => RULER.test(line));
  if (ruler) return startsOf(ruler, /[-=_]+/g);
  const spaced = lines.filter(isSpaced);
  // Titles and footers have numbers too, but not where most rows have theirs.
  const endOfNumber = (line: string): number => line.search(HAS_NUMBER) >> 3;
  const usual = [...Map.groupBy(spaced, endOfNumber).values()].sort((a, b) => b.length - a.length)[0] ?? [];
  const rows = spaced.filter((line) => Math.abs(endOfNumber(line) - endOfNumber(usual[0] ?? "")) <= 1);
  const titles = lines.slice(0, lines.indexOf(rows[0] ?? "")).findLast((line) => /\p{L} {2,}\p{L}/u.test(line));
  const width = rows.reduce((most, { length }) => Math.max(most, length), 0);
  const shape = Array.from({ length: width }, (_, at) =>
    rows.some((line) => (line[at] ?? " ") !== " ") ? "x" : " ",
  ).join("");
  const wide = startsOf(shape, /(?<=^ ?| {2})x/g);
  // A single gap parts two columns only where a title starts too, since names and numbers have gaps of their own.
  const titled = startsOf(titles ?? "", /(?<= {2})\S/g).filter(
    (at) =>
      at < width && shape[at - 1] === " " && !wide.some((start) => start > at && !shape.slice(at, start).includes("x")),
  );
  const cuts = [...new Set([...wide, ...titled])].sort((a, b) => a - b);
  // A title may start left of values that are aligned right.
  return cuts.map((cut) =>
    titles?.[cut - 1]?.trim() ? Math.max(titles.lastIndexOf(" ", cut), shape.lastIndexOf("x", cut - 1)) + 1 : cut,
  );
}

/** Gives a function that reads the rows. A line that the columns would cut inside a word, such as a title, stays one cell. */
export function fixedWidthRows(file: TextFile): () => Generator<Row> {
  const lines = (): IteratorObject<{ number: number; text: string }> =>
    readLines(file)
      .map(({ number, text }) => ({ number, text: withoutLeaders(withoutTabs(plainSpaces(text))).trimEnd() }))
      .filter(({ text }) => /[\p{L}\d]/u.test(text) || RULER.test(text));
  const starts = [
    0,
    ...columnStarts(
      lines()
        .take(ROWS_TO_SEARCH)
        .map(({ text }) => text)
        .toArray(),
    ).slice(1),
  ];
  return function* (): Generator<Row> {
    for (const { number: line, text } of lines()) {
      if (RULER.test(text)) continue;
      const cutsWord = starts.some((start) => start > 0 && /^\S\S$/.test(text.slice(start - 1, start + 1)));
      const isProse = !HAS_NUMBER.test(text) && !/\S {2,}\S/.test(text);
      const cells = cutsWord || isProse ? [text] : starts.map((start, at) => text.slice(start, starts[at + 1]));
      yield { line, cells: cells.map((cell) => ownCopy(cell.trim())) };
    }
  };
}
