// The CSV of Google Contacts. Repeated things have numbered columns, as in "Phone 2 - Label" and "Phone 2 - Value", and
// a cell may hold several values with ` ::: ` between them. Older files say "Given Name" and "Type" for "First Name"
// and "Label"; both are read, and the newer is written.

import { type Contact, textOf } from "../vcard/contact.ts";
import { escapeText, escapeUri, splitEscaped, unescapeText } from "../vcard/escapes.ts";
import { wordsOf } from "../vcard/forms/labels.ts";
import { withoutScheme } from "../vcard/forms/telephones.ts";
import { isEmptyValue, type Line, rankOf } from "../vcard/line.ts";
import type { PropertyName } from "../vcard/mapping.ts";
import { labelsOf } from "../vcard/whole/describe.ts";
import { plainValue } from "../vcard/whole/slots.ts";
import { type Cells, type Dialect, fieldLine, fieldsIn, keyOf, linesForTable, type RowCells } from "./dialect.ts";

const SEPARATOR = " ::: ";
const NAME_PARTS = ["Last Name", "First Name", "Middle Name", "Name Prefix", "Name Suffix"];
const OLD_NAME_PARTS = ["familyname", "givenname", "additionalname"];
/** In the order of ADR's parts. */
const ADDRESS_PARTS = ["PO Box", "Extended Address", "Street", "City", "Region", "Postal Code", "Country"];
const PLAIN: Record<string, PropertyName> = {
  Nickname: "PidTagNickname",
  "Organization Name": "PidTagCompanyName",
  "Organization Title": "PidTagTitle",
  "Organization Department": "PidTagDepartmentName",
  Birthday: "PidTagBirthday",
  Notes: "PidTagBody",
};
const FIELDS = ["Phonetic First Name", "Phonetic Middle Name", "Phonetic Last Name", "File As"];
const FIXED = [
  "First Name",
  "Middle Name",
  "Last Name",
  "Name Prefix",
  "Name Suffix",
  ...FIELDS,
  ...Object.keys(PLAIN),
  "Labels",
];
const RELATIONS: Record<string, PropertyName> = {
  Spouse: "PidTagSpouseName",
  Manager: "PidTagManagerName",
  Assistant: "PidTagAssistant",
};
const CUSTOM: Record<string, [type: string, name: PropertyName]> = {
  Occupation: ["ROLE", "PidTagProfession"],
  Hobby: ["X-MS-INTERESTS", "PidTagHobbies"],
};

/** For each kind of numbered column: the vCard type, and the heads that its labels stand for, the most telling first. */
const KINDS: Record<string, { type: string; heads: Record<string, string> }> = {
  "E-mail": { type: "EMAIL", heads: { Home: "EMAIL;TYPE=home", Work: "EMAIL;TYPE=work", Other: "EMAIL" } },
  Phone: {
    type: "TEL",
    heads: {
      "Home Fax": "TEL;TYPE=home,fax",
      "Work Fax": "TEL;TYPE=work,fax",
      "Other Fax": "TEL;TYPE=fax",
      Mobile: "TEL;TYPE=cell",
      Pager: "TEL;TYPE=pager",
      Car: "TEL;TYPE=car",
      ISDN: "TEL;TYPE=isdn",
      Work: "TEL;TYPE=work",
      Home: "TEL;TYPE=home",
      Other: "TEL;TYPE=voice",
      Assistant: "X-MS-TEL;TYPE=ASSISTANT",
      Callback: "X-MS-TEL;TYPE=CALLBACK",
      "Company Main": "X-MS-TEL;TYPE=COMPANY",
      Radio: "X-MS-TEL;TYPE=RADIO",
      "TTY/TDD": "X-MS-TEL;TYPE=TTYTDD",
      Telex: "X-MS-TEL;TYPE=telex",
    },
  },
  Address: { type: "ADR", heads: { Work: "ADR;TYPE=work", Home: "ADR;TYPE=home", Other: "ADR;TYPE=postal" } },
  Website: { type: "URL", heads: { Work: "URL;TYPE=work", Home: "URL;TYPE=home" } },
  Event: { type: "X-ABDATE", heads: {} },
  Relation: { type: "X-ABRELATEDNAMES", heads: {} },
  "Custom Field": { type: "", heads: {} },
};
const NUMBERED = /^(email|phone|address|website|event|relation|customfield|organization|im)(\d+)(?=[a-z])/;

interface Entry {
  /** With its escapes. */
  value: string;
  /** An address as it is written out, if that has words that none of its parts has. */
  formatted?: string;
}

function valuesIn(cell: string): string[] {
  return cell.split(/ ?::: ?/).map((value) => value.trim());
}

/** Several addresses of one label share their cells, each part with its own separators. */
function takeAddresses(row: RowCells, prefix: string): Entry[] {
  const parts = ADDRESS_PARTS.map((part) => valuesIn(row.take(prefix + keyOf(part))));
  const whole = valuesIn(row.take(`${prefix}formatted`));
  return Array.from({ length: Math.max(whole.length, ...parts.map(({ length }) => length)) }, (_, at) => {
    const formatted = whole[at] ?? "";
    const given = parts.map((values) => values[at] ?? "");
    const own = given.some(Boolean) ? given : given.with(2, formatted);
    const known = new Set(own.flatMap(wordsOf));
    const saysMore = wordsOf(formatted).some((word) => !known.has(word));
    return { value: own.map(escapeText).join(";"), ...(saysMore && { formatted }) };
  }).filter(({ value }) => !isEmptyValue(value));
}

function numberedLines(row: RowCells, kind: string, prefix: string, newGroup: () => string): string[] {
  const { type = "", heads = {} } = KINDS[kind] ?? {};
  const written = row.take(`${prefix}label`, `${prefix}type`);
  const label = written.replace(/^\*\s*/, "");
  const texts = kind === "Address" ? [] : valuesIn(row.take(`${prefix}value`)).filter(Boolean);
  if (!type) {
    const known = Object.hasOwn(CUSTOM, label) && CUSTOM[label];
    return texts.map((text) => (known ? `${known[0]}:${escapeText(text)}` : fieldLine(label || kind, text)));
  }
  const escaped = (text: string): string =>
    type === "TEL" || type === "URL" ? escapeUri(text) : escapeText(kind === "Event" ? row.date(text) : text);
  const entries: Entry[] =
    kind === "Address" ? takeAddresses(row, prefix) : texts.map((text) => ({ value: escaped(text) }));
  const known = Object.entries(heads).find(([name]) => keyOf(name) === keyOf(label))?.[1];
  return entries.flatMap(({ value, formatted }, at) => {
    const head = known ?? type;
    const line = `${head}${written === label || at > 0 ? "" : head.includes(";") ? ",pref" : ";TYPE=pref"}:${value}`;
    const lines = formatted ? [line, `${head.replace(type, "LABEL")}:${escapeText(formatted)}`] : [line];
    if (known || !label) return lines;
    const group = newGroup();
    return [...lines, `X-ABLabel:${escapeText(label)}`].map((text) => `${group}.${text}`);
  });
}

function organizationLines(row: RowCells, prefix: string): string[] {
  const [name, department, title] = ["name", "department", "title"].map((part) => escapeText(row.take(prefix + part)));
  return [`ORG:${name}${department && `;${department}`}`, `TITLE:${title}`];
}

function toLines(row: RowCells): string[] {
  const parts = NAME_PARTS.map((title, at) => escapeText(row.take(keyOf(title), OLD_NAME_PARTS[at] ?? "")));
  // A star marks Google's own groups, and every contact is in "myContacts".
  const labels = valuesIn(row.take("labels", "groupmembership")).filter((label) => !/^\* ?my ?contacts$/i.test(label));
  const lines = [
    `FN:${escapeText(row.take("name"))}`,
    `N:${parts.join(";")}`,
    `NICKNAME:${escapeText(row.take("nickname"))}`,
    ...organizationLines(row, "organization"),
    `BDAY:${escapeText(row.date(row.take("birthday")))}`,
    `NOTE:${escapeText(row.take("notes"))}`,
    `CATEGORIES:${labels.map((label) => escapeText(label.replace(/^\* /, ""))).join(",")}`,
    `PHOTO;VALUE=uri:${escapeUri(row.take("photo"))}`,
    ...Object.entries(CUSTOM).map(([title, [type]]) => `${type}:${escapeText(row.take(keyOf(title)))}`),
  ];
  let groups = 0;
  const prefixes = new Set(row.keys.flatMap((key) => NUMBERED.exec(key)?.[0] ?? []));
  for (const prefix of [...prefixes].sort((a, b) => a.length - b.length || (a < b ? -1 : 1))) {
    const word = prefix.replace(/\d+$/, "");
    const kind = Object.keys(KINDS).find((name) => keyOf(name) === word);
    if (kind) lines.push(...numberedLines(row, kind, prefix, () => `item${++groups}`));
    else if (word === "organization") lines.push(...organizationLines(row, prefix));
    else lines.push(...valuesIn(row.take(`${prefix}value`)).map((value) => `X-MS-IMADDRESS:${escapeText(value)}`));
  }
  return lines.filter((line) => !isEmptyValue(line.slice(line.indexOf(":") + 1)));
}

function usualLabel({ head: { type, kinds } }: Line, heads: Record<string, string>): string {
  const fitting = Object.entries(heads).find(([, head]) => {
    const [own, needed] = head.split(";TYPE=");
    return (
      own === type &&
      needed
        ?.toLowerCase()
        .split(",")
        .every((kind) => kinds.includes(kind))
    );
  });
  return fitting?.[0] ?? "";
}

function toCells(contact: Contact): Cells {
  const { properties } = contact;
  const lines = linesForTable(contact).filter(({ value }) => !isEmptyValue(value));
  const cells: Cells = new Map();
  const counts = new Map<string, number>();
  const add = (kind: string, label: string, values: Record<string, string | undefined>): void => {
    if (!Object.values(values).some(Boolean)) return;
    const number = (counts.get(kind) ?? 0) + 1;
    counts.set(kind, number);
    for (const [part, value] of Object.entries({ Label: label, ...values }))
      if (value) cells.set(`${kind} ${number} - ${part}`, value);
  };
  const partsOf = (line: Line | undefined, titles: string[]): Record<string, string | undefined> => {
    const parts = splitEscaped(line?.value ?? "", ";", unescapeText);
    return Object.fromEntries(titles.map((title, at) => [title, parts[at]]));
  };

  const plain = Object.entries(PLAIN).map(([title, name]) => [title, textOf(properties, name)]);
  const names = Object.entries(
    partsOf(
      lines.find(({ head }) => head.type === "N"),
      NAME_PARTS,
    ),
  );
  for (const [title, value] of [...names, ...plain, ["Labels", properties.PidLidCategories?.join(SEPARATOR)]])
    if (title && value) cells.set(title, value);
  add("Event", "Anniversary", { Value: properties.PidTagWeddingAnniversary });
  for (const [label, name] of Object.entries(RELATIONS)) add("Relation", label, { Value: textOf(properties, name) });
  for (const child of properties.PidTagChildrensNames ?? []) add("Relation", "Child", { Value: child });
  for (const [label, [, name]] of Object.entries(CUSTOM))
    add("Custom Field", label, { Value: textOf(properties, name) });
  for (const [title, value] of fieldsIn(lines)) {
    if (FIELDS.includes(title)) cells.set(title, value);
    else add("Custom Field", title, { Value: value });
  }
  const labelOf = labelsOf(lines);
  for (const line of lines) {
    const type = line.head.type === "X-MS-TEL" ? "TEL" : line.head.type;
    const [kind, { heads = {} } = {}] = Object.entries(KINDS).find(([, own]) => own.type === type) ?? [];
    // Dates and relatives that fill a property have their cells already.
    if (!kind || (type.startsWith("X-AB") && line.fills.length > 0)) continue;
    const label = `${rankOf(line.head) === 1 ? "* " : ""}${labelOf(line) ?? usualLabel(line, heads)}`.trim();
    add(kind, label, type === "ADR" ? partsOf(line, ADDRESS_PARTS) : { Value: withoutScheme(plainValue(line)) });
  }
  return cells;
}

function header(titles: ReadonlySet<string>): string[] {
  const numbered = Object.keys(KINDS).flatMap((kind) => {
    const parts = ["Label", ...(kind === "Address" ? ADDRESS_PARTS : ["Value"])];
    const columns: string[] = [];
    for (let number = 1; ; number++) {
      const own = parts.map((part) => `${kind} ${number} - ${part}`);
      if (number > 1 && !own.some((title) => titles.has(title))) return columns;
      columns.push(...own);
    }
  });
  return [...FIXED, ...numbered];
}

export const google: Dialect = {
  recognises: (keys) =>
    keys.some((key) =>
      /^(?:(?:email|phone)\d+value|address\d+(?:street|formatted)|organization1?name|groupmembership|phoneticfirstname)$/.test(
        key,
      ),
    ),
  toLines,
  toCells,
  header,
  hasNumberedColumns: true,
};
