import { LimitError } from "../problem.ts";
import { afterLineBreak, endOfLine, isBlank, trimmedEnd } from "./bytes.ts";
import { MAX_CARDS } from "./limits.ts";
import { afterByteOrderMark, afterEnd, agentOpening, isBegin, isGroupKind, mayBeMarker } from "./markers.ts";
import type { Warnings } from "./warnings.ts";

const STRAY_TEXT = "Text that is not between BEGIN:VCARD and END:VCARD was skipped.";

export interface Stretch {
  line: number;
  start: number;
  end: number;
}

export interface CardPlace {
  line: number;
  /** More than one when other cards lie inside this one. An agent's card counts as part of it. */
  stretches: Stretch[];
  ended: boolean;
  openAgents: number;
  isGroup: boolean;
}

/**
 * Finds every card before any is read. A BEGIN inside a card is either a nested card or the sign of a lost END,
 * and only the rest of the file tells which. Either way it starts a card of its own.
 */
export function findCards(bytes: Uint8Array, warnings: Warnings, room: number): CardPlace[] {
  const cards: CardPlace[] = [];
  const open: CardPlace[] = [];
  let card: CardPlace | undefined;
  let stretch: Stretch = { line: 1, start: 0, end: 0 };
  let agentExpected = false;
  let inStrayText = false;

  for (let start = 0, next = 0, line = 1; start < bytes.length; start = next, line++) {
    const end = endOfLine(bytes, start);
    next = afterLineBreak(bytes, end);
    if (start === end || (card && isBlank(bytes[start]))) continue;
    if (card && !mayBeMarker(bytes[start])) {
      agentExpected = false;
      if (card.openAgents === 0 && isGroupKind(bytes, start, end)) card.isGroup = true;
      continue;
    }

    if (isBegin(bytes, start, end)) {
      if (card && agentExpected) card.openAgents++;
      else {
        if (cards.length === room) throw new LimitError(`That is more than ${MAX_CARDS} cards. Split it.`);
        if (card) stretch.end = start;
        stretch = { line, start: afterByteOrderMark(bytes, start), end: bytes.length };
        card = { line, stretches: [stretch], ended: false, openAgents: 0, isGroup: false };
        cards.push(card);
        open.push(card);
      }
      agentExpected = inStrayText = false;
      continue;
    }

    if (!card) {
      const text = afterByteOrderMark(bytes, start);
      if (inStrayText || trimmedEnd(bytes, text, end) === text) continue;
      warnings.add("left-out", line, undefined, STRAY_TEXT);
      inStrayText = true;
      continue;
    }

    const opening = agentOpening(bytes, start, end);
    agentExpected = opening === "next";
    if (opening === "here" && !isBlank(bytes[next])) card.openAgents++;
    const stop = afterEnd(bytes, start, end);
    if (stop < 0) continue;
    if (stop < end) [next, line] = [stop, line - 1];
    if (card.openAgents > 0) {
      card.openAgents--;
      continue;
    }
    stretch.end = next;
    card.ended = true;
    open.pop();
    card = open.at(-1);
    stretch = { line: line + 1, start: next, end: bytes.length };
    card?.stretches.push(stretch);
  }

  for (const { stretches } of open) {
    for (const { line, start, end } of stretches.splice(1)) {
      if (trimmedEnd(bytes, start, end) > start) warnings.add("left-out", line, undefined, STRAY_TEXT);
    }
  }
  return cards;
}
