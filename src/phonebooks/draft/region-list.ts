import { Buffer } from "node:buffer";
import { spellForClients } from "../../formats/phonebook/encoding.ts";
import type { BookEncoding } from "../../formats/phonebook/encoding-names.ts";
import { MAX_REGIONS } from "../../formats/phonebook/pop.ts";
import { LimitError } from "../../formats/problem.ts";

/** The list is one value, which must fit a line of a backup. */
const MAX_LIST_BYTES = 1_000_000;

/** A book's regions while they are being changed. Two names that callers would read alike are one region. */
export class RegionList {
  readonly names: string[] = [];
  readonly #bySpelling = new Map<string, string>([["", ""]]);
  readonly #encoding: BookEncoding;

  constructor(names: readonly string[], encoding: BookEncoding) {
    this.#encoding = encoding;
    for (const name of names) this.#add(name);
  }

  #add(name: string): string {
    this.names.push(name);
    this.#bySpelling.set(spellForClients(name, this.#encoding), name).set(name, name);
    return name;
  }

  find(name: string): string | undefined {
    return this.#bySpelling.get(name) ?? this.#bySpelling.get(spellForClients(name, this.#encoding));
  }

  /** The book's own name for the region. A new one goes to the end, so that no published number moves. */
  findOrAdd(name: string): string {
    return this.find(name) ?? this.#add(name);
  }
}

export function checkRegionCount(regions: readonly string[]): void {
  if (regions.length > MAX_REGIONS) throw new LimitError(`A phonebook holds at most ${MAX_REGIONS} regions.`);
  if (Buffer.byteLength(regions.join()) > MAX_LIST_BYTES)
    throw new LimitError(`The names of a phonebook's regions take at most ${MAX_LIST_BYTES} bytes together.`);
}

/**
 * Fills each gap with the list's last region. Closing the gap instead would renumber every later region, and callers
 * would download all of those POPs again.
 */
export function withoutRegions(names: readonly string[], isRemoved: (name: string) => boolean): string[] {
  const kept = names.filter((name) => !isRemoved(name));
  const size = kept.length;
  return names.slice(0, size).map((name) => (isRemoved(name) ? (kept.pop() ?? name) : name));
}
