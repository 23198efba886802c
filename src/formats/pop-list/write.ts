import { countryName } from "../countries.ts";
import type { Pop } from "../phonebook/pop.ts";
import type { TableSource } from "../table/table.ts";
import { writeCsv } from "../table/write-csv.ts";
import { writeXlsx } from "../table/write-xlsx.ts";
import { COLUMN_NAMES, DRAFT_FIELDS, POP_COLUMNS } from "./roles/columns.ts";
import type { PopSource } from "./types.ts";
import { guardSemicolons, markExact, toCell } from "./values/cell-text.ts";
import { PLAIN_NUMBER } from "./values/telephone.ts";

const FIELDS = Object.keys(POP_COLUMNS) as (keyof Pop)[];
const WIDE_FIELDS: (keyof Pop)[] = ["country", "region", "name", "accessNumber", "dialupEntry"];

function cellOf(pop: Pop, field: keyof Pop, guardFormulas: boolean): string {
  const value = pop[field];
  if (field === "country") return countryName(pop.country);
  if (field === "accessNumber") return PLAIN_NUMBER.test(pop[field]) ? pop[field] : markExact(pop[field]);
  if (typeof value === "string") return toCell(value, guardFormulas);
  if (typeof value === "boolean") return value ? "yes" : "no";
  const isUnused = value === null || (value === 0 && (field === "reserved" || field === "customFlags"));
  return isUnused ? "" : String(value);
}

/** Importing the defaults of the draft's own fields from a release would wipe them. */
function fieldsOf({ isRelease }: PopSource): (keyof Pop)[] {
  return isRelease ? FIELDS.filter((field) => !DRAFT_FIELDS.includes(field)) : FIELDS;
}

function toTable(source: PopSource, guardFormulas: boolean): TableSource {
  const fields = fieldsOf(source);
  const stamp = source.stamp ? [toCell(source.stamp, guardFormulas)] : [];
  const toRow = (pop: Pop): string[] => {
    const cells = fields.map((field) => cellOf(pop, field, guardFormulas)).concat(stamp);
    return guardFormulas ? cells.map(guardSemicolons) : cells;
  };
  async function* pages(): AsyncGenerator<string[][]> {
    for await (const page of source.pops) yield page.map(toRow);
  }
  const header = [...fields.map((field) => POP_COLUMNS[field][0]), ...COLUMN_NAMES.stamp.slice(0, stamp.length)];
  return { header, pages: pages() };
}

/** One POP a line, so that two exports compare well. */
async function* writeJson(source: PopSource): AsyncGenerator<Uint8Array> {
  const { regions, pops } = source;
  const fields = fieldsOf(source);
  const encoder = new TextEncoder();
  const stamp = source.stamp ? `"exportedFrom":${JSON.stringify(source.stamp)},` : "";
  yield encoder.encode(`{${stamp}"regions":${JSON.stringify(regions)},"pops":[`);
  let count = 0;
  for await (const page of pops) {
    yield encoder.encode(page.map((pop) => `${count++ ? "," : ""}\n${JSON.stringify(pop, fields)}`).join(""));
  }
  yield encoder.encode("\n]}\n");
}

function writeChunks(format: "csv" | "xlsx" | "json", source: PopSource): AsyncGenerator<Uint8Array> {
  if (format === "json") return writeJson(source);
  if (format === "csv") return writeCsv(toTable(source, true));
  const widths = fieldsOf(source).map((field) => (WIDE_FIELDS.includes(field) ? 22 : 12));
  return writeXlsx(toTable(source, false), "POPs", source.stamp ? [...widths, 22] : widths);
}

/** Asks for a page of POPs only when the reader of the stream is ready for it. */
export function writePopList(format: "csv" | "xlsx" | "json", source: PopSource): ReadableStream<Uint8Array> {
  const chunks = writeChunks(format, source);
  return new ReadableStream({
    async pull(controller): Promise<void> {
      let next = await chunks.next();
      while (next.value?.length === 0) next = await chunks.next();
      if (next.done) controller.close();
      else controller.enqueue(next.value);
    },
    async cancel(): Promise<void> {
      await chunks.return(undefined);
    },
  });
}
