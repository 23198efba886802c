// An unread column says something by its title together with its values, or else each cell says it by itself.

import { quote, type Remedy } from "../../problem.ts";
import type { UnreadColumn, UnreadValue } from "../leftovers/unread-column.ts";
import type { ColumnField } from "../roles/column-field.ts";
import { namesPrice } from "../roles/column-titles.ts";
import { NOT_APPLICABLE } from "../values/clean-cell.ts";
import { isCharge, readBoolean } from "../values/plain-values.ts";
import { readDate } from "../values/read-date.ts";
import { plainWords } from "../words/plain-words.ts";
import {
  mayHaveMeaning,
  namesDigital,
  saysCharged,
  saysDead,
  saysNotOpen,
  saysOnlyDigital,
} from "../words/vocabulary.ts";
import { type Evidence, type Risk, remedy } from "./evidence.ts";
import { remediesForMark } from "./legends.ts";
import { CHARGED, DEAD, DIGITAL, type Meaning } from "./meanings.ts";

const OF_STATUS =
  /^(?:(?:line|port|number|pop|site|service|is|still|in|current) ?)*(?:stat(?:us|e)?|sts?|zustand|etat|active?|live|valid|usable|use|ok|keep|publish\w*|include\w*|orderable|open|up|avail\w*|working|flag|betrieb\w*)(?: ?(?:code|flag|ind|yn|y n))?$/;
const OF_REMARKS = /^(?:notes?|remarks?|comments?|marks?|flags?|key|info|bemerkung\w*|hinweis|anm\w*|remarques?|\W*)$/;
const SYMBOL = /^[([]?(?:[^\p{L}\d\s]{1,3}|[¹²³])[)\]]?$|^[([][\da-z][)\]]$|^[-+] ?\p{L}{3}/iu;
const OF_CAPACITY =
  /\b(?:ports|lines|modems|channels|trunks|capacity|calls|connect\w*|success|uptime|leitungen|kanale)\b/;
const OF_TOLL = /^(?:toll|toll call|long distance|ld|chargeable|paid)$/;
const OF_FREE_LINE = /free|local|kostenlos|gratuit/;

const isNo = (text: string): boolean =>
  readBoolean(text) === false || NOT_APPLICABLE.test(text) || isCharge(text) === false;
const isSwitch = (text: string): boolean => typeof readBoolean(text) === "boolean";
const isDate = (text: string): boolean => typeof readDate(text) === "string";

/** A column's finding: the values that say the meaning, and how to read the column instead. */
interface Finding {
  meaning: Meaning;
  saying: UnreadValue[];
  reading?: { field: ColumnField; value?: string[] } | undefined;
}

type ColumnSign = (column: UnreadColumn, values: UnreadValue[]) => Finding | false;

const titleOf = ({ title }: UnreadColumn): string => plainWords(title).replace(/\W+/g, " ").trim();

/** `Ceased: yes`, or a date under such a title. */
const deadByTitle: ColumnSign = ({ title }, values) => {
  if (!saysDead(title)) return false;
  const saying = values.filter(({ text }) => !isNo(text));
  if (saying.every(({ text }) => isDate(text)))
    return { meaning: DEAD, saying, reading: { field: saysNotOpen(title) ? "validFrom" : "validUntil" } };
  const value = ["inService:=yes", ...values.map(({ text }) => `inService:${text}=${isNo(text) ? "yes" : "no"}`)];
  return {
    meaning: DEAD,
    saying,
    reading: values.every(({ text }) => isSwitch(text)) ? { field: "inService", value } : undefined,
  };
};

/** A status under a title that Dialbook does not know, or in a carrier's own codes. */
const status: ColumnSign = (column, values) => {
  const areSwitches = values.every(({ text }) => isSwitch(text));
  const isTitled = column.rival === "inService" || OF_STATUS.test(titleOf(column));
  if (areSwitches && (isTitled || (!OF_REMARKS.test(titleOf(column)) && values.some(({ text }) => saysDead(text)))))
    return { meaning: DEAD, saying: values.filter(({ text }) => isNo(text)), reading: { field: "inService" } };
  const areCodes = values.length > 1 && values.length < 8 && values.every(({ text }) => text.length <= 3);
  const rarer = values.toSorted((a, b) => b.pops.length - a.pops.length).slice(1);
  return isTitled && areCodes && !column.rival && { meaning: DEAD, saying: rarer, reading: { field: "inService" } };
};

const digitalByTitle: ColumnSign = ({ title }, values) => {
  if (!saysOnlyDigital(title) && !(namesDigital(title) && /^\W*digital\W*$/i.test(title))) return false;
  const saying = values.filter(({ text }) => !isNo(text));
  const value = saying.map(({ text }) => `isdn:${text}=only`);
  const isPlain = saysOnlyDigital(title) && values.every(({ text }) => isSwitch(text));
  return { meaning: DIGITAL, saying, reading: isPlain ? { field: "isdn", value } : undefined };
};

/** A price on every line is the tariff. One on only some of them is a surcharge. */
const charged: ColumnSign = (column, values) => {
  const title = titleOf(column);
  const isExtra = saysCharged(title.replace(/per \w+|pro min\w*/, "")) || OF_TOLL.test(title);
  if (!isExtra && !namesPrice(title)) return false;
  if (
    OF_FREE_LINE.test(title) ||
    !values.every(({ text }) => isCharge(text) !== undefined || isSwitch(text) || isNo(text))
  )
    return false;
  const saying = values.filter(({ text }) => !isNo(text));
  const isOnSome = saying.length < values.length || column.filled < column.rows;
  return (isExtra || isOnSome) && { meaning: CHARGED, saying, reading: { field: "surcharge" } };
};

/** No ports, or no calls, where other rows have some. */
const idle: ColumnSign = (column, values) => {
  const saying = values.filter(({ text }) => /^0(?:[.,]0+)? ?%?$/.test(text));
  const isCount =
    OF_CAPACITY.test(titleOf(column)) && !/fail|drop|busy|error|free|spare|isdn|new|added|in use/.test(titleOf(column));
  return isCount && saying.length > 0 && saying.length < values.length && { meaning: DEAD, saying };
};

const COLUMN_SIGNS = [deadByTitle, status, digitalByTitle, charged, idle];

function remediesFor(column: UnreadColumn, { reading }: Finding, { leftovers }: Evidence): Remedy[] {
  if (!reading || leftovers.tables.some((table) => table.has(reading.field))) return [];
  const { field, value } = reading;
  const options = { column: [`${field}=${column.header}`], ...(value && { value }) };
  return [
    remedy(`Read the column ${quote(column.header)} as ${field}`, options),
    remedy(`Ignore the column ${quote(column.header)}`, { ignoreColumn: [column.header] }),
  ];
}

function findingOf(column: UnreadColumn): Finding | undefined {
  const values = [...column.values.values()];
  for (const sign of column.isSettled ? [] : COLUMN_SIGNS) {
    const finding = sign(column, values);
    if (finding) return finding;
  }
  return undefined;
}

/** Makes a saying of each cell that may have a meaning, in the columns that say nothing as a whole. */
export function sayRemarks({ leftovers }: Evidence): void {
  for (const column of leftovers.columns) {
    if (column.isSettled || findingOf(column)) continue;
    for (const { text, pops } of column.values.values())
      for (const pop of mayHaveMeaning(text) ? pops : [])
        leftovers.say({ text, where: "remark", file: column.file, line: pop.line, pop });
  }
}

export function* columnMeanings(evidence: Evidence): Generator<Risk> {
  for (const column of evidence.leftovers.columns) {
    const finding = findingOf(column);
    if (!finding) continue;
    const { code, claim, holdsFor } = finding.meaning;
    const unheeded = finding.saying.filter(({ pops }) => !pops.every(holdsFor));
    const message = `${quote(unheeded[0]?.text ?? "")} under ${quote(column.header)} may mean that ${claim}, and the column is not read.`;
    const risk = {
      code,
      file: column.file,
      message,
      text: column.header,
      remedies: remediesFor(column, finding, evidence),
    };
    for (const pop of unheeded.flatMap(({ pops }) => pops)) if (!holdsFor(pop)) yield { ...risk, line: pop.line, pop };
  }
}

/** A symbol in a column of its own, on only some rows. */
export function* markedByColumn(evidence: Evidence): Generator<Risk> {
  const { columns, settled } = evidence.leftovers;
  for (const column of columns.filter(({ isSettled }) => !isSettled)) {
    const isForRemarks = OF_REMARKS.test(titleOf(column));
    for (const { text, pops } of column.values.values()) {
      const isMark =
        isSwitch(text) || NOT_APPLICABLE.test(text)
          ? isForRemarks && /^\D$/.test(text) && !isNo(text)
          : SYMBOL.test(text);
      if (!isMark || pops.length === column.rows || settled.has(text.toLowerCase()) || findingOf(column)) continue;
      const message = `The mark ${quote(text)} in the column ${quote(column.header)} is on only some rows, and is not read. Check what it means.`;
      const remedies = remediesForMark(text, evidence);
      for (const pop of pops)
        yield { code: "marked-row", file: column.file, line: pop.line, message, text, pop, remedies };
    }
  }
}
