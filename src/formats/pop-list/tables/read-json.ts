import { quote } from "../../problem.ts";
import { readChunks, refusal, type TextFile } from "../../table/text-file.ts";
import type { ListBuilder } from "../list-builder.ts";
import { type Column, chooseColumns } from "../roles/choose-columns.ts";
import { findPositions, parseChoices } from "../roles/column-choices.ts";
import { COMMENTED_OUT, isCommentedOut } from "../roles/other-rows.ts";
import { markExact, toCell } from "../values/cell-text.ts";
import { RowReader } from "../values/row-reader.ts";
import { type JsonItem, splitJson } from "./split-json.ts";

const LIST_KEYS = ["pops", "items"];
const EXPECTED = 'Use {"regions": [...], "pops": [...]} as an export writes it, or a list of POPs.';

/** Looked for at the file's start, before the POPs are read, so that each row gets it as a table's rows have it. */
const STAMP = /"exportedFrom"\s*:\s*"([^"\\]+)"/;

const TEXT_FIELDS = ["name", "region", "dialupEntry", "contactId"];

function readerFor(keys: string[], line: number, list: ListBuilder): { columns: Column[]; reader: RowReader } {
  const header = { titles: keys, rows: [], line, score: 0, hasNumber: false, samples: [] };
  // An object may leave out a key that others have.
  const choices = parseChoices(list.options.column).filter(({ header }) => !header || findPositions(header, keys, 0));
  const columns = chooseColumns(header, choices, list.at(line));
  return { columns, reader: new RowReader(columns, list) };
}

/** Reads objects as rows of a table, so that the same names and spellings work. An export's text is kept as it is. */
function popReader(list: ListBuilder): (item: JsonItem) => void {
  let known: { keys: string; columns: Column[]; reader: RowReader } | undefined;
  return ({ value: { revision: _, source: _source, overrides: _overrides, notLive: _notLive, ...pop }, line }) => {
    const keys = Object.keys(pop);
    if (known?.keys !== keys.join("\0")) known = { keys: keys.join("\0"), ...readerFor(keys, line, list) };
    const { columns, reader } = known;
    const findings = list.startRow(line);
    const cells: string[] = [];
    for (const { field, position: last, before = [] } of columns) {
      for (const position of [...before, last]) {
        const value = pop[keys[position] ?? ""] ?? "";
        const text = typeof value === "object" ? "" : String(value);
        if (typeof value === "object") findings.error(field, "This is a list or an object. Give one value.");
        if (field === "accessNumber" && text && reader.isExport && pop.index) cells[position] = markExact(text);
        else if (!TEXT_FIELDS.includes(field)) cells[position] = text;
        // Apostrophes and a leading = mean something in a table's cell, but nothing in JSON.
        else if (reader.isExport) cells[position] = toCell(text, false);
        else cells[position] = /^\s*['=]/.test(text) ? toCell(text.trim(), false) : text;
      }
    }
    const row = { cells: Array.from(cells, (cell = "") => cell) };
    if (!reader.isExport && isCommentedOut(row, columns)) {
      list.warning("row-left-out", { line, message: COMMENTED_OUT });
      list.facts.hasOtherRows = true;
    } else reader.read(row.cells, findings);
  };
}

export function readJson(text: TextFile, list: ListBuilder): void {
  const readPop = popReader(list);
  const [head = ""] = readChunks(text);
  const stamp = STAMP.exec(head)?.[1];
  const items = splitJson(readChunks(text));
  let count = 0;
  let next = items.next();
  for (; !next.done; next = items.next()) {
    if (next.value.key !== "" && !LIST_KEYS.includes(next.value.key)) continue;
    if (stamp) next.value.value.exportedFrom = stamp;
    readPop(next.value);
    count++;
  }

  const document = (Array.isArray(next.value) ? { pops: next.value } : next.value) as Record<string, unknown>;
  const { pops, items: page, regions, next: cursor, ...others } = document;
  const places = pops ?? page;
  if (!Array.isArray(places)) throw refusal(`The JSON holds no list of POPs. ${EXPECTED}`);
  if (places.length !== count)
    throw refusal(`The JSON holds more than one list, or items that are not POPs. ${EXPECTED}`);
  if (cursor) throw refusal("The JSON is one page of a longer list. Import an export, which holds every POP.");
  if (stamp) delete others.exportedFrom;
  for (const key of Object.keys(others)) list.warning("not-read", { message: `The key ${quote(key)} is not read.` });
  if (regions === undefined || regions === null) return;
  if (!Array.isArray(regions) || regions.some((name) => typeof name !== "string")) {
    throw refusal(`"regions" is not a list of names. ${EXPECTED}`);
  }
  list.setRegions(regions.map((name) => ({ name })));
}
