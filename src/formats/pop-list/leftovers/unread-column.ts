import type { ColumnField } from "../roles/column-field.ts";
import type { PopRow } from "../types.ts";
import { MAY_HOLD_NUMBER } from "../words/numbers-in-text.ts";
import { mayHaveMeaning } from "../words/vocabulary.ts";

/** Past these many different values, only those that may be a risk are kept. */
const PLAIN_VALUES = 200;
const NUMBER_VALUES = 2000;
const MAX_VALUES = 10_000;

export interface UnreadValue {
  text: string;
  /** The first. */
  line: number;
  /** Of the rows that have it. */
  pops: PopRow[];
}

/** The values of a column that is not read. */
export class UnreadColumn {
  readonly file: string | undefined;
  readonly letter: string;
  readonly title: string;
  /** By text. */
  readonly values = new Map<string, UnreadValue>();
  /** The field that its title means, if another column was read as that. */
  rival: ColumnField | undefined;
  /** Set if an option leaves it unread, so that it is no risk. */
  isSettled = false;
  rows = 0;
  filled = 0;

  constructor(file: string | undefined, letter: string, title: string) {
    this.file = file;
    this.letter = letter;
    this.title = title;
  }

  /** As `--column` takes it. */
  get header(): string {
    return this.title && !this.title.includes("+") ? this.title : this.letter;
  }

  see(text: string, pop: PopRow): void {
    this.rows++;
    if (text === "") return;
    this.filled++;
    const known = this.values.get(text);
    if (known) known.pops.push(pop);
    else if (this.#keeps(text)) this.values.set(text, { text, line: pop.line, pops: [pop] });
  }

  #keeps(text: string): boolean {
    const { size } = this.values;
    if (size < PLAIN_VALUES) return true;
    if (this.isSettled || size >= MAX_VALUES) return false;
    return (size < NUMBER_VALUES && MAY_HOLD_NUMBER.test(text)) || (/\p{L}{3}/u.test(text) && mayHaveMeaning(text));
  }
}
