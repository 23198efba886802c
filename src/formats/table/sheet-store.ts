// An OpenDocument file, Excel's XML and a web page hold all their sheets in one stream. Parsing it again for each sheet
// would take time in the square of their number, and rows kept as objects would not fit in a Worker. So the stream is
// parsed once, and the rows wait here, deflated.

import { deflateSync, inflateSync } from "fflate";
import { MAX_SHEETS, tooMuch } from "./limits.ts";
import { formulaCell, isZero } from "./sheet-row.ts";
import type { Cell, MergedRows, Row, Sheet } from "./table.ts";

const PAGE_LENGTH = 2 ** 17;
/** In all sheets, with repeated rows and cells counted as often as they repeat. */
const MAX_ROWS = 500_000;
const MAX_CHARACTERS = 48_000_000;

/** What the sheets of one file share. */
interface Totals {
  rows: number;
  characters: number;
  isCalculated: boolean;
}

export class StoredSheet implements Sheet {
  isHidden = false;
  rowCount = 0;
  name: string;
  remarks: string[] = [];
  readonly #pages: Uint8Array[] = [];
  readonly #totals: Totals;
  #hasResults = false;
  #page = "";

  constructor(name: string, totals: Totals) {
    this.name = name;
    this.#totals = totals;
  }

  /** Leaves out a row without content. */
  add(row: Row, times = 1): void {
    if (row.cells.length === 0) return;
    this.rowCount += times;
    this.#totals.rows += times;
    if (this.#totals.rows > MAX_ROWS) throw tooMuch(`rows (over ${MAX_ROWS})`);
    const cells = Array.from(row.cells, (cell) => cell ?? "");
    for (let copy = 0; copy < times; copy++) this.#append({ ...row, line: row.line + copy, cells });
  }

  /** A cell that holds a formula, as `formulaCell` gives it. Only the whole sheet shows whether its zeros are results. */
  formula(source: string, result: Cell | undefined): Cell {
    this.#hasResults ||= result !== undefined && result !== "" && !isZero(result);
    return formulaCell(source, result);
  }

  merge(cells: MergedRows): void {
    if (cells.last > cells.first) this.#append(cells);
  }

  #append(entry: Row | MergedRows): void {
    const json = JSON.stringify(entry);
    this.#totals.characters += json.length;
    if (this.#totals.characters > MAX_CHARACTERS) throw tooMuch("cells");
    this.#page += `${this.#page ? "," : "["}${json}`;
    if (this.#page.length > PAGE_LENGTH) this.flush();
  }

  flush(): void {
    if (this.#page) this.#pages.push(deflateSync(new TextEncoder().encode(`${this.#page}]`), { level: 1 }));
    this.#page = "";
  }

  *rows(onMerged?: (cells: MergedRows) => void): Generator<Row> {
    const isCalculated = this.#totals.isCalculated || this.#hasResults;
    const withoutResult = (cell: Cell): Cell =>
      typeof cell === "object" && cell.kind === "zero" ? formulaCell("", undefined) : cell;
    for (const page of this.#pages) {
      const entries: (Row | MergedRows)[] = JSON.parse(new TextDecoder().decode(inflateSync(page)));
      for (const entry of entries) {
        if (!("cells" in entry)) onMerged?.(entry);
        else yield isCalculated ? entry : { ...entry, cells: entry.cells.map(withoutResult) };
      }
    }
  }
}

export class SheetStore {
  readonly sheets: StoredSheet[] = [];
  readonly #totals: Totals = { rows: 0, characters: 0, isCalculated: false };

  /** Call if a program that calculates formulas saved the file. */
  trustZeros(): void {
    this.#totals.isCalculated = true;
  }

  start(name: string): StoredSheet {
    return new StoredSheet(name, this.#totals);
  }

  keep(sheet: StoredSheet): void {
    sheet.flush();
    if (this.sheets.push(sheet) > MAX_SHEETS) throw tooMuch("sheets");
  }
}
