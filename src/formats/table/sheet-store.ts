// An OpenDocument file, Excel's XML and a web page hold all their sheets in one stream. Parsing it again for each sheet
// would take time in the square of their number, and rows kept as objects would not fit in a Worker. So the stream is
// parsed once, and the rows wait here, deflated.

import { deflateSync, inflateSync } from "fflate";
import { MAX_SHEETS, tooMuch } from "./limits.ts";
import type { MergedRows, Row, Sheet } from "./table.ts";

const PAGE_LENGTH = 2 ** 17;
/** In all sheets, with repeated rows and cells counted as often as they repeat. */
const MAX_ROWS = 500_000;
const MAX_CHARACTERS = 48_000_000;

export class StoredSheet implements Sheet {
  isHidden = false;
  rowCount = 0;
  name: string;
  readonly #pages: Uint8Array[] = [];
  readonly #spent: { rows: number; characters: number };
  #page = "";

  constructor(name: string, spent: { rows: number; characters: number }) {
    this.name = name;
    this.#spent = spent;
  }

  /** Leaves out a row without content. */
  add(row: Row, times = 1): void {
    if (row.cells.length === 0) return;
    this.rowCount += times;
    this.#spent.rows += times;
    if (this.#spent.rows > MAX_ROWS) throw tooMuch(`rows (over ${MAX_ROWS})`);
    const cells = Array.from(row.cells, (cell) => cell ?? "");
    for (let copy = 0; copy < times; copy++) this.#append({ ...row, line: row.line + copy, cells });
  }

  merge(cells: MergedRows): void {
    if (cells.last > cells.first) this.#append(cells);
  }

  #append(entry: Row | MergedRows): void {
    const json = JSON.stringify(entry);
    this.#spent.characters += json.length;
    if (this.#spent.characters > MAX_CHARACTERS) throw tooMuch("cells");
    this.#page += `${this.#page ? "," : "["}${json}`;
    if (this.#page.length > PAGE_LENGTH) this.flush();
  }

  flush(): void {
    if (this.#page) this.#pages.push(deflateSync(new TextEncoder().encode(`${this.#page}]`), { level: 1 }));
    this.#page = "";
  }

  *rows(onMerged?: (cells: MergedRows) => void): Generator<Row> {
    for (const page of this.#pages) {
      const entries: (Row | MergedRows)[] = JSON.parse(new TextDecoder().decode(inflateSync(page)));
      for (const entry of entries) {
        if ("cells" in entry) yield entry;
        else onMerged?.(entry);
      }
    }
  }
}

export class SheetStore {
  readonly sheets: StoredSheet[] = [];
  readonly #spent = { rows: 0, characters: 0 };

  start(name: string): StoredSheet {
    return new StoredSheet(name, this.#spent);
  }

  keep(sheet: StoredSheet): void {
    sheet.flush();
    if (this.sheets.push(sheet) > MAX_SHEETS) throw tooMuch("sheets");
  }
}
