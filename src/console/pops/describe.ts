import type { StoredPop } from "../../api/pops.ts";
import { countryName } from "../../formats/countries.ts";
import type { Pop, PopFields } from "../../formats/phonebook/pop.ts";
import { capitalized, inWords } from "../text.ts";

export const SERVICES = [
  ["modem", "Modem"],
  ["isdn", "ISDN"],
  ["multicast", "Multicast"],
  ["surcharge", "Surcharge"],
  ["signUp", "Sign-up"],
] as const;

export const FIELD_LABELS: Record<keyof PopFields, string> = {
  ...(Object.fromEntries(SERVICES) as Record<(typeof SERVICES)[number][0], string>),
  country: "Country",
  region: "Region",
  name: "Name",
  areaCode: "Area code",
  accessNumber: "Access number",
  minSpeed: "Lowest speed",
  maxSpeed: "Highest speed",
  signOn: "Sign-on",
  customFlags: "Custom flags",
  reserved: "Reserved",
  dialupEntry: "Dial-up entry",
  inService: "In service",
  validFrom: "Valid from",
  validUntil: "Valid until",
  contactId: "Contact",
};

export const labelOf = (field: string): string => FIELD_LABELS[field as keyof PopFields] ?? inWords(field);

export function valueInWords(field: string, value: string | number | boolean | null): string {
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (value === null || value === "") return "none";
  if (field === "contactId") return "a contact";
  return field === "country" ? countryName(Number(value)) : String(value);
}

export const nameOf = ({ name, index }: Pick<Pop, "name" | "index">): string => name || `POP ${index}`;
export const numberOf = ({ areaCode, accessNumber }: Pop): string =>
  areaCode ? `(${areaCode}) ${accessNumber}` : accessNumber;

export function speedOf({ minSpeed, maxSpeed }: Pop): string {
  const speeds = [...new Set([minSpeed, maxSpeed])].filter(Boolean);
  return speeds.length > 0 ? `${speeds.map((speed) => speed / 1000).join("–")}k` : "";
}

/** Why callers would not get or use the POP, if it were published today. */
export function absenceOf({ notLive, validFrom, signOn }: StoredPop): string | undefined {
  if (notLive === "not-yet-valid") return `From ${validFrom}`;
  if (notLive) return capitalized(notLive.replaceAll("-", " "));
  return signOn ? undefined : "Sign-on off";
}
