// The importer refuses a file with a bad line. An old server's file is what it is, so this reader keeps all that it can.

import { checkPop, checkRegionName } from "../../formats/phonebook/check-pop.ts";
import { findBreaches } from "../../formats/phonebook/client-rules.ts";
import type { BookEncoding } from "../../formats/phonebook/encoding-names.ts";
import { entryFromFields, MAX_LENGTH } from "../../formats/phonebook/entry.ts";
import { decodeFlags } from "../../formats/phonebook/flags.ts";
import { MAX_POPS, MAX_REGIONS } from "../../formats/phonebook/pop.ts";
import { tooMany } from "../../formats/pop-list/list-builder.ts";
import { type ProblemList, quote } from "../../formats/problem.ts";
import { type Line, readLines, refusal, type TextFile } from "../../formats/table/text-file.ts";
import type { Warning } from "../../formats/warnings.ts";
import { Review } from "../../phonebooks/draft/review.ts";
import type { Content } from "../mirror/content.ts";
import type { Incoming } from "../mirror/pairing.ts";

/** Lines that break these rules are stored as they are. */
const HARMLESS_RULES = ["sign-on-off", "undialable"];

function readRegions(file: TextFile, encoding: BookEncoding, review: Review): string[] {
  const names: string[] = [];
  for (const { number: line, text } of readLines(file).drop(1)) {
    for (const name of text.split(",").map((whole) => whole.slice(0, MAX_LENGTH.region))) {
      checkRegionName(name, encoding, review.at({ line }, "In the region file, "));
      if (names.push(name) > MAX_REGIONS) throw tooMany(MAX_REGIONS, "regions");
    }
  }
  return names;
}

/** The line as a client would hold it, or nothing for one that a client drops or cannot dial. */
function readRow(
  { number: line, text }: Line,
  regions: string[] | undefined,
  reasons: ProblemList,
): Incoming | undefined {
  const fields = text.split(",", 13);
  const breaches = findBreaches(fields, regions?.length ?? Number.POSITIVE_INFINITY).filter(
    ({ rule }) => !HARMLESS_RULES.includes(rule),
  );
  const { regionNumber, flags, ...entry } = entryFromFields(fields);
  if (!entry.country)
    breaches.push({ rule: "no-country", loss: "entry", field: "country", cause: "There is no country" });
  if (!/\d/.test(entry.accessNumber))
    breaches.push({ rule: "no-number", loss: "entry", field: "accessNumber", cause: "There is no number to dial" });
  const fatal = breaches.find(({ loss }) => loss !== "none");
  if (fatal) {
    reasons.add({
      line,
      field: fatal.field,
      message: `${fatal.cause}, so this line is left out: ${JSON.stringify(text.slice(0, 200))}`,
    });
    return undefined;
  }
  for (const { field, cause } of breaches) reasons.add({ line, field, message: `${cause}.` });
  if (regionNumber > 0 && !regions)
    throw refusal("This POP has a region number, so the .pbr file is needed too.", line);
  return {
    ...entry,
    ...decodeFlags(flags),
    region: regions?.[regionNumber - 1] ?? "",
    areaCode: /\D/.test(entry.areaCode) ? "" : entry.areaCode,
    dialupEntry: entry.dialupEntry.slice(0, MAX_LENGTH.dialupEntry),
  };
}

/** Adds to `reasons` whatever had to change. Throws for text that the book's encoding cannot publish. */
export function readOldList(
  pbk: TextFile,
  pbr: TextFile | undefined,
  encoding: BookEncoding,
  reasons: ProblemList,
): Content & { warnings: Warning[] } {
  const review = new Review();
  const regions = pbr && readRegions(pbr, encoding, review);
  const rows: Incoming[] = [];
  const lineOfIndex = new Map<number, number>();
  for (const line of readLines(pbk)) {
    if (line.number > 2 * MAX_POPS || rows.length > MAX_POPS) throw tooMany(MAX_POPS, "POPs");
    const row = line.text.trim() ? readRow(line, regions, reasons) : undefined;
    if (!row) continue;
    const earlier = lineOfIndex.get(row.index);
    if (earlier || !row.index) {
      const cause = earlier ? `Index ${row.index} is also on line ${earlier}` : `${quote(row.name)} has no index`;
      reasons.add({ line: line.number, field: "index", message: `${cause}, so this POP gets a new one.` });
      row.index = 0;
    } else lineOfIndex.set(row.index, line.number);
    checkPop({ ...row, index: row.index || undefined }, encoding, review.at({ line: line.number }));
    rows.push(row);
  }
  if (rows.length === 0) throw refusal("No line of the phonebook file is a POP that clients can use.");
  return { pops: rows, regions: [...new Set(regions)].filter(Boolean), warnings: review.conclude() };
}
