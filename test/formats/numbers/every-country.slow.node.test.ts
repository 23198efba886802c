import { readFileSync } from "node:fs";
import * as fc from "fast-check";
import { isSupportedCountry, Metadata, parsePhoneNumberFromString } from "libphonenumber-js/max";
import { expect, it } from "vitest";
import { COUNTRIES } from "../../../src/formats/countries.ts";
import { dialKey, numberDoubts } from "../../../src/formats/numbers/index.ts";
import { callingCodeOf } from "../../../src/formats/numbers/plan.ts";
import { MOVED, ruleOf } from "../../../src/formats/numbers/windows-rules.ts";
import { fuzzRuns } from "../../support/fuzz.ts";
import { read, toCsv } from "../pop-list/support.ts";

const digits = (text) => text.replace(/\D/g, "");
const countries = COUNTRIES.filter(({ iso }) => isSupportedCountry(iso));

function planOf(iso) {
  const plans = new Metadata();
  plans.selectNumberingPlan(iso);
  return plans.numberingPlan;
}

/**
 * Fixed lines, drawn from the plan's own pattern. Left out are those that deserve a warning: what looks like a placeholder,
 * and local numbers that start with 0, which the German and Austrian patterns allow.
 */
async function numbersOf({ id, iso }) {
  const plan = planOf(iso);
  const drawn = await fc.sample(fc.stringMatching(new RegExp(`^(?:${plan.type("FIXED_LINE").pattern()})$`)), {
    seed: id,
    numRuns: fuzzRuns(12),
  });
  return drawn
    .map((national) => parsePhoneNumberFromString(`+${plan.callingCode()}${national}`))
    .filter((number) => number?.isValid() && number.country === iso && number.number.length <= 16)
    .filter((number) => !/^\+4[39] \d+ 0/.test(number.formatInternational()))
    .filter(({ nationalNumber }) => !/0{4}$|(\d)\1{4}|12345/.test(nationalNumber));
}

function spellingsOf(number, iso) {
  const international = number.formatInternational();
  const national = number.formatNational();
  const hasZero = planOf(iso).nationalPrefix() === "0" && national.replace(/^\(/, "").startsWith("0");
  return [
    international,
    number.number,
    international.replace("+", "00"),
    international.replace("+", "011 "),
    international.replaceAll(" ", "-"),
    national,
    digits(national),
    ...(hasZero ? [international.replace(" ", " (0)")] : []),
  ];
}

const dial = (rule, { areaCode, accessNumber }) => digits(rule.replace(/[FI]/, areaCode).replace("G", accessNumber));

/** Whether Windows' old rule reaches the number within its country, from the same area and from another. */
function dialsAtHome(pop, number, iso) {
  const { sameArea, longDistance } = ruleOf(pop.country);
  const trunkPrefix = planOf(iso).nationalPrefix() || "";
  const right = [trunkPrefix + number.nationalNumber, digits(number.formatNational())];
  const [near, far] = [sameArea, longDistance || sameArea].map((rule) => dial(rule, pop));
  // A plan without a trunk prefix has no local dialling.
  return right.includes(far) && (right.includes(near) || (trunkPrefix !== "" && near === digits(pop.accessNumber)));
}

const documented = /^## Where Windows' rules are out of date$.*?^> (.*?)\.$/ms
  .exec(readFileSync("docs/reference/numbers.md", "utf8"))[1]
  .split(/,\s(?:> )?/)
  .map((name) => name.replace(/\n> /, " "));

it("covers nearly every country of Windows' table", async () => {
  expect((await Promise.all(countries.map(numbersOf))).filter(({ length }) => length > 0).length).toBeGreaterThan(220);
});

it.each(countries)("$name: every spelling is split alike, and dials right", async (country) => {
  const { id, iso, name } = country;
  const misdialled = [];
  for (const number of await numbersOf(country)) {
    const spellings = spellingsOf(number, iso);
    const { rows, warnings } = await read(toCsv([["Country", "Phone"], ...spellings.map((text) => [name, text])]));
    const parts = rows.map((row) => `${row.country} ${row.areaCode} ${digits(row.accessNumber)}`);
    expect(parts, spellings.join(" | ")).toEqual(spellings.map(() => parts[0]));

    const [pop] = rows;
    expect(`+${callingCodeOf(pop.country)}${pop.areaCode}${digits(pop.accessNumber)}`).toBe(number.number);
    expect(numberDoubts(pop)).toEqual([]);
    const stored = [pop, ...spellings.map((accessNumber) => ({ country: id, areaCode: "", accessNumber }))];
    expect(stored.map(dialKey)).toEqual(stored.map(() => number.number));
    if (!MOVED[id]) expect([pop.country, warnings]).toEqual([id, []]);
    if (MOVED[id] || !dialsAtHome(pop, number, iso)) misdialled.push(number.number);
  }
  expect(misdialled.length > 0, `misdialled: ${misdialled}`).toBe(documented.includes(name));
});
