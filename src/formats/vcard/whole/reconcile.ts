import { CardWriter } from "../card-writer.ts";
import type { Contact, Filled } from "../contact.ts";
import { isCompanion, isEmptyValue, type Line, parseLines, textOfLine } from "../line.ts";
import { mapLines } from "../map-card.ts";
import { reviseLabels } from "./address-labels.ts";
import { reconcileAgent } from "./agent-line.ts";
import { reconcilePhoto } from "./attachments.ts";
import { reconcileLists, reconcileNote } from "./lists.ts";
import {
  FIRST_EMAIL,
  headWithout,
  markFirstEmail,
  markMailingAddress,
  markPrimary,
  putInSlotOrder,
} from "./preferences.ts";
import { heldIn, isSame, PRIMARY, SLOTS, type Slot, slotOf, slotsOf, usualHead, wantedIn, withValue } from "./slots.ts";

/** A line whose value is no longer that of some of its slots. */
interface Outdated {
  was: Line;
  lost: Slot[];
  kept: Slot[];
}

/**
 * The contact's lines, in step with its properties. A line that agrees with them is untouched, one that does not takes
 * the new value or goes, and a property without a line gets one.
 */
export function reconcile(contact: Contact): Line[] {
  const card = new CardWriter(contact);
  const given = parseLines(contact.lines ?? []);
  let lines = reconcileSlots(reconcileAgent(given, card), card);
  markMailingAddress(lines, card.properties.PidLidPostalAddressId);
  lines = reconcilePhoto(reconcileLists(reconcileNote(lines, card), card), card.photo);
  return withoutWidows(lines, given);
}

/** Drops the labels of groups that had a line to describe `before`, and now have none. */
export function withoutWidows(lines: Line[], before: readonly Line[]): Line[] {
  if (!lines.some(isCompanion)) return lines;
  const groupsIn = (all: readonly Line[]): Set<string> =>
    new Set(all.flatMap((line) => (isCompanion(line) ? [] : line.head.group.toLowerCase())));
  const [had, has] = [groupsIn(before), groupsIn(lines)];
  return lines.filter(({ head }) => has.has(head.group.toLowerCase()) || !had.has(head.group.toLowerCase()));
}

function reconcileSlots(lines: Line[], card: CardWriter): Line[] {
  const served = new Set<Slot>();
  const outdated = new Map<Line, Outdated>();
  for (const line of lines) {
    const slots = slotsOf(line);
    // `reconcileAgent` has seen to it.
    let kept =
      line.head.type === "AGENT" ? slots : slots.filter((slot) => isSame(heldIn(line, slot), wantedIn(card, slot)));
    // A mobile's line does not stay a mobile's for the sake of the primary number.
    if (kept.length < slots.length && kept.every((slot) => slot === PRIMARY)) kept = [];
    for (const slot of kept) served.add(slot);
    if (kept.length === slots.length) continue;
    const lost = slots.filter((slot) => !kept.includes(slot));
    outdated.set(line, { was: { ...line }, lost, kept });
    line.fills = line.fills.filter((name) => !lost.includes(slotOf(name) as Slot));
    if (kept.length > 0) line.head = headWithout(line.head, lost, kept);
  }

  const open = SLOTS.filter((slot) => !served.has(slot) && hasValue(card, slot));
  const needy = new Set(open.filter((slot) => slot === PRIMARY || !adopt(lines, slot, wantedIn(card, slot), outdated)));
  const dropped = new Set<Line>();
  for (const [line, change] of outdated) {
    if (change.kept.length > 0 || slotsOf(line).length > 0) continue;
    const slots = heirsOf(change, needy, card);
    const [first] = slots;
    if (first) {
      Object.assign(line, withValue(line, first, wantedIn(card, first)));
      line.head = headWithout(
        line.head,
        change.lost.filter((slot) => !slots.includes(slot)),
        slots,
      );
      line.fills = [...slots.flatMap(({ names }) => names), ...line.fills];
      for (const slot of slots) served.add(slot);
    } else dropped.add(line);
    for (const label of reviseLabels(lines, change.was, first && line)) dropped.add(label);
  }
  const result = dropped.size > 0 ? lines.filter((line) => !dropped.has(line)) : lines;
  for (const slot of needy) {
    if (served.has(slot) || (slot === PRIMARY && markPrimary(result, wantedIn(card, slot)))) continue;
    addLine(result, slot, wantedIn(card, slot));
  }
  for (const slot of open) {
    if (served.has(slot)) continue;
    putInSlotOrder(result, slot);
    if (slot.names[0] === FIRST_EMAIL) markFirstEmail(result, needy.has(slot));
  }
  return result;
}

function hasValue(card: CardWriter, slot: Slot): boolean {
  const { form } = slot.row;
  if (form !== "displayName" && slot.names.every((name) => card.properties[name] === undefined)) return false;
  return wantedIn(card, slot).some(Boolean);
}

/** Those of a line's old slots that it goes on filling, with the new value of the first. */
function heirsOf({ lost }: Outdated, needy: ReadonlySet<Slot>, card: CardWriter): Slot[] {
  const first = lost.find((slot) => needy.has(slot) && (slot !== PRIMARY || lost.length === 1));
  return first ? lost.filter((slot) => needy.has(slot) && isSame(wantedIn(card, slot), wantedIn(card, first))) : [];
}

/** Gives the slot to a spare line that has its value already, such as a second mobile number made the first. */
function adopt(lines: Line[], slot: Slot, wanted: string[], outdated: ReadonlyMap<Line, Outdated>): boolean {
  const found = lines.find((line) => {
    if (slotsOf(line).length > 0 || line.head.type === "AGENT" || !isSame(heldIn(line, slot), wanted)) return false;
    const { group } = line.head;
    const labels = group ? lines.filter((other) => other.head.group === group && isCompanion(other)) : [];
    const fills = mapLines([line, ...labels].map(textOfLine)).lines[0]?.properties ?? [];
    return slot.row.to.some((name) => fills.includes(name));
  });
  if (!found) return false;
  const others = outdated.get(found)?.lost.filter(({ row }) => row !== slot.row) ?? [];
  found.head = headWithout(found.head, others, [slot]);
  found.fills = [...slot.names, ...found.fills];
  return true;
}

/** Whether the line is the slot's own but for its value, such as a birthday "circa 1800". A card may have only one. */
export function isUnreadable(line: Line, { row: { form, type, aliases = [] } }: Slot): boolean {
  if ((form !== "date" && form !== "class") || ![type, ...aliases].includes(line.head.type)) return false;
  return line.fills.length === 0 && !mapLines([textOfLine(line)]).lines[0]?.properties?.length;
}

function addLine(lines: Line[], slot: Slot, wanted: string[]): void {
  const { type, kinds } = slot.row;
  const fills: readonly Filled[] = slot.names;
  const isSpare = (line: Line): boolean => line.head.type === type && line.fills.length === 0;
  const blank = lines.find((line) => isUnreadable(line, slot) || (!kinds && isSpare(line) && isEmptyValue(line.value)));
  const line = withValue({ head: blank?.head ?? usualHead(slot), value: "", fills }, slot, wanted);
  if (blank) return void Object.assign(blank, line);
  // Before the spare lines of its type, since readers give a slot to the first line that fits.
  const spare = lines.findIndex(isSpare);
  const afterItsType = lines.findLastIndex(({ head }) => head.type === type) + 1;
  lines.splice(spare >= 0 ? spare : afterItsType || (type === "FN" ? 0 : lines.length), 0, line);
}
