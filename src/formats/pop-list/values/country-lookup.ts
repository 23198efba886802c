import anyAscii from "any-ascii";
import { closest, distance } from "fastest-levenshtein";
import isoCodes from "i18n-iso-countries/codes.json" with { type: "json" };
import de from "i18n-iso-countries/langs/de.json" with { type: "json" };
import en from "i18n-iso-countries/langs/en.json" with { type: "json" };
import es from "i18n-iso-countries/langs/es.json" with { type: "json" };
import fr from "i18n-iso-countries/langs/fr.json" with { type: "json" };
import it from "i18n-iso-countries/langs/it.json" with { type: "json" };
import ja from "i18n-iso-countries/langs/ja.json" with { type: "json" };
import nl from "i18n-iso-countries/langs/nl.json" with { type: "json" };
import pl from "i18n-iso-countries/langs/pl.json" with { type: "json" };
import pt from "i18n-iso-countries/langs/pt.json" with { type: "json" };
import ru from "i18n-iso-countries/langs/ru.json" with { type: "json" };
import sv from "i18n-iso-countries/langs/sv.json" with { type: "json" };
import zh from "i18n-iso-countries/langs/zh.json" with { type: "json" };
import { COUNTRIES, countryName, findCountry, LATER_COUNTRIES } from "../../countries.ts";
import { countryToDial, ownerOf } from "../../numbers/national.ts";
import { callingCodeOfIso, planOfCallingCode } from "../../numbers/plan.ts";
import { quote } from "../../problem.ts";
import { CODES_WITHOUT_PLANS, OTHER_NAMES, OTHER_NAMES_BY_ISO } from "./country-names.ts";

export interface NamedCountry {
  id: number;
  /** Set if Windows' table lacks the country, and has another under its calling code. */
  isBorrowed?: true;
}

type Names = Record<string, string | string[]>;

const FILLERS = /\b(?:the|and|of)\b/g;
const TITLES =
  /\b(?:rep|republic|kingdom|state|federal|federative|islamic|socialist|commonwealth|principality|sultanate|grand duchy|plurinational|bolivarian|islands?|isl?|isles)\b/gi;

/** Without accents and punctuation. */
function wordsOf(name: string): string[] {
  return anyAscii(name)
    .toLowerCase()
    .replace(/\bst\b/g, "saint")
    .replace(/[.']/g, "")
    .replace(FILLERS, "")
    .split(/[^a-z\d]+/);
}

/** The words as they come, which finds "Hongkong", and sorted, which finds "Korea, South". */
function keysOf(name: string): string[] {
  const words = wordsOf(name);
  return [words.join(""), words.sort().join("")].filter(Boolean);
}

function byIso(iso: string): NamedCountry | undefined {
  const listed = COUNTRIES.find((country) => country.iso === iso);
  if (listed) return { id: listed.id };
  const id = callingCodeOfIso(iso) ?? CODES_WITHOUT_PLANS[iso];
  return id === undefined ? undefined : { id, ...(findCountry(id) && { isBorrowed: true }) };
}

/** Of two countries with one name, the first keeps it. */
function indexOf(entries: (readonly [NamedCountry | undefined, string | string[]])[]): Map<string, NamedCountry> {
  const index = new Map<string, NamedCountry>();
  for (const [country, names] of entries) {
    for (const key of [names].flat().flatMap(keysOf)) if (country && !index.has(key)) index.set(key, country);
  }
  return index;
}

const fromIso = (names: Names): (readonly [NamedCountry | undefined, string | string[]])[] =>
  Object.entries(names).map(([iso, name]) => [byIso(iso), name] as const);

// Each is made when it is first needed. Most lists need only the first.
let byCode: Map<string, NamedCountry | undefined> | undefined;
let english: Map<string, NamedCountry> | undefined;
let foreign: Map<string, NamedCountry> | undefined;

/** By our own names, and ISO 3166's letters and digits. */
function codeIndex(): Map<string, NamedCountry | undefined> {
  byCode ??= new Map([
    ...isoCodes.flatMap(([iso = "", ...others]) => {
      const country = byIso(iso);
      return [iso, ...others.slice(0, 2)].map((code) => [code.toLowerCase(), country] as const);
    }),
    ...COUNTRIES.flatMap(({ id, iso, name }) => [iso, name].map((text) => [text.toLowerCase(), { id }] as const)),
    ...Array.from(LATER_COUNTRIES, ([id, name]) => [name.toLowerCase(), { id }] as const),
    ["uk", { id: 44 }],
    ["", undefined],
  ]);
  return byCode;
}

function englishNames(): Map<string, NamedCountry> {
  english ??= indexOf([
    ...COUNTRIES.map(({ id, name }) => [{ id }, [name, ...(OTHER_NAMES[id] ?? [])]] as [NamedCountry, string[]]),
    ...fromIso(en.countries),
    ...fromIso(OTHER_NAMES_BY_ISO),
    ...COUNTRIES.map(({ id, name }) => [{ id }, name.replace(/ Islands?$/, "")] as const),
  ]);
  return english;
}

function byWords(name: string): NamedCountry | undefined {
  const keys = keysOf(name);
  const [plain = ""] = keys;
  if (/^[a-z]{2,3}$/.test(plain) && codeIndex().has(plain)) return codeIndex().get(plain);
  const found = keys.map((key) => englishNames().get(key)).find(Boolean);
  if (found) return found;
  foreign ??= indexOf([de, fr, es, it, pt, nl, pl, sv, ru, ja, zh].flatMap(({ countries }) => fromIso(countries)));
  return foreign.get(plain);
}

/** "Germany (DE)", "UK +44" and "Deutschland / Germany" say the same twice. */
function byParts(name: string): NamedCountry | undefined {
  const parts = name.split(/[()/]| - |(?=\+\d)/).flatMap((part) => part.trim() || []);
  const [first, ...others] = parts.filter((part) => !/^\+?\d+$/.test(part)).map(byWords);
  return parts.length > 1 && others.every((other) => other?.id === first?.id) ? first : undefined;
}

const remembered = new Map<string, NamedCountry | undefined>();
const MOST_REMEMBERED = 1000;

/** By a name or ISO's letters, in any case and with or without accents and punctuation. */
export function findCountryByName(name: string): NamedCountry | undefined {
  // Without its punctuation, "not available" is Namibia's code.
  if (/^n\W+a\W*$|^\d+$/i.test(name)) return undefined;
  if (remembered.has(name)) return remembered.get(name);
  if (remembered.size === MOST_REMEMBERED) remembered.clear();
  const found =
    codeIndex().get(name.toLowerCase()) ?? byWords(name) ?? byParts(name) ?? byWords(name.replace(TITLES, ""));
  remembered.set(name, found);
  return found;
}

/** The English name that is spelt most like this one, unless even that is far from it. */
export function nearestCountry(name: string): string | undefined {
  const [key = ""] = keysOf(name.slice(0, 100).replace(TITLES, ""));
  if (key.length < 4) return undefined;
  const names = englishNames();
  const near = closest(key, [...names.keys()]);
  const country = distance(key, near) <= key.length / 3 ? names.get(near) : undefined;
  return country && countryName(country.id);
}

export function countryByIsoNumber(digits: string): NamedCountry | undefined {
  return codeIndex().get(digits.padStart(3, "0"));
}

/** Of the countries that share a calling code: the one with this area code, or the one whose ID is that code. */
export function countryByCallingCode(code: number, area?: string): number | undefined {
  if (area) return ownerOf({ callingCode: code, national: `${area}2345678` });
  if (findCountry(code)?.callingCode === code) return code;
  return planOfCallingCode(code) && countryToDial(code);
}

export function unlistedCountryWarning(id: number): string | undefined {
  if (findCountry(id)) return undefined;
  return LATER_COUNTRIES.has(id)
    ? `${countryName(id)} is not in Windows' table of countries, so it takes its calling code, ${id}. Old clients may not list it.`
    : `${id} is not a TAPI country ID that Dialbook knows. It is kept as it is.`;
}

export function borrowedCountryWarning(name: string, id: number): string {
  return `${quote(name)} is not in Windows' table of countries, so it takes its calling code, ${id}. Old clients will take it for ${countryName(id)}.`;
}

/** Said when a calling code is all that names a country, for the two codes that large countries share. */
export const SHARED_CODE_WARNINGS: Record<number, string> = {
  1: "+1 is read as the United States. For Canada or the Caribbean, name the country in a Country column.",
  7: "+7 is read as Russia. For Kazakhstan, name the country in a Country column.",
};
