// The last stage. No list of layouts can be complete, so whatever the other stages left is held against these general signs.
// A number that cannot be right, and a value that one cell leaves open, are noted as the cell is read.

import { columnMeanings, markedByColumn, sayRemarks } from "./column-signs.ts";
import type { Evidence, Risk, Sign } from "./evidence.ts";
import { unreadNumbers } from "./number-signs.ts";
import { noPlaces, unreadCountries, unreadGroups } from "./place-signs.ts";
import { dayOfNotice, namedRows, restrictedRows, unreadDates } from "./row-signs.ts";
import { contraryRows, datesOfPrices, localNumbers, paintedRows, twoReadings } from "./table-signs.ts";
import { firstPageOnly, otherLines, partOfList, unreadMeanings } from "./word-signs.ts";

const tooMuchUnread: Sign = ({ leftovers }) => {
  const message = "The list has more remarks than can be checked, so some may say that a line is not in service.";
  return leftovers.isOverrun ? [{ code: "unread-dead", message, text: "", remedies: [] }] : [];
};

const SIGNS: Record<string, Sign[]> = {
  "A telephone number was not imported": [unreadNumbers, firstPageOnly],
  "Unread words say that a line is dead, digital only or charged": [columnMeanings, unreadMeanings, tooMuchUnread],
  "A country, or a value that stands for a group of rows, was not read": [unreadCountries, unreadGroups],
  "Unread words or dates single out a row": [namedRows, restrictedRows, unreadDates, dayOfNotice],
  "A colour or a symbol marks only some rows": [paintedRows, markedByColumn],
  "Rows contradict each other, or the list's own words about itself": [contraryRows, localNumbers, partOfList],
  "A row is no dial-up line, or its name is no place": [noPlaces, otherLines],
  "A column can be read in two ways": [twoReadings, datesOfPrices],
};

export function* findRisks(evidence: Evidence): Generator<Risk> {
  sayRemarks(evidence);
  for (const sign of Object.values(SIGNS).flat()) yield* sign(evidence);
}
