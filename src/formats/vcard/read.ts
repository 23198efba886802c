import { concat } from "../bytes.ts";
import { FormatError, LimitError, quote } from "../problem.ts";
import { totalOf } from "../total.ts";
import type { Warning } from "../warnings.ts";
import type { FileContext } from "./card-reader.ts";
import { asciiCompatible, type Decoder, decoderFor } from "./charsets.ts";
import type { CardLine } from "./contact.ts";
import { type ContentLine, findContentLines } from "./content-lines.ts";
import { type CardPlace, findCards } from "./find-cards.ts";
import { Groups } from "./groups.ts";
import { Headers } from "./header.ts";
import { MAX_CARDS, MAX_FILE_BYTES, MAX_LINES_IN_CARD } from "./limits.ts";
import { type Card, type MappedCard, mapCard } from "./map-card.ts";
import { Warnings } from "./warnings.ts";

const NO_CARD = "The file holds no vCard: no line says BEGIN:VCARD.";

export interface VcardFile {
  name?: string;
  data: Uint8Array;
}

export interface ReadOptions {
  /** The character set of values that name none, such as `windows-1251`. Else UTF-8, or failing that Windows-1252. */
  encoding?: string;
}

/** For the card that release 0.1.0 made a stored contact from: see `FileContext.firstMapping`. */
export function readAsFirstRelease(source: Uint8Array, encoding?: string): MappedCard | undefined {
  const { bytes, knownUnicode } = asciiCompatible(source);
  const warnings = new Warnings();
  const charset = encoding ? requireDecoder(encoding) : undefined;
  const places = findCards(bytes, warnings, MAX_CARDS);
  const context = { headers: new Headers(charset), warnings, knownUnicode, charset, firstMapping: true };
  return places[0] && readCard({ name: undefined, bytes, knownUnicode, places }, places[0], context);
}

export type { Card };

interface ScannedFile {
  name: string | undefined;
  bytes: Uint8Array;
  knownUnicode: boolean;
  places: CardPlace[];
}

/** Reads vCard 2.1, 3.0 and 4.0 a card at a time, so that a large file's contacts need never be held together. */
export class VcardReader implements Iterable<Card> {
  readonly #files: ScannedFile[] = [];
  readonly #warnings = new Warnings();
  readonly #charset: Decoder | undefined;
  #readings = 0;
  /** The group cards, which are no contacts. Filled by the first reading. */
  readonly groups = new Groups();

  /** Several files are read as one list, under one set of limits: Outlook saves each contact in a file of its own. */
  constructor(input: Uint8Array | readonly VcardFile[], { encoding }: ReadOptions = {}) {
    this.#charset = encoding ? requireDecoder(encoding) : undefined;
    const files: readonly VcardFile[] = ArrayBuffer.isView(input) ? [{ data: input }] : input;
    if (files.reduce((size, { data }) => size + data.length, 0) > MAX_FILE_BYTES)
      throw new LimitError(`That is more than ${MAX_FILE_BYTES / 2 ** 20} MiB of vCards. Split it.`);
    let room = MAX_CARDS;
    for (const { name, data } of files) {
      // A plain view, because a Node Buffer's `slice` does not copy.
      const { bytes, knownUnicode } = asciiCompatible(new Uint8Array(data.buffer, data.byteOffset, data.length));
      this.#warnings.file = name;
      const places = findCards(bytes, this.#warnings, room);
      if (places.length === 0) throw new FormatError(NO_CARD, [{ ...(name && { file: name }), message: NO_CARD }]);
      room -= places.length;
      this.#files.push({ name, bytes, knownUnicode, places });
    }
  }

  /** How many cards there are, readable or not. */
  get size(): number {
    return totalOf(this.#files, ({ places }) => places.length);
  }

  /** Complete once every card has been read. */
  get warnings(): Warning[] {
    return [...this.#warnings.toArray(), ...this.groups.warnings];
  }

  /** Throws at the end if no card could be read. Going through the cards again adds no warnings. */
  *[Symbol.iterator](): Generator<Card> {
    const isFirst = this.#readings++ === 0;
    // Groups first, since one may follow its members. What its own lines map to is of no interest.
    if (isFirst) for (const group of this.#read(true, new Warnings())) this.groups.add(group);
    let found = !this.groups.isEmpty;
    for (const card of this.#read(false, isFirst ? this.#warnings : new Warnings())) {
      if (!this.groups.isEmpty) this.groups.categorize(card);
      found = true;
      yield card;
    }
    if (!found) throw new FormatError("The file holds no card that can be read.", this.warnings);
  }

  *#read(wantsGroups: boolean, warnings: Warnings): Generator<Card> {
    const headers = new Headers(this.#charset);
    for (const file of this.#files) {
      warnings.file = file.name;
      const context = { headers, warnings, knownUnicode: file.knownUnicode, charset: this.#charset };
      for (const place of file.places) {
        const card = place.isGroup === wantsGroups && readCard(file, place, context);
        if (card) yield card;
      }
    }
  }
}

function requireDecoder(encoding: string): Decoder {
  const decoder = decoderFor(encoding.toLowerCase());
  if (decoder) return decoder;
  const message = `${quote(encoding)} is not a known encoding. Use a name such as windows-1251 or shift_jis.`;
  throw new FormatError(message, [{ field: "encoding", message }]);
}

function readCard(file: ScannedFile, { line, stretches, ended }: CardPlace, context: FileContext): Card | undefined {
  const { headers, warnings } = context;
  const lines: ContentLine[] = [];
  const pieces = stretches.map((stretch) => {
    const piece = file.bytes.subarray(stretch.start, stretch.end);
    findContentLines(piece, stretch.line, headers, lines);
    return piece;
  });
  if (lines.length > MAX_LINES_IN_CARD) {
    warnings.add(
      "left-out",
      line,
      undefined,
      `The card has more than ${MAX_LINES_IN_CARD} properties, so it was skipped.`,
    );
    return undefined;
  }
  const { uid, properties, photo, lines: kept, isMappedExport } = mapCard(lines, context);
  if (!photo && !properties.PidTagDisplayName && Object.keys(properties).length === 0 && !kept.some(reachesSomeone)) {
    warnings.add("left-out", line, undefined, "The card holds nothing that a contact can keep, so it was skipped.");
    return undefined;
  }
  if (!ended)
    warnings.add(
      "damaged-text",
      line,
      undefined,
      "The card has no END:VCARD, so it may be cut short. What is there was kept.",
    );
  return { file: file.name, line, uid, properties, photo, lines: kept, isMappedExport, source: concat(pieces) };
}

/** A number or an address for messages makes a contact, even one that MS-OXVCARD has no property for. */
function reachesSomeone({ text }: CardLine): boolean {
  return /^(?:[\w-]+\.)*(?:TEL|X-MS-TEL|IMPP)(?:;[^:]*)?:\S/i.test(text);
}

/** Reads every card at once. */
export function readVcards(
  input: Uint8Array | readonly VcardFile[],
  options?: ReadOptions,
): { cards: Card[]; warnings: Warning[] } {
  const reader = new VcardReader(input, options);
  return { cards: [...reader], warnings: reader.warnings };
}
