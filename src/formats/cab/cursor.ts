import { CabinetError, type Place } from "./errors.ts";
import { MAX_NAME_BYTES } from "./layout.ts";

/** How many more structures may be read. It is counted down. */
export interface Allowance {
  structures: number;
}

/** Reads little-endian fields, and blames the current structure when the file ends early. */
export class Cursor {
  offset = 0;
  place: Place;
  /** Of all that has been read. */
  end = 0;
  readonly #bytes: Uint8Array;
  readonly #allowance: Allowance;

  constructor(bytes: Uint8Array, cabinet: string | undefined, allowance: Allowance = { structures: Infinity }) {
    this.#allowance = allowance;
    this.#bytes = bytes;
    this.place = { structure: "CFHEADER", offset: 0, cabinet };
  }

  begin(structure: Place["structure"], label?: string): Place {
    if (--this.#allowance.structures < 0) this.fail("the cabinet lists more than it has room for");
    this.place = { structure, offset: this.offset, cabinet: this.place.cabinet, label };
    return this.place;
  }

  fail(cause: string): never {
    throw new CabinetError(this.place, cause);
  }

  /** Gives the offset of the bytes passed over. */
  skip(length: number): number {
    this.offset += length;
    if (this.offset > this.#bytes.length) {
      this.fail(`the file is cut short: it has ${this.#bytes.length} bytes and needs at least ${this.offset}`);
    }
    this.end = Math.max(this.end, this.offset);
    return this.offset - length;
  }

  u8(): number {
    return this.#bytes[this.skip(1)]!;
  }

  u16(): number {
    return this.u8() | (this.u8() << 8);
  }

  u32(): number {
    return this.u16() + this.u16() * 0x10000;
  }

  name(): Uint8Array {
    const start = this.offset;
    while (this.u8() !== 0) {
      if (this.offset - start > MAX_NAME_BYTES + 1) this.fail(`the name is longer than ${MAX_NAME_BYTES + 1} bytes`);
    }
    return this.#bytes.subarray(start, this.offset - 1);
  }
}
