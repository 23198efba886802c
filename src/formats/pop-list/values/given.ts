import type { ColumnField } from "../roles/column-field.ts";
import type { PopRow } from "../types.ts";
import { readAction } from "../words/actions.ts";
import { readAccessType, readBoolean, readCountry, readSpeed, Unreadable } from "./plain-values.ts";
import { readDate } from "./read-date.ts";

/** Values that a row gets from outside its own cells: from a heading, from the kind of its column, or by an option. */
export type Given = Omit<Partial<PopRow>, "line">;

export const ISDN_ONLY = { modem: false, isdn: true } as const;

const asText = (text: string): string => text;
const asSpeed = (text: string): number | Unreadable => readSpeed(text, false);

const READERS: Partial<Record<ColumnField, (text: string) => unknown>> = {
  country: readCountry,
  region: asText,
  name: asText,
  areaCode: asText,
  dialupEntry: asText,
  minSpeed: asSpeed,
  maxSpeed: asSpeed,
  modem: readBoolean,
  isdn: readBoolean,
  multicast: readBoolean,
  surcharge: readBoolean,
  signOn: readBoolean,
  signUp: readBoolean,
  inService: readBoolean,
  validFrom: readDate,
  validUntil: readDate,
  action: readAction,
};

/** Undefined if the field cannot be given so, or the text is no value of it. */
export function readGiven(field: ColumnField, text: string): Given | undefined {
  if (field === "accessType") return readAccessType(text);
  const value = READERS[field]?.(text);
  return value === undefined || value instanceof Unreadable ? undefined : { [field]: value };
}
