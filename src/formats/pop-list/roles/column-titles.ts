import { tidyText } from "../values/cell-text.ts";
import { undoDoubleEncoding, withoutMarks } from "../values/clean-cell.ts";
import { readAction } from "../words/actions.ts";
import { plainWords } from "../words/plain-words.ts";
import { AMBIGUOUS_NAMES, LINE_NAMES } from "./carriers-names.ts";
import { COLUMN_NAMES, type ColumnField, PRINCIPAL_NAMES } from "./columns.ts";

const MAX_TITLE_LENGTH = 200;
const REMARK = /(?<=\S)\s*[([][^()[\]]*[)\]][\s"]*$/;
const QUESTION = /\s+(?:y\/n|yes\/no|j\/n|available|supported|support|capable|enabled)\W*$/i;

/** Databases have more ways to write this than a list of names could hold: iso_num, Code ISO, Numeric ISO code. */
const ISO_TITLE =
  /^(?=.*iso)(?:iso|3166|1|2|3|a2|a3|n3|alpha|num|numeric|number|numerique|numerico|numerisch|code|codigo|codice|country|ctry|land|lander|pays|pais|id)+$/;

/** So have carriers for this: Local Dial-In Number, V.90 Access Phone, access_no. */
const NUMBER_TITLE =
  /^(?:local|tollfree|analog|analogue|modem|v9[02]|56k|dial|dialup|dialin|access|pop|primary|tel|telephone|phone|telefon|einwahl|zugangs)+(?:numbers?|num|no|nr|nummer|phone|telephone)$/;

export interface Meaning {
  field: ColumnField;
  /** Among the names of its field; the lowest wins. */
  rank: number;
  /** Whether the title is one of `PRINCIPAL_NAMES`. */
  isPrincipal?: boolean;
}

/** A title without its case, accents and punctuation. */
export function titleKey(title: string): string {
  return title
    .toLowerCase()
    .replace(/(?<=\w)\W*(?:#|\bno\b|\bnr\b|\bnum\b)\W*$/, "number")
    .normalize("NFD")
    .replace(/[^\p{L}\d]/gu, "");
}

let meanings: Map<string, Meaning> | undefined;

function indexNames(): Map<string, Meaning> {
  const index = new Map<string, Meaning>();
  for (const [field, names] of Object.entries(COLUMN_NAMES) as [ColumnField, string[]][]) {
    const first = PRINCIPAL_NAMES[field];
    for (const [place, name] of [...(first ? [field] : []), ...names].entries()) {
      const meaning = { field, rank: place || 1, isPrincipal: place <= (first?.length ?? -1) };
      if (!index.has(titleKey(name))) index.set(titleKey(name), meaning);
    }
  }
  return index;
}

function lookUp(text: string): Meaning | undefined {
  meanings ??= indexNames();
  // The brackets are part of the name in "Speed (min)", and a remark in "Speed (bps)".
  return meanings.get(titleKey(text)) ?? meanings.get(titleKey(text.replace(REMARK, "")));
}

/** What a title means: as it stands, without a "Y/N", or in each of its two languages. */
export function findField(title: string): Meaning | undefined {
  if (!title || title.length > MAX_TITLE_LENGTH) return undefined;
  const text = tidyText(undoDoubleEncoding(title) ?? title);
  const plain = lookUp(text);
  if (plain) return plain;
  const key = titleKey(text);
  if (key.length < 40 && ISO_TITLE.test(key) && !key.includes("31662")) return { field: "country", rank: 999 };
  if (key.length < 40 && NUMBER_TITLE.test(key)) return { field: "accessNumber", rank: 999 };
  const [first, ...others] = withoutMarks(text)
    .replace(QUESTION, "")
    .split(/[/\n|]/)
    .map(lookUp);
  if (!first || others.some((other) => other?.field !== first.field)) return undefined;
  return { field: first.field, rank: first.rank + 1000 };
}

/** What an ambiguous title means, going by some of the column's values. */
export function guessField(title: string, samples: readonly string[]): Meaning | undefined {
  const key = titleKey(title);
  const found = AMBIGUOUS_NAMES.find(
    ({ names, values, field }) =>
      names.split(", ").some((name) => titleKey(name) === key) &&
      samples.length > 0 &&
      // One unknown word must not make a notice pass for a whole list.
      (samples.every((sample) => values.test(sample)) ||
        (field === "action" && 2 * samples.filter(readAction).length >= samples.length)),
  );
  return found && { field: found.field, rank: 2000 };
}

export function isLineTitle(title: string): boolean {
  return LINE_NAMES.some((name) => titleKey(name) === titleKey(title));
}

const PRICE =
  /\b(?:rates?|prices?|costs?|tariff?s?|fees?|charges?|preise?|gebuhr\w*|entgelt|kosten|prix|cout|precio|tarifa|prezzo|prijs|per min\w*|ppm)\b|\p{Sc}/u;

export function namesPrice(title: string): boolean {
  return (
    PRICE.test(plainWords(title)) &&
    !/rate ?c(?:ent|tr)|(?:baud|bit|data|max|min\.?|connect\w*|success|answer|error|fail\w*|busy|drop) ?rate|cost cent/i.test(
      title,
    )
  );
}

/** Such a date is the day on which whatever the row is about takes effect, which need not be the number's first. */
export function namesDayOfChange(title: string): boolean {
  return /effe[ck]t|\beff\b|change|gultig ab|wirksam|d'effet|cut ?-?over|switch|migrat|umstell|^when$|^date$|^datum$/.test(
    plainWords(title),
  );
}
