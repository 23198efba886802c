// Remedies for what was found while cells were read. They wait for the end, since a note below the rows may explain a code.

import { countryName } from "../../countries.ts";
import { isWhole } from "../../numbers/several.ts";
import { type Problem, quote, type Remedy } from "../../problem.ts";
import { FIXABLE } from "../../problem-codes.ts";
import { STRUCK_OUT } from "../../table/paint.ts";
import { letterOf } from "../roles/column-choices.ts";
import { countryInHeading } from "../roles/headings.ts";
import { samplesOf, widthOf } from "../tables/header.ts";
import { findCountryByName, nearestCountry } from "../values/country-lookup.ts";
import { readBoolean } from "../values/plain-values.ts";
import { type DateOrder, ordersOf } from "../values/read-date.ts";
import { readAction } from "../words/actions.ts";
import { saysPlainlyDead } from "../words/vocabulary.ts";
import { type Evidence, remedy } from "./evidence.ts";
import { remediesForMark } from "./legends.ts";
import { DEAD, ruleFor } from "./meanings.ts";
import { countriesIn, fillDownRemedy, HEADINGS_AS_COUNTRIES } from "./place-signs.ts";
import { asRegionRemedy } from "./table-signs.ts";

type Advice = (problem: Problem & { text: string }, evidence: Evidence) => Remedy[];

/** The codes that mean the same to nearly every carrier. C may be closed or current, and P planned or in production. */
const USUAL_CODES: Record<string, Record<string, string>> = {
  inService: { a: "yes", act: "yes", d: "no", disc: "no", i: "no", inact: "no", oos: "no" },
  action: { a: "add", n: "add", d: "remove", r: "remove", c: "change", m: "change", u: "change" },
};

/** The first cells of the column that is read as this field. */
function samplesFor(field: string | undefined, { leftovers }: Evidence): { title: string; samples: string[] } {
  const table = leftovers.tables.findLast((each) => each.columns.some((column) => column.field === field));
  const column = table?.columns.find((each) => each.field === field);
  return { title: column?.title ?? "", samples: table && column ? samplesOf(table.header, column.position) : [] };
}

/** What a note says that a code stands for, as in "D = disconnected". */
function explained(code: string, field: string, { leftovers, options }: Evidence): string | undefined {
  if (!/^[\p{L}\d]{1,4}$/u.test(code)) return undefined;
  const entry = new RegExp(
    `(?<![\\p{L}\\d])${code} ?(?:[=:]| [-–]|means) ?(\\p{L}[\\p{L} -]*?)(?=[,;.|(]|\\s+\\S{1,4} ?=|\\s*$)`,
    "u",
  );
  const words = leftovers.sayings.map(({ text }) => entry.exec(text)?.[1]).find(Boolean) ?? "";
  if (field === "action") return readAction(words);
  const value = readBoolean(words);
  if (typeof value === "boolean") return value ? "yes" : "no";
  return field === "inService" && saysPlainlyDead(words, options.today) ? "no" : undefined;
}

const ownCodes: Advice = ({ field = "", text }, evidence) => {
  const meaningOf = (code: string): string | undefined =>
    explained(code, field, evidence) ??
    (Object.hasOwn(USUAL_CODES[field] ?? {}, code.toLowerCase())
      ? USUAL_CODES[field]?.[code.toLowerCase()]
      : undefined) ??
    (field === "inService" && saysPlainlyDead(code, evidence.options.today) ? "no" : undefined);
  if (!meaningOf(text)) return [];
  const codes = [...new Set([text, ...samplesFor(field, evidence).samples])].filter(meaningOf);
  const label = `Read ${codes.map((code) => `${quote(code)} as ${meaningOf(code)}`).join(", ")}`;
  return [remedy(label, { value: codes.map((code) => `${field}:${code}=${meaningOf(code)}`) })];
};

const ORDERS: Record<DateOrder, string> = {
  dmy: "Read dates with the day first",
  mdy: "Read dates with the month first",
};

const dateOrder: Advice = ({ field, text }, evidence) => {
  if (ordersOf(text).length < 2) return [];
  const { options, leftovers } = evidence;
  const [shown] = samplesFor(field, evidence)
    .samples.map(ordersOf)
    .filter(({ length }) => length === 1)
    .flat();
  const country =
    options.defaultCountry ??
    leftovers.tables[0]?.first?.country ??
    findCountryByName(samplesFor("country", evidence).samples[0] ?? "")?.id;
  const isMonthFirst = shown ? shown === "mdy" : country === 1;
  return (isMonthFirst ? (["mdy", "dmy"] as const) : (["dmy", "mdy"] as const)).map((dates) =>
    remedy(ORDERS[dates], { dates }),
  );
};

const country: Advice = ({ text }, evidence) => {
  const { title, samples } = samplesFor("country", evidence);
  if (text === "")
    return headedByCountry(evidence)
      ? [HEADINGS_AS_COUNTRIES]
      : isFilledFirst(evidence)
        ? [fillDownRemedy("country", title)]
        : [];
  if (/^(?:land|staat)$/i.test(title) && samples.filter(findCountryByName).length <= samples.length / 2)
    return [asRegionRemedy(title)];
  const near = nearestCountry(text);
  return near ? [remedy(`Read ${quote(text)} as ${near}`, { value: [`country:${text}=${near}`] })] : [];
};

function headedByCountry({ leftovers }: Evidence): boolean {
  return leftovers.sayings.some(({ text, where }) => where !== "title" && countryInHeading(text));
}

/** A country that is written once for its group is never on two rows in a row. */
function isFilledFirst(evidence: Evidence): boolean {
  const { samples } = samplesFor("country", evidence);
  return evidence.leftovers.tables[0]?.first !== undefined && samples.every((text, at) => text !== samples[at - 1]);
}

/** For a list that has no Country column. */
const wholeCountry: Advice = (_, evidence) => {
  if (headedByCountry(evidence)) return [HEADINGS_AS_COUNTRIES];
  const { sayings, tables } = evidence.leftovers;
  const table = tables.at(-1);
  const header = table?.header;
  for (let at = 0; header && at < widthOf(header); at++) {
    const samples = samplesOf(header, at);
    const isUnread = table.columns.every(({ position }) => position !== at);
    const name = header.titles[at] || letterOf(at);
    if (isUnread && samples.length > 0 && samples.every(findCountryByName))
      return [remedy(`Read the column ${quote(name)} as the country`, { column: [`country=${name}`] })];
  }
  const { samples } = samplesFor("accessNumber", evidence);
  const isAmerican =
    samples.length > 0 &&
    samples.every((text) => /^(?:1\W)?\W?\d{3}\W+\d{3}\W\d{4}$/.test(text) && isWhole(text, { country: 1 }));
  const named = new Set(sayings.flatMap(({ text, where }) => (where === "title" ? countriesIn(text) : [])));
  const ids = named.size === 1 ? [...named] : isAmerican ? [1] : [];
  return ids.map((id) => remedy(`Read the list as one of ${countryName(id)}`, { defaultCountry: id }));
};

const BY_FIELD: Record<string, Advice> = {
  country,
  defaultCountry: wholeCountry,
  validFrom: dateOrder,
  validUntil: dateOrder,
  inService: ownCodes,
  action: ownCodes,
  modem: ownCodes,
  isdn: ownCodes,
  surcharge: ownCodes,
};

export function remediesFor(problem: Problem, evidence: Evidence): Remedy[] {
  const { code = "", field = "", text = "", remedies } = problem;
  if (remedies?.length) return remedies;
  if (FIXABLE.includes(code)) return [remedy("Fix what can be fixed", { fix: true })];
  if (code === "marked-row") {
    const noted = remediesForMark(text, evidence);
    return noted.length > 0 || text !== STRUCK_OUT ? noted : ruleFor(DEAD, "withdrawn", text, evidence.options.today);
  }
  const isOfValue = code === "invalid-value" || field === "defaultCountry";
  return isOfValue && Object.hasOwn(BY_FIELD, field) ? (BY_FIELD[field]?.({ ...problem, text }, evidence) ?? []) : [];
}
