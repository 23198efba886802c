// Telephone numbers that the list has and the import does not.

import { NumberSet } from "../../numbers/index.ts";
import { quote, type Remedy } from "../../problem.ts";
import type { UnreadSheet } from "../leftovers/leftovers.ts";
import type { UnreadColumn } from "../leftovers/unread-column.ts";
import { sayingKey } from "../options.ts";
import { statusInHeading } from "../roles/headings.ts";
import { isGeneralNumberTitle, kindOfNumbers, numbersRemedy } from "../roles/number-columns.ts";
import { type FoundNumber, findNumbers, MAY_HOLD_NUMBER } from "../words/numbers-in-text.ts";
import { namesDialUp, namesFormer, namesIdentifier, namesSupport, saysDead } from "../words/vocabulary.ts";
import { type Evidence, type Risk, remedy } from "./evidence.ts";
import { SUBJECTS } from "./word-signs.ts";

/** A risk, unless all of its numbers turn out to be imported. */
type Suspect = Risk & { numbers: FoundNumber[] };

const NO_LIST = /\b(?:example|sample|template|test|copy|backup|draft|beispiel|vorlage)\b|\b(?:19|20)\d\d\b/i;

/** A plain Phone is the office's where the list also names a person, or has another column for the modem. */
function isExplainedColumn({ title }: UnreadColumn, { leftovers }: Evidence): boolean {
  if (namesFormer(title) || ((namesSupport(title) || namesIdentifier(title)) && !namesDialUp(title))) return true;
  const read = leftovers.tables.flatMap(({ columns }) => columns.filter(({ field }) => field === "accessNumber"));
  const hasPerson = leftovers.columns.some((other) => other.title !== title && namesSupport(other.title));
  return isGeneralNumberTitle(title) && hasPerson && read.some((column) => namesDialUp(column.title));
}

function remediesForColumn(column: UnreadColumn, others: UnreadColumn[], { leftovers }: Evidence): Remedy[] {
  const read =
    leftovers.tables
      .find(({ file }) => file === column.file)
      ?.columns.filter(({ field }) => field === "accessNumber") ?? [];
  const ignore = remedy(`Ignore the column ${quote(column.header)}`, { ignoreColumn: [column.header] });
  const instead = remedy(`Read ${quote(column.header)} as the access number instead`, {
    column: [`accessNumber=${column.header}`],
  });
  const kinds = [column, ...others].filter(({ title }) => kindOfNumbers(title));
  const also = numbersRemedy([...read.filter(({ kind }) => !kind), ...new Set(kinds)].map(({ title }) => title));
  const isLikelier =
    read.every(({ title }) => isGeneralNumberTitle(title)) && /modem|data|dial|access|einwahl/i.test(column.title);
  if (isLikelier) return [instead, numbersRemedy([...read, column].map(({ title }) => title)), ignore];
  return kinds.includes(column) ? [also, ignore] : [];
}

function* inColumns(evidence: Evidence): Generator<Suspect> {
  const found = evidence.leftovers.columns.flatMap((column) => {
    if (column.isSettled || isExplainedColumn(column, evidence)) return [];
    const cells = [...column.values.values()].map((value) => ({
      ...value,
      numbers: MAY_HOLD_NUMBER.test(value.text) ? findNumbers(value.text, value.pops[0] ?? {}) : [],
    }));
    const bare = cells.filter(({ text }) => MAY_HOLD_NUMBER.test(text) && !/\p{L}{3}/u.test(text));
    const sound = bare.filter(({ numbers }) => numbers.length > 0);
    // Among accounts and circuits, some are telephone numbers by chance.
    const isOfNumbers = sound.length > 0 && sound.length >= 0.75 * bare.length;
    return {
      column,
      sound: isOfNumbers ? sound : [],
      remarks: cells.filter((cell) => !bare.includes(cell) && cell.numbers.length > 0),
    };
  });
  const ofNumbers = found.filter(({ sound }) => sound.length > 0).map(({ column }) => column);
  for (const { column, sound, remarks } of found) {
    const { file, header } = column;
    const [first] = sound;
    if (first) {
      const advice = "--numbers reads them as POPs too, and --ignore-column leaves them out.";
      const message = `The column ${quote(header)} has telephone numbers, such as ${quote(first.text)}, and is not read. ${advice}`;
      const numbers = sound.flatMap((cell) => cell.numbers);
      yield {
        code: "unread-number",
        file,
        line: first.line,
        message,
        text: header,
        numbers,
        remedies: remediesForColumn(column, ofNumbers, evidence),
      };
    }
    for (const { text, line, numbers } of remarks) {
      const message = `The remark ${quote(text)} has a telephone number that is not imported.`;
      yield { code: "unread-number", file, line, message, text, numbers, remedies: [] };
    }
  }
}

function* inSayings({ rows, leftovers }: Evidence): Generator<Suspect> {
  for (const { text, where, file, line, pop } of leftovers.sayings) {
    // Remarks and asides are judged with their column or their sheet, which has a name.
    if (
      !MAY_HOLD_NUMBER.test(text) ||
      where === "remark" ||
      where === "aside" ||
      leftovers.settled.has(sayingKey(text))
    )
      continue;
    const message = `${SUBJECTS[where]} ${quote(text)} has a telephone number that is not imported.`;
    yield {
      code: "unread-number",
      file,
      line,
      message,
      text,
      numbers: findNumbers(text, pop ?? { country: rows[0]?.country }),
      remedies: [],
    };
  }
}

function remediesForSheet({ name, isHidden, isList }: UnreadSheet, today: string | undefined): Remedy[] {
  const skip = remedy(`Leave out the sheet ${quote(name)}`, { skipSheet: [name] });
  if (namesFormer(name)) return [skip];
  if (!isList || isHidden || NO_LIST.test(name)) return [];
  const all = statusInHeading(name, today)
    ? remedy("Read every sheet, with its name as the status of its rows", { sheet: "all", headings: ["status"] })
    : remedy("Read every sheet", { sheet: "all" });
  return [all, skip];
}

function* inSheets({ rows, leftovers, options }: Evidence): Generator<Risk | Suspect> {
  for (const sheet of leftovers.sheets) {
    const { name } = sheet;
    if (namesSupport(name) && !namesDialUp(name)) continue;
    const numbers = sheet.rows.flatMap((text) => findNumbers(text, { country: rows[0]?.country }));
    const risk = { file: name, text: name, remedies: remediesForSheet(sheet, options.today) };
    // Its numbers may be in the draft from an earlier list, or on the sheet that is read.
    if (saysDead(name) && (sheet.isList || numbers.length > 0))
      yield {
        ...risk,
        code: "unread-dead",
        message: `The sheet ${quote(name)} may list lines that are not in service, and is not read.`,
      };
    else {
      const message = `The sheet ${quote(name)} has telephone numbers that are not imported. --sheet picks it, and --skip-sheet leaves it out.`;
      const isUnseen = sheet.isList && numbers.length === 0 && sheet.rows.length > 1;
      yield { ...risk, code: "unread-number", message, ...(!isUnseen && { numbers }) };
    }
  }
}

export function* unreadNumbers(evidence: Evidence): Generator<Risk> {
  const suspects: (Risk & Partial<Suspect>)[] = [...inColumns(evidence), ...inSheets(evidence), ...inSayings(evidence)];
  const wanted = new NumberSet(suspects.flatMap(({ numbers = [] }) => numbers.map(({ key }) => key)));
  const imported = new Set(wanted.isEmpty ? [] : evidence.rows.map((row) => wanted.find(row)));
  for (const { numbers, ...risk } of suspects)
    if (!numbers || numbers.some(({ key, isExplained }) => !isExplained && !imported.has(key))) yield risk;
}
