import { Buffer } from "node:buffer";

interface Page {
  indexes: Uint32Array;
  /** Where each text ends. */
  ends: Uint32Array;
  bytes: Buffer;
}

/** The first position whose value is not below `wanted`, among `count` that rise. */
function firstFrom(count: number, valueAt: (position: number) => number, wanted: number): number {
  let [low, high] = [0, count];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (valueAt(middle) < wanted) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** A text for each index, in a few buffers. As a Map of strings, the largest draft would take a third of the heap. */
export class PackedPops {
  readonly #pages: Page[] = [];

  /** Indexes must rise, also from one call to the next. */
  addPage(indexes: number[], texts: string[]): void {
    if (texts.length === 0) return;
    let end = 0;
    const ends = Uint32Array.from(texts, (text) => {
      end += Buffer.byteLength(text);
      return end;
    });
    this.#pages.push({ indexes: Uint32Array.from(indexes), ends, bytes: Buffer.from(texts.join("")) });
  }

  has(index: number): boolean {
    return this.#find(index) !== undefined;
  }

  get(index: number): string | undefined {
    const [page, position = 0] = this.#find(index) ?? [];
    return page?.bytes.toString("utf8", page.ends[position - 1] ?? 0, page.ends[position]);
  }

  #find(index: number): [Page, number] | undefined {
    const pages = this.#pages;
    const page = pages[firstFrom(pages.length, (at) => pages[at]?.indexes.at(-1) ?? 0, index)];
    if (!page) return undefined;
    const position = firstFrom(page.indexes.length, (at) => page.indexes[at] ?? 0, index);
    return page.indexes[position] === index ? [page, position] : undefined;
  }
}
