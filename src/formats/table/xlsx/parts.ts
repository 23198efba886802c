// Written here because read-excel-file unzips and keeps every sheet whole, with no limit, and does not apply the number
// formats that show a leading zero.

import type { Font } from "../cell-runs.ts";
import { plainText } from "../cell-runs.ts";
import { damaged, MAX_SHEETS, MAX_STYLES, SharedStrings, tooMuch } from "../limits.ts";
import { builtInFormat, formattedNumbers, wordsInFormat } from "../number-cell.ts";
import { colourOf, paletteColour } from "../paint.ts";
import { noteComment } from "../sheet-row.ts";
import { MAX_CELL_LENGTH, type Row } from "../table.ts";
import { refusal } from "../text-file.ts";
import { type Attributes, decodeEntities, isTrue, parseXml } from "../xml.ts";
import { memberText, type ZipMember } from "../zip.ts";
import { describeFont, TextRuns } from "./text-runs.ts";

const MAX_PARTS = 1000;

interface SheetPart {
  name: string;
  isHidden: boolean;
  part: ZipMember;
  comments: ZipMember | undefined;
  drawing: ZipMember | undefined;
}

interface Style extends Font {
  /** For numbers. */
  format: string;
  /** What the format writes beside every value. */
  words: string | undefined;
}

export interface Parts {
  sheets: SheetPart[];
  strings: SharedStrings;
  styles: Style[];
  /** Set by programs that write formulas and leave the calculating to whoever opens the file. */
  asksToCalculate: boolean;
  readNumber: ReturnType<typeof formattedNumbers>;
}

type Members = Map<string, ZipMember>;

/** What a part points to: the kind of each relation, and the path of its target. */
function readRelations(parts: Members, path: string): { id?: string; kind?: string; path: string }[] {
  const folder = path.slice(0, path.lastIndexOf("/") + 1);
  const relations: ReturnType<typeof readRelations> = [];
  parseXml(memberText(parts.get(`${folder}_rels/${path.slice(folder.length)}.rels`)), {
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

function readStrings(part: ZipMember | undefined): SharedStrings {
  const strings = new SharedStrings();
  const runs = new TextRuns();
  parseXml(memberText(part), {
    open: (name, attributes) => runs.open(name, attributes),
    text: (text) => runs.text(text),
    close: (name) => (name === "si" ? strings.add(runs.take()) : runs.close(name)),
  });
  return strings;
}

/** The first two of a theme's colours are its white and its black. */
function readColour({ rgb, theme, tint, indexed }: Attributes): string | undefined {
  if (theme === undefined) return indexed ? paletteColour(Number(indexed)) : colourOf(rgb);
  const shade = Math.round(100 * Number(tint ?? 0));
  return Number(theme) < 2 && !shade ? undefined : `theme ${Number(theme)}${shade ? `/${shade}` : ""}`;
}

/** By the number of the row. */
export function readComments(part: ZipMember | undefined): Map<number, Pick<Row, "comments">> {
  const comments = new Map<number, Row>();
  const runs = new TextRuns();
  let line = 0;
  parseXml(memberText(part), {
    open(name, attributes): void {
      if (name === "comment") line = Number(attributes().ref?.replace(/\D/g, ""));
      else runs.open(name, attributes);
    },
    text: (text) => runs.text(text),
    close(name): void {
      runs.close(name);
      if (name !== "comment") return;
      const row = comments.get(line) ?? { line, cells: [] };
      noteComment(row, plainText(runs.take()));
      if (comments.set(line, row).size > MAX_STYLES) throw tooMuch("comments");
    },
  });
  return comments;
}

/** What the text boxes that float above a sheet say. */
export function readTextBoxes(drawing: ZipMember | undefined): string[] {
  const boxes: string[] = [];
  let [box, isInText] = ["", false];
  parseXml(memberText(drawing), {
    open(name): void {
      isInText = name === "t";
    },
    text(text): void {
      if (isInText && box.length < MAX_CELL_LENGTH) box += text;
    },
    close(name): void {
      isInText = false;
      if (name === "p") box += " ";
      if (name !== "txBody") return;
      if (box.trim() && boxes.push(box.trim().slice(0, MAX_CELL_LENGTH)) > MAX_PARTS) throw tooMuch("text boxes");
      box = "";
    },
  });
  return boxes;
}

function readStyles(part: ZipMember | undefined): Style[] {
  const custom = new Map<number, string>();
  const fonts: Font[] = [];
  const fills: (string | undefined)[] = [];
  const styles: Style[] = [];
  let section = "";
  parseXml(memberText(part), {
    open(name, attributes): void {
      if (name === "numFmts" || name === "fonts" || name === "fills" || name === "cellXfs") section = name;
      else if (name === "numFmt" && section === "numFmts") {
        custom.set(Number(attributes().numFmtId), decodeEntities(attributes().formatCode ?? ""));
      } else if (name === "font" && section === "fonts") fonts.push({});
      else if (name === "color" && section === "fonts")
        Object.assign(fonts.at(-1) ?? {}, { colour: readColour(attributes()) });
      else if (name === "fill" && section === "fills") fills.push(undefined);
      else if (name === "fgColor" && section === "fills") fills[fills.length - 1] = readColour(attributes());
      else if (section === "fonts") describeFont(fonts.at(-1) ?? {}, name, attributes);
      else if (name === "xf" && section === "cellXfs") {
        const { numFmtId = 0, fontId = 0, fillId = 0 } = attributes();
        const format = custom.get(Number(numFmtId)) ?? builtInFormat(Number(numFmtId));
        styles.push({ format, words: wordsInFormat(format), ...fonts[Number(fontId)], fill: fills[Number(fillId)] });
      }
      if (custom.size > MAX_PARTS || Math.max(styles.length, fonts.length, fills.length) > MAX_STYLES)
        throw tooMuch("styles");
    },
    close(name): void {
      if (name === section) section = "";
    },
  });
  return styles;
}

export function readParts(parts: Members): Parts {
  const path = readRelations(parts, "").find(({ kind }) => kind === "officeDocument")?.path ?? "xl/workbook.xml";
  const listed: Attributes[] = [];
  let [countsFrom1904, asksToCalculate] = [false, false];
  parseXml(memberText(path.endsWith(".xml") ? parts.get(path) : undefined), {
    open(name, attributes): void {
      if (name === "workbookPr") countsFrom1904 ||= isTrue(attributes().date1904);
      if (name === "calcPr") asksToCalculate = isTrue(attributes().fullCalcOnLoad);
      if (name === "sheet" && listed.push(attributes()) > MAX_SHEETS) throw tooMuch("sheets");
    },
  });
  if (listed.length === 0) {
    throw refusal("This zip file is not an .xlsx workbook. Save a spreadsheet as .xlsx or CSV, or unzip an archive.");
  }

  const relations = readRelations(parts, path);
  const claimed = new Set<ZipMember>();
  const sheets = new Map<ZipMember, SheetPart>();
  for (const sheet of listed) {
    const id = Object.entries(sheet).find(([key]) => key.endsWith(":id"))?.[1];
    const relation = relations.find((relation) => relation.id === id);
    if (relation && relation.kind !== "worksheet") continue;
    const part = parts.get(relation?.path ?? "");
    const isHidden = /hidden/i.test(sheet.state ?? "");
    // Excel lists the macro modules of an old workbook as sheets without a part.
    if (!part && (!id || (isHidden && !relation))) continue;
    if (!part) throw damaged("a sheet is missing");
    const own = readRelations(parts, relation?.path ?? "");
    // A part serves one sheet, so that a small file cannot have a large one read for each of many.
    const claim = (wanted: string): ZipMember | undefined => {
      const member = parts.get(own.find(({ kind }) => kind === wanted)?.path ?? "");
      return member && !claimed.has(member) && claimed.add(member) ? member : undefined;
    };
    sheets.set(part, {
      name: decodeEntities(sheet.name ?? ""),
      isHidden,
      part,
      comments: claim("comments"),
      drawing: claim("drawing"),
    });
  }
  const related = (wanted: string): ZipMember | undefined =>
    parts.get(relations.find(({ kind }) => kind === wanted)?.path ?? "");
  return {
    sheets: [...sheets.values()],
    strings: readStrings(related("sharedStrings")),
    styles: readStyles(related("styles")),
    asksToCalculate,
    readNumber: formattedNumbers(countsFrom1904),
  };
}
