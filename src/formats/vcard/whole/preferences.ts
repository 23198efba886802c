// What a line's TYPE, preference and position say about the slots that it fills.

import { mailingId } from "../forms/addresses.ts";
import { type Head, type Line, rankOf, withKinds, withoutKinds, withoutPreference, withPreference } from "../line.ts";
import { heldIn, isSame, PRIMARY, type Slot, slotsOf } from "./slots.ts";

export const FIRST_EMAIL = "PidLidEmail1EmailAddress";
const MAILING = "PidLidPostalAddressId";

function kindsOf({ row }: Slot): string[] {
  return row.kinds?.flatMap((kind) => kind.toLowerCase().split(",")) ?? [];
}

/** The head of a line that no longer fills the `lost` slots, and still fills the `kept` ones. */
export function headWithout(head: Head, lost: readonly Slot[], kept: readonly Slot[]): Head {
  let result = lost.includes(PRIMARY) ? withoutPreference(head) : head;
  if (lost.every((slot) => slot === PRIMARY)) return result;
  const needed = kept.flatMap(kindsOf);
  result = withoutKinds(
    result,
    lost.flatMap(kindsOf).filter((kind) => !needed.includes(kind)),
  );
  // An address without a TYPE fills two slots, and must now say which it is.
  const unnamed = kept.filter((slot) => slot !== PRIMARY && !kindsOf(slot).some((kind) => result.kinds.includes(kind)));
  return withKinds(
    result,
    unnamed.flatMap(({ row }) => row.kinds?.[0]?.split(",") ?? []),
  );
}

/** Marks the line that has the primary number, if there is one. */
export function markPrimary(lines: Line[], number: string[]): boolean {
  const line = lines.find((other) => other.head.type === "TEL" && isSame(heldIn(other, PRIMARY), number));
  if (!line) return false;
  line.head = withPreference(line.head);
  line.fills = [...line.fills, ...PRIMARY.names];
  return true;
}

export function markMailingAddress(lines: Line[], id: number | undefined): void {
  const addresses = lines.filter(({ head }) => head.type === "ADR");
  const fitting = addresses.filter((line) => slotsOf(line).some(({ row }) => mailingId(row) === id));
  const chosen = fitting.find(({ fills }) => fills.includes(MAILING)) ?? fitting[0];
  for (const line of addresses) {
    const isMarked = line.fills.includes(MAILING);
    if (isMarked === (line === chosen)) continue;
    line.head = isMarked ? withoutPreference(line.head) : withPreference(line.head);
    line.fills = isMarked ? line.fills.filter((name) => name !== MAILING) : [...line.fills, MAILING];
  }
}

/** For a slot that has another line now: orders its row's lines as the slots are, which is how a reader fills them. */
export function putInSlotOrder(lines: Line[], { row, names }: Slot): void {
  const rankIn = ({ fills }: Line): number => row.to.findIndex((name) => fills.includes(name));
  const own = lines.filter((line) => rankIn(line) >= 0);
  if (!own.some((line) => rankIn(line) > row.to.findIndex((name) => names.includes(name)))) return;
  const sorted = own.toSorted((a, b) => rankIn(a) - rankIn(b));
  const places = own.map((line) => lines.indexOf(line));
  for (const [position, place] of places.entries()) lines[place] = sorted[position] as Line;
}

/** The first e-mail address is the preferred one. A line that has only moved there is marked if another line was. */
export function markFirstEmail(lines: Line[], isNew: boolean): void {
  const first = lines.find(({ fills }) => fills.includes(FIRST_EMAIL));
  if (!first) return;
  const rivals = lines.filter(({ head }) => head.type === "EMAIL" && rankOf(head) < rankOf(first.head));
  for (const rival of rivals) if (rankOf(rival.head) === 1) rival.head = withoutPreference(rival.head);
  if (isNew || rivals.length > 0) first.head = withPreference(first.head);
}
