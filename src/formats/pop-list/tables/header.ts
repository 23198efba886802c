import { FormatError } from "../../problem.ts";
import type { MergedRows } from "../../table/table.ts";
import { type Cell, cellText, isBlank, type Row } from "../../table/table.ts";
import { type ColumnChoice, findPositions } from "../roles/column-choices.ts";
import { findField, isLineTitle } from "../roles/column-titles.ts";
import { findRenumbering } from "../roles/number-columns.ts";
import { plainDigits } from "../values/clean-cell.ts";

/** How many rows with content may stand above the header, and be tried as one. */
export const ROWS_TO_SEARCH = 1000;
/** A title may have a number or two, but after this many rows with one the list has begun. */
const NUMBERED_ROWS = 50;
const SAMPLE_ROWS = 20;

export interface Header {
  /** Empty for a list without a header. */
  titles: string[];
  /** The one or two rows that hold the titles, or none. */
  rows: Row[];
  /** The line after which the POPs start. */
  line: number;
  /** How many fields it names. 0 says that it is only a guess, from where the numbers start. */
  score: number;
  hasNumber: boolean;
  /** The first rows below it. */
  samples: Row[];
}

export interface Table {
  header: Header;
  /** Each call starts anew. */
  rows(onMerged?: (cells: MergedRows) => void): Iterable<Row>;
  /** Of delimited text, which alone can have cells shifted by a delimiter, or be cut mid-row. */
  delimiter?: string | undefined;
  /** Of a sheet, and the country that it is named for. */
  name?: string;
  country?: number | undefined;
}

/** Five digits or more, and nothing that a telephone number could not hold. */
export function looksLikeNumber(cell: Cell | undefined): boolean {
  const text = plainDigits(cellText(cell));
  return /^[\d\s()+./#*'-]{5,100}$/.test(text) && /(?:\d\D*){5}/.test(text);
}

function titlesOf({ cells }: Row): string[] {
  return Array.from(cells, (cell) => cellText(cell).trim());
}

const BOUNDS = [
  { words: /^(?:min(?:imum)?|low(?:est)?|from|von|de)\.?$/i, title: "Min speed" },
  { words: /^(?:max(?:imum)?|high(?:est)?|to|bis|à)\.?$/i, title: "Max speed" },
];

/** Any name for a speed may stand over any words for its two bounds. */
function speedTitle(above: string, below: string, unit: string): string | undefined {
  const bound = findField(above)?.field === "maxSpeed" && BOUNDS.find(({ words }) => words.test(below));
  return bound ? bound.title + (unit || (/^kbps$/i.test(above) ? " (kbps)" : "")) : undefined;
}

/** Reads "Speed" over "Min" and "Max" as one row. A title that spans columns stands only in the first of them. */
function joinTitles(upper: string[], lower: string[]): string[] | undefined {
  let spanning = "";
  let joins = 0;
  const titles = Array.from({ length: Math.max(upper.length, lower.length) }, (_, at) => {
    const [above = "", below = ""] = [upper[at], lower[at]];
    spanning = above || (below && spanning);
    if (below === "" || below === above) return above;
    // A unit stays last: "Speed (kbps)" over "From" is "Speed From (kbps)".
    const [, name, unit] = /^(.*?)( \([^()]*\))?$/s.exec(spanning) ?? [];
    const joined = spanning && [`${name} ${below}${unit ?? ""}`, `${below} ${spanning}`].find(findField);
    const title =
      joined || speedTitle(spanning, below, unit ?? "") || (findField(below) || isLineTitle(below) ? below : undefined);
    if (title) joins++;
    return (
      title ??
      (findField(above) && /^(?:k?bps|k?bit\/s|y\/n)$/i.test(below)
        ? `${above} (${below})`
        : `${spanning} ${below}`.trim())
    );
  });
  return joins > 0 ? titles : undefined;
}

function judge(titles: string[], rows: Row[], choices: readonly ColumnChoice[]): Omit<Header, "samples"> | undefined {
  const fields = new Set(titles.flatMap((title) => findField(title)?.field ?? []));
  const chosen = choices.filter(({ header }) => header && findPositions(header, titles, 0));
  for (const { field } of chosen) fields.add(field);
  if (findRenumbering(titles).length > 0) fields.add("accessNumber");
  const hasNumber = fields.has("accessNumber") || fields.has("exchange");
  if (!hasNumber && fields.size < 2 && chosen.length === 0) return undefined;
  return { titles, rows, line: rows.at(-1)?.line ?? 0, score: fields.size, hasNumber };
}

/** The first rows, up to a fault. Reading the table meets that again, after the problems that come before it. */
function topRows(rows: Iterable<Row>): { top: Row[]; fault?: FormatError } {
  const top: Row[] = [];
  try {
    let numbered = 0;
    for (const row of rows) {
      numbered += Number(row.cells.some((cell) => /\d{3}\D?\d{2}/.test(cellText(cell))));
      if (top.push(row) === ROWS_TO_SEARCH + SAMPLE_ROWS || numbered === NUMBERED_ROWS + SAMPLE_ROWS) break;
    }
    return { top };
  } catch (fault) {
    if (fault instanceof FormatError) return { top, fault };
    throw fault;
  }
}

/** Whether a row is like the POP just below it, but for a number that is missing or is not just one number. */
function isFaultyPop(row: Row | undefined, below: Row | undefined, position: number | undefined): boolean {
  if (!row || !below || position === undefined || row.line !== below.line - 1) return false;
  const number = cellText(row.cells[position]).trim();
  const others = below.cells.flatMap((cell, at) => (at === position || isBlank(cell) ? [] : at));
  const isAlike = others.every((at) => !isBlank(row.cells[at]));
  // With one other cell, a POP that lacks its number looks just like a title.
  return isAlike && (number === "" ? others.length > 1 : /\d{3}\D?\d{4}/.test(number));
}

/** Without a known title: the list starts at the first number, and a row of words just above that is its header. */
function guessHeader(top: Row[], choices: readonly ColumnChoice[]): Omit<Header, "samples"> | undefined {
  const chosen = choices.find(({ field }) => field === "accessNumber")?.header;
  // The parts of a number that the user joins may each be too short to look like one.
  const parts = (chosen && findPositions(chosen, [], Number.POSITIVE_INFINITY)) || [];
  const hasParts = (cells: Cell[]): boolean => looksLikeNumber(parts.map((at) => cellText(cells[at])).join(""));
  const holdsNumber = ({ cells }: Row): boolean => (parts.length > 1 && hasParts(cells)) || cells.some(looksLikeNumber);
  let start = top.findIndex(holdsNumber);
  while (isFaultyPop(top[start - 1], top[start], parts.at(-1))) start--;
  const [above, first] = [top[start - 1], top[start]];
  if (!first) return undefined;
  const isFull = above && first.cells.every((cell, at) => !looksLikeNumber(cell) || !isBlank(above.cells[at]));
  const isHeader = isFull && (first.cells.length === 1 || above.cells.filter((cell) => !isBlank(cell)).length > 1);
  const guess = { score: 0, hasNumber: false };
  return isHeader
    ? { ...guess, titles: titlesOf(above), rows: [above], line: above.line }
    : { ...guess, titles: [], rows: [], line: first.line - 1 };
}

/** The first row, or pair of rows, that names the most fields, since a title above it may name one by chance. */
export function findHeader(rows: Iterable<Row>, choices: readonly ColumnChoice[] = []): Header | undefined {
  const { top, fault } = topRows(rows);
  // Values such as "ISDN" and "Active" are titles too, so a row with a number is never a header.
  const isWords = (row: Row | undefined): row is Row => row !== undefined && !row.cells.some(looksLikeNumber);
  let best: Omit<Header, "samples"> | undefined;
  for (const [at, row] of top.slice(0, ROWS_TO_SEARCH).entries()) {
    const titles = titlesOf(row);
    // A header further down is that of a second table.
    if (best?.hasNumber && best.score > 1 && row.line > best.line && row.cells.some(looksLikeNumber)) break;
    const single = judge(titles, [row], choices);
    if (!isWords(row) && !(single?.hasNumber && single.score > 1)) continue;
    if (single && single.score > (best?.score ?? 0)) best = single;
    const next = top[at + 1];
    const joined = isWords(next) && joinTitles(titles, titlesOf(next));
    const pair = joined && judge(joined, [row, next], choices);
    if (!pair || pair.score <= (judge(titlesOf(next), [next], choices)?.score ?? 0)) continue;
    if (pair.score > (best?.score ?? 0) || (best === single && pair.score === single?.score)) best = pair;
  }
  if (!best && fault) throw fault;
  const header = best ?? guessHeader(top, choices);
  return header && { ...header, samples: top.filter(({ line }) => line > header.line).slice(0, SAMPLE_ROWS) };
}

/** The row as the header of a further table, if it is plainly one. */
export function headerIn(row: Row, choices: readonly ColumnChoice[]): Header | undefined {
  const header = row.cells.some(looksLikeNumber) ? undefined : judge(titlesOf(row), [row], choices);
  return header?.hasNumber && header.score > 1 ? { ...header, samples: [] } : undefined;
}

export function widthOf({ titles, samples }: Header): number {
  return Math.max(titles.length, ...samples.map(({ cells }) => cells.length));
}

/** The first values of a column, without those of rows that have nothing else, such as footnotes. */
export function samplesOf({ samples }: Header, position: number): string[] {
  const full = samples.filter(({ cells }) => cells.filter((cell) => !isBlank(cell)).length > 1);
  return (full.length > 0 ? full : samples).flatMap(({ cells }) => cellText(cells[position]).trim() || []);
}
