import { FIELD_ORDER } from "../phonebook/entry.ts";
import { decodeFlags } from "../phonebook/flags.ts";
import { isRemovalLine } from "../phonebook/package-layout.ts";
import { quote } from "../problem.ts";
import { ownCopy } from "../table/own-copy.ts";
import type { Line } from "../table/text-file.ts";
import type { ListBuilder } from "./list-builder.ts";
import type { PopRow } from "./types.ts";
import { plainSpaces } from "./values/cell-text.ts";
import type { RowFindings } from "./values/row-findings.ts";

const FIELD_COUNT = FIELD_ORDER.length;

export function looksLikePhonebookLine(text: string): boolean {
  return /^\s*(?:\d+\s*)?,\s*\d+\s*,\s*(?:\d+\s*)?,/.test(text);
}

function toRow(line: number, fields: string[], list: ListBuilder, findings: RowFindings): PopRow {
  const [index, country, region, name = "", areaCode = "", accessNumber = "", min, max, reserved, flags, entry] =
    fields;
  const number = (field: string, text = ""): number => {
    if (/^\d{0,10}$/.test(text.trim()) && Number(text) < 2 ** 32) return Number(text);
    findings.error(field, `${quote(text)} is not a number that clients can read. Use digits, up to ${2 ** 32 - 1}.`);
    return 0;
  };
  return {
    line,
    index: number("index", index) || undefined,
    country: number("country", country) || undefined,
    region: list.regionByNumber(number("region", region), findings),
    name: ownCopy(name),
    areaCode: areaCode.replace(/[\s-]/g, ""),
    accessNumber: ownCopy(plainSpaces(accessNumber)),
    minSpeed: number("minSpeed", min),
    maxSpeed: number("maxSpeed", max),
    reserved: number("reserved", reserved),
    dialupEntry: ownCopy(entry ?? ""),
    ...decodeFlags(number("flags", flags)),
  };
}

/** Reads a phonebook file, or Phone Book Administrator's input: the same fields with spaces, and removals. */
export function readPhonebookLines(lines: Iterable<Line>, list: ListBuilder): "pbk" | "pba" {
  let kind: "pbk" | "pba" = "pbk";
  for (const { number: line, text, isEnded } of lines) {
    if (/^[\s,]*$/.test(text)) continue;
    let fields = text.trim().split(",");
    if (/^\d*(?:\s+,|,\s)/.test(text.trimStart())) {
      fields = fields.map((field) => field.trim());
      kind = "pba";
    }
    while (fields.length > FIELD_COUNT && fields.at(-1) === "") fields.pop();
    if (fields.length !== FIELD_COUNT) {
      const cut = isEnded ? "Add the missing commas." : "The file seems to be cut short: copy it again.";
      const remedy = fields.length > FIELD_COUNT ? "If a name holds a comma, remove it." : cut;
      list.reject(
        line,
        `The line has ${fields.length} fields, not ${FIELD_COUNT}. ${remedy}`,
        isEnded ? fields : undefined,
      );
      continue;
    }
    const findings = list.startRow(line);
    const origin = { cells: () => fields };
    if (fields[1] === "0" && isRemovalLine(fields.join(","))) {
      list.add([{ line, index: Number(fields[0]), remove: true }], findings, origin);
      kind = "pba";
    } else {
      list.add([toRow(line, fields, list, findings)], findings, origin);
      if (!isEnded) list.facts.openEnd = "dialupEntry";
    }
  }
  return kind;
}
