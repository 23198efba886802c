// Written here because read-excel-file unzips and keeps every sheet whole, with no limit, and does not apply the number
// formats that show a leading zero.

import { LimitError } from "../../problem.ts";
import { builtInFormat, type NumberReader, numberReader, readPlainNumber } from "../number-cell.ts";
import { refusal } from "../text-file.ts";
import { type Attributes, decodeEntities, isTrue, parseXml, TextRuns } from "../xml.ts";
import { damaged, openZip, type ZipMember } from "../zip.ts";

/** Each is far beyond a full book, and together they bound what a small file can make us hold. */
const MAX_STRINGS = 1_000_000;
const MAX_STRING_CHARACTERS = 16_000_000;
const MAX_STYLES = 2 ** 16;
const MAX_PARTS = 1000;

export interface SheetPart {
  name: string;
  isHidden: boolean;
  part: ZipMember;
}

interface Style {
  /** For numbers. */
  format: string;
  isStruck: boolean;
}

export interface Parts {
  sheets: SheetPart[];
  strings: string[];
  styles: Style[];
  readNumber(value: number, style: number): ReturnType<NumberReader>;
}

type Members = Map<string, ZipMember>;

function tooMuch(what: string): LimitError {
  return new LimitError(`The workbook holds too many ${what}. Copy the list to a new workbook, or save it as CSV.`);
}

/** What a part points to: the kind of each relation, and the path of its target. */
function readRelations(parts: Members, path: string): { id?: string; kind?: string; path: string }[] {
  const folder = path.slice(0, path.lastIndexOf("/") + 1);
  const relations: ReturnType<typeof readRelations> = [];
  parseXml(parts.get(`${folder}_rels/${path.slice(folder.length)}.rels`), {
    open(name, attributes): void {
      if (name !== "Relationship") return;
      const { Id: id, Type: type, Target: target = "" } = attributes();
      const resolved = URL.parse(decodeEntities(target), `https://package.invalid/${folder}`)?.pathname.slice(1) ?? "";
      const relation = { id, kind: type?.split("/").at(-1), path: resolved.toLowerCase() };
      if (relations.push(relation) > MAX_PARTS) throw tooMuch("parts");
    },
  });
  return relations;
}

function readStrings(part: ZipMember | undefined): string[] {
  const strings: string[] = [];
  const runs = new TextRuns();
  let characters = 0;
  parseXml(part, {
    open: (name) => runs.mark(name, true),
    text: (text) => runs.add(text),
    close(name): void {
      runs.mark(name, false);
      if (name !== "si") return;
      const text = runs.take();
      characters += text.length;
      if (strings.push(text) > MAX_STRINGS || characters > MAX_STRING_CHARACTERS) throw tooMuch("texts");
    },
  });
  return strings;
}

function readStyles(part: ZipMember | undefined): Style[] {
  const custom = new Map<number, string>();
  const struckFonts: boolean[] = [];
  const styles: Style[] = [];
  let section = "";
  parseXml(part, {
    open(name, attributes): void {
      if (name === "numFmts" || name === "fonts" || name === "cellXfs") section = name;
      else if (name === "numFmt" && section === "numFmts") {
        custom.set(Number(attributes().numFmtId), decodeEntities(attributes().formatCode ?? ""));
      } else if (name === "font" && section === "fonts") struckFonts.push(false);
      else if (name === "strike" && section === "fonts") {
        struckFonts[struckFonts.length - 1] = isTrue(attributes().val ?? "true");
      } else if (name === "xf" && section === "cellXfs") {
        const { numFmtId = 0, fontId = 0 } = attributes();
        const format = custom.get(Number(numFmtId)) ?? builtInFormat(Number(numFmtId));
        styles.push({ format, isStruck: struckFonts[Number(fontId)] ?? false });
      }
      if (custom.size > MAX_PARTS || Math.max(styles.length, struckFonts.length) > MAX_STYLES) throw tooMuch("styles");
    },
    close(name): void {
      if (name === section) section = "";
    },
  });
  return styles;
}

export function readParts(data: Uint8Array, maxBytes: number): Parts {
  const parts = openZip(data, maxBytes);
  const path = readRelations(parts, "").find(({ kind }) => kind === "officeDocument")?.path ?? "xl/workbook.xml";
  const listed: Attributes[] = [];
  let countsFrom1904 = false;
  parseXml(path.endsWith(".xml") ? parts.get(path) : undefined, {
    open(name, attributes): void {
      if (name === "workbookPr") countsFrom1904 ||= isTrue(attributes().date1904);
      if (name === "sheet" && listed.push(attributes()) > MAX_PARTS) throw tooMuch("sheets");
    },
  });
  if (listed.length === 0) {
    throw refusal("This zip file is not an .xlsx workbook. Save a spreadsheet as .xlsx or CSV, or unzip an archive.");
  }

  const relations = readRelations(parts, path);
  const sheets = new Map<ZipMember, SheetPart>();
  for (const sheet of listed) {
    const id = Object.entries(sheet).find(([key]) => key.endsWith(":id"))?.[1];
    const relation = relations.find((relation) => relation.id === id);
    if (relation && relation.kind !== "worksheet") continue;
    const part = parts.get(relation?.path ?? "");
    if (!part) throw damaged("a sheet is missing");
    const isHidden = /hidden/i.test(sheet.state ?? "");
    sheets.set(part, { name: decodeEntities(sheet.name ?? ""), isHidden, part });
  }
  const related = (wanted: string): ZipMember | undefined =>
    parts.get(relations.find(({ kind }) => kind === wanted)?.path ?? "");
  const styles = readStyles(related("styles"));
  const readers = new Map([["", readPlainNumber]]);
  return {
    sheets: [...sheets.values()],
    strings: readStrings(related("sharedStrings")),
    styles,
    readNumber(value, style): ReturnType<NumberReader> {
      const pattern = styles[style]?.format ?? "";
      const read = readers.get(pattern) ?? numberReader(pattern, countsFrom1904);
      readers.set(pattern, read);
      return read(value);
    },
  };
}
