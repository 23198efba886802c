import { countryName } from "../../formats/countries.ts";
import type { Pop, PopFields } from "../../formats/phonebook/pop.ts";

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

/** Why callers would not get or use the POP, if it were published on this day. */
export function absenceOf(pop: Pop, day: string): string | undefined {
  if (!pop.inService) return "Out of service";
  if (pop.validUntil && pop.validUntil < day) return "Expired";
  if (pop.validFrom && pop.validFrom > day) return `From ${pop.validFrom}`;
  return pop.signOn ? undefined : "Sign-on off";
}

/** As YYYY-MM-DD, which is how Sweden writes dates. */
export const todayIn = (timeZone: string): string => new Date().toLocaleDateString("sv", { timeZone });
