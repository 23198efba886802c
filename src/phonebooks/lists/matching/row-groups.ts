import type { Pop } from "../../../formats/phonebook/pop.ts";
import type { PopRow } from "../../../formats/pop-list/index.ts";

export type KeyOf = (pop: Partial<Pop>) => string;

/** Bounds the search among rows that share one key. */
const TWINS_COMPARED = 50;

/** Rows by key. Nearly every key has one row, which is kept without an array around it. */
export class RowGroups {
  readonly #groups = new Map<string, PopRow | PopRow[]>();

  constructor(rows: Iterable<PopRow>, keyOf: KeyOf) {
    // The earliest goes last, since taking from an array's end is cheap.
    for (const row of [...rows].reverse()) {
      const key = keyOf(row);
      const group = this.#groups.get(key);
      if (Array.isArray(group)) group.push(row);
      else this.#groups.set(key, group ? [group, row] : row);
    }
  }

  get isEmpty(): boolean {
    return this.#groups.size === 0;
  }

  has(key: string): boolean {
    return this.#groups.has(key);
  }

  /** Takes out the earliest row that has the key and fits. */
  take(key: string, fits: (row: PopRow) => boolean = () => true): PopRow | undefined {
    const found = this.#groups.get(key) ?? [];
    const group = Array.isArray(found) ? found : [found];
    const row = group.slice(-TWINS_COMPARED).findLast(fits);
    if (!row) return undefined;
    group.splice(group.lastIndexOf(row), 1);
    if (group.length === 0) this.#groups.delete(key);
    return row;
  }
}
