import { findCountry } from "../../formats/countries.ts";
import { checkPop, checkRegionName, type Findings } from "../../formats/phonebook/check-pop.ts";
import { DIALABLE } from "../../formats/phonebook/entry.ts";
import type { Pop } from "../../formats/phonebook/pop.ts";
import { quote } from "../../formats/problem.ts";
import type { Book } from "../book.ts";

/** Checks the fields that are present, as an administrator typed them over `old`. */
export function checkTyped(book: Book, fields: Partial<Pop>, old: Pop | undefined, findings: Findings): void {
  const { accessNumber, region, country } = fields;
  // An old server's odd number may stay, but nobody should type a new one.
  const isUndialable = accessNumber !== undefined && accessNumber !== old?.accessNumber && !DIALABLE.test(accessNumber);
  if (isUndialable)
    findings.error("accessNumber", `${quote(accessNumber)} cannot be dialled. Use digits, with #, *, - or spaces.`);
  checkPop({ ...fields, index: undefined, ...(isUndialable && { accessNumber: undefined }) }, book.encoding, findings);
  if (region !== undefined) checkRegionName(region, book.encoding, findings);
  if (country !== undefined && !findCountry(country))
    findings.warning?.("doubtful-country", "country", `${country} is not one of Windows' country IDs.`);
}
