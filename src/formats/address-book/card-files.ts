// One file for each contact, since Outlook is reported to read only the first card of a file.

import anyAscii from "any-ascii";
import { Zip, ZipPassThrough } from "fflate";
import { concat } from "../bytes.ts";
import { FormatError, LimitError } from "../problem.ts";
import { openZip, readMember, type ZipMember } from "../table/zip.ts";
import { MAX_FILE_BYTES } from "../vcard/limits.ts";
import type { VcardFile } from "../vcard/read.ts";

/** A zip without the Zip64 extension counts its files in 16 bits. */
export const MAX_ZIPPED_FILES = 0xfffe;
const MAX_STEM_LENGTH = 60;
const WINDOWS_DEVICE = /^(?:con|prn|aux|nul|(?:com|lpt)\d)$/i;
/** Not the `._` files in which macOS keeps attributes. */
const CARD_FILE = /(?:^|\/)[^./][^/]*\.(?:vcf|vcard)$/;

/** A contact's name in letters that any file system and any header takes. */
export function fileStem(contactName: string): string {
  const words = anyAscii(contactName.slice(0, MAX_STEM_LENGTH)).slice(0, MAX_STEM_LENGTH).match(/\w+/g) ?? ["contact"];
  const stem = words.join("-");
  return WINDOWS_DEVICE.test(stem) ? `${stem}-contact` : stem;
}

/** The files' names differ even where case does not count. */
export async function* zipCards(cards: AsyncIterable<{ name: string; text: string }>): AsyncGenerator<Uint8Array> {
  const ready: Uint8Array[] = [];
  const zip = new Zip((error, chunk) => {
    if (error) throw error;
    ready.push(chunk);
  });
  const counts = new Map<string, number>();
  // A fixed date makes the same contacts the same file.
  const mtime = new Date(2000, 0, 1);
  for await (const { name, text } of cards) {
    const stem = fileStem(name);
    const count = (counts.get(stem.toLowerCase()) ?? 0) + 1;
    counts.set(stem.toLowerCase(), count);
    // No stem has a dot, so a numbered name is never another contact's. Stored, since fflate would keep every deflater.
    const file = Object.assign(new ZipPassThrough(count > 1 ? `${stem}.${count}.vcf` : `${stem}.vcf`), { mtime });
    zip.add(file);
    file.push(new TextEncoder().encode(text), true);
    yield* ready.splice(0);
  }
  zip.end();
  yield* ready;
}

export function unzipCards({ name, data }: VcardFile, maxBytes: number): VcardFile[] {
  const refusal = (message: string): FormatError =>
    new FormatError(message, [{ ...(name && { file: name }), message }]);
  let files: VcardFile[];
  try {
    const members = [...openZip(data)].filter(([path]) => CARD_FILE.test(path));
    if (members.reduce((total, [, { size }]) => total + size, 0) > maxBytes)
      throw new LimitError(`That unzips to more than ${MAX_FILE_BYTES / 2 ** 20} MiB of vCards. Split it.`);
    files = members.map(([path, member]) => ({
      name: path,
      data: member.isStored ? checked(member) : concat([...readMember(member)]),
    }));
  } catch (error) {
    // The table reader's own words are about workbooks.
    throw error instanceof FormatError && !(error instanceof LimitError)
      ? refusal("The zip is damaged, cut short or has a password.")
      : error;
  }
  if (files.length === 0) throw refusal("The zip holds no .vcf file. If it is a workbook, save it as CSV.");
  return files;
}

/** A stored member needs no copy. */
function checked(member: ZipMember): Uint8Array {
  Array.from(readMember(member));
  return member.packed.subarray(0, member.size);
}
