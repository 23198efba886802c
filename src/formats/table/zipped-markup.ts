// XML and HTML spend up to a hundred bytes on a cell, so a long list passes the upload limit. Zipped, it does not, and it
// is then read as it unzips.

import { isAscii } from "node:buffer";
import { concat } from "../bytes.ts";
import { unicodeFormOf } from "./detect-encoding.ts";
import { readMember, type ZipMember } from "./zip.ts";

const SAMPLE_BYTES = 2 ** 20;
const TAG_START = 0x3c;
/** Folders, and what macOS adds to an archive. */
export const NO_FILE = /\/$|^__macosx\/|(?:^|\/)\.ds_store$/;
const MARKUP_NAME = /\.(?:xls|xml|html?|fods)$/;

/** An archive's only file, if its name allows that it is XML or HTML. */
export function soleMember(members: Map<string, ZipMember>): ZipMember | undefined {
  const [name = "", other] = members.keys().filter((name) => !NO_FILE.test(name));
  return other === undefined && MARKUP_NAME.test(name) ? members.get(name) : undefined;
}

/** Enough to tell the format and encoding: the start, and what follows the first byte beyond ASCII, in whole characters. */
export function sampleOf(member: ZipMember): Uint8Array {
  const pieces: Uint8Array[] = [];
  let [length, end] = [0, Infinity];
  for (const piece of readMember(member)) {
    if (end === Infinity && !isAscii(piece)) end = length + piece.length + SAMPLE_BYTES;
    if (end === Infinity && length > SAMPLE_BYTES) continue;
    pieces.push(piece);
    length += piece.length;
    if (length < end) continue;
    const sample = concat(pieces);
    const isWide = /16|32/.test(unicodeFormOf(sample) ?? "");
    return sample.subarray(0, isWide ? length - (length % 4) : sample.lastIndexOf(TAG_START));
  }
  return concat(pieces);
}
