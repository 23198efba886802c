import type { ExportFormat, Source } from "../../api/drafts.ts";
import { saveFile } from "../state/save-file.ts";
import { api } from "../state/session.ts";
import type { MenuItem } from "../ui/menu.tsx";

const FORMATS: [ExportFormat, string][] = [
  ["xlsx", "Excel workbook (.xlsx)"],
  ["csv", "CSV (.csv)"],
  ["json", "JSON (.json)"],
  ["pbk", "Phonebook file (.pbk)"],
  ["pbr", "Region file (.pbr)"],
];

export function exportItems(name: string, version: Source): MenuItem[] {
  return FORMATS.map(([format, text]) => [
    text,
    () => saveFile(api("GET /phonebooks/{name}/export", { name, query: { format, version, stamp: true } })),
  ]);
}
