import { FormatError, quote, type Remedy } from "../../problem.ts";
import type { Reading } from "../options.ts";
import { AS_FIXED_WIDTH, mayBeFixedWidth } from "../tables/fixed-width.ts";
import { type Header, looksLikeNumber, samplesOf, widthOf } from "../tables/header.ts";
import { startsOfTables } from "../tables/side-by-side.ts";
import { NOT_APPLICABLE } from "../values/clean-cell.ts";
import type { DateOrder } from "../values/read-date.ts";
import type { LineFindings } from "../values/row-findings.ts";
import { MAY_HOLD_NUMBER } from "../words/numbers-in-text.ts";
import { namesDialUp, namesIdentifier, namesSupport } from "../words/vocabulary.ts";
import { type ColumnChoice, choiceRefusal, findPositions, letterOf } from "./column-choices.ts";
import { findField, guessField, isLineTitle, type Meaning, namesDayOfChange, namesPrice } from "./column-titles.ts";
import { type ColumnField, isExportHeader } from "./columns.ts";
import type { NumberKind } from "./kinds.ts";
import { findRenumbering, kindOfNumbers, numbersRemedy } from "./number-columns.ts";

export interface Column extends Meaning {
  title: string;
  position: number;
  /** The columns whose cells are joined in front of this one's. */
  before?: number[];
  /** For a country: its numbers are ISO 3166's, and not TAPI IDs. */
  hasIsoNumbers?: boolean;
  /** For one of several columns of numbers. */
  kind?: NumberKind;
  /** For a start date: it is a price's, and says nothing of the number. */
  isOfPrice?: boolean;
  dateOrder?: DateOrder | undefined;
  /** By what a cell says, as `sayingKey` gives it: what to read in its place. */
  values?: ReadonlyMap<string, string> | undefined;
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

function remediesForTwins(first: Column, second: Column, header: Header): Remedy[] {
  if (startsOfTables(header.titles).length > 1)
    return [{ label: "Read the tables side by side", options: { sideBySide: true } }];
  const numbers = [first, second].map(({ position }) => `same=${letterOf(position)}`);
  return first.field === "accessNumber"
    ? [{ label: "Make a POP of each number in both columns", options: { numbers } }]
    : [];
}

function betterColumn(first: Column, second: Column, header: Header, findings: LineFindings): Column {
  const [kept, dropped] = first.rank <= second.rank ? [first, second] : [second, first];
  const cause = `The columns ${quote(kept.title)} and ${quote(dropped.title)} mean the same`;
  if (kept.rank === dropped.rank && kept.isPrincipal) {
    const message = `${cause}. Remove or rename one, or choose with --column ${kept.field}=${letterOf(kept.position)}.`;
    findings.error(kept.field, message, remediesForTwins(kept, dropped, header));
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

const KINDS_OF_LINE: ColumnField[] = ["modem", "isdn", "modemStandard"];

function meaningOf(header: Header, position: number): Meaning | undefined {
  const title = header.titles[position] ?? "";
  const samples = samplesOf(header, position);
  const meaning = findField(title) ?? (title ? guessField(title, samples) : undefined);
  // A column called ISDN may hold the ISDN numbers.
  const holdsNumbers =
    samples.length > 0 &&
    samples.every((sample) => MAY_HOLD_NUMBER.test(sample) || NOT_APPLICABLE.test(sample)) &&
    samples.some(looksLikeNumber);
  if (meaning && KINDS_OF_LINE.includes(meaning.field) && holdsNumbers) return undefined;
  // In a notice, a plain date is the day of the change.
  const isNoticeDate =
    !meaning &&
    namesDayOfChange(title) &&
    !/^last/i.test(title) &&
    samples.some((sample) => /\d{4}|\d\W\d/.test(sample)) &&
    (findRenumbering(header.titles).length > 0 ||
      header.titles.some(
        (other, at) => (findField(other) ?? guessField(other, samplesOf(header, at)))?.field === "action",
      ));
  return isNoticeDate ? { field: "validFrom", rank: 2000 } : meaning;
}

function numberColumns(header: Header, { numbers, columns }: Reading): Column[] {
  if (isExportHeader(header.titles)) return [];
  const isChosen = numbers.length > 0 || columns.some(({ field }) => field === "accessNumber");
  const all = (isChosen ? numbers : findRenumbering(header.titles)).map(({ kind, header: name }) => ({
    ...chosenColumn({ field: "accessNumber", header: name }, header),
    kind,
  }));
  return [...new Map(all.map((column) => [column.position, column])).values()];
}

/** A column that this list lacks is no fault, since it would not be read anyway. */
export function ignoredPositions(header: Header, { ignoredColumns }: Reading): number[] {
  return ignoredColumns.flatMap((name) => findPositions(name, header.titles, widthOf(header)) ?? []);
}

/** One column for each field that the user or the header names. Only numbers and modem standards may have several. */
export function chooseColumns(header: Header, reading: Reading, findings: LineFindings): Column[] {
  const { titles } = header;
  const given = reading.columns;
  // What a source remembers of its carrier's layout does not describe an export of the book.
  const isForeign = ({ header }: ColumnChoice): boolean => header !== "" && !titles.includes(header);
  const choices = isExportHeader(titles) && given.some(isForeign) ? [] : given;
  const chosen = choices.filter((choice) => choice.header).map((choice) => chosenColumn(choice, header));
  const numbers = numberColumns(header, reading);
  const taken = new Set([...chosen, ...numbers].flatMap(({ position, before = [] }) => [position, ...before]));
  for (const position of ignoredPositions(header, reading)) taken.add(position);
  const isAmongNumbers = ({ position }: Column): boolean => numbers.some((column) => column.position === position);
  const columns = new Map(chosen.filter((column) => !isAmongNumbers(column)).map((column) => [column.field, column]));
  const standards: Column[] = [];
  const meanings = titles.map((_, at) => meaningOf(header, at));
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
    else columns.set(column.field, rival ? betterColumn(rival, column, header, findings) : column);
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
  const all = [...columns.values(), ...numbers, ...standards].sort((a, b) => isGeneral(b) - isGeneral(a));
  return all.map((column) => withOptions(column, all, header, reading));
}

function hasPrices(header: Header, columns: Column[]): boolean {
  const holdsAmounts = ({ field, position }: Column): boolean =>
    field === "surcharge" && samplesOf(header, position).some((text) => /\d[.,]\d|\p{Sc}/u.test(text));
  return header.titles.some(namesPrice) || columns.some(holdsAmounts);
}

function withOptions(column: Column, all: Column[], header: Header, { values, dateOrder }: Reading): Column {
  const { field, title, rank } = column;
  const saysWhatChanges = all.some((other) => other.field === "action" || other.kind === "new");
  const isOfPrice =
    field === "validFrom" && rank > 0 && namesDayOfChange(title) && !saysWhatChanges && hasPrices(header, all);
  return { ...column, values: values.get(field), dateOrder, isOfPrice };
}

function remediesForNumbers(header: Header, unread: number[]): Remedy[] {
  if (mayBeFixedWidth(header)) return [AS_FIXED_WIDTH];
  const names = unread
    .filter((at) => samplesOf(header, at).some((sample) => looksLikeNumber(sample) && MAY_HOLD_NUMBER.test(sample)))
    .map((at) => header.titles[at] || letterOf(at))
    .filter((name) => namesDialUp(name) || !(namesSupport(name) || namesIdentifier(name)));
  const kinds = names.filter(kindOfNumbers);
  if (kinds.length > 1 || kinds.some((title) => kindOfNumbers(title) === "isdn")) return [numbersRemedy(kinds)];
  return names.map((name) => ({
    label: `Read the column ${quote(name)} as the access number`,
    options: { column: [`accessNumber=${name}`] },
  }));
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
  const problem = { line: Math.max(header.line, 1), message, remedies: remediesForNumbers(header, unread) };
  throw new FormatError(message, [problem]);
}

/** The reading without its choices of columns that the header lacks, as an object of JSON may. */
export function withColumnsOf(header: Header, reading: Reading): Reading {
  const isThere = ({ header: name }: { header: string }): boolean =>
    !name ||
    findPositions(name, header.titles, header.rows.length > 0 || header.score === 0 ? widthOf(header) : 0) !==
      undefined;
  return { ...reading, columns: reading.columns.filter(isThere), numbers: reading.numbers.filter(isThere) };
}
