// Countries, regions and names: those that were not read, and those that are no places.

import { countryName } from "../../countries.ts";
import { callingCodeOf } from "../../numbers/plan.ts";
import { describeLines, quote } from "../../problem.ts";
import { sayingKey } from "../options.ts";
import { countryInHeading, placeInHeading, statusInHeading } from "../roles/headings.ts";
import type { PopRow } from "../types.ts";
import { findCountryByName } from "../values/country-lookup.ts";
import { plainWords } from "../words/plain-words.ts";
import { namesSupport } from "../words/vocabulary.ts";
import { type Evidence, type Risk, remedy } from "./evidence.ts";
import { SUBJECTS } from "./word-signs.ts";

/** These are also American states, people and plain words. */
const NO_COUNTRY =
  /\b(?:new (?:mexico|jersey|england)|new south wales|georgia|jersey|jordan|chad|guinea|islande?|america|holland|wales|reunion|turkey|mali|togo)\b/gi;

/** The countries that a title names. */
export function countriesIn(text: string): number[] {
  const words =
    text
      .replace(NO_COUNTRY, " x ")
      .match(/[\p{L}'.]+/gu)
      ?.slice(0, 30) ?? [];
  const found = new Set<number>();
  for (let at = 0; at < words.length; at++) {
    for (const length of /^\p{Lu}/u.test(words[at] ?? "") ? [3, 2, 1] : []) {
      const name = words.slice(at, at + length).join(" ");
      const country = (name.length > 3 || /^(?:UK|USA?)$/.test(name)) && findCountryByName(name);
      if (!country) continue;
      found.add(country.id);
      at += length - 1;
      break;
    }
  }
  return [...found];
}

/** North America's area codes settle its countries, whichever of them is named. */
const isIn = ({ country = 0 }: Partial<PopRow>, id: number): boolean => callingCodeOf(country) === callingCodeOf(id);

export const HEADINGS_AS_COUNTRIES = remedy("Read the headings as countries", { headings: ["country"] });

export function* unreadCountries({ rows, leftovers }: Evidence): Generator<Risk> {
  const code = "unread-country";
  const hasColumn = leftovers.tables.every((table) => table.has("country"));
  for (const { text, where, file, line, pop } of leftovers.sayings) {
    if (leftovers.settled.has(sayingKey(text))) continue;
    const lead = `${SUBJECTS[where]} ${quote(text)} names`;
    const headed = pop && (where === "heading" || where === "sheet") && countryInHeading(text, pop.country);
    if (headed && !isIn(pop, headed)) {
      const message = `${lead} ${countryName(headed)}, but its POPs are read as in ${countryName(pop.country ?? 0)}.`;
      yield { code, file, line, message, text, remedies: [HEADINGS_AS_COUNTRIES] };
    }
    const named = !hasColumn && !headed && (where === "title" || where === "heading") ? countriesIn(text) : [];
    const [id, other] = named;
    const theirs = where === "heading" && pop ? [pop] : rows;
    if (id === undefined || named.some((each) => theirs.some((row) => isIn(row, each)))) continue;
    const remedies =
      other || where !== "title" ? [] : [remedy(`Read the list as one of ${countryName(id)}`, { defaultCountry: id })];
    yield { code, file, line, message: `${lead} ${countryName(id)}, but no POP is read as there.`, text, remedies };
  }
  for (const { file, header, values, isSettled, rival } of leftovers.columns) {
    const named = [...values.values()].flatMap((value) => {
      const id =
        (value.text.length > 3 || rival === "country") && value.text.length < 50 && findCountryByName(value.text)?.id;
      return id ? { ...value, id } : [];
    });
    const abroad = named.find(({ id, pops }) => !pops.every((pop) => isIn(pop, id)));
    if (isSettled || !abroad || named.length < 0.75 * values.size) continue;
    const message = `The column ${quote(header)} names ${countryName(abroad.id)}, and is not read.`;
    const remedies = rival
      ? []
      : [remedy(`Read the column ${quote(header)} as the country`, { column: [`country=${header}`] })];
    yield { code, file, line: abroad.line, message, text: header, remedies };
  }
}

/** Headings that give their rows a region or a name, and values that are written once for their group. */
export function* unreadGroups({ leftovers, options }: Evidence): Generator<Risk> {
  const code = "unread-heading";
  const headings = leftovers.sayings.filter(({ text, where, pop }) => {
    const isPlace =
      where === "heading" && placeInHeading(text) && !statusInHeading(text, options.today) && !namesSupport(text);
    return (
      isPlace &&
      !countryInHeading(text, pop?.country) &&
      !leftovers.settled.has(sayingKey(text)) &&
      (!pop?.region || !pop.name)
    );
  });
  const [first] = headings;
  if (first) {
    const kinds = first.pop?.name ? (["region"] as const) : (["name", "region"] as const);
    const message = `Headings such as ${quote(first.text)} stand between the rows, and are not read.`;
    const remedies = kinds.map((kind) => remedy(`Read the headings as ${kind}s`, { headings: [kind] }));
    yield { code, file: first.file, line: first.line, message, text: "headings", remedies };
  }
  for (const { file, gaps, rows } of leftovers.tables) {
    for (const { column, lines } of gaps) {
      const { title, field } = column;
      if (lines.length < Math.max(1, rows / 4)) continue;
      const message = `The column ${quote(title)} has each value once, and is empty below it (lines ${describeLines(lines)}). Those rows may mean the value above.`;
      yield { code, file, line: lines[0], field, message, text: title, remedies: [fillDownRemedy(field, title)] };
    }
  }
}

export function fillDownRemedy(field: string, title: string): Risk["remedies"][number] {
  return remedy(`Give an empty cell under ${quote(title)} the value above it`, { fillDown: [field] });
}

const NO_VALUE =
  /^(?:nan|nat|none|nil|undefined|unknown|empty|blank|\(blank\)|\(leer\)|\[object object\]|true|false|0)$/;
const UNFINISHED =
  /^(?:(?:loading|retrieving|calculating|fetching|wird geladen|chargement|cargando)\b.*|tb[acd]|x{3,}|\?+|\{\{.*\}\}|\$\{.*\}|<.*>|system\.\w+.*|lorem ipsum.*|#?error\W*)$/;
const NO_POP =
  /\b(?:help ?(?:desk|line)|hotline|(?:tech(?:nical)?|customer) (?:support|services?|care)|support|(?:tele)?fax|billing|switchboard|voice ?mail|voice|enquiries|kundendienst|storungs\w*|dummy|placeholder)\b|^(?:sales|noc|accounts|reception|test(?: (?:line|number|pop|row|entry|only|\d+))?|(?:example|sample)(?: (?:row|city|town|entry))?|e\.g\..*|beispiel|musterstadt)$/;
const MAY_BE_NO_PLACE =
  /^(?:na[nt]|none|nil|un[dk]|empty|blank|true|false|0$|load|retr|calc|fetch|wird|charg|carg|tb[acd]|xxx|system|lorem|error|sales|noc|acc|rece|test|exam|samp|e\.g|beis|muster|[-+>!~*])|[([{<?#:]| [-–] |help|hotl|custom|supp|fax|billing|switchb|voice|enquir|kunden|störung|dummy|placeh|disco|clos|ceas|inact|decom|use\b|service|abgesch|isdn/i;

/** A quick look, since it is taken at every name of every list. */
export const isOddName = (name: string): boolean => MAY_BE_NO_PLACE.test(name);

export function* noPlaces({ leftovers }: Evidence): Generator<Risk> {
  for (const { text, where, file, line, pop } of leftovers.sayings) {
    if (where !== "name" || !pop || pop.inService === false || leftovers.settled.has(sayingKey(text))) continue;
    const [words, field] = [plainWords(text), pop.name === text ? "name" : "region"];
    const risk = { code: "no-place", file, line, field, text, pop, message: `${quote(text)} is no place.` } as const;
    if (UNFINISHED.test(words))
      yield { ...risk, message: `${risk.message} The cell may not have been filled in yet.`, remedies: [] };
    else if (NO_POP.test(words))
      yield {
        ...risk,
        message: `${risk.message} The row may be no POP.`,
        remedies: [remedy(`Leave out the rows with ${quote(text)}`, { skipRows: [text] })],
      };
    else if (/^[-+>!~*]+ ?\p{L}/u.test(text) && field === "name")
      yield {
        ...risk,
        code: "marked-row",
        message: `${quote(text)} starts with a mark, which callers would see. Check what it means.`,
        remedies: [],
      };
    else if (NO_VALUE.test(words)) {
      const remedies =
        field === "region" ? [remedy(`Read ${quote(text)} as an empty cell`, { value: [`region:${text}=`] })] : [];
      yield {
        ...risk,
        pop: undefined,
        message: `${risk.message} It may be a program's word for an empty cell.`,
        remedies,
      };
    }
  }
}
