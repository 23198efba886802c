import { type Command, InvalidArgumentError } from "commander";
import type { ContactChanges, ListedContact, StoredContact } from "../../api/contacts.ts";
import { MAX_PAGE_SIZE } from "../../api/limits.ts";
import { allItems } from "../../api/page.ts";
import { textOf } from "../../formats/vcard/contact.ts";
import { MAX_PHOTO_BYTES } from "../../formats/vcard/limits.ts";
import { type PropertyName, propertiesOf } from "../../formats/vcard/mapping.ts";
import { cardListing } from "../card-listing.ts";
import { defineCommand, emptyAsNull, run, wholeNumber } from "../define.ts";
import { readInput } from "../files.ts";
import { findContact } from "../find-contact.ts";
import type { Invocation } from "../invocation.ts";
import { fieldList, table } from "../text.ts";
import { addContactFileCommands } from "./contact-files.ts";
import { addContactMergeCommands } from "./contact-merge.ts";

const SHORTHANDS = {
  name: "PidTagDisplayName",
  company: "PidTagCompanyName",
  phone: "PidTagBusinessTelephoneNumber",
  mobile: "PidTagMobileTelephoneNumber",
  email: "PidLidEmail1EmailAddress",
  note: "PidTagBody",
} as const;
const LISTS: string[] = propertiesOf("list", "repeated", "key");
const NUMBERS: string[] = ["PidLidPostalAddressId", ...propertiesOf("class")];
const TELEPHONES: PropertyName[] = ["PidTagPrimaryTelephoneNumber", ...propertiesOf("telephone", "extraTelephone")];

type Settings = Record<string, string | string[] | number | null>;
type ContactFlags = { [Flag in keyof typeof SHORTHANDS]?: string } & {
  set?: Settings;
  uid?: string;
  photo?: string;
  ifMatch?: number;
  removeLine?: number[];
};

function setting(text: string, earlier: Settings = {}): Settings {
  const [, name, value] = /^(\w+)=(.*)$/s.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError("Use PROPERTY=VALUE, such as PidTagTitle=Engineer.");
  if (!value) return { ...earlier, [name]: null };
  if (LISTS.includes(name)) return { ...earlier, [name]: [...((earlier[name] as string[] | null) ?? []), value] };
  return { ...earlier, [name]: NUMBERS.includes(name) ? wholeNumber(value) : value };
}

async function toChanges(flags: ContactFlags): Promise<ContactChanges> {
  const named = Object.entries(SHORTHANDS).map(([flag, name]) => [
    name,
    emptyAsNull(flags[flag as keyof typeof SHORTHANDS]),
  ]);
  const image = flags.photo && Buffer.from(await readInput(flags.photo, MAX_PHOTO_BYTES)).toString("base64");
  return {
    uid: emptyAsNull(flags.uid),
    removeLines: flags.removeLine,
    properties: { ...Object.fromEntries(named), ...flags.set },
    photo: flags.photo === "" ? null : image === undefined ? undefined : { PidTagAttachDataBinary: image },
  };
}

async function listContacts(cli: Invocation, words: string[], { search = "" }: { search?: string }): Promise<void> {
  const q = [...words, search].join(" ");
  const readAll = allItems((cursor) => cli.api("GET /contacts", { query: { q, cursor, limit: MAX_PAGE_SIZE } }));
  const items = await cli.progress("Reading", readAll);
  const short = (text = ""): string => (text.length > 40 ? `${text.slice(0, 39).toWellFormed()}…` : text);
  const columns: Record<string, (contact: ListedContact) => string> = {
    Name: ({ name }) => short(name),
    Company: ({ properties }) => short(properties.PidTagCompanyName),
    Number: ({ properties }) =>
      short(
        textOf(
          properties,
          TELEPHONES.find((name) => properties[name]),
        ),
      ),
    "E-mail": ({ properties }) => short(properties.PidLidEmail1EmailAddress),
    ID: ({ id }) => id,
  };
  cli.show({ items, next: null, total: items.length }, () => table(items, columns, "No contact matches."));
}

async function showContact(cli: Invocation, words: string): Promise<void> {
  const contact = await cli.api("GET /contacts/{id}", { id: await findContact(cli, words) });
  const { id, uid, revision, properties, photo, pops } = contact;
  cli.show(contact, () => [
    ...fieldList({
      id,
      uid,
      revision,
      ...properties,
      photo: photo?.PidTagAttachFilename,
      pops: pops.map(({ phonebook, index, name }) => `${phonebook} ${index} (${name})`).join(", "),
    }),
    "",
    ...cardListing(contact),
  ]);
}

function showSaved(cli: Invocation, verb: string, contact: StoredContact): void {
  cli.show(contact, () => `${verb} ${contact.name} (${contact.id}).`);
}

async function addContact(cli: Invocation, flags: ContactFlags): Promise<void> {
  if (Object.keys(flags).length === 0) cli.wrongUsage("Give at least one field, such as --name.");
  const changes = await toChanges(flags);
  const properties = Object.fromEntries(Object.entries(changes.properties ?? {}).filter(([, value]) => value !== null));
  showSaved(cli, "Added", await cli.api("POST /contacts", { body: { ...changes, properties } }));
}

async function editContact(cli: Invocation, words: string, { ifMatch, ...flags }: ContactFlags): Promise<void> {
  if (Object.keys(flags).length === 0) cli.wrongUsage("Give at least one field to change.");
  const [body, id] = [await toChanges(flags), await findContact(cli, words)];
  showSaved(cli, "Saved", await cli.api("PATCH /contacts/{id}", { id, body, ifMatch }));
}

async function deleteContact(cli: Invocation, words: string, { yes }: { yes?: boolean }): Promise<void> {
  const { id, name, revision, pops } = await cli.api("GET /contacts/{id}", { id: await findContact(cli, words) });
  // An ID can mean nobody else, but words can find someone who was not meant.
  await cli.confirm(`Delete ${name}?`, yes || words === id);
  await cli.api("DELETE /contacts/{id}", { id, ifMatch: revision });
  cli.show({ id, deleted: true }, () => [
    `Deleted ${name}.`,
    pops.length > 0 && "The POPs that named it now name nobody.",
  ]);
}

function withFields(command: Command): Command {
  for (const [flag, property] of Object.entries(SHORTHANDS)) command.option(`--${flag} <text>`, `sets ${property}`);
  return command
    .option("--set <property=value>", "any property by its MS-OXVCARD name; repeat it for more, or for a list", setting)
    .option("--photo <file>", "a JPEG, PNG, GIF or BMP image of up to 1 MiB")
    .option("--uid <uid>", "what a later import recognises the contact by");
}

export function addContactCommands(program: Command): void {
  const contacts = defineCommand(
    program,
    "contacts",
    "keep carriers and site contacts, and import and export vCards",
    "contacts import phone.vcf",
  );
  defineCommand(
    contacts,
    "list [words...]",
    "list contacts, or search by name, company, e-mail address or number",
    "contacts list 555-0100",
  )
    .option("-s, --search <text>", "the same as the words")
    .action(run(listContacts));
  defineCommand(
    contacts,
    "show <contact>",
    "show a contact and its whole card, given its ID or words that find only it",
    "contacts show ada",
  ).action(run(showContact));
  withFields(
    defineCommand(contacts, "add", "add a contact", 'contacts add --name "Night desk" --phone "+1 206 555 0199"'),
  ).action(run(addContact));
  withFields(
    defineCommand(
      contacts,
      "edit <contact>",
      "change some of a contact's fields; an empty value removes one",
      "contacts edit ada --set PidTagTitle=Engineer",
    ),
  )
    .option(
      "--remove-line <number>",
      "remove the line that `contacts show` gives this number; repeat it for more",
      (text, earlier: number[] = []) => [...earlier, wholeNumber(text)],
    )
    .option("--if-match <revision>", "refuse the edit if the contact has changed since this revision", wholeNumber)
    .action(run(editContact));
  defineCommand(
    contacts,
    "delete <contact>",
    "delete a contact, and clear it from the POPs that name it",
    "contacts delete ada",
  )
    .option("-y, --yes", "do not ask first")
    .action(run(deleteContact));
  addContactMergeCommands(contacts);
  addContactFileCommands(contacts);
}
