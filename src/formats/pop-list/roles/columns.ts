import type { Pop } from "../../phonebook/pop.ts";
import { CARRIERS_NAMES } from "./carriers-names.ts";
import type { ColumnField } from "./column-field.ts";

export type { ColumnField };

/** A release knows nothing of these, so its export has no columns for them. */
export const DRAFT_FIELDS: (keyof Pop)[] = ["inService", "validFrom", "validUntil", "contactId"];

/** The header that exports write, in their order, and then the other names that people use, best first. */
export const POP_COLUMNS: Record<keyof Pop, [header: string, ...others: string[]]> = {
  index: ["Index", "POP index", "POP ID", "ID"],
  country: [
    "Country",
    "Country ID",
    "TAPI ID",
    "TAPI country ID",
    "Country name",
    "Country/Region",
    "Country/Dependency",
    "Country code",
    "ISO code",
    "ISO",
    "Calling code",
    "Land",
    "Pays",
  ],
  region: [
    "Region",
    "Region name",
    "State",
    "Province",
    "State/Province",
    "State/Region",
    "Region/State",
    "State or province",
    "County",
    "ST",
    "Bundesland",
    "Région",
  ],
  name: ["POP name", "Name", "POP", "City", "City name", "Town", "Location", "Site", "Place", "Ort", "Stadt", "Ville"],
  areaCode: ["Area code", "Area", "City code", "Area/City code", "STD code", "NPA", "Vorwahl"],
  accessNumber: [
    "Access number",
    "Dial-up number",
    "Dial-in number",
    "Access phone number",
    "Local number",
    "Modem number",
    "Phone number",
    "Telephone number",
    "Phone",
    "Telephone",
    "Tel",
    "Number",
    "Einwahlnummer",
    "Rufnummer",
    "Telefon",
    "Téléphone",
    "Numéro",
  ],
  minSpeed: [
    "Min speed",
    "Minimum speed",
    "Minimum analog speed",
    "Min analog speed",
    "Speed min",
    "Min baud",
    "Min bps",
  ],
  maxSpeed: [
    "Max speed",
    "Maximum speed",
    "Maximum analog speed",
    "Max analog speed",
    "Speed max",
    "Max baud",
    "Max bps",
    "Speed",
    "Baud",
  ],
  modem: ["Modem", "Analog", "Analogue"],
  isdn: ["ISDN"],
  multicast: ["Multicast"],
  surcharge: ["Surcharge"],
  signOn: ["Sign on"],
  signUp: ["Sign up"],
  inService: ["In service", "Active", "Enabled", "Status"],
  dialupEntry: ["Dial-up entry", "Dial-up networking entry", "Dial-up networking name", "DUN entry", "DUN name", "DUN"],
  validFrom: ["Valid from", "Start date"],
  validUntil: ["Valid until", "Valid to", "End date", "Expires"],
  contactId: ["Contact ID"],
  reserved: ["Reserved", "Reserved flag"],
  customFlags: ["Custom flags"],
};

/** These outrank the carriers' names. Two columns with the same one are refused, since either could be the one that is meant. */
export const PRINCIPAL_NAMES: Partial<Record<ColumnField, string[]>> = {
  ...POP_COLUMNS,
  flags: ["Flags", "POP flag", "POP flags"],
  regionNumber: ["Region ID", "Region number"],
};

/** Every name of every column, best first. */
export const COLUMN_NAMES = Object.fromEntries(
  (Object.keys({ ...PRINCIPAL_NAMES, ...CARRIERS_NAMES }) as ColumnField[]).map((field) => [
    field,
    [...(PRINCIPAL_NAMES[field] ?? []), ...(CARRIERS_NAMES[field]?.split(/,\s+/) ?? [])],
  ]),
) as Record<ColumnField, string[]>;

const EXPORTED = Object.keys(POP_COLUMNS).filter(
  (field) => !DRAFT_FIELDS.includes(field as keyof Pop),
) as (keyof Pop)[];

/** Whether these are the titles, or JSON's keys, of Dialbook's own export, whose values are taken as they are. */
export function isExportHeader(titles: readonly string[]): boolean {
  return (
    EXPORTED.every((field) => titles.includes(POP_COLUMNS[field][0])) ||
    EXPORTED.every((field) => titles.includes(field))
  );
}
