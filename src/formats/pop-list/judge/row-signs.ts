// Words that no vocabulary knows may still be seen to single out a row: they name it, limit it, or give it a date.

import { NumberSet } from "../../numbers/index.ts";
import { quote } from "../../problem.ts";
import type { Saying } from "../leftovers/leftovers.ts";
import { sayingKey } from "../options.ts";
import { namesPrice } from "../roles/column-titles.ts";
import type { PopRow } from "../types.ts";
import { readDate } from "../values/read-date.ts";
import { findNumbers, MAY_HOLD_NUMBER } from "../words/numbers-in-text.ts";
import { plainWords } from "../words/plain-words.ts";
import { datesIn, restricts, saysNoHarm } from "../words/vocabulary.ts";
import { type Evidence, type Risk, remedy } from "./evidence.ts";
import { markExplainedBy } from "./legends.ts";
import { DEAD, MEANINGS } from "./meanings.ts";
import { SUBJECTS } from "./word-signs.ts";

const LONGEST_NAME = 4;
const ORDERS = ["dmy", "mdy"] as const;
const BY_POSITION =
  /\b(?:top|bottom|first|last) (?:one|two|three|four|five|few|rows?|entry|entries)\b(?! (?:days|weeks|months|digits|hours|minutes))|\brows? \d+\b/i;
const LIST_OF_VALUES = /^[^:]+: \[(.+)\]$/;

const wordsOf = (text: string): string[] => plainWords(text).match(/[\p{L}\d]+(?:[-/][\p{L}\d]+)*/gu) ?? [];
const isJudgedByWords = (text: string): boolean => MEANINGS.some(({ isSaid }) => isSaid(text));

/** Each POP by its name, its region, and its code in an unread column. */
function byLabel({ rows, leftovers }: Evidence): Map<string, PopRow> {
  const labels = new Map<string, PopRow>();
  for (const row of rows)
    for (const label of [row.region, row.name])
      if (label && label.length > 3) labels.set(wordsOf(label).join(" "), row);
  for (const { title, values } of leftovers.columns)
    for (const { text, pops } of title ? values.values() : [])
      if (pops[0] && !pops[1] && /^(?=.*\p{L})(?=.*\d)\S+$/u.test(text)) labels.set(wordsOf(text).join(" "), pops[0]);
  return labels;
}

function findLabelled(text: string, labels: Map<string, PopRow>): PopRow | undefined {
  const words = wordsOf(text);
  const phrases = words.flatMap((_, at) =>
    Array.from({ length: LONGEST_NAME }, (_, more) => words.slice(at, at + more + 1).join(" ")),
  );
  return phrases.map((phrase) => labels.get(phrase)).find(Boolean);
}

/** The indexes that it lists, and the telephone numbers that it names. */
function keysIn(text: string, like: PopRow | undefined): (number | string)[] {
  const indexes = LIST_OF_VALUES.exec(text)?.[1]?.split(",").map(Number) ?? [];
  const numbers = MAY_HOLD_NUMBER.test(text) ? findNumbers(text, { country: like?.country }) : [];
  return [...indexes, ...numbers.map(({ key }) => key)];
}

function popsByKey(rows: readonly PopRow[], keys: (number | string)[]): Map<number | string | undefined, PopRow> {
  const numbers = new NumberSet(keys.filter((key) => typeof key === "string"));
  const found = new Map<number | string | undefined, PopRow>();
  for (const row of keys.length > 0 ? rows : []) found.set(row.index, row).set(numbers.find(row), row);
  return found;
}

function isSentence({ text, where }: Saying): boolean {
  const hasWords = (text.match(/(?<!\p{L})\p{Ll}{2,}/gu)?.length ?? 0) >= 2;
  return (
    hasWords &&
    (where === "note" || where === "aside" || ((where === "title" || where === "heading") && /[.!]$/.test(text)))
  );
}

/** A note outside the table, or a list beside it, that is about one of its rows. */
export function* namedRows(evidence: Evidence): Generator<Risk> {
  const { rows, leftovers } = evidence;
  const notes = leftovers.sayings.filter((saying) => {
    const { text, where } = saying;
    if (where === "note" && LIST_OF_VALUES.test(text))
      return !isJudgedByWords(text) && !/^\S*(?:regions|states|cities|countries|columns|fields)/i.test(text);
    return (
      isSentence(saying) && !isJudgedByWords(text) && !markExplainedBy(saying) && (restricts(text) || !saysNoHarm(text))
    );
  });
  const strays = leftovers.columns.filter(
    ({ title, isSettled, filled, rows }) => !title && !isSettled && filled < rows,
  );
  if (notes.length + strays.length === 0) return;
  const labels = byLabel(evidence);
  const byKey = popsByKey(
    rows,
    notes.flatMap(({ text }) => keysIn(text, rows[0])),
  );
  for (const { text, where, file, line } of notes) {
    const pop =
      findLabelled(text, labels) ??
      keysIn(text, rows[0])
        .map((key) => byKey.get(key))
        .find(Boolean);
    if (pop ? DEAD.holdsFor(pop) : !BY_POSITION.test(text)) continue;
    const message = `${SUBJECTS[where]} ${quote(text)} speaks of ${pop ? `the POP on line ${pop.line}` : "some rows"}, and is not read. Check what it means.`;
    yield { code: "marked-row", file, line, message, text, remedies: [] };
  }
  for (const { file, header, values } of strays)
    for (const { text, line, pops } of values.values()) {
      const pop = findLabelled(text, labels);
      if (!pop || pops.includes(pop) || saysNoHarm(text)) continue;
      const message = `${quote(text)} in the column ${header}, which has no header, speaks of the POP on line ${pop.line}. Check what it means.`;
      yield { code: "marked-row", file, line, message, text, remedies: [] };
    }
}

/** A remark that limits or denies something of its row, in words that say no more to Dialbook. */
export function* restrictedRows({ leftovers }: Evidence): Generator<Risk> {
  for (const saying of leftovers.sayings) {
    const { text, where, file, line, pop } = saying;
    const isOfRow = where === "remark" || where === "comment" || (where === "heading" && !isSentence(saying));
    if (!isOfRow || !pop || DEAD.holdsFor(pop) || leftovers.settled.has(sayingKey(text))) continue;
    if (!restricts(text) || isJudgedByWords(text)) continue;
    const message = `${SUBJECTS[where]} ${quote(text)} may limit who can use the line, or when, and is not read. Check what it means.`;
    yield { code: "marked-row", file, line, message, text, pop, remedies: [] };
  }
}

const OF_PAPERWORK =
  /review|audit|renew|contract|maint|check|inspect|test|verif|warrant|lease|licen|cert|invoice|bill|updat|modif|edit|chang|creat|add|install|upgrad|since|open|launch|commission|export|seen|time|stand|pruf|wartung|vertrag|seit|ander|mise a jour/;
const OF_THE_PAST = /^(?:last|letzt)|(?:ed|since|seit)\b/;

/** Dates that are still to come, or that only some rows have, unless their title makes them the carrier's own business. */
export function* unreadDates({ leftovers, options }: Evidence): Generator<Risk> {
  for (const { file, title, header, values, isSettled, filled, rows } of leftovers.columns) {
    const dated = [...values.values()].flatMap((value) => {
      const days = ORDERS.map((order) => readDate(value.text, order)).filter((day) => typeof day === "string");
      return days.length > 0 && /\D/.test(value.text)
        ? { ...value, isToCome: days.every((day) => day > (options.today ?? "")) }
        : [];
    });
    const words = plainWords(title);
    const isPaperwork = OF_PAPERWORK.test(words) || namesPrice(title);
    const isOpening = /open|launch|commission|install/.test(words);
    const telling = dated.find(
      ({ isToCome, pops }) =>
        !pops.every(DEAD.holdsFor) &&
        (isToCome
          ? !isPaperwork || isOpening
          : filled < rows &&
            dated.length === values.size &&
            !isPaperwork &&
            !OF_THE_PAST.test(words) &&
            !saysNoHarm(title)),
    );
    if (isSettled || !telling || isJudgedByWords(title)) continue;
    const message = `The date ${quote(telling.text)} under ${quote(header)} may open or end a line, and is not read. --column validFrom or validUntil reads it, and --ignore-column leaves it out.`;
    const remedies = isOpening
      ? [remedy(`Read the column ${quote(header)} as the first day`, { column: [`validFrom=${header}`] })]
      : [];
    yield { code: "unread-dead", file, line: telling.line, message, text: header, remedies };
  }
}

/** A notice may give one day for all its changes, above or below them. */
export function* dayOfNotice({ rows, leftovers, options, isNotice }: Evidence): Generator<Risk> {
  const isUndated = ({ validFrom, validUntil }: PopRow): boolean => !validFrom && !validUntil;
  if (!isNotice || !rows.some(isUndated)) return;
  const dated = leftovers.sayings.filter(
    ({ text, where }) =>
      !leftovers.settled.has(sayingKey(text)) &&
      where !== "name" &&
      datesIn(text).some((date) => mayBeToCome(date, options.today)),
  );
  for (const { text, where, file, line } of dated) {
    const [date = "", other] = datesIn(text);
    const day = readDate(date, options.dates);
    const isForAll =
      dated.length === 1 &&
      !other &&
      where === "title" &&
      typeof day === "string" &&
      /effect|wirksam|g.ltig ab|d'effet/i.test(text) &&
      rows.every(isUndated);
    const message = `${SUBJECTS[where]} ${quote(text)} has a date that is still to come, and the changes are made now.`;
    const remedies = isForAll ? [remedy(`Make the changes on ${day}`, { set: [`validFrom=${day} if ${text}`] })] : [];
    yield { code: "value-guessed", file, line, message, text, remedies };
  }
}

function mayBeToCome(date: string, today = ""): boolean {
  return ORDERS.map((order) => readDate(date, order)).some((day) => typeof day === "string" && day > today);
}
