// Colours that set some rows apart, rows and columns that disagree, and values that can be read in two ways.

import { dialKey, NumberSet, spellNumber } from "../../numbers/index.ts";
import { isWhole } from "../../numbers/several.ts";
import { quote } from "../../problem.ts";
import type { TableWatch } from "../leftovers/table-watch.ts";
import { sayingKey } from "../options.ts";
import { samplesOf } from "../tables/header.ts";
import type { PopRow } from "../types.ts";
import { type Evidence, type Risk, remedy } from "./evidence.ts";
import { remediesForMark } from "./legends.ts";
import { DEAD } from "./meanings.ts";

/** So many rows do not alternate by chance, whatever the colour. */
const SURELY_BANDED = 8;

/** Red, orange and yellow, which people do not choose for banding. */
function isWarningColour(paint: string): boolean {
  const [red = 0, , blue = 0] =
    /#(..)(..)(..)$/
      .exec(paint)
      ?.slice(1)
      .map((hex) => Number.parseInt(hex, 16)) ?? [];
  return red > blue + 24 || /red|pink|yellow|orange|salmon/.test(paint);
}

function isBanding(paint: string, { alternates, followsGroups, rows }: TableWatch): boolean {
  if (!paint.startsWith("fill") || !(alternates || followsGroups)) return false;
  return !isWarningColour(paint) || (alternates && rows >= SURELY_BANDED);
}

export function* paintedRows(evidence: Evidence): Generator<Risk> {
  const { tables, settled } = evidence.leftovers;
  for (const table of tables) {
    const partial = [...table.painted].filter(([paint, pops]) => pops.length < table.rows && !isBanding(paint, table));
    const rare = partial.filter(([, pops]) => pops.length <= table.rows / 2);
    const marks = rare.length > 0 ? rare : partial;
    for (const [text, pops] of marks) {
      if (settled.has(sayingKey(text)) || pops.every(DEAD.holdsFor)) continue;
      const message = `The row is marked (${text}) and others are not. If that means something, say what with --set, as in "inService=no if ${text}".`;
      const remedies = marks.length === 1 ? remediesForMark(text, evidence) : [];
      for (const pop of pops)
        yield { code: "marked-row", file: table.file, line: pop.line, message, text, pop, remedies };
    }
  }
}

const isSameKind = (a: PopRow, b: PopRow): boolean =>
  a.modem === b.modem || a.modem === undefined || b.modem === undefined;

/** One number that the list has both in service and out of it. */
export function* contraryRows({ rows }: Evidence): Generator<Risk> {
  const closed = rows.filter(({ inService, accessNumber }) => inService === false && accessNumber);
  if (closed.length === 0) return;
  const numbers = new NumberSet(closed.map(dialKey));
  const byNumber = new Map(closed.map((row) => [numbers.find(row), row]));
  for (const pop of rows) {
    const other = pop.inService !== false && pop.index === undefined && byNumber.get(numbers.find(pop));
    if (!other || !isSameKind(pop, other)) continue;
    const text = spellNumber(pop);
    const message = `${quote(text)} is in service here, and out of service on line ${other.line}${other.file === pop.file ? "" : ` of ${quote(other.file ?? "")}`}. Callers get it.`;
    yield { code: "contradiction", file: pop.file, line: pop.line, message, text, remedies: [] };
  }
}

/** A local number among whole ones, which only callers in its own area could dial. */
export function* localNumbers({ rows, leftovers }: Evidence): Generator<Risk> {
  const local = rows.filter(
    (row) => !row.areaCode && row.accessNumber && row.index === undefined && row.inService !== false,
  );
  if (local.length === 0 || leftovers.tables.every((table) => table.rows === 0)) return;
  const withAreas = new Set(rows.map(({ country, areaCode }) => areaCode && country));
  for (const { country, accessNumber = "", file, line } of local) {
    if (!withAreas.has(country) || !/^[1-9][\d -]{5,8}$/.test(accessNumber) || isWhole(accessNumber, { country }))
      continue;
    const message = "The number has no area code, although others in the list have one. Check it.";
    yield { code: "doubtful-number", file, line, field: "areaCode", message, text: accessNumber, remedies: [] };
  }
}

/** In German, Land is a state as well as a country, and many states' letters are some country's. */
const FEDERAL = [49, 43, 41];

export function* twoReadings({ leftovers, options }: Evidence): Generator<Risk> {
  const code = "value-guessed";
  for (const { file, header, columns, crosses, hasTicks, first } of leftovers.tables) {
    const [cross] = hasTicks ? crosses.values() : [];
    if (cross) {
      const value = Array.from(crosses, ([{ field }, { text }]) => `${field}:${text}=no`);
      const message = `${quote(cross.text)} is read as yes, but beside ticks it may mean no.`;
      yield {
        code,
        file,
        line: cross.line,
        message,
        text: cross.text,
        remedies: [remedy(`Read ${quote(cross.text)} as no`, { value })],
      };
    }
    const land = columns.find(
      ({ field, title, rank }) => field === "country" && rank > 0 && /^(?:land|staat)$/i.test(title),
    );
    const isAtHome = (first?.country ?? 0) === options.defaultCountry;
    if (
      land &&
      FEDERAL.includes(options.defaultCountry ?? 0) &&
      !isAtHome &&
      samplesOf(header, land.position).every((text) => text.length <= 3 && !/^(?:DE?U?|AU?T?|CHE?)$/i.test(text))
    ) {
      const message = `The column ${quote(land.title)} is read as the country, although another country is given. It may name states.`;
      yield { code, file, line: header.line, message, text: land.title, remedies: [asRegionRemedy(land.title)] };
    }
  }
}

export function asRegionRemedy(title: string): Risk["remedies"][number] {
  return remedy(`Read the column ${quote(title)} as the region`, { column: ["country=", `region=${title}`] });
}

/** A start date beside a price is taken for the price's, and so keeps no number from callers. */
export function* datesOfPrices({ leftovers, options }: Evidence): Generator<Risk> {
  for (const { file, lastPriceDate } of leftovers.tables) {
    if (!lastPriceDate || lastPriceDate.day <= (options.today ?? "")) continue;
    const { title, line } = lastPriceDate;
    const message = `The date under ${quote(title)} is still to come. It is read as the day on which the price changes, so callers get the number now.`;
    const remedies = [
      remedy(`The dates under ${quote(title)} are the prices'`, { ignoreColumn: [title] }),
      remedy(`The dates under ${quote(title)} are those on which the numbers open`, { column: [`validFrom=${title}`] }),
    ];
    yield { code: "value-guessed", file, line, message, text: title, remedies };
  }
}
