// Unread words that say that a line is dead, digital only or charged, or that the list is not all there is.

import { quote, type Remedy } from "../../problem.ts";
import { isTitle, type Saying } from "../leftovers/leftovers.ts";
import { sayingKey } from "../options.ts";
import { statusInHeading } from "../roles/headings.ts";
import { plainWords } from "../words/plain-words.ts";
import { namesOtherService, namesSupport, saysNotice, saysOnePage, saysOnlyDigital } from "../words/vocabulary.ts";
import { type Evidence, type Risk, remedy } from "./evidence.ts";
import { markExplainedBy, plainMark } from "./legends.ts";
import { CHARGED, DEAD, DIGITAL, MEANINGS, type Meaning, ruleFor } from "./meanings.ts";

export const SUBJECTS: Record<Saying["where"], string> = {
  title: "The title",
  note: "The note",
  aside: "The note",
  heading: "The heading",
  sheet: "The name",
  remark: "The remark",
  comment: "The comment",
  number: "The remark beside the number,",
  name: "The name",
  type: "The kind of line",
};

const ABOUT_SOME =
  /\b(?:some|certain|marked|ending|starting|beginning|except|those|where|may|might|can|could|if|outside|abroad|hotels?|mobiles?)\b|\d{3}/;
const ROWS_SEARCHED = 2000;
/** A town may be called Dead River or Broken Hill, so in a name only these count, and whatever is set apart. */
const PLAIN_IN_NAME =
  /\b(?:disconnected|discontinued|closed|ceased|inactive|decommissioned|do not use|not in use|out of service|abgeschaltet|isdn)\b/i;

const isAboutList = ({ where }: Saying): boolean => where === "title" || where === "note" || where === "aside";

function wordsOf({ text, where }: Saying): string {
  return where !== "name" || PLAIN_IN_NAME.test(text) ? text : (/(?:[([:]| [-–] ).*/.exec(text)?.[0] ?? "");
}

function namesRow({ text }: Saying, { rows }: Evidence): boolean {
  const words = plainWords(text);
  return rows.slice(0, ROWS_SEARCHED).some(({ name = "" }) => name.length > 3 && words.includes(plainWords(name)));
}

function hasColumnFor(meaning: Meaning, text: string, { leftovers: { tables } }: Evidence): boolean {
  if (meaning === DIGITAL)
    return tables.some((table) => table.has("isdn", "modem", "accessType", "modemStandard")) && !saysOnlyDigital(text);
  if (meaning === CHARGED) return tables.some((table) => table.has("surcharge"));
  return tables.some((table) => table.has("inService", "action")) && /=|\b(?:status|means)\b/i.test(text);
}

/** A title or a note may only explain a column that is read. */
function explainsColumn(meaning: Meaning, saying: Saying, evidence: Evidence): boolean {
  const { text } = saying;
  return hasColumnFor(meaning, text, evidence) && !/\d{3}\W?\d{3}|\ball\b/i.test(text) && !namesRow(saying, evidence);
}

function isReadAlready(meaning: Meaning, saying: Saying, evidence: Evidence): boolean {
  const { rows, leftovers, isNotice } = evidence;
  const mark = markExplainedBy(saying);
  if (mark && [...leftovers.settled].some((text) => plainMark(text) === mark)) return true;
  if (!mark && !isAboutList(saying)) return saying.pop !== undefined && meaning.holdsFor(saying.pop);
  // A notice's title speaks of its removals.
  if (meaning === DEAD && isNotice && saying.where === "title") return true;
  return rows.every(meaning.holdsFor) || explainsColumn(meaning, saying, evidence);
}

function remediesFor(meaning: Meaning, saying: Saying, evidence: Evidence): Remedy[] {
  const { text, where } = saying;
  const { today } = evidence.options;
  if (markExplainedBy(saying)) return [];
  if (where === "heading" || where === "sheet")
    return statusInHeading(text, today)
      ? [remedy("Read headings and sheets' names as the status of their rows", { headings: ["status"] })]
      : [];
  if (!isAboutList(saying)) return ruleFor(meaning, wordsOf(saying), text, today);
  const setting =
    meaning !== DEAD &&
    where === "title" &&
    !ABOUT_SOME.test(plainWords(text)) &&
    !namesRow(saying, evidence) &&
    meaning.setting(text, today);
  return setting ? [remedy(`Read every POP ${setting.label}`, { set: [`${setting.value} if ${text}`] })] : [];
}

export function* unreadMeanings(evidence: Evidence): Generator<Risk> {
  const { sayings, settled } = evidence.leftovers;
  for (const saying of sayings) {
    const { text, where, file, line, pop } = saying;
    if (settled.has(sayingKey(text)) && !isAboutList(saying)) continue;
    for (const meaning of MEANINGS) {
      if (!meaning.isSaid(wordsOf(saying)) || isReadAlready(meaning, saying, evidence)) continue;
      const message = `${SUBJECTS[where]} ${quote(text)} may mean that ${meaning.claim}, and that is not read.`;
      const isOfRow = !isAboutList(saying) && where !== "heading" && where !== "sheet" && !markExplainedBy(saying);
      yield {
        code: meaning.code,
        file,
        line,
        message,
        text,
        pop: isOfRow ? pop : undefined,
        remedies: remediesFor(meaning, saying, evidence),
      };
    }
  }
}

const HARMLESS_BESIDE_NUMBER =
  /^(?:(?:v\.? ?\d\d\w*|\d+(?:\.\d)? ?k\w*|k56flex|x2|new|neu|local(?: call)?|toll[ -]?free|free(?:phone|call)?|national|primary|main|backup|alt\w*|preferred|recommended|modem|analog\w*|data|dial-?up)\W*)+$/i;

/** Rows that are no dial-up lines, by their kind, the words beside their number, or the heading above them. */
export function* otherLines({ leftovers: { sayings, settled } }: Evidence): Generator<Risk> {
  for (const { text, where, file, line, pop } of sayings) {
    if (!pop || pop.inService === false || settled.has(sayingKey(text))) continue;
    const isOfRows = where === "type" || where === "number" || (where === "heading" && text.split(" ").length <= 5);
    if (isOfRows && (namesOtherService(text) || namesSupport(text))) {
      const message = `${SUBJECTS[where]} ${quote(text)} may mean that this is no dial-up line.`;
      const remedies = [
        remedy(`Leave out the rows ${where === "heading" ? "under" : "with"} ${quote(text)}`, { skipRows: [text] }),
      ];
      yield { code: "no-place", file, line, message, text, pop, remedies };
    } else if (
      where === "number" &&
      !HARMLESS_BESIDE_NUMBER.test(text) &&
      !MEANINGS.some(({ isSaid }) => isSaid(text))
    ) {
      yield {
        code: "marked-row",
        file,
        line,
        message: `${SUBJECTS[where]} ${quote(text)} is not read. Check what it means.`,
        text,
        pop,
        remedies: [],
      };
    }
  }
}

const STATED_TOTAL =
  /\b(?:count|total(?:\W?(?:count|rows|records|items|results|pops))?): (\d+)$|\d ?(?:-|–|to) ?\d+ of (\d+)\b/i;
const STATED_COUNT = /(?<![\d.,])(\d+) (?:access )?(?:pops|numbers|rows|records|entries|locations)\b/i;

export function* firstPageOnly({ rows, leftovers, options }: Evidence): Generator<Risk> {
  const sayings = leftovers.sayings.filter(isAboutList);
  // A printed list has the foot of each of its pages.
  const hasMorePages =
    sayings.some(({ text }) => /\b(?:page|seite) 2\b/i.test(text)) ||
    leftovers.sayings.some(({ text, where }) => where === "heading" && /\b(?:page|seite) \d/i.test(text));
  const isWhole = !options.skipInvalid && !options.skipRows;
  for (const { text, where, file, line } of sayings) {
    const [, total, outOf] = STATED_TOTAL.exec(text) ?? [];
    if (!(isWhole && Number(total ?? outOf) > rows.length) && (hasMorePages || !saysOnePage(text))) continue;
    const message = `${SUBJECTS[where]} ${quote(text)} may mean that the list goes on, and that this is only its first page.`;
    yield { code: "unread-number", file, line, message, text, remedies: [] };
  }
}

/** Only a list that replaces is harmed by being a part, so the import drops these where it removes nothing. */
export function* partOfList({ rows, leftovers, isNotice }: Evidence): Generator<Risk> {
  for (const saying of isNotice ? [] : leftovers.sayings) {
    const { text, where, file, line } = saying;
    if (!isAboutList(saying) && where !== "heading" && where !== "sheet") continue;
    const isShort = Number(STATED_COUNT.exec(text)?.[1]) > rows.length;
    if (!isShort && (!saysNotice(text) || leftovers.settled.has(sayingKey(text)))) continue;
    const message = `${SUBJECTS[where]} ${quote(text)} may mean that this is only a part of the list, yet POPs that it lacks are removed.`;
    const remedies = isTitle(saying)
      ? [remedy("Read it as a notice of additions", { set: [`action=add if ${text}`] })]
      : [];
    yield { code: "unread-notice", file, line, message, text, remedies: isShort ? [] : remedies };
  }
}
