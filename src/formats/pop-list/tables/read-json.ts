import { quote } from "../../problem.ts";
import { textOfRow } from "../../table/table.ts";
import { readChunks, refusal, type TextFile } from "../../table/text-file.ts";
import type { Saying } from "../leftovers/leftovers.ts";
import type { ListBuilder } from "../list-builder.ts";
import { namedColumns, sayingKey } from "../options.ts";
import { chooseColumns, requireNumberColumn, withColumnsOf } from "../roles/choose-columns.ts";
import { findPositions } from "../roles/column-choices.ts";
import { findField } from "../roles/column-titles.ts";
import { Headings } from "../roles/headings.ts";
import { findRenumbering } from "../roles/number-columns.ts";
import { COMMENTED_OUT, isCommentedOut } from "../roles/other-rows.ts";
import { PopRows } from "../roles/pop-rows.ts";
import { markExact, toCell } from "../values/cell-text.ts";
import { namesSupport } from "../words/vocabulary.ts";
import { type Header, looksLikeNumber } from "./header.ts";
import { splitJson } from "./split-json.ts";

const LIST_KEYS = ["", "pops", "items"];
const EXPECTED = 'Use {"regions": [...], "pops": [...]} as an export writes it, or a list of POPs.';

/** Looked for at the file's start, before the POPs are read, so that each row gets it as a table's rows have it. */
const STAMP = /"exportedFrom"\s*:\s*"([^"\\]+)"/;

const TEXT_FIELDS = ["name", "region", "dialupEntry", "contactId"];
const MORE_PAGES = /^(?:next|next_?(?:page|cursor|url|page_?token)|has_?more|has_?next(?:_?page)?)$/i;
const MAX_KINDS_OF_OBJECT = 500;

type Fields = Record<string, unknown>;

const isObject = (value: unknown): value is Fields =>
  typeof value === "object" && value !== null && !Array.isArray(value);

function headerOf(pop: Fields, line: number): Header {
  const cells = Object.values(pop).map((value) => (typeof value === "object" ? "" : String(value)));
  return { titles: Object.keys(pop), rows: [], line, score: 1, hasNumber: false, samples: [{ line, cells }] };
}

/** An object inside one lends it its values, and a list of objects inside it makes it a group, as a state is of its POPs. */
function flatten(item: Fields, depth = 0): Fields[] {
  if (depth > 3 || Object.values(item).every((value) => typeof value !== "object" || value === null)) return [item];
  const own: Fields = {};
  let members: Fields[] | undefined;
  for (const [key, value] of Object.entries(item)) {
    const isOpen = !findField(key) || findField(key)?.field === "name";
    if (isObject(value) && isOpen && Object.keys(value).length > 0)
      for (const [inner, text] of Object.entries(value))
        own[inner in item || inner in own || namesSupport(key) ? `${key} ${inner}` : inner] = text;
    else if (
      !members &&
      Array.isArray(value) &&
      value.length > 0 &&
      value.every(isObject) &&
      !namesSupport(key) &&
      !Object.keys(item).some(namesNumber)
    )
      members = value;
    else own[key] = value;
  }
  return members?.flatMap((member) => flatten({ ...own, ...member }, depth + 1)) ?? [own];
}

const namesNumber = (key: string): boolean => findField(key)?.field === "accessNumber";

/** Reads the objects of one list as rows of a table, so that the same names and spellings work. An export's text is kept as it is. */
class ObjectReader {
  readonly #list: ListBuilder;
  readonly #headings: Headings;
  readonly #byKeys = new Map<string, PopRows>();

  constructor(key: string, list: ListBuilder) {
    this.#list = list;
    this.#headings = new Headings(list.options, list.leftovers);
    if (LIST_KEYS.includes(key)) return;
    const saying: Saying = { text: key, where: "sheet", file: list.place };
    list.leftovers.say(saying);
    this.#headings.see(saying);
  }

  read(pop: Fields, line: number): void {
    const list = this.#list;
    const rows = this.#rowsFor(pop, line);
    const findings = list.startRow(line);
    const cells = Object.values(pop).map((value = "", at): string => {
      const field = rows.columnAt(at)?.field;
      if (value === null) return "";
      if (!field)
        return typeof value === "object" ? JSON.stringify(value).replace(/^\W*$|[[\]{}"]/g, "") : String(value);
      if (field === "accessType" && Array.isArray(value) && value.every((kind) => typeof kind === "string"))
        return value.join(", ");
      if (typeof value === "object") findings.error(field, "This is a list or an object. Give one value.");
      const text = typeof value === "object" ? "" : String(value);
      if (field === "accessNumber" && text && rows.isExport && pop.index) return markExact(text);
      if (!TEXT_FIELDS.includes(field)) return text;
      // Apostrophes and a leading = mean something in a table's cell, but nothing in JSON.
      if (rows.isExport) return toCell(text, false);
      return /^\s*['=]/.test(text) ? toCell(text.trim(), false) : text;
    });
    if (!rows.isExport && isCommentedOut({ cells }, rows.columns)) {
      list.warning("row-left-out", { line, message: COMMENTED_OUT });
      list.leaveRow({ line, cells });
      list.facts.hasOtherRows = true;
    } else rows.read({ line, cells }, findings);
  }

  #rowsFor(pop: Fields, line: number): PopRows {
    const list = this.#list;
    const keys = Object.keys(pop);
    let rows = this.#byKeys.get(keys.join("\0"));
    if (rows) return rows;
    const header = headerOf(pop, line);
    rows = new PopRows(
      header,
      chooseColumns(header, withColumnsOf(header, list.reading), list.at(line)),
      list,
      this.#headings,
    );
    if (this.#byKeys.size === MAX_KINDS_OF_OBJECT) this.#byKeys.clear();
    this.#byKeys.set(keys.join("\0"), rows);
    return rows;
  }
}

/** What the document has besides its lists of objects, each of which `splitJson` has left as zeros. */
function readEnvelope(
  value: unknown,
  path: string[],
  read: ReadonlyMap<string, ObjectReader | undefined>,
  list: ListBuilder,
): void {
  const key = path.at(-1) ?? "";
  if (isObject(value) && path.length < 8)
    for (const [inner, each] of Object.entries(value)) readEnvelope(each, [...path, inner], read, list);
  else if (Array.isArray(value) && (read.has(key) || LIST_KEYS.includes(key))) {
    if (value.some((item) => item !== 0))
      throw refusal(`The JSON holds more than one list, or items that are not POPs. ${EXPECTED}`);
  } else if (MORE_PAGES.test(key) && value)
    throw refusal("The JSON is one page of a longer list. Import an export, which holds every POP.");
  else if (value !== null)
    list.leftovers.remark(`${key}: ${JSON.stringify(value).replaceAll('"', "").slice(0, 1000)}`, list.place);
}

/** Stands for the document's titles. */
export function firstKeys(text: TextFile): string[] {
  const [first] = splitJson(readChunks(text));
  return Object.keys(first?.value ?? {});
}

export function readJson(text: TextFile, list: ListBuilder): void {
  list.facts.titles = firstKeys(text);
  const [head = ""] = readChunks(text);
  const stamp = STAMP.exec(head)?.[1];
  const named = namedColumns(list.reading).filter(({ field }) => field === "accessNumber");
  /** By the key of each list. One that is not of POPs has no reader. */
  const readers = new Map<string, ObjectReader | undefined>();
  let unread: Header | undefined;
  const items = splitJson(readChunks(text));
  let next = items.next();
  for (; !next.done; next = items.next()) {
    const { key, line, value } = next.value;
    const { revision: _, source: _source, overrides: _overrides, notLive: _notLive, ...item } = value;
    const pops = flatten(stamp ? { ...item, exportedFrom: stamp } : item);
    if (!readers.has(key)) {
      const header = headerOf(pops[0] ?? {}, line);
      const hasNumber =
        header.titles.some(namesNumber) ||
        findRenumbering(header.titles).length > 0 ||
        named.some((choice) => findPositions(choice.header, header.titles, 0));
      const isOfPops =
        LIST_KEYS.includes(key) || (hasNumber && !namesSupport(key) && !LIST_KEYS.some((known) => readers.has(known)));
      readers.set(
        key,
        isOfPops && !list.reading.skippedSheets.has(sayingKey(key)) ? new ObjectReader(key, list) : undefined,
      );
      if (!isOfPops) unread ??= header;
    }
    const reader = readers.get(key);
    if (reader) for (const pop of pops) reader.read(pop, line);
    else if (list.reading.skippedSheets.has(sayingKey(key)))
      list.leftovers.note({ kind: "sheet", name: key, text: "" });
    else list.leftovers.remark(`${key}: ${textOfRow(headerOf(item, line).samples[0] ?? { cells: [] })}`, list.place);
  }

  const { regions, exportedFrom: _, ...document } = isObject(next.value) ? next.value : ({ "": next.value } as Fields);
  if (!readers.values().some(Boolean) && !LIST_KEYS.some((key) => Array.isArray(document[key]))) {
    if (unread?.samples[0]?.cells.some(looksLikeNumber)) requireNumberColumn(unread, []);
    throw refusal(`The JSON holds no list of POPs. ${EXPECTED}`);
  }
  if (readers.has("pops") && readers.has("items"))
    throw refusal(`The JSON holds more than one list, or items that are not POPs. ${EXPECTED}`);
  readEnvelope(document, [], readers, list);
  for (const [key, value] of Object.entries(document))
    if (!readers.get(key) && !LIST_KEYS.includes(key) && key !== "next" && !(isObject(value) && !readers.has("pops")))
      list.warning("not-read", { message: `The key ${quote(key)} is not read.` });
  if (list.rowCount === 0 && !list.facts.hasOtherRows) list.warning("no-rows", { message: "The list has no POPs." });
  if (regions === undefined || regions === null || readers.get("regions")) return;
  if (!Array.isArray(regions) || regions.some((name) => typeof name !== "string")) {
    throw refusal(`"regions" is not a list of names. ${EXPECTED}`);
  }
  list.setRegions(regions.map((name) => ({ name })));
}
