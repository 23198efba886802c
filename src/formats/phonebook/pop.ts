import type { PopFlags } from "./flags.ts";

export const MAX_POPS = 100_000;
/** The list is stored as one value and travels in every package. */
export const MAX_REGIONS = 10_000;

/** A POP as administrators see it: Unicode text, the region by name, and plain booleans. */
export interface PopFields extends PopFlags {
  /** A TAPI country ID, which is not always the calling code. */
  country: number;
  /** Empty for a POP that serves every region. */
  region: string;
  name: string;
  areaCode: string;
  accessNumber: string;
  minSpeed: number;
  maxSpeed: number;
  reserved: number;
  dialupEntry: string;
  inService: boolean;
  /** The first and last day (YYYY-MM-DD) on which a publish includes the POP. */
  validFrom: string | null;
  validUntil: string | null;
  contactId: string | null;
}

export interface Pop extends PopFields {
  index: number;
}

/** What a new POP is where nothing says otherwise. Country and access number have no usable default. */
export const POP_DEFAULTS: Readonly<PopFields> = {
  country: 0,
  region: "",
  name: "",
  areaCode: "",
  accessNumber: "",
  minSpeed: 0,
  maxSpeed: 0,
  signOn: true,
  signUp: false,
  modem: true,
  isdn: false,
  multicast: false,
  surcharge: false,
  customFlags: 0,
  reserved: 0,
  dialupEntry: "",
  inService: true,
  validFrom: null,
  validUntil: null,
  contactId: null,
};

export const POP_FIELDS = Object.keys(POP_DEFAULTS) as (keyof PopFields)[];

export function differingFields(a: PopFields, b: PopFields): (keyof PopFields)[] {
  return POP_FIELDS.filter((field) => a[field] !== b[field]);
}

export function isLiveOn(pop: PopFields, day: string): boolean {
  return pop.inService && (pop.validFrom ?? day) <= day && day <= (pop.validUntil ?? day);
}

/** The next day after `today` on which a valid date starts or ends the POP. */
export function nextChangeOf({ inService, validFrom, validUntil }: PopFields, today: string): string | undefined {
  if (!inService) return undefined;
  if (validFrom && validFrom > today) return validFrom;
  // Lists write "for ever" as the last day of 9999, which has no next day in this form.
  if (!validUntil || validUntil < today || validUntil >= "9999") return undefined;
  return new Date(Date.parse(validUntil) + 86_400_000).toISOString().slice(0, 10);
}

/** The earliest of those days among the POPs and `soFar`. */
export function firstChangeOf(pops: Iterable<PopFields>, today: string, soFar?: string): string | undefined {
  let first = soFar;
  for (const pop of pops) {
    const day = nextChangeOf(pop, today);
    if (day && (!first || day < first)) first = day;
  }
  return first;
}
