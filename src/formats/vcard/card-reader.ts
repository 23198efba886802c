import type { ProblemCode } from "../problem-codes.ts";
import { normalizeBase64 } from "./binary.ts";
import { type Decoder, decodeText, isSavedAgain } from "./charsets.ts";
import type { Filled, Photo, Properties } from "./contact.ts";
import type { ContentLine } from "./content-lines.ts";
import { cleanText, splitEscaped, unescapeLegacyPart, unescapeText } from "./escapes.ts";
import type { Header, Headers } from "./header.ts";
import { MAPPING, type PropertyName } from "./mapping.ts";
import { unfold } from "./unfold.ts";
import { KEPT, type Warnings } from "./warnings.ts";

/** What all the cards of one file share. */
export interface FileContext {
  headers: Headers;
  warnings: Warnings;
  knownUnicode: boolean;
  /** For values that name no CHARSET. */
  charset: Decoder | undefined;
  /**
   * Fills the properties as release 0.1.0 did, which is how its contacts' lines are matched to their stored properties:
   * nothing from other programs' types, e-mail addresses in the card's order, and no slot given up.
   */
  firstMapping?: boolean;
}

export interface Field extends ContentLine {
  header: Header;
  /** The properties of an agent's card that follows in vCard 2.1's block form. */
  block?: Field[];
  /** Set on a line that is too large to keep. */
  isLeftOut?: true;
}

const NOT_PRINTABLE_ASCII = /[^ -~]/;
const FOLDED_ASCII = /^[ -~]*(?:\r\n [ -~]*)+$/;
/** Most lines fill one property, and share its list. */
const ALONE = new Map<Filled, readonly Filled[]>(MAPPING.flatMap(({ to }) => to.map((name) => [name, [name]])));
const MARKS: readonly Filled[] = ["PidTagPrimaryTelephoneNumber", "PidLidPostalAddressId"];

/** One card on its way to being a contact: decodes its values, and holds what the forms make of them. */
export class CardReader {
  readonly properties: Properties = {};
  photo: Photo | undefined;
  readonly file: FileContext;
  /** Whether this is vCard 2.1. */
  readonly legacy: boolean;
  /** Work that waits for the rest of the card, because other properties come before it. */
  readonly deferred: (() => void)[] = [];
  /** Addresses written out as text, to be compared with the card's addresses once all are read. */
  readonly labels: { field: Field; text: string }[] = [];
  /** E-mail addresses, which take their slots in the order of preference. */
  readonly emails: Field[] = [];
  /** Lines that fill several slots, and so can spare one. */
  readonly sharers: Field[] = [];
  /** Work that waits until every slot has its final value. */
  readonly closing: (() => void)[] = [];
  #savedAgain: boolean | undefined;

  constructor(file: FileContext, legacy: boolean) {
    this.file = file;
    this.legacy = legacy;
  }

  warn(field: Field, message: string, code: ProblemCode = "kept-as-it-came"): void {
    this.file.warnings.add(code, field.line, field.header.type, message);
  }

  noRoom(field: Field): void {
    this.warn(field, `MS-OXVCARD has no room for another of this kind, ${KEPT}`);
  }

  /** The decoded value with its backslashes still in: in Shift_JIS, 0x5C can be half of a character. */
  raw(field: Field, separator?: string): string {
    field.raw ??= this.#decode(field, separator);
    return field.raw;
  }

  #decode(field: Field, separator: string | undefined): string {
    const { plain, header } = field;
    if (plain !== undefined && !header.encoding && !header.charset) {
      if (!NOT_PRINTABLE_ASCII.test(plain)) return plain;
      if (FOLDED_ASCII.test(plain)) return plain.replaceAll("\r\n ", this.legacy ? " " : "");
    }
    const warn = (code: ProblemCode, message: string): void => this.warn(field, message, code);
    let bytes = unfold(field, this.legacy, separator);
    if (header.encoding === "base64") {
      const base64 = normalizeBase64(decodeText(bytes, undefined, true, warn));
      if (base64) bytes = Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0));
    }
    const charset = header.charset === undefined ? this.file.charset : header.charset;
    if (header.charset && !header.encoding) this.#savedAgain ??= isSavedAgain(field.bytes, header.charset);
    const isUnicode = !header.encoding && (this.file.knownUnicode || (!!header.charset && !!this.#savedAgain));
    return cleanText(decodeText(bytes, charset, isUnicode, warn));
  }

  untrimmedText(field: Field): string {
    return this.legacy ? this.raw(field) : unescapeText(this.raw(field));
  }

  text(field: Field): string {
    return this.untrimmedText(field).trim();
  }

  parts(field: Field, separator: string, unescapePart = this.legacy ? unescapeLegacyPart : unescapeText): string[] {
    return splitEscaped(this.raw(field, separator), separator, unescapePart);
  }

  set(name: PropertyName | undefined, value: string | string[] | number | undefined): void {
    if (name && value !== undefined && value !== "") (this.properties as Record<string, unknown>)[name] = value;
  }

  /** Notes that the line gives its value to this, so that an edit of it can find the line. */
  claim(field: Field, filled: Filled | readonly Filled[]): void {
    const names = typeof filled === "string" ? (ALONE.get(filled) ?? [filled]) : filled;
    field.fills = field.fills.length === 0 ? names : [...new Set([...field.fills, ...names])];
  }

  /** Puts the value in the first free slot and gives that slot's position, or -1 if all are taken. */
  fill(field: Field, slots: readonly PropertyName[], value: string | number): number {
    for (let position = 0; position < slots.length; position++) {
      const name = slots[position] as PropertyName;
      if (this.properties[name] !== undefined) continue;
      this.set(name, value);
      this.claim(field, name);
      return position;
    }
    return -1;
  }

  /** Whether one of the slots has this value already. The line then belongs to that slot too, and is edited with it. */
  mayRepeat(field: Field, slots: readonly PropertyName[], value: string | number): boolean {
    const name = slots.find((slot) => this.properties[slot] === value);
    if (name) this.closing.push(() => this.properties[name] === value && this.claim(field, name));
    return name !== undefined;
  }

  /** Empties a slot if its line has another, for a line that has none. A structured value's slot has several names. */
  makeRoom(slot: readonly PropertyName[]): boolean {
    const isInSlot = (name: Filled): boolean => (slot as readonly Filled[]).includes(name);
    const holder = this.sharers.find(
      ({ fills }) => fills.some(isInSlot) && fills.some((name) => !isInSlot(name) && !MARKS.includes(name)),
    );
    if (!holder || this.file.firstMapping) return false;
    holder.fills = holder.fills.filter((name) => !isInSlot(name));
    for (const name of slot) delete this.properties[name];
    return true;
  }

  /** Like `fill`, for a value that has nowhere else to go. */
  place(field: Field, slots: readonly PropertyName[], value: string | number): number {
    if (value === "") return -1;
    const position = this.fill(field, slots, value);
    if (position >= 0 || this.mayRepeat(field, slots, value)) return position;
    if (slots.some((name) => this.makeRoom([name]))) return this.fill(field, slots, value);
    this.noRoom(field);
    return -1;
  }

  /** Sets the parts of a structured value, unless an earlier one has set any. */
  setParts(names: readonly PropertyName[], parts: (string | undefined)[]): boolean {
    if (names.some((name) => this.properties[name] !== undefined)) return false;
    for (let i = 0; i < names.length; i++) this.set(names[i], parts[i]);
    return true;
  }

  /** Like `mayRepeat`, for a structured value. */
  mayRepeatParts(field: Field, names: readonly PropertyName[], parts: (string | undefined)[]): boolean {
    const repeats = (): boolean => names.every((name, i) => (this.properties[name] ?? "") === (parts[i] ?? ""));
    if (!repeats()) return false;
    this.closing.push(() => repeats() && this.claim(field, names));
    return true;
  }

  /** Like `place`, for a structured value. */
  placeParts(field: Field, names: readonly PropertyName[], parts: (string | undefined)[]): void {
    if (this.setParts(names, parts)) this.claim(field, names);
    else if (!this.mayRepeatParts(field, names, parts)) this.noRoom(field);
  }
}
