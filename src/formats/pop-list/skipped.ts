import { dialKey } from "../numbers/index.ts";
import type { Pop } from "../phonebook/pop.ts";
import type { SkippedRow } from "./types.ts";

/** Fewer digits than this say too little about which number was meant. */
const TAIL = 5;
/** A name that was refused as too long is stored shortened, if at all. */
const NAME_START = 20;

function nameKey(name = ""): string {
  return name
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[^\p{L}\d]/gu, "")
    .slice(0, NAME_START);
}

/** Tells whether a skipped row may have meant a POP, by its index, its name or any of its numbers. It errs towards yes. */
export function meantBySkipped(skipped: readonly SkippedRow[] = []): (pop: Pop) => boolean {
  if (skipped.length === 0) return () => false;
  const indexes = new Set(skipped.map(({ index }) => index));
  const names = new Set(skipped.flatMap(({ names }) => names.map(nameKey)).filter(Boolean));
  const numbers = Map.groupBy(
    new Set(skipped.flatMap(({ numbers }) => numbers.map((digits) => digits.replace(/^0+/, "")))),
    (digits) => digits.slice(-TAIL),
  );
  return (pop) => {
    if (indexes.has(pop.index) || names.has(nameKey(pop.name))) return true;
    const key = dialKey(pop);
    const stored = (pop.areaCode + pop.accessNumber).replace(/\D/g, "").replace(/^0+/, "");
    return numbers.get(stored.slice(-TAIL))?.some((digits) => key.endsWith(digits) || digits.endsWith(stored)) ?? false;
  };
}
