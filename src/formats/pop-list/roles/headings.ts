// A line of words between the rows, or a sheet's name, may say something of all the rows below it.

import type { Leftovers, Saying } from "../leftovers/leftovers.ts";
import { sayingKey } from "../options.ts";
import type { PopRow, ReadOptions } from "../types.ts";
import { findCountryByName } from "../values/country-lookup.ts";
import { type Given, ISDN_ONLY } from "../values/given.ts";
import { readDate } from "../values/read-date.ts";
import { readAction } from "../words/actions.ts";
import { plainWords } from "../words/plain-words.ts";
import {
  closingDay,
  datesIn,
  namesAnalogue,
  namesDigital,
  saysCharged,
  saysDead,
  saysDigitalOnly,
  saysNotOpen,
  saysPlainlyDead,
} from "../words/vocabulary.ts";
import type { HeadingKind } from "./kinds.ts";
import { isNote } from "./other-rows.ts";

const LONGEST_STATUS = 9;
const LABEL = /^(?:state|province|region|county|country|land|bundesland|pays|city|town) ?: ?/i;
const FILLER =
  /\b(?:the|following|these|access|dial-?(?:up|in)|numbers?|pops?|lines|list|locations|sites|nummern|numeros|are|have|been|being|to be|this (?:week|month))\b/g;
const CURRENT =
  /^(?:current|active|existing|live|in service|unchanged|available|aktuell|aktiv|actifs?|standard|local|regular|toll[ -]?free|freephone)$/;

/** Without the dashes, brackets and counts around it. */
function bare(text: string): string {
  return text
    .replace(/^[^\p{L}]+|\s*\((?:\d+[^)]*|cont\S*)\)|[^\p{L}.)]+$/gu, "")
    .replace(LABEL, "")
    .trim();
}

/** Sheets are also named for months and American states, so "Mar" is not Morocco, nor "DE" or "Georgia" America's rival. */
export function countryInHeading(heading: string, likely?: number): number | undefined {
  const text = bare(heading)
    .replace(/\b(?:POPs?|access|dial-?(?:up|in)|numbers|list)\b/gi, "")
    .trim();
  const isCode = text.length <= 3 && /^[a-z]+$/i.test(text) && !/^(?:uk|usa?|uae)$/i.test(text);
  if ((isCode && text !== text.toUpperCase()) || text.length > 60) return undefined;
  return likely === 1 && (isCode || /^georgia$/i.test(text)) ? undefined : findCountryByName(text)?.id;
}

/** The name of a place, and not a letter of the alphabet, a note or a total. */
export function placeInHeading(heading: string): string | undefined {
  const text = bare(heading);
  const isName = /^\p{L}[\p{L} .'’&/-]{1,30}$/u.test(text) && text.split(" ").length <= 4;
  return isName && !isNote(text) && !/^\p{L} ?(?:-|to) ?\p{L}$|^cont(?:inued|'?d|\.)/iu.test(text) ? text : undefined;
}

/** As in "Additions effective 1 March 2040". */
function datedAction(words: string): Given | undefined {
  const [date = "", other] = datesIn(words);
  const validFrom = readDate(date);
  const rest = words
    .replace(date, "")
    .replace(FILLER, "")
    .replace(/\b(?:effective|from|as of|on|ab|zum)\b|[^a-z ]/g, "");
  const action = readAction(rest);
  return action && !other && typeof validFrom === "string" ? { action, validFrom } : undefined;
}

/** What a heading says of its rows' state or kind, if it says just that. */
export function statusInHeading(heading: string, today: string | undefined): Given | undefined {
  const words = plainWords(heading.replace(/^[^\p{L}]+/u, ""));
  if (words.split(" ").length > LONGEST_STATUS) return undefined;
  const core = words
    .replace(FILLER, "")
    .replace(/[^a-z]+/g, " ")
    .trim();
  const day = closingDay(words);
  if (day) return { action: "remove", validFrom: day };
  if (saysNotOpen(words)) return { inService: false };
  const action = /\d/.test(words) ? undefined : readAction(core);
  if (action) return { action };
  const dated = datedAction(words);
  if (dated) return dated;
  if (saysDead(words)) return saysPlainlyDead(words, today) ? { action: "remove" } : undefined;
  if (saysDigitalOnly(words)) return { ...ISDN_ONLY, ...(saysCharged(words) && { surcharge: true }) };
  if (saysCharged(words)) return { surcharge: true };
  if (namesAnalogue(words)) return { modem: true, ...(namesDigital(words) && { isdn: true }) };
  return CURRENT.test(core) ? { action: "keep" } : undefined;
}

/** The headings that the current row stands under. One counts only once a POP follows it. */
export class Headings {
  /** What they give a row, if the options say to read them. */
  given: Given | undefined;
  /** The sheet's name and the latest headings, as `sayingKey` gives them, for the options that name rows. */
  texts: string[] = [];
  readonly #kinds: readonly HeadingKind[];
  readonly #options: ReadOptions;
  readonly #leftovers: Leftovers;
  readonly #sheet: string[] = [];
  /** From the outermost in. A heading ends those of the kinds that first appeared after its own. */
  #levels: { kind: HeadingKind; given: Given }[] = [];
  /** What the sheet gives, which no heading ends. */
  #base: Given | undefined;
  #pending: Saying[] = [];
  #fresh: Saying[] = [];

  constructor(options: ReadOptions, leftovers: Leftovers, base?: Given) {
    this.#kinds = options.headings ?? [];
    this.#options = options;
    this.#leftovers = leftovers;
    this.given = base;
    this.#base = base;
  }

  see(saying: Saying): void {
    this.#pending.push(saying);
  }

  /** Call before each POP's row is read. */
  enter(): void {
    this.#fresh = this.#pending;
    if (this.#pending.length === 0) return;
    this.#pending = [];
    for (const saying of this.#fresh) {
      if (saying.where === "note") saying.where = "heading";
      if (saying.where === "sheet") this.#sheet.push(sayingKey(saying.text));
      if (this.#read(saying)) this.#leftovers.use(saying);
    }
    this.texts = [...this.#sheet, ...this.#fresh.map(({ text }) => sayingKey(text))];
    if (this.#base || this.#levels.length > 0)
      this.given = Object.assign({}, this.#base, ...this.#levels.map(({ given }) => given));
  }

  /** Call with that row's POP. */
  meet(pop: PopRow | undefined): void {
    for (const saying of this.#fresh) saying.pop = pop;
  }

  #read({ text, where }: Saying): boolean {
    if (this.#kinds.length === 0) return false;
    const { today, defaultCountry } = this.#options;
    // A title may name a country or a status, but most are no region.
    const place = where === "title" || statusInHeading(text, today) ? undefined : placeInHeading(text);
    const country = this.#kinds.includes("country") && countryInHeading(text, this.given?.country ?? defaultCountry);
    const meanings: Record<HeadingKind, Given | false | undefined | "" | 0> = {
      country: country && { country },
      status: statusInHeading(text, today),
      region: place && { region: place },
      name: place && { name: place },
    };
    const kind = (["country", "status", "region", "name"] as const).find(
      (each) => this.#kinds.includes(each) && meanings[each],
    );
    const given = kind && meanings[kind];
    if (!kind || !given) return false;
    if (where === "sheet") this.#base = { ...this.#base, ...given };
    else {
      const level = this.#levels.findIndex((each) => each.kind === kind);
      this.#levels = [...(level < 0 ? this.#levels : this.#levels.slice(0, level)), { kind, given }];
    }
    return true;
  }
}
