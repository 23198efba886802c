const GROWTH = 8;
const MAX_TOTAL = 3800;
const FIRST_REORDERING = 4;
const REORDERING_INTERVAL = 50;

/** The weights of an alphabet's symbols, which follow what has been coded. Entry 0 has the lowest share of the total. */
export class Table {
  readonly weights: Uint16Array;
  readonly symbols: Uint8Array;
  total: number;
  #rescalings = 0;

  constructor(size: number) {
    this.weights = new Uint16Array(size).fill(1);
    this.symbols = Uint8Array.from({ length: size }, (_, entry) => entry);
    this.total = size;
  }

  /** Call after each use of an entry. It may move the symbols. */
  count(entry: number): void {
    this.weights[entry]! += GROWTH;
    this.total += GROWTH;
    if (this.total <= MAX_TOTAL) return;
    if (++this.#rescalings % REORDERING_INTERVAL === FIRST_REORDERING) this.#reorder();
    else this.#halve();
  }

  /** Halves the running sums and not the weights, which rounds differently. */
  #halve(): void {
    const { weights } = this;
    let [sum, halved] = [0, 0];
    for (let entry = 0; entry < weights.length; entry++) {
      sum += weights[entry]!;
      const weight = Math.max((sum >> 1) - halved, 1);
      weights[entry] = weight;
      halved += weight;
    }
    this.total = halved;
  }

  /** Sorts the heaviest last. The order in which this leaves equal weights is part of the format, so no other sort will do. */
  #reorder(): void {
    const { weights, symbols } = this;
    this.total = 0;
    for (let entry = 0; entry < weights.length; entry++) {
      weights[entry] = (weights[entry]! + 1) >> 1;
      this.total += weights[entry]!;
    }
    for (let hasSwapped = true; hasSwapped; ) {
      hasSwapped = false;
      for (let entry = weights.length - 1; entry > 0; entry--) {
        let other = entry - 1;
        while (other >= 0 && weights[other]! <= weights[entry]!) other--;
        if (other < 0) continue;
        [weights[entry], weights[other]] = [weights[other]!, weights[entry]!];
        [symbols[entry], symbols[other]] = [symbols[other]!, symbols[entry]!];
        hasSwapped = true;
      }
    }
  }
}
