import { type CountryCode, Metadata, PhoneNumber, parsePhoneNumberFromString } from "libphonenumber-js/core";
import metadata from "libphonenumber-js/max/metadata";
import { findCountry } from "../countries.ts";

/** More of the library's plan than its types declare. The property test fails if a new version changes these. */
interface LibraryPlan {
  possibleLengths(): number[];
  nationalPrefix(): string | 0 | undefined;
  type(name: string): { pattern(): string } | undefined;
}

const NUMBER_TYPES = "FIXED_LINE MOBILE TOLL_FREE PREMIUM_RATE SHARED_COST PERSONAL_NUMBER VOIP UAN PAGER VOICEMAIL";
/** Countries that share a calling code share these ranges too. */
const SHARED_TYPES = ["TOLL_FREE", "PREMIUM_RATE", "PERSONAL_NUMBER"];
const SERVICE_TYPES = ["TOLL_FREE", "SHARED_COST", "UAN", "PREMIUM_RATE"];
/** Ranges for dial-up Internet access that the library lacks, and would take for a damaged number of another range. */
const INTERNET_ACCESS: Partial<Record<CountryCode, string>> = { IT: "70[0129]\\d{7}", IE: "189[1-3]\\d{6}" };
export const NORTH_AMERICA = 1;
const RUSSIA_AND_KAZAKHSTAN = 7;

function libraryPlan(iso: CountryCode): LibraryPlan {
  const plans = new Metadata(metadata);
  plans.selectNumberingPlan(iso);
  return plans.numberingPlan as unknown as LibraryPlan;
}

function patternOf(countries: CountryCode[], types: string[]): RegExp {
  const patterns = countries
    .map(libraryPlan)
    .flatMap((plan) => types.flatMap((type) => plan.type(type)?.pattern() || []));
  patterns.push(...countries.flatMap((iso) => INTERNET_ACCESS[iso] ?? []));
  return new RegExp(`^(?:${[...new Set(patterns)].join("|")})$`);
}

/** Today's numbering plan behind one calling code. A "national" number is what follows that code from abroad. */
export class Plan {
  readonly callingCode: number;
  /** The main country, in ISO 3166. */
  readonly iso: CountryCode;
  /** What is dialled before an area code from within the country. Empty if nothing is. */
  readonly trunkPrefix: string;
  readonly lengths: readonly number[];
  /** Compiled once: the library's own check builds its patterns anew for each number. */
  readonly #assigned: RegExp;
  readonly #service: RegExp;
  readonly #owners = new Map<string, string | undefined>();

  constructor(callingCode: number, countries: [CountryCode, ...CountryCode[]]) {
    const main = libraryPlan(countries[0]);
    this.callingCode = callingCode;
    this.iso = countries[0];
    this.trunkPrefix = main.nationalPrefix() || "";
    this.lengths = main.possibleLengths();
    this.#assigned = patternOf(countries, NUMBER_TYPES.split(" "));
    this.#service = patternOf(countries, SERVICE_TYPES);
  }

  isAssigned(national: string): boolean {
    return this.lengths.includes(national.length) && this.#assigned.test(national);
  }

  /** Whether the number would be in an assigned range with this many digits more, or fewer if negative. */
  isAssignedWith(national: string, digits: number): boolean {
    return this.isAssigned(digits < 0 ? national.slice(0, digits) : national + "2".repeat(digits));
  }

  /** Whether it is a free, national-rate or premium number, which belongs to no place. */
  isService(national: string): boolean {
    return this.#service.test(national);
  }

  /** Whether it is a service number that takes no trunk prefix, in a country whose other numbers do: Australia's 1800. */
  refusesTrunkPrefix(national: string): boolean {
    if (this.trunkPrefix !== "0" || !this.isService(national)) return false;
    const written = new PhoneNumber(`+${this.callingCode}${national}`, metadata).formatNational();
    // A number that the library has no format for comes back bare, which says nothing.
    return written !== national && written.replace(/\D/g, "") === national;
  }

  /** The first group of the international format. A number of the wrong length is grouped like its neighbours. */
  areaCodeOf(national: string): string {
    if (this.callingCode === NORTH_AMERICA) return national.length > 7 ? national.slice(0, 3) : "";
    for (const change of [0, 1, -1, 2, -2, 3]) {
      const digits = change < 0 ? national.slice(0, change) : national + "2".repeat(change);
      if (digits.length < 2) continue;
      const written = new PhoneNumber(`+${this.callingCode}${digits}`, metadata).formatInternational();
      const [, first = "", second] = written.split(" ");
      if (second && national.startsWith(first) && first.length < national.length) return first;
      if (this.isAssigned(digits)) break;
    }
    return "";
  }

  /** The library's reading of digits as they are dialled in `iso`, which knows carrier codes and local short forms. */
  readDialled(digits: string, iso: string = this.iso): string | undefined {
    const number = parsePhoneNumberFromString(digits, iso as CountryCode, metadata);
    const isOurs = number?.countryCallingCode === String(this.callingCode) && this.isAssigned(number.nationalNumber);
    return isOurs ? number.nationalNumber : undefined;
  }

  /** Where large countries share the calling code: the one that has this number's area code, if only one does. */
  ownerOf(national: string): string | undefined {
    const isShared = this.callingCode === NORTH_AMERICA || this.callingCode === RUSSIA_AND_KAZAKHSTAN;
    if (!isShared || national.length < 9) return undefined;
    const area = national.slice(0, 3);
    if (!this.#owners.has(area)) {
      const sample = parsePhoneNumberFromString(`+${this.callingCode}${area}2345678`, metadata);
      this.#owners.set(area, SHARED_TYPES.includes(sample?.getType() ?? "") ? undefined : sample?.country);
    }
    return this.#owners.get(area);
  }
}

/** Made when first asked for, so that starting the Worker compiles none. */
const plans = new Map<number, Plan>();

export function planOfCallingCode(code: number): Plan | undefined {
  const known = plans.get(code);
  if (known) return known;
  const [main, ...others] = metadata.country_calling_codes[code] ?? [];
  if (main) plans.set(code, new Plan(code, [main, ...others]));
  return plans.get(code);
}

/** What Windows dials for a TAPI ID. A country that its table lacks has its calling code as its ID. */
export function callingCodeOf(country: number): number {
  return findCountry(country)?.callingCode ?? country;
}

export function planOf(country: number): Plan | undefined {
  return planOfCallingCode(callingCodeOf(country));
}

/** Today's calling code of an ISO 3166 country. */
export function callingCodeOfIso(iso: string): number | undefined {
  return Number(metadata.countries[iso as CountryCode]?.[0]) || undefined;
}
