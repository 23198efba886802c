// One file for each contact, since Outlook is reported to read only the first card of a file.

import anyAscii from "any-ascii";
import { concat } from "../bytes.ts";
import { FormatError, LimitError } from "../problem.ts";
import { openZip, readMember, type ZipMember } from "../table/zip.ts";
import { MAX_FILE_BYTES } from "../vcard/limits.ts";
import type { VcardFile } from "../vcard/read.ts";
import { writeStoredZip } from "./stored-zip.ts";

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
export function zipCards(cards: AsyncIterable<{ name: string; text: string }>): AsyncGenerator<Uint8Array> {
  async function* files(): AsyncGenerator<{ name: string; data: Uint8Array }> {
    const counts = new Map<string, number>();
    for await (const { name, text } of cards) {
      const stem = fileStem(name);
      const count = (counts.get(stem.toLowerCase()) ?? 0) + 1;
      counts.set(stem.toLowerCase(), count);
      // No stem has a dot, so a numbered name is never another contact's.
      yield { name: count > 1 ? `${stem}.${count}.vcf` : `${stem}.vcf`, data: new TextEncoder().encode(text) };
    }
  }
  return writeStoredZip(files());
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
