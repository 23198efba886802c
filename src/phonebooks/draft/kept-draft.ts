import { dialKey } from "../../formats/numbers/index.ts";
import { pause } from "../../platform/pause.ts";
import { asListed } from "./overrides.ts";
import { PackedPops } from "./packed-pops.ts";
import { type DraftPop, unpackPop } from "./pop-rows.ts";
import { addTo } from "./tally.ts";

const PAGE_SIZE = 5000;

function append<Key>(groups: Map<Key, number[]>, key: Key, index: number): void {
  const group = groups.get(key);
  if (group) group.push(index);
  else groups.set(key, [index]);
}

/**
 * A whole draft in memory, so that a rebuild reads it once and each feed goes through only its own POPs. Each POP stays
 * a text until it is wanted: as objects, the largest draft would not fit beside a list.
 */
export class KeptDraft {
  /** Indexes, in order. */
  readonly listed: number[] = [];
  readonly unlisted = new Set<number>();
  /** How many listed POPs each region has. */
  readonly regionSizes = new Map<string, number>();
  /** The region in force, by the one that a source gives behind an override. */
  readonly renamedRegions = new Map<string, string>();
  readonly #packed = new PackedPops();
  readonly #bySource = new Map<string | null, number[]>();
  readonly #countries = new Map<string | null, Set<number>>();
  #sourcelessByNumber: Map<string, number[]> | undefined;

  static async from(pages: AsyncIterable<string[]>): Promise<KeptDraft> {
    const draft = new KeptDraft();
    for await (const page of pages)
      draft.#packed.addPage(
        page.map((packed) => draft.#note(unpackPop(packed))),
        page,
      );
    return draft;
  }

  /** Gives the POP's index. */
  #note({ index, source, country, region, overrides, unlisted }: DraftPop): number {
    append(this.#bySource, source, index);
    if (unlisted) {
      this.unlisted.add(index);
      return index;
    }
    this.listed.push(index);
    addTo(this.regionSizes, region, 1);
    this.#countries.set(source, (this.#countries.get(source) ?? new Set<number>()).add(country));
    if (overrides?.region) this.renamedRegions.set(overrides.region, region);
    return index;
  }

  has(index: number): boolean {
    return this.#packed.has(index);
  }

  get(index: number): DraftPop | undefined {
    const packed = this.#packed.get(index);
    return packed === undefined ? undefined : unpackPop(packed);
  }

  async *pages(indexes: readonly number[]): AsyncGenerator<DraftPop[]> {
    for (let start = 0; start < indexes.length; start += PAGE_SIZE) {
      if (start > 0) await pause();
      yield indexes.slice(start, start + PAGE_SIZE).flatMap((index) => this.get(index) ?? []);
    }
  }

  /** The indexes of the source's POPs, unlisted ones too. */
  ofSource(source: string | null): number[] {
    return this.#bySource.get(source) ?? [];
  }

  /** The indexes of the POPs that have no source, and whose number is among these. */
  sourcelessAmong(numbers: IteratorObject<string>): number[] {
    if (!this.#sourcelessByNumber) {
      this.#sourcelessByNumber = new Map();
      for (const index of this.ofSource(null)) {
        const pop = this.get(index);
        if (pop) append(this.#sourcelessByNumber, dialKey(asListed(pop)), index);
      }
    }
    const byNumber = this.#sourcelessByNumber;
    return byNumber.size === 0 ? [] : [...new Set(numbers)].flatMap((number) => byNumber.get(number) ?? []);
  }

  /** The country of all the source's POPs, if they have just one. */
  soleCountry(source: string | null): number | undefined {
    const [first, second] = this.#countries.get(source) ?? [];
    return second === undefined ? first : undefined;
  }
}
