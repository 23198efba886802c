import { bytesToText, startsWith } from "../bytes.ts";
import { FormatError } from "../problem.ts";
import { totalOf } from "../total.ts";
import type { Groups } from "../vcard/groups.ts";
import { MAX_CARDS, MAX_FILE_BYTES } from "../vcard/limits.ts";
import { type Card, type ReadOptions, type VcardFile, VcardReader } from "../vcard/read.ts";
import { Warnings } from "../vcard/warnings.ts";
import type { Warning } from "../warnings.ts";
import { unzipCards } from "./card-files.ts";
import { ContactTable, type DialectName, tooManyContacts } from "./read-table.ts";

/** A form in which Dialbook exports less than the whole contact. */
export type PartialForm = DialectName | "mapped";
export type BookCard = Card & { dialect?: DialectName };

const ZIP_SIGNATURE = [0x50, 0x4b];
const START_BYTES = 4096;
const UNKNOWN_COLUMNS =
  "The file has neither vCards nor the column names of Outlook's or Google's CSV in English, such as First Name and E-mail Address.";

/** Without zero bytes, so that UTF-16 reads as ASCII. */
function startsAsVcard({ data }: VcardFile): boolean {
  return /^[^\w"]*BEGIN\s*:\s*VCARD/i.test(bytesToText(data, Math.min(data.length, START_BYTES)).replaceAll("\0", ""));
}

/** Reads an upload of vCard files, zips of them and CSV files, told apart by their content, a contact at a time. */
export class AddressBookReader implements Iterable<BookCard> {
  readonly #vcards: VcardReader;
  readonly #tables: ContactTable[] = [];
  readonly #warnings = new Warnings();
  #readings = 0;

  constructor(files: readonly VcardFile[], options: ReadOptions = {}) {
    const cardFiles: VcardFile[][] = [];
    const others: VcardFile[] = [];
    let room = MAX_FILE_BYTES;
    for (const file of files) {
      if (startsWith(file.data, ZIP_SIGNATURE) && (file.data[2] ?? 0) < 8) {
        const unzipped = unzipCards(file, room);
        room -= totalOf(unzipped, ({ data }) => data.length);
        cardFiles.push(unzipped);
      } else if (startsAsVcard(file)) cardFiles.push([file]);
      else others.push(file);
    }
    let rows = 0;
    for (const file of others) {
      const table = ContactTable.open(file, options.encoding, MAX_CARDS - rows);
      rows += table?.size ?? 0;
      if (table) this.#tables.push(table);
      else if (/\.csv$/i.test(file.name ?? ""))
        throw new FormatError(UNKNOWN_COLUMNS, [{ file: file.name, message: UNKNOWN_COLUMNS }]);
      else cardFiles.push([file]);
    }
    this.#vcards = new VcardReader(cardFiles.flat(), cardFiles.length > 0 ? options : {});
    if (rows + this.#vcards.size > MAX_CARDS) throw tooManyContacts();
  }

  get groups(): Groups {
    return this.#vcards.groups;
  }

  /** Complete once every contact has been read. */
  get warnings(): Warning[] {
    return [...this.#vcards.warnings, ...this.#warnings.toArray()];
  }

  /** Cards come before rows. Throws at the end if there was neither. */
  *[Symbol.iterator](): Generator<BookCard> {
    const warnings = this.#readings++ === 0 ? this.#warnings : new Warnings();
    let found = this.#vcards.size > 0;
    if (found) yield* this.#vcards;
    for (const table of this.#tables) {
      for (const card of table.cards(warnings)) {
        found = true;
        yield card;
      }
    }
    if (found) return;
    const message = "The file holds no contact.";
    throw new FormatError(message, [{ message }, ...this.warnings]);
  }
}
