// The CSV of Outlook and Outlook.com, in English. Its columns are MS-OXVCARD's properties under other names.

import { type Properties, textOf } from "../vcard/contact.ts";
import { textOfLine, toCardLine } from "../vcard/line.ts";
import type { PropertyName } from "../vcard/mapping.ts";
import { furtherValues } from "../vcard/whole/describe.ts";
import { reconcile } from "../vcard/whole/reconcile.ts";
import { heldIn, type Slot, slotOf } from "../vcard/whole/slots.ts";
import { type Cells, type Dialect, fieldsIn, keyOf, linesForTable, type RowCells } from "./dialect.ts";

function addressColumns(place: "Home" | "Other"): Record<string, PropertyName> {
  return {
    [`${place} Street`]: `PidTag${place}AddressStreet`,
    [`${place} City`]: `PidTag${place}AddressCity`,
    [`${place} State`]: `PidTag${place}AddressStateOrProvince`,
    [`${place} Postal Code`]: `PidTag${place}AddressPostalCode`,
    [`${place} Country/Region`]: `PidTag${place}AddressCountry`,
    [`${place} Address PO Box`]: `PidTag${place}AddressPostOfficeBox`,
  };
}

const PROPERTIES: Record<string, PropertyName> = {
  Title: "PidTagDisplayNamePrefix",
  "First Name": "PidTagGivenName",
  "Middle Name": "PidTagMiddleName",
  "Last Name": "PidTagSurname",
  Suffix: "PidTagGeneration",
  Nickname: "PidTagNickname",
  Company: "PidTagCompanyName",
  Department: "PidTagDepartmentName",
  "Job Title": "PidTagTitle",
  "Business Street": "PidTagStreetAddress",
  "Business City": "PidTagLocality",
  "Business State": "PidTagStateOrProvince",
  "Business Postal Code": "PidTagPostalCode",
  "Business Country/Region": "PidTagCountry",
  "Business Address PO Box": "PidTagPostOfficeBox",
  ...addressColumns("Home"),
  ...addressColumns("Other"),
  "Assistant's Phone": "PidTagAssistantTelephoneNumber",
  "Business Fax": "PidTagBusinessFaxNumber",
  "Business Phone": "PidTagBusinessTelephoneNumber",
  "Business Phone 2": "PidTagBusiness2TelephoneNumber",
  Callback: "PidTagCallbackTelephoneNumber",
  "Car Phone": "PidTagCarTelephoneNumber",
  "Company Main Phone": "PidTagCompanyMainTelephoneNumber",
  "Home Fax": "PidTagHomeFaxNumber",
  "Home Phone": "PidTagHomeTelephoneNumber",
  "Home Phone 2": "PidTagHome2TelephoneNumber",
  ISDN: "PidTagIsdnNumber",
  "Mobile Phone": "PidTagMobileTelephoneNumber",
  "Other Phone": "PidTagOtherTelephoneNumber",
  Pager: "PidTagPagerTelephoneNumber",
  "Primary Phone": "PidTagPrimaryTelephoneNumber",
  "Radio Phone": "PidTagRadioTelephoneNumber",
  "TTY/TDD Phone": "PidTagTtyTddPhoneNumber",
  Telex: "PidTagTelexNumber",
  "E-mail Address": "PidLidEmail1EmailAddress",
  "E-mail 2 Address": "PidLidEmail2EmailAddress",
  "E-mail 3 Address": "PidLidEmail3EmailAddress",
  IMAddress: "PidLidInstantMessagingAddress",
  Anniversary: "PidTagWeddingAnniversary",
  "Assistant's Name": "PidTagAssistant",
  Birthday: "PidTagBirthday",
  Categories: "PidLidCategories",
  Children: "PidTagChildrensNames",
  Hobby: "PidTagHobbies",
  "Internet Free Busy": "PidLidFreeBusyLocation",
  "Manager's Name": "PidTagManagerName",
  Notes: "PidTagBody",
  Profession: "PidTagProfession",
  Spouse: "PidTagSpouseName",
  "User 1": "PidLidContactUserField1",
  "User 2": "PidLidContactUserField2",
  "User 3": "PidLidContactUserField3",
  "User 4": "PidLidContactUserField4",
  "Web Page": "PidTagBusinessHomePage",
  "Personal Web Page": "PidTagPersonalHomePage",
};
/** Outlook's columns that MS-OXVCARD has no property for. */
const FIELDS = [
  ...["Account", "Billing Information", "Directory Server", "Gender", "Government ID Number", "Initials", "Keywords"],
  ...["Language", "Location", "Mileage", "Office Location", "Organizational ID Number", "Priority", "Referred By"],
];
const HEADER = [...Object.keys(PROPERTIES), "Other Fax", "Sensitivity", ...FIELDS];
const SENSITIVITIES = ["Normal", "Personal", "Private", "Confidential"];
/** What Outlook writes where nothing was entered. */
const UNSET = { gender: "unspecified", priority: "normal", private: "false", sensitivity: "normal" };
const COLUMNS = Object.entries(PROPERTIES).map(([title, name]) => {
  const key = keyOf(title);
  return { title, name, keys: [key, key.replace("countryregion", "country"), key.replace(/^emailaddress$/, "email")] };
});
const KNOWN = new Set(COLUMNS.flatMap(({ keys }) => keys));
const NAME = slotOf("PidTagSurname") as Slot;

function takeStreets(row: RowCells, properties: Properties): void {
  for (const place of ["Business", "Home", "Other"]) {
    const [key, name] = [keyOf(place), PROPERTIES[`${place} Street`] as PropertyName];
    const streets = [properties[name], row.take(`${key}street2`), row.take(`${key}street3`)].filter(Boolean).join("\n");
    // Google's version of this file also has each address whole, and at times only so.
    const whole = row.take(`${key}address`);
    const hasParts = slotOf(name)?.names.some((part) => properties[part]);
    Object.assign(properties, { [name]: streets || (hasParts ? "" : whole) });
  }
}

function toLines(row: RowCells): string[] {
  for (const [key, unset] of Object.entries(UNSET)) if (row.peek(key).toLowerCase() === unset) row.take(key);
  for (const key of ["email", "email2", "email3"]) {
    const [address, shown] = [row.peek(`${key}address`), row.peek(`${key}displayname`)];
    if (row.peek(`${key}type`).toUpperCase() === "SMTP") row.take(`${key}type`);
    if (address && shown.includes(address)) row.take(`${key}displayname`);
  }
  const properties: Properties = {};
  for (const { name, keys } of COLUMNS) {
    const text = row.take(...keys);
    if (!text) continue;
    if (name === "PidLidCategories" || name === "PidTagChildrensNames") properties[name] = text.split(";");
    else Object.assign(properties, { [name]: slotOf(name)?.row.form === "date" ? row.date(text) : text });
  }
  takeStreets(row, properties);
  const sensitivity = SENSITIVITIES.findIndex((word) => keyOf(word) === keyOf(row.peek("sensitivity")));
  if (sensitivity > 1 && row.take("sensitivity")) properties.PidTagSensitivity = sensitivity;
  const fax = row.take("otherfax").replace(/\s+/g, " ");
  const lines = reconcile({ properties, lines: [] }).map(textOfLine);
  return fax ? [...lines, `TEL;TYPE=fax:${fax}`] : lines;
}

export const outlook: Dialect = {
  recognises: (keys) => keys.filter((key) => KNOWN.has(key)).length >= 2,
  toLines,
  toCells(contact): Cells {
    const lines = linesForTable(contact);
    const name = lines.find(({ head, value }) => head.type === "N" && /[^;]/.test(value));
    const parts = name ? heldIn(name, NAME) : [];
    const properties = {
      ...contact.properties,
      ...Object.fromEntries(NAME.names.map((part, at) => [part, parts[at]])),
    };
    const cells: Cells = new Map(fieldsIn(lines).filter(([title]) => FIELDS.includes(title)));
    for (const { title, name } of COLUMNS) {
      const value = properties[name];
      const text = Array.isArray(value) ? value.join(";") : textOf(properties, name);
      if (text) cells.set(title, text);
    }
    if (properties.PidTagSensitivity) cells.set("Sensitivity", SENSITIVITIES[properties.PidTagSensitivity] ?? "");
    // A way to reach someone that has no column of its own is worth a line in the notes.
    for (const { type, title, value } of furtherValues(lines.map(toCardLine))) {
      if (!["TEL", "X-MS-TEL", "EMAIL", "ADR", "URL", "IMPP"].includes(type)) continue;
      const spare = /\bfax\b/.test(title) ? "Other Fax" : "Other Phone";
      if (type === "TEL" && !cells.has(spare)) cells.set(spare, value);
      else cells.set("Notes", [cells.get("Notes"), `${title}: ${value}`].filter(Boolean).join("\n"));
    }
    return cells;
  },
  header: () => HEADER,
  hasNumberedColumns: false,
};
