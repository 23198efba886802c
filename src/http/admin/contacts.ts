import { Buffer } from "node:buffer";
import type { contactEndpoints, ExportQuery } from "../../api/contacts.ts";
import { findDuplicates } from "../../contacts/duplicates.ts";
import { changeContact, createContact, deleteContact, replaceContact } from "../../contacts/edit.ts";
import { cardOf, exportContacts } from "../../contacts/export.ts";
import { importContacts } from "../../contacts/import.ts";
import { listContacts } from "../../contacts/list.ts";
import { mergeStoredContacts } from "../../contacts/merge.ts";
import { readContact, requireOriginal, requirePhoto } from "../../contacts/read.ts";
import { upgradeContacts } from "../../contacts/upgrade.ts";
import { fileStem } from "../../formats/address-book/card-files.ts";
import { contactsAsJson } from "../../formats/vcard/json.ts";
import { VcardReader } from "../../formats/vcard/read.ts";
import { writeVcard } from "../../formats/vcard/write.ts";
import type { Context } from "../../storage/context.ts";
import { download, type Handlers } from "./call.ts";
import { streamOf } from "./stream-of.ts";

const VCARD = "text/vcard; charset=utf-8";
/** Outlook saves each contact in a file of its own. */
const MANY_FILES = { maxFiles: 5000 };

const CSV = "text/csv; charset=utf-8";
const EXPORTS: Record<ExportQuery["format"], [mediaType: string, fileName: string]> = {
  vcard: [VCARD, "contacts.vcf"],
  zip: ["application/zip", "contacts.zip"],
  "outlook-csv": [CSV, "contacts-outlook.csv"],
  "google-csv": [CSV, "contacts-google.csv"],
};

/** For whatever reads contacts' lines, or searches: the context, once every contact or the one named has them. */
async function withLines(context: Context, id?: string): Promise<Context> {
  await upgradeContacts(context, id);
  return context;
}

export const contactHandlers: Handlers<typeof contactEndpoints> = {
  "GET /contacts": async ({ context, query }) => listContacts((await withLines(context)).db, query),
  "POST /contacts": ({ context, body }) => createContact(context, body),
  "POST /contacts/import": async (call) =>
    importContacts(await withLines(call.context), await call.readFiles(MANY_FILES), call.query),
  "GET /contacts/export": async ({ context, query }) =>
    download(await streamOf(exportContacts((await withLines(context)).db, query)), ...EXPORTS[query.format]),
  "GET /contacts/duplicates": async ({ context, query }) => findDuplicates((await withLines(context)).db, query.limit),
  "GET /contacts/{id}": async ({ context, params: { id } }) => readContact((await withLines(context, id)).db, id),
  "PUT /contacts/{id}": async ({ context, params: { id }, body, ifMatch }) =>
    replaceContact(await withLines(context, id), id, body, ifMatch),
  "PATCH /contacts/{id}": async ({ context, params: { id }, body, ifMatch }) =>
    changeContact(await withLines(context, id), id, body, ifMatch),
  "POST /contacts/{id}/merge": async ({ context, params: { id }, query, body, ifMatch }) =>
    mergeStoredContacts(await withLines(context), { id, ifMatch, ...body, ...query }),
  "DELETE /contacts/{id}": ({ context, params, ifMatch }) => deleteContact(context, params.id, ifMatch),
  "GET /contacts/{id}/vcard": async ({ context, params, query }) => {
    const contact = await readContact((await withLines(context, params.id)).db, params.id);
    return download(cardOf(contact, contact, query), VCARD, `${fileStem(contact.name)}.vcf`);
  },
  "GET /contacts/{id}/original": async ({ context, params }) => {
    const { name, pieces } = await requireOriginal(context.db, params.id);
    // No charset: these are the bytes that were imported.
    return download(await streamOf(pieces), "text/vcard", `${fileStem(name)}.original.vcf`);
  },
  "GET /contacts/{id}/photo": async ({ context, params }) => {
    const { name, base64, type } = await requirePhoto(context.db, params.id);
    return download(Buffer.from(base64, "base64"), type.mediaType, fileStem(name) + type.extension);
  },
  "POST /vcard/to-contacts": async (call) => {
    const json = await streamOf(contactsAsJson(new VcardReader(await call.readFiles(MANY_FILES), call.query)));
    // The reply can outgrow memory, so it is sent as it is made and not handed over as a value.
    return new Response(call.context.turn.keepUntilRead(json), {
      headers: { "Content-Type": "application/json" },
    }) as never;
  },
  "POST /vcard/from-contacts": async ({ context, body, query }) => {
    const cards = body.contacts.values().map((contact) => writeVcard(contact, query));
    return download(context.turn.keepUntilRead(await streamOf(cards)), VCARD, "contacts.vcf");
  },
};
