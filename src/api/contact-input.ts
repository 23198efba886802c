import * as z from "zod";
import { decodedSize, imageTypeOf, normalizeBase64 } from "../formats/vcard/binary.ts";
import type { CardLine, Properties } from "../formats/vcard/contact.ts";
import { parseDate, parseTime } from "../formats/vcard/dates.ts";
import { cleanText } from "../formats/vcard/escapes.ts";
import { MAX_CARDS, MAX_LINES_IN_CARD, MAX_PHOTO_BYTES, MAX_UID_LENGTH } from "../formats/vcard/limits.ts";
import { FRAME_TYPES, MAX_HEAD_LENGTH, parseLine } from "../formats/vcard/line.ts";
import { ADDRESS_TYPES, type FormName, MAPPING } from "../formats/vcard/mapping.ts";
import { withFewFaults } from "./common.ts";

const untrimmedText = z.string().overwrite(cleanText);
const text = untrimmedText.trim();
const texts = withFewFaults(z.array(text).overwrite((items) => items.filter(Boolean)));

/** Text that is kept in the spelling that `parse` gives it. */
function canonical(parse: (text: string) => string | undefined, hint: string): z.ZodString {
  return text
    .overwrite((value) => parse(value) ?? value)
    .refine((value) => value === "" || parse(value) !== undefined, { error: hint, abort: true });
}

const base64 = canonical(normalizeBase64, "Use base64.").min(1, { abort: true });
const VALUES: Partial<Record<FormName, z.ZodType>> = {
  note: untrimmedText,
  list: texts,
  repeated: texts,
  key: withFewFaults(z.array(base64)),
  date: canonical(parseDate, "Use a date as YYYY-MM-DD, or --MM-DD without a year."),
  time: canonical(parseTime, "Use an ISO 8601 time, such as 1999-12-31T23:59:00Z."),
  class: z.int().min(0).max(3).describe("0 public, 1 personal, 2 private, 3 confidential."),
};

const shape: Record<string, z.ZodType> = {
  ...Object.fromEntries(MAPPING.flatMap(({ form, to }) => to.map((name) => [name, VALUES[form] ?? text]))),
  ...Object.fromEntries(ADDRESS_TYPES.map((name) => [name, text])),
  PidLidPostalAddressId: z.int().min(0).max(3).describe("The mailing address: 0 none, 1 home, 2 work, 3 other."),
};

function objectOf(wrap: (value: z.ZodType) => z.ZodType): z.ZodType {
  return z.strictObject(Object.fromEntries(Object.entries(shape).map(([name, value]) => [name, wrap(value)])));
}

export type PropertyChanges = { [Name in keyof Properties]?: Properties[Name] | null };

// The keys come from the mapping table at run time, so the types are stated and not inferred.
export const propertiesSchema = objectOf((value) => value.optional()).meta({ id: "ContactProperties" }) as z.ZodType<
  Properties,
  Properties
>;
export const propertyChangesSchema = objectOf((value) => value.nullish()) as z.ZodType<
  PropertyChanges,
  PropertyChanges
>;

export const uidInput = text.max(MAX_UID_LENGTH).nullish();
export const photoInput = z
  .object({
    PidTagAttachDataBinary: base64
      .refine((data) => decodedSize(data) <= MAX_PHOTO_BYTES, `A photo is at most ${MAX_PHOTO_BYTES / 2 ** 20} MiB.`)
      .refine((data) => imageTypeOf(data) !== undefined, "A photo is a JPEG, PNG, GIF or BMP image."),
  })
  .nullish();

function isCardLine(text: string): boolean {
  const head = parseLine({ text })?.head;
  return head !== undefined && head.text.length < MAX_HEAD_LENGTH && !FRAME_TYPES.has(head.type);
}

export const lineSchema = z
  .object({
    text: z
      .string()
      .refine(
        isCardLine,
        "Use one line of a vCard, such as TEL;TYPE=cell:555-0100, other than BEGIN, END, VERSION and PRODID.",
      )
      .describe("Unfolded, with vCard 3.0's escapes. The photo's line has the photo's extension in place of its data."),
    properties: withFewFaults(z.array(z.enum([...Object.keys(shape), "photo", "uid"])))
      .optional()
      .describe("What the line fills. Where these and the text disagree, they win."),
  })
  .meta({ id: "CardLine" }) as z.ZodType<CardLine, CardLine>;
export const linesInput = withFewFaults(z.array(lineSchema).max(MAX_LINES_IN_CARD)).optional();

/** Other keys are ignored, so that what any contact route gave can be converted as it is. */
const convertible = z.object({ uid: uidInput, properties: propertiesSchema, photo: photoInput, lines: linesInput });
export const conversionInput = z.object({
  contacts: withFewFaults(z.array(convertible).min(1, "Give at least one contact.").max(MAX_CARDS)),
});
