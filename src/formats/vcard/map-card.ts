import { trimmedEnd } from "./bytes.ts";
import { CardReader, type Field, type FileContext } from "./card-reader.ts";
import { type CardLine, displayNameOf, type Photo, type Properties, sizeOfLines, sizeOfProperties } from "./contact.ts";
import { type ContentLine, findContentLines } from "./content-lines.ts";
import { FORMS } from "./forms/index.ts";
import { placeEmails } from "./forms/internet.ts";
import { reportLabels } from "./forms/labels.ts";
import { readVendorField } from "./forms/vendors.ts";
import { Headers } from "./header.ts";
import { lineTextOf } from "./keep-line.ts";
import { MAX_LINES_BYTES, MAX_PROPERTIES_BYTES, MAX_UID_LENGTH } from "./limits.ts";
import { FRAME_TYPES } from "./line.ts";
import { type PropertyName, propertiesOf } from "./mapping.ts";
import { isBegin } from "./markers.ts";
import { LABEL_TYPE } from "./vendor-types.ts";
import { KEPT, Warnings } from "./warnings.ts";

export interface MappedCard {
  uid: string | null;
  properties: Properties;
  photo: Photo | null;
  lines: CardLine[];
  /** Whether Dialbook wrote the card with only what MS-OXVCARD maps. */
  isMappedExport: boolean;
}

export interface Card extends MappedCard {
  /** The name of its file, if that has one. */
  file: string | undefined;
  /** The line of its BEGIN. */
  line: number;
  /** The card as it stands in the file; in UTF-8 if the file is UTF-16. */
  source: Uint8Array;
}

/** Only an export of the mapped properties has this MAILER. A whole card keeps its own. */
export const MAILER = "Dialbook";
/** Types that describe the file and not the person, so that having no property for them needs no warning. */
const ABOUT_THE_FILE = new Set([...FRAME_TYPES, "MAILER", "PROFILE"]);
const DISPLAY_NAMES = propertiesOf("displayName");
/** Quoted-printable and folding can make text four times its size. */
const MAX_ENCODED_TEXT = 4 * MAX_PROPERTIES_BYTES;
/** Text this short cannot outgrow a limit, however it is decoded, copied to several slots and escaped. */
const SURELY_FITS = MAX_PROPERTIES_BYTES / 32;
const TOO_MUCH_TEXT = `A contact holds at most ${MAX_PROPERTIES_BYTES / 1024} KiB of text, so it was left out.`;
const TOO_MANY_LINES = `A contact's lines hold at most ${MAX_LINES_BYTES / 2 ** 20} MiB, so it was left out.`;

export function mapCard(contentLines: ContentLine[], file: FileContext): MappedCard {
  const fields = gatherFields(contentLines, file);
  const version = fields.find(({ header }) => header.type === "VERSION");
  const legacy = !!version && isLegacy(version, file);
  const card = new CardReader(file, legacy);
  const others: Field[] = [];
  let uid = "";
  let textSize = 0;

  for (const field of fields) {
    const { type, row, unmapped } = field.header;
    if (!row && type !== "UID") {
      if (type !== "BEGIN" && type !== "END" && type !== "VERSION") others.push(field);
      continue;
    }
    const size = row?.form === "photo" ? 0 : sizeOf(field);
    if (textSize + size > MAX_ENCODED_TEXT) {
      leaveOut(card, field, TOO_MUCH_TEXT);
      continue;
    }
    textSize += size;
    if (row) FORMS[row.form].read(card, field, row);
    else uid = readUid(card, field, uid);
    if (unmapped.length > 0) for (const message of unmapped) card.warn(field, message);
  }
  placeEmails(card);
  for (const work of card.deferred) work();
  const isMappedExport = others.length > 0 && readOthers(card, others);
  for (const work of card.closing) work();
  reportLabels(card);

  const name = displayNameOf(card.properties);
  card.setParts(DISPLAY_NAMES, [name, name, name]);
  for (const field of others) textSize += sizeOf(field);
  if (textSize > SURELY_FITS) shedLargest(card, fields);
  // Adding many keys one by one turns an object into a hash table; a copy is compact, and so are later ones like it.
  const properties = { ...card.properties };
  return { uid: uid || null, properties, photo: card.photo ?? null, lines: keepLines(card, fields), isMappedExport };
}

/** Maps lines that are text already. Warnings go to `context`, all for `line`. */
export function mapLines(texts: readonly string[], context?: FileContext, line = 1): MappedCard {
  const file = context ?? { headers: new Headers(), warnings: new Warnings(), knownUnicode: true, charset: undefined };
  const found: ContentLine[] = [];
  findContentLines(new TextEncoder().encode(texts.join("\r\n")), line, file.headers, found);
  for (const contentLine of found) contentLine.line = line;
  return mapCard(found, file);
}

function isLegacy(version: Field, file: FileContext): boolean {
  if (version.plain === "3.0" || version.plain === "4.0") return false;
  return version.end - version.start < 100 && new CardReader(file, false).text(version).startsWith("2");
}

function leaveOut(card: CardReader, field: Field, reason: string): void {
  card.warn(field, reason, "left-out");
  field.isLeftOut = true;
}

/** Reads the lines whose types MS-OXVCARD does not know, and tells whether they mark a mapped export. */
function readOthers(card: CardReader, others: Field[]): boolean {
  let isMappedExport = false;
  const labels = new Map<string, Field>();
  for (const field of others) {
    const { type, head } = field.header;
    if (sizeOf(field) > MAX_LINES_BYTES) leaveOut(card, field, TOO_MANY_LINES);
    else if (type === LABEL_TYPE && head.group) labels.set(head.group.toLowerCase(), field);
    else if (type === "MAILER" && field.plain === MAILER) {
      isMappedExport = true;
      field.isLeftOut = true;
    }
  }
  const understood = new Set<Field | undefined>();
  for (const field of others) {
    if (!field.header.isVendors || field.isLeftOut) continue;
    const label = labels.get(field.header.head.group.toLowerCase());
    if (readVendorField(card, field, label)) understood.add(field).add(label);
  }
  for (const field of others) {
    if (field.isLeftOut || understood.has(field) || ABOUT_THE_FILE.has(field.header.type)) continue;
    if (trimmedEnd(field.bytes, field.start, field.end) > field.start)
      card.warn(field, `MS-OXVCARD has no property for this type, ${KEPT}`);
  }
  return isMappedExport;
}

/** In the card's order, for as long as they fit. Lines that fill a property always do. */
function keepLines(card: CardReader, fields: Field[]): CardLine[] {
  const lines: CardLine[] = [];
  let room = MAX_LINES_BYTES - MAX_PROPERTIES_BYTES;
  for (const field of fields) {
    const { header, fills } = field;
    if (field.isLeftOut || header.isFrame) continue;
    // Nearly every line is of this kind, and needs none of the work below.
    if (
      fills.length > 0 &&
      field.raw !== undefined &&
      field.raw === field.plain &&
      header.row &&
      !header.encoding &&
      !card.legacy
    ) {
      lines.push({ text: header.opening + field.raw, properties: fills });
      continue;
    }
    // The export writes the UID itself, so its line matters only for its parameters.
    if (header.type === "UID" && header.opening.length === "UID:".length && fills.length > 0) continue;
    const text = fills[0] === "photo" ? header.opening + card.photo?.PidTagAttachExtension : lineTextOf(card, field);
    const line = { text, properties: fills };
    const size = fills.length > 0 ? 0 : sizeOfLines([line]);
    if (size > room) card.warn(field, TOO_MANY_LINES);
    else {
      room -= size;
      lines.push(line);
    }
  }
  return lines;
}

function sizeOf({ start, end, block }: Field): number {
  return block
    ? block.reduce((sum, inner) => sum + (inner.header.type === "PHOTO" ? 0 : sizeOf(inner)), 0)
    : end - start;
}

/** The card's own fields. An agent's block goes under its AGENT, and any block inside that is passed over. */
function gatherFields(lines: ContentLine[], { warnings }: FileContext): Field[] {
  if (lines.every(({ header }) => header && header.row?.form !== "agent")) return lines as Field[];
  const fields: Field[] = [];
  let block: Field[] = [];
  let depth = 0;
  for (const line of lines) {
    if (!line.header) {
      warnings.add("left-out", line.line, undefined, "The line is not a property (NAME:value), so it was skipped.");
      continue;
    }
    const field = line as Field;
    const { type } = field.header;
    const opensHere = type === "AGENT" && isBegin(field.bytes, field.start, field.end);
    if (depth === 0) fields.push(field);
    else if (depth === 1) block.push(field);

    if (depth > 0) {
      if (opensHere || type === "BEGIN") depth++;
      else if (type === "END") depth--;
      continue;
    }
    const owner = opensHere ? field : type === "BEGIN" ? fields.at(-2) : undefined;
    if (owner?.header.type === "AGENT") {
      owner.block = block = [];
      depth = 1;
    }
  }
  return fields;
}

function readUid(card: CardReader, field: Field, earlier: string): string {
  const uid = card.text(field);
  if (uid.length > MAX_UID_LENGTH)
    leaveOut(card, field, `It is longer than ${MAX_UID_LENGTH} characters, so it was left out.`);
  else if (!uid || uid === earlier) field.isLeftOut = true;
  else if (earlier) card.noRoom(field);
  else {
    card.claim(field, "uid");
    return uid;
  }
  return earlier;
}

function shedLargest({ properties, file }: CardReader, fields: Field[]): void {
  let excess = sizeOfProperties(properties) - MAX_PROPERTIES_BYTES;
  const sizes = (Object.keys(properties) as PropertyName[]).map((name) => ({
    name,
    size: sizeOfProperties(properties[name]),
  }));
  for (const { name, size } of sizes.sort((a, b) => b.size - a.size)) {
    if (excess <= 0) return;
    delete properties[name];
    excess -= size;
    for (const field of fields) if (field.fills.includes(name)) field.isLeftOut = true;
    file.warnings.add("left-out", fields[0]?.line ?? 1, name, TOO_MUCH_TEXT);
  }
}
