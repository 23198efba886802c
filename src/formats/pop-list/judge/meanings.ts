// The three things that unread words may say of a line, and how each is read into the list instead.

import { quote, type Remedy } from "../../problem.ts";
import type { ProblemCode } from "../../problem-codes.ts";
import type { PopRow } from "../types.ts";
import { dayBefore } from "../values/read-date.ts";
import { closingDay, saysCharged, saysDead, saysDigitalOnly, saysPlainlyDead } from "../words/vocabulary.ts";
import { remedy } from "./evidence.ts";

export interface Meaning {
  code: ProblemCode;
  /** Ends the sentence "This may mean that …". */
  claim: string;
  isSaid(text: string): boolean;
  /** Whether the POP is read so already. */
  holdsFor(pop: PopRow): boolean;
  /** What `--set` would give the rows that the words are about, unless the words leave that open. */
  setting(text: string, today: string | undefined): { value: string; label: string } | undefined;
}

export const DEAD: Meaning = {
  code: "unread-dead",
  claim: "a line is not in service",
  isSaid: saysDead,
  holdsFor: ({ inService, validUntil, validFrom, action }) =>
    inService === false || action === "remove" || Boolean(validUntil || (validFrom && action === "add")),
  setting(text, today): ReturnType<Meaning["setting"]> {
    const day = closingDay(text);
    if (day) return { value: `validUntil=${dayBefore(day)}`, label: `as ending before ${day}` };
    return saysPlainlyDead(text, today) ? { value: "inService=no", label: "as out of service" } : undefined;
  },
};

export const DIGITAL: Meaning = {
  code: "unread-digital",
  claim: "a line takes no modem calls",
  isSaid: saysDigitalOnly,
  holdsFor: ({ modem, inService }) => modem === false || inService === false,
  setting: () => ({ value: "accessType=ISDN", label: "as ISDN only" }),
};

export const CHARGED: Meaning = {
  code: "unread-charge",
  claim: "a line costs extra",
  isSaid: saysCharged,
  holdsFor: ({ surcharge, inService }) => surcharge === true || inService === false,
  setting: () => ({ value: "surcharge=yes", label: "as having a surcharge" }),
};

export const MEANINGS = [DEAD, DIGITAL, CHARGED];

/** Gives the rows that say `text` what `words` mean. The two differ where a note explains a mark. */
export function ruleFor(meaning: Meaning, words: string, text: string, today: string | undefined): Remedy[] {
  const setting = meaning.setting(words, today);
  return setting
    ? [remedy(`Read the rows with ${quote(text)} ${setting.label}`, { set: [`${setting.value} if ${text}`] })]
    : [];
}
