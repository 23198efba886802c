import { findCountry } from "../../countries.ts";
import { cellText, type Row } from "../../table/table.ts";
import { plainDigits } from "../values/clean-cell.ts";
import { countryByIsoNumber } from "../values/country-lookup.ts";
import type { Column } from "./choose-columns.ts";

/**
 * What the numbers under an ISO header are. 380 is Italy to ISO 3166 and Ukraine to Windows, and a spreadsheet turns
 * Australia's 036 into Hungary's 36, so the column is judged as a whole. Where both fit, three digits are ISO's.
 */
export function judgeIsoColumn(rows: Iterable<Row>, { position }: Column): { isIso: boolean; isInDoubt: boolean } {
  let differs = false;
  let hasThreeDigits = false;
  for (const { cells } of rows) {
    const text = plainDigits(cellText(cells[position])).trim();
    if (!/^\d{1,3}$/.test(text)) continue;
    const iso = countryByIsoNumber(text);
    const isId = !text.startsWith("0") && findCountry(Number(text)) !== undefined;
    if (Boolean(iso) !== isId) return { isIso: !isId, isInDoubt: false };
    differs ||= isId && iso?.id !== Number(text);
    hasThreeDigits ||= text.length === 3;
  }
  return { isIso: hasThreeDigits, isInDoubt: differs };
}
