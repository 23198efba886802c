import { type Dialled, dialKey } from "./dial-key.ts";

const TAIL = 3;

const tailOf = (text: string): string => text.replace(/\D/g, "").slice(-TAIL);

/** Numbers to look for among a whole book's POPs, in whatever spelling those have. */
export class NumberSet {
  /** As `dialKey` gives them. */
  readonly keys: ReadonlySet<string>;
  /** Every spelling of a number ends in the same few digits, which spares reading most POPs' numbers by their plan. */
  readonly #tails: ReadonlySet<string>;

  constructor(keys: Iterable<string>) {
    this.keys = new Set(keys);
    this.#tails = new Set(Array.from(this.keys, tailOf));
  }

  get isEmpty(): boolean {
    return this.keys.size === 0;
  }

  /** The POP's number, if it is one of these. */
  find(pop: Dialled): string | undefined {
    if (this.isEmpty) return undefined;
    const tail = tailOf(pop.accessNumber ?? "");
    if (tail.length === TAIL && !this.#tails.has(tail)) return undefined;
    const key = dialKey(pop);
    return this.keys.has(key) ? key : undefined;
  }
}

/** A POP's number for a message, as the POP spells it. */
export function spellNumber({ areaCode, accessNumber }: Dialled): string {
  return [areaCode, accessNumber].filter(Boolean).join(" ");
}
