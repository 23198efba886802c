import { quote } from "../../problem.ts";
import { refusal } from "../../table/text-file.ts";
import type { LineFindings } from "../list-builder.ts";
import { type Header, looksLikeNumber, samplesOf, widthOf } from "../tables/header.ts";
import { type ColumnChoice, choiceRefusal, findPositions, letterOf } from "./column-choices.ts";
import { findField, guessField, isLineTitle, type Meaning } from "./column-titles.ts";
import { type ColumnField, isExportHeader } from "./columns.ts";

export interface Column extends Meaning {
  title: string;
  position: number;
  /** The columns whose cells are joined in front of this one's. */
  before?: number[];
  /** For a country: its numbers are ISO 3166's, and not TAPI IDs. */
  hasIsoNumbers?: boolean;
}

const COLUMNS_SHOWN = 30;
/** These come first, so that a column with a field's own name overrides them. */
const GENERAL: ColumnField[] = ["flags", "regionNumber", "accessType"];

/** Each column with its letter, its title and a value. */
export function describeColumns(header: Header): string {
  const columns = Array.from({ length: widthOf(header) }, (_, position) => {
    const [title, [sample]] = [header.titles[position], samplesOf(header, position)];
    if (!title) return sample ? `${letterOf(position)} (${quote(sample)})` : [];
    return `${quote(title)} (${letterOf(position)}${sample ? `: ${quote(sample)}` : ""})`;
  });
  return columns.flat().slice(0, COLUMNS_SHOWN).join(", ");
}

function chosenColumn({ field, header: name }: ColumnChoice, header: Header): Column {
  const positions = findPositions(name, header.titles, widthOf(header));
  const position = positions?.at(-1);
  if (!positions || position === undefined) {
    const message = `No column is called ${quote(name)}. Give --column ${field}= one of ${describeColumns(header)}.`;
    throw choiceRefusal(message, header.line);
  }
  const title = positions.map((at) => header.titles[at] || letterOf(at)).join("+");
  return {
    field,
    rank: 0,
    title,
    position,
    ...(positions.length > 1 && { before: positions.slice(0, -1) }),
  };
}

function betterColumn(first: Column, second: Column, findings: LineFindings): Column {
  const [kept, dropped] = first.rank <= second.rank ? [first, second] : [second, first];
  const cause = `The columns ${quote(kept.title)} and ${quote(dropped.title)} mean the same`;
  if (kept.rank === dropped.rank && kept.isPrincipal) {
    findings.error(
      kept.field,
      `${cause}. Remove or rename one, or choose with --column ${kept.field}=${letterOf(kept.position)}.`,
    );
  } else findings.warning("not-read", kept.field, `${cause}, so only ${quote(kept.title)} is read.`);
  return kept;
}

/** NXX is no field of its own: it goes in front of the line number. */
function joinExchange(columns: Map<ColumnField, Column>, line: number, titles: string[]): void {
  const exchange = columns.get("exchange");
  columns.delete("exchange");
  if (!exchange) return;
  const named = columns.get("accessNumber");
  const number = named ?? (line < 0 ? undefined : { ...exchange, title: titles[line] ?? "", position: line });
  if (!number || (number.rank === 0 && exchange.rank > 0)) return;
  const title = `${exchange.title}+${number.title}`;
  columns.set("accessNumber", { ...number, title, field: "accessNumber", before: [exchange.position] });
}

/** One column for each field that the user or the header names. Only the modem standards may have several. */
export function chooseColumns(header: Header, given: readonly ColumnChoice[], findings: LineFindings): Column[] {
  const { titles } = header;
  // What a source remembers of its carrier's layout does not describe an export of the book.
  const isForeign = ({ header }: ColumnChoice): boolean => header !== "" && !titles.includes(header);
  const choices = isExportHeader(titles) && given.some(isForeign) ? [] : given;
  const chosen = choices.filter((choice) => choice.header).map((choice) => chosenColumn(choice, header));
  const taken = new Set(chosen.flatMap(({ position, before = [] }) => [position, ...before]));
  const columns = new Map(chosen.map((column) => [column.field, column]));
  const standards: Column[] = [];
  const meanings = titles.map(
    (title, at) => findField(title) ?? (title ? guessField(title, samplesOf(header, at)) : undefined),
  );
  const hasExchange = columns.has("exchange") || meanings.some((meaning) => meaning?.field === "exchange");
  const line = hasExchange ? titles.findIndex(isLineTitle) : -1;
  for (const [position, title] of titles.entries()) {
    const meaning = meanings[position];
    const isOverruled = choices.some(({ field }) => field === meaning?.field);
    if (!title || taken.has(position) || position === line || isOverruled) continue;
    if (!meaning) {
      findings.warning(
        "not-read",
        "header",
        `The column ${quote(title)} is not one that Dialbook knows, so it is not read.`,
      );
      continue;
    }
    const column = { ...meaning, title, position };
    const rival = columns.get(column.field);
    if (column.field === "modemStandard") standards.push(column);
    else columns.set(column.field, rival ? betterColumn(rival, column, findings) : column);
  }
  // "Prefix" beside a seven-digit number may as well be the area code, so a mere guess at NXX needs a Line.
  const guessed = line < 0 && columns.get("exchange");
  if (guessed && !findField(guessed.title) && guessed.rank > 0) {
    columns.delete("exchange");
    findings.warning(
      "not-read",
      "header",
      `The column ${quote(guessed.title)} could mean several things, so it is not read.`,
    );
  }
  joinExchange(columns, line, titles);
  const isGeneral = ({ field }: Column): number => Number(GENERAL.includes(field));
  return [...columns.values(), ...standards].sort((a, b) => isGeneral(b) - isGeneral(a));
}

/** Refuses a table without a column of numbers, unless it has an index and so edits other fields. */
export function requireNumberColumn(header: Header, columns: readonly Column[]): void {
  if (columns.some(({ field }) => field === "accessNumber")) return;
  const unread = Array.from({ length: widthOf(header) }, (_, at) => at).filter((at) =>
    columns.every(({ position }) => position !== at),
  );
  const likely = unread.find((at) => samplesOf(header, at).some(looksLikeNumber));
  if (columns.length > 1 && columns.some(({ field }) => field === "index") && likely === undefined) return;
  const title = header.titles[likely ?? -1];
  const name = title && !/["+$`\\!]/.test(title) ? (/^\w+$/.test(title) ? title : `"${title}"`) : undefined;
  const flag = `--column accessNumber=${name ?? (likely === undefined ? "HEADER" : letterOf(likely))}`;
  const found = describeColumns(header);
  const message =
    header.score > 0 || header.titles.some(findField)
      ? `No column is named Access number or Phone. Rename one of ${found}, or name it with ${flag}.`
      : `No header row that Dialbook knows was found. The columns are ${found}. Name them by header or letter, as with ${flag} --column name=A.`;
  throw refusal(message, Math.max(header.line, 1));
}
