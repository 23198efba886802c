import * as z from "zod";
import { MAX_FILE_BYTES } from "../formats/vcard/limits.ts";
import { pageQuery, pageSchema, problemSchema, queryFlag, queryNumber, withFewFaults } from "./common.ts";
import { duplicatesSchema } from "./contact-duplicates.ts";
import {
  conversionInput,
  lineSchema,
  linesInput,
  photoInput,
  propertiesSchema,
  propertyChangesSchema,
  uidInput,
} from "./contact-input.ts";
import type { Endpoints } from "./endpoint.ts";
import { MIB } from "./limits.ts";

/** Room for a photo in base64 beside the most text and lines that a contact holds. */
const MAX_CONTACT_BODY = 6 * MIB;
/** Parsed JSON takes several times its size in memory. */
const MAX_CONVERSION_BODY = 16 * MIB;

const photoSchema = z
  .object({
    PidTagAttachmentContactPhoto: z.literal(true),
    PidTagAttachDataBinary: z.string().describe("Base64."),
    PidTagAttachExtension: z.string(),
    PidTagAttachFilename: z.string(),
    PidTagDisplayName: z.string(),
  })
  .meta({ id: "ContactPhoto" });

const listedContactSchema = z
  .object({
    id: z.string(),
    uid: z.string().nullable(),
    name: z.string().describe("The display name, else the name parts, company, e-mail address or number."),
    properties: propertiesSchema,
    hasPhoto: z.boolean(),
    hasOriginal: z.boolean().describe("Whether it was imported, and so has a card as imported."),
    revision: z.int().describe("Also sent as the ETag."),
    createdAt: z.iso.datetime(),
    updatedAt: z.iso.datetime(),
  })
  .meta({ id: "ListedContact" });

const contactSchema = z
  .object({
    ...listedContactSchema.shape,
    photo: photoSchema.nullable(),
    lines: z.array(lineSchema).describe("The whole card."),
    pops: z
      .array(z.object({ phonebook: z.string(), index: z.int(), name: z.string() }))
      .describe("The first hundred POPs that name it."),
  })
  .meta({ id: "Contact" });

// What a read gave can be sent back as it is.
const ignored = Object.fromEntries(
  Object.keys(contactSchema.shape).map((key) => [key, z.unknown().optional().describe("Ignored.")]),
) as Record<never, never>;
const contactInput = z.strictObject({ ...ignored, uid: uidInput, properties: propertiesSchema, photo: photoInput });
const newContact = contactInput.extend({ lines: linesInput });
const contactChanges = contactInput.extend({
  properties: propertyChangesSchema.optional(),
  removeLines: withFewFaults(z.array(z.int().min(1)))
    .optional()
    .describe("Lines to remove, with what only they fill, counted from 1. Send If-Match, since edits move lines."),
});

const search = z
  .string()
  .trim()
  .max(200)
  .optional()
  .describe("Words from a name, company or e-mail address, or part of a number.");
const outlook = queryFlag.default(false).describe("Name the character set, without which Outlook misreads UTF-8.");
const writeQuery = z.object({
  outlook,
  version: z.enum(["3.0", "4.0"]).default("3.0"),
  mappedOnly: queryFlag.default(false).describe("Only what MS-OXVCARD maps."),
});
const exportQuery = writeQuery.extend({
  q: search,
  id: z.string().max(100).optional().describe("Only this contact."),
  format: z
    .enum(["vcard", "zip", "outlook-csv", "google-csv"])
    .default("vcard")
    .describe("A zip has a vCard file for each contact."),
  guard: queryFlag
    .default(true)
    .describe("In CSV, put an apostrophe before what a spreadsheet would take for a formula or a number."),
});
const encoding = z
  .string()
  .max(40)
  .optional()
  .describe("The character set of values that name none, such as windows-1251.");
const contactQuery = pageQuery.extend({
  cursor: z
    .string()
    .regex(/^[\w-]+\.[\w-]*$/, "Use the `next` of the page before.")
    .optional(),
  q: search,
});

const importReportSchema = z.object({
  created: z.int(),
  updated: z.int(),
  skipped: z.int().describe("Cards that changed nothing."),
  ids: z.array(z.string()).describe("The contacts that the cards are, skipped ones too, in the file's order."),
  warnings: z.array(problemSchema),
  dryRun: z.boolean(),
});

const mergeReportSchema = z.object({
  contact: contactSchema.describe("The contact that stays, as the merge leaves it."),
  removed: z.string(),
  movedPops: z.int().describe("How many POPs named the removed contact."),
  dryRun: z.boolean(),
});

const conversionSchema = z.object({
  contacts: z.array(
    z.object({
      file: z.string().optional(),
      line: z.int(),
      uid: z.string().nullable(),
      properties: propertiesSchema,
      photo: photoSchema.nullable(),
      lines: z.array(lineSchema),
    }),
  ),
  warnings: z.array(problemSchema),
});

export type ListedContact = z.output<typeof listedContactSchema>;
export type StoredContact = z.output<typeof contactSchema>;
export type ContactInput = z.output<typeof contactInput>;
export type NewContact = z.output<typeof newContact>;
export type ExportQuery = z.output<typeof exportQuery>;
export type MergeReport = z.output<typeof mergeReportSchema>;
export type ContactChanges = z.output<typeof contactChanges>;
export type ContactQuery = z.output<typeof contactQuery>;
export type ContactImportReport = z.output<typeof importReportSchema>;

const VCARD = ["text/vcard"] as const;

export const contactEndpoints = {
  "GET /contacts": {
    summary: "List or search contacts, by name",
    role: "reader",
    query: contactQuery,
    response: pageSchema(listedContactSchema).extend({ total: z.int().describe("How many match, on all pages.") }),
  },
  "POST /contacts": {
    summary: "Create a contact",
    role: "editor",
    body: newContact,
    maxBody: MAX_CONTACT_BODY,
    response: contactSchema,
    statuses: [201],
  },
  "POST /contacts/import": {
    summary: "Import vCards, a zip of them, or Outlook's or Google's CSV, updating or skipping those already here",
    role: "editor",
    upload: true,
    maxBody: MAX_FILE_BYTES,
    query: z.object({ dryRun: queryFlag.default(false), encoding }),
    response: importReportSchema,
  },
  "GET /contacts/export": {
    summary: "Download all contacts, or those that match, as vCards, a zip of them or CSV",
    role: "reader",
    query: exportQuery,
    response: [...VCARD, "application/zip", "text/csv"],
  },
  "GET /contacts/duplicates": {
    summary: "List pairs of contacts that share a number, an e-mail address or a name",
    role: "reader",
    query: z.object({ limit: queryNumber.min(1).max(1000).default(100) }),
    response: duplicatesSchema,
  },
  "GET /contacts/{id}": { summary: "Read a contact", role: "reader", response: contactSchema },
  "PUT /contacts/{id}": {
    summary: "Replace a contact's properties; its other lines stay, as do its UID and photo unless given",
    role: "editor",
    conditional: true,
    body: contactInput,
    maxBody: MAX_CONTACT_BODY,
    response: contactSchema,
  },
  "PATCH /contacts/{id}": {
    summary: "Change some of a contact's properties, its UID or its photo, or remove lines; null removes a value",
    role: "editor",
    conditional: true,
    body: contactChanges,
    maxBody: MAX_CONTACT_BODY,
    response: contactSchema,
  },
  "DELETE /contacts/{id}": {
    summary: "Delete a contact, and clear it from the POPs that name it",
    role: "editor",
    conditional: true,
  },
  "POST /contacts/{id}/merge": {
    summary: "Move another contact's values and POPs to this one, and delete it",
    role: "editor",
    conditional: true,
    query: z.object({ dryRun: queryFlag.default(false) }),
    body: z.strictObject({
      from: z.string().max(100).describe("The other contact's ID."),
      fromRevision: z.int().optional().describe("Refuses the merge if the other contact has changed since."),
    }),
    response: mergeReportSchema,
  },
  "GET /contacts/{id}/vcard": {
    summary: "Download a contact as a vCard",
    role: "reader",
    query: writeQuery,
    response: VCARD,
  },
  "GET /contacts/{id}/original": {
    summary: "Download a contact's card as it was imported",
    role: "reader",
    response: VCARD,
  },
  "GET /contacts/{id}/photo": {
    summary: "Download a contact's photo",
    role: "reader",
    response: ["image/jpeg", "image/png", "image/gif", "image/bmp"],
  },
  "POST /vcard/to-contacts": {
    summary: "Convert vCards to contacts, storing nothing",
    role: "reader",
    upload: true,
    maxBody: MAX_FILE_BYTES,
    query: z.object({ encoding }),
    response: conversionSchema,
  },
  "POST /vcard/from-contacts": {
    summary: "Convert contacts to vCards, storing nothing",
    role: "reader",
    query: writeQuery,
    body: conversionInput,
    maxBody: MAX_CONVERSION_BODY,
    response: VCARD,
  },
} as const satisfies Endpoints;
