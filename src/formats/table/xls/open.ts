import { Buffer } from "node:buffer";
import { startsWith } from "../../bytes.ts";
import { damaged, passwordProtected } from "../limits.ts";
import type { Sheet } from "../table.ts";
import { refusal } from "../text-file.ts";
import { type Book, readBook } from "./book.ts";
import { COMPOUND_SIGNATURE, openCompoundFile } from "./compound-file.ts";
import { readSheet } from "./read-sheet.ts";
import { BiffRecord, BOF, recordsOf } from "./records.ts";
import { readSheetName } from "./sheetjs.ts";

const VISIBILITY_BITS = 3;
/** Other kinds of sheet hold charts and macros. */
const WORKSHEET = 0;

function findStream(data: Uint8Array): Uint8Array {
  if (!startsWith(data, COMPOUND_SIGNATURE)) return data;
  try {
    const streams = openCompoundFile(data);
    if (streams.has("encryptedpackage")) throw passwordProtected();
    const read = streams.get("workbook") ?? streams.get("book");
    if (read) return read();
  } catch (error) {
    throw error instanceof RangeError ? damaged("the directory of this .xls file points outside it") : error;
  }
  throw refusal("This is an Office document, but no .xls workbook. Copy its list to a spreadsheet.");
}

function listSheets(book: Book): Sheet[] {
  const toSheet = (name: string, isHidden: boolean, bof: BiffRecord): Sheet => ({
    name,
    isHidden,
    rows: (onMerged) => readSheet(book, bof, onMerged),
  });
  if (book.version < 5 || book.sheets.length === 0) return [toSheet("Sheet1", false, book.bof)];
  const sheets = book.sheets
    .filter((entry) => entry.u16(4) >> 8 === WORKSHEET)
    .map((entry) => ({ entry, bof: new BiffRecord(book.bof.stream, entry.u16(0) + entry.u16(2) * 0x10000) }));
  // Sheets that overlap would let a small file ask for any amount of work.
  let end = book.end;
  for (const { bof } of sheets.toSorted((a, b) => a.bof.start - b.bof.start)) {
    if (bof.start < end || !BOF.has(bof.type)) throw damaged("a sheet is missing");
    for (const record of recordsOf(bof)) end = record.end;
  }
  return sheets.map(({ entry, bof }) =>
    toSheet(readSheetName(book, entry), (entry.u16(4) & VISIBILITY_BITS) !== 0, bof),
  );
}

export function openXls(
  data: Uint8Array,
  encoding: string | undefined,
  fallbackEncoding: string,
): { sheets: Sheet[]; guessedEncoding: string | undefined } {
  const stream = findStream(data);
  const book = readBook(Buffer.from(stream.buffer, stream.byteOffset, stream.length), encoding, fallbackEncoding);
  return { sheets: listSheets(book), guessedEncoding: book.isEncodingGuessed ? book.encoding : undefined };
}
