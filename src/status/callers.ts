import type { Finding } from "../api/status.ts";
import type { UnknownNames } from "../api/usage.ts";
import { readEvidence } from "../usage/evidence.ts";
import type { UsageLedger } from "../usage/ledger.ts";
import { readUnknownNames } from "../usage/unknown-names.ts";
import type { Check, Survey } from "./status.ts";

const DAYS = 30;
/** A profile that was mended stops being reported after this long. */
const DAYS_OF_NAMES = 7;
const NAMES_SHOWN = 3;

/** A note and never an alert, since anyone can send a name. Backticks would make a part of it look like our advice. */
function toFinding({ name, checks, lastSeen, versions }: UnknownNames["items"][number]): Finding {
  const quoted = JSON.stringify(name.replaceAll("`", "'"));
  const held = versions.map(({ value }) => value ?? "others").join(", ");
  const message = `Callers ask for ${quoted}, which is no phonebook. Checks: ${checks}, the last on ${lastSeen}. Versions reported: ${held}.`;
  return { kind: "unknown-name", level: "note", phonebook: null, message };
}

async function findUnknownNames({ context, seesServer }: Survey, ledger: UsageLedger): Promise<Finding[]> {
  if (!seesServer) return [];
  const { items } = await ledger.read((pending) => readUnknownNames(context, DAYS_OF_NAMES, pending));
  return items.slice(0, NAMES_SHOWN).map(toFinding);
}

async function findUnapplied({ context, books }: Survey, ledger: UsageLedger): Promise<Finding[]> {
  const evidenceOf = await ledger.read((pending) => readEvidence(context, books, DAYS, pending));
  return books.flatMap((book) => {
    const { state, message } = evidenceOf(book);
    return state === "not-applied"
      ? { kind: "packages-not-applied", level: "alert", phonebook: book.name, message }
      : [];
  });
}

export function checkCallers(ledger: UsageLedger): Check {
  return async (survey) => [...(await findUnapplied(survey, ledger)), ...(await findUnknownNames(survey, ledger))];
}
