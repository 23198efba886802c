// Each reader takes a tidied cell that is not empty, and gives its value or says why it has none.

import { countryByCallingCode, findCountryByName } from "./country-lookup.ts";

/** The end of a sentence that starts with the cell's text. */
export class Unreadable {
  readonly cause: string;

  constructor(cause: string) {
    this.cause = cause;
  }
}

const YES = `yes, y, true, t, 1, 1.0, on, ok, ja, j, wahr, oui, vrai, si, sí, sì, sim, verdadero, vero, verdadeiro, waar, tak, ano, igen,
  kyllä, evet, да, истина, はい, 是, active, enabled, in service, live, available, supported, operational, open, online, up,
  current, production, in production, in use, working, new, ready, installed, existing, launched, aktiv, in betrieb, actif, en service, activo, activa, attivo, ativo, actief`;
const NO = `no, n, false, f, 0, 0.0, off, -, --, none, nein, falsch, non, faux, não, nao, falso, nee, onwaar, nej, nei, nie, ne, nem, ei,
  hayır, нет, ложь, いいえ, 否, ✗, ✘, ×, ❌, ☐, inactive, disabled, out of service, closed, retired, decommissioned,
  unavailable, unsupported, offline, down, planned, pending, proposed, future, coming soon,
  upcoming, pre launch, prelaunch, provisioning, reserved, ported out, decom, eol, end of life, out of order, shut down,
  under construction, in progress, scheduled, ordered, on order, on hold, maintenance, in maintenance,
  deprecated, dead, off line, in planung, en projet, planificada, baja, pianificato, planejado, desativado, vervallen, testing, suspended, discontinued, disconnected, deactivated, cancelled, canceled,
  terminated, withdrawn, removed, deleted, ceased, expired, obsolete, inaktiv, geplant, außer betrieb, abgeschaltet, stillgelegt,
  inactif, prévu, planifié, hors service, fermé, inactivo, inactiva, previsto, planificado, inattivo, disattivo, dismesso, inativo,
  inactief, gepland`;
/** In a column of these, an empty cell means no. */
export const TICK = /^[x✓✔√☑✅●•○]\ufe0f?$/iu;
const BOOLEANS = new Map([
  ...YES.split(/,\s+/).map((word) => [word, true] as const),
  ...NO.split(/,\s+/).map((word) => [word, false] as const),
]);

const REMARK = /(?<=\p{L}{4}) (?:\(|- |for |since |q[1-4]|\d).*/u;

function isNo(words: string): boolean {
  const [, negation, word = ""] =
    /^(?:temporarily |currently )?(not yet |not |no longer |nicht )?(.*)$/s.exec(words) ?? [];
  return BOOLEANS.get(word) === Boolean(negation);
}

export function readBoolean(text: string): boolean | Unreadable {
  const plain = BOOLEANS.get(text);
  if (plain !== undefined) return plain;
  const word = text.toLowerCase().replace(/(?<=\p{L})[_-](?=\p{L})/gu, " ");
  // "Planned (Q3)" is plainly no. A remark after a yes may take it back.
  const value = BOOLEANS.get(word) ?? (isNo(word.replace(REMARK, "")) ? false : undefined);
  return (
    value ?? (TICK.test(text) || new Unreadable("is neither yes nor no. Use yes or no, true or false, 1 or 0, or x."))
  );
}

const AMOUNT =
  /^[+]? ?(?:[A-Z]{0,3} ?\p{Sc}|[A-Z]{3})? ?(\d*[.,]?\d+)(?![\d.,-])(?: ?(?:\p{Sc}|\p{L}{1,6}\.?))?(?: ?(?:\/|per |pro |a |par ) ?[\p{L}. ]{1,10})?$/u;
const NO_CHARGE =
  /^(?:free(?: of charge)?|no (?:sur)?charge|nil|included|incl\.?|kostenlos|kostenfrei|gratis|gratuit|inclus|keiner?)$/i;

/** Whether a price, such as `$6.50/hr`, is more than nothing. Undefined for a text that is no price. */
export function isCharge(text: string): boolean | undefined {
  const amount = AMOUNT.exec(text)?.[1];
  return amount ? Number(amount.replace(",", ".")) > 0 : NO_CHARGE.test(text) ? false : undefined;
}

const WHOLE = /^(\d+)(?:[.,]0{1,2})?$/;
const GROUPED = /^([1-9]\d{0,2}([,. '’])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,]0{1,2})?$/;

export function readWhole(text: string): number | Unreadable {
  const digits = WHOLE.exec(text)?.[1] ?? GROUPED.exec(text)?.[1]?.replace(/\D/g, "");
  if (digits === undefined) return new Unreadable("is not a whole number. Use digits.");
  return Number(digits) < 2 ** 32 ? Number(digits) : new Unreadable(`is too large. Clients take up to ${2 ** 32 - 1}.`);
}

const MORE_KILOBITS_THAN_ANY_LINE = 2400;
const SPEED = /^([\d.,'’ ]{1,20}?) ?([km])?(?:bps|bits?(?:\/s)?|b\/s|baud|b)?$/i;

const EXPONENT = /^\d(?:[.,]\d+)?E\+?\d\d?$/i;
const STANDARDS: [name: RegExp, speed: number][] = [
  [/^(?:v\.? ?9[02]|k56 ?flex|x2)$/i, 56_000],
  [/^v\.? ?34(?:\+| ?bis)?$/i, 33_600],
  [/^v\.? ?32 ?bis$/i, 14_400],
  [/^v\.? ?32$/i, 9600],
  [/^v\.? ?22 ?bis$/i, 2400],
  [/^isdn$/i, 64_000],
];

function readOneSpeed(text: string, isInKilobits: boolean): number | Unreadable {
  const plain = EXPONENT.test(text) ? String(Number(text.replace(",", "."))) : text;
  const [, amount = "", written] = SPEED.exec(plain) ?? [];
  const whole = readWhole(amount);
  const isPlainlyBits = typeof whole === "number" && whole >= MORE_KILOBITS_THAN_ANY_LINE;
  const prefix = written ?? (isInKilobits && !isPlainlyBits ? "k" : "");
  const scaled = Number(amount.replace(",", ".") || Number.NaN) * (prefix.toLowerCase() === "k" ? 1e3 : 1e6);
  const speed = prefix ? Math.round(scaled) : whole;
  if (typeof speed === "number" && speed >= 0) return speed;
  const standard = STANDARDS.find(([name]) => name.test(text));
  return standard?.[1] ?? new Unreadable("is not a speed. Write bits per second, as 33600 or 33.6k.");
}

/** Of a range or several speeds, such as `28.8-56k` or `56K (V.90)`, gives the one that `pick` chooses. */
export function readSpeed(text: string, isInKilobits: boolean, pick = Math.max): number | Unreadable {
  const one = readOneSpeed(text, isInKilobits);
  if (typeof one === "number" || text.startsWith("-")) return one;
  const parts = text
    .replace(/^(?:up to|max\.?|bis zu|bis) /i, "")
    .split(/ *(?:[-()]|\/(?!s)|, | to | (?=v\.? ?\d|isdn)) */i)
    .filter(Boolean);
  const speeds = parts.map((part) => readOneSpeed(part, isInKilobits || /\d ?k/i.test(text)));
  return speeds.length > 0 && speeds.every((speed) => typeof speed === "number") ? pick(...speeds) : one;
}

const MODEM_WORDS = /anal[oó]+g|modem|pstn|pots|async|\brt[bc]\b|\bv\.? ?(?:[239]\d)|\b56 ?k|k56|\bx2\b|аналог|модем/i;
const ISDN_WORDS = /isdn|rnis|rdsi|rdis|num[eé]ris|digital|\b[bp]ri\b|\bv\.? ?1[12]0|x\.75|\b(?:64|128) ?k/i;

/** The kinds of line in a value such as `Analogue/ISDN`. Nothing if it names none, as `Toll-free` does not. */
export function readAccessType(text: string): { modem: boolean; isdn: boolean } | undefined {
  const offered = text.replace(/\b(?:no|non|not|without|kein|ohne|sans)[ -]\S+/gi, "");
  const isBoth = /^(?:both|all|dual|beides?|les deux|ambos)$/i.test(text);
  const isdn = isBoth || ISDN_WORDS.test(offered);
  const isDialUp = /\bdial(?:[ -]?(?:up|in))?\b/i.test(offered) && (!isdn || /[/+&,]| and /.test(offered));
  const modem = isBoth || isDialUp || MODEM_WORDS.test(offered);
  return modem || isdn ? { modem, isdn } : undefined;
}

export function readCountry(text: string): number | Unreadable {
  const [, code, area] = /^(?:\+ ?|00|(?=1[ -]))([1-9]\d{0,2}?)(?:[ -]\(?(\d{3})\)?)?$/.exec(text) ?? [];
  const id = code
    ? countryByCallingCode(Number(code), area)
    : Number(WHOLE.exec(text)?.[1]) || findCountryByName(text)?.id;
  return id ?? new Unreadable("is not a known country. Use its English name, ISO code, calling code (+44) or TAPI ID.");
}
