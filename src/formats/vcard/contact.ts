import { type PropertyName, propertiesOf } from "./mapping.ts";

type ListName = "PidLidCategories" | "PidTagChildrensNames" | "PidTagUserX509Certificate";
type NumberName = "PidLidPostalAddressId" | "PidTagSensitivity";

/** Dates are `YYYY-MM-DD` or `--MM-DD`, times ISO 8601 in UTC, and certificates base64. */
export type Properties = {
  [Name in PropertyName]?: Name extends ListName ? string[] : Name extends NumberName ? number : string;
};

/** MS-OXVCARD keeps a photo as an attachment, with properties of its own. */
export interface Photo {
  PidTagAttachmentContactPhoto: true;
  /** Base64. */
  PidTagAttachDataBinary: string;
  PidTagAttachExtension: string;
  PidTagAttachFilename: string;
  PidTagDisplayName: string;
}

/** What a line gives its value to: a property, the photo or the UID. */
export type Filled = PropertyName | "photo" | "uid";

export interface CardLine {
  /** Unfolded, with vCard 3.0's escapes. The photo's line has the photo's extension in place of its data. */
  text: string;
  /** What the line fills. Where these and the text disagree, they win. Empty for a line that MS-OXVCARD has no place for. */
  properties?: readonly Filled[] | undefined;
}

export interface Contact {
  uid?: string | null;
  properties: Properties;
  photo?: Pick<Photo, "PidTagAttachDataBinary"> | null;
  /** The whole card. Without it, a contact is only what MS-OXVCARD maps. */
  lines?: readonly CardLine[];
}

export function textOf(properties: Properties, name: PropertyName | undefined): string {
  const value = name && properties[name];
  return typeof value === "string" ? value : "";
}

const NAME_IN_SPOKEN_ORDER = [
  "PidTagDisplayNamePrefix",
  "PidTagGivenName",
  "PidTagMiddleName",
  "PidTagSurname",
  "PidTagGeneration",
] as const;
const STAND_INS: PropertyName[] = [
  "PidTagCompanyName",
  ...propertiesOf("email"),
  ...propertiesOf("telephone", "extraTelephone"),
];

/** What to call a contact: its display name, else its name parts, company, e-mail address or number. */
export function displayNameOf(properties: Properties): string {
  return (
    properties.PidTagDisplayName ||
    properties.PidTagNormalizedSubject ||
    NAME_IN_SPOKEN_ORDER.flatMap((name) => properties[name] || []).join(" ") ||
    textOf(
      properties,
      STAND_INS.find((name) => properties[name]),
    )
  );
}

export function sizeOfLines(lines: readonly CardLine[]): number {
  const sizeOf = (text: string): number => (/[^ -~]/.test(text) ? new TextEncoder().encode(text) : text).length;
  return lines.reduce((size, { text }) => size + sizeOf(text), 0);
}

export function sizeOfProperties(value: Properties | Properties[PropertyName]): number {
  return new TextEncoder().encode(JSON.stringify(value)).length;
}
