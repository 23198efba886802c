// Some signs show only in a table as a whole: which rows are coloured, and which cells are left empty or crossed.

import { type Cell, cellText, isBlank } from "../../table/table.ts";
import { sayingKey } from "../options.ts";
import type { Column } from "../roles/choose-columns.ts";
import type { Header } from "../tables/header.ts";
import type { PopRow } from "../types.ts";
import { readDate } from "../values/read-date.ts";

const GROUPED: string[] = ["region", "name", "areaCode"];
const SWITCHES: string[] = [
  "modem",
  "isdn",
  "modemStandard",
  "inService",
  "signOn",
  "signUp",
  "multicast",
  "surcharge",
];
/** Free and shared-cost numbers serve a whole country, so they rightly have no region. */
const NATIONAL_AREA = /^0?(?:8(?:00|88|77|66|55|44|33|08|45|70)|1800|180\d|19\d*)$/;
const NATIONAL_NAME = /nation|toll|free|bundesweit|countrywide|\ball\b/i;

/** A column in which a value may be written once for the rows below it. */
export interface Gaps {
  column: Column;
  /** The lines that would take the value from above. */
  lines: number[];
  /** The last row that has a value. */
  last?: { text: string; pop: PopRow; isJustAbove: boolean };
}

export class TableWatch {
  readonly file: string | undefined;
  readonly header: Header;
  readonly columns: readonly Column[];
  /** Only the columns whose first row has a value, and that never repeat one from row to row. */
  gaps: Gaps[];
  /** By paint: the POPs whose name or number has it. */
  readonly painted = new Map<string, PopRow[]>();
  /** By column: a cross or an empty circle, which is read as a tick. */
  readonly crosses = new Map<Column, { text: string; line: number }>();
  hasTicks = false;
  /** The latest of the dates that are taken for a price's. */
  lastPriceDate: { day: string; title: string; line: number } | undefined;
  first: PopRow | undefined;
  rows = 0;
  /** Whether the fill changes with each row, and whether it changes just where the region or the country does. */
  alternates = true;
  followsGroups = true;
  readonly #switches: Column[];
  readonly #priceDates: Column | undefined;
  #above: { pop: PopRow; fill: string } | undefined;

  constructor(file: string | undefined, header: Header, columns: readonly Column[]) {
    this.file = file;
    this.header = header;
    this.columns = columns;
    this.gaps = columns.filter(({ field }) => GROUPED.includes(field)).map((column) => ({ column, lines: [] }));
    this.#switches = columns.filter(({ field }) => SWITCHES.includes(field));
    this.#priceDates = columns.find(({ isOfPrice }) => isOfPrice);
  }

  has(...fields: Column["field"][]): boolean {
    return this.columns.some(({ field }) => fields.includes(field));
  }

  see(pop: PopRow, cells: readonly Cell[], paints: readonly string[]): void {
    this.first ??= pop;
    this.rows++;
    if (this.gaps.length > 0)
      this.gaps = this.gaps.filter((gaps) => this.#seeGap(gaps, pop, cells[gaps.column.position]));
    for (const column of this.#switches) this.#seeSwitch(column, cellText(cells[column.position]).trim(), pop.line);
    if (this.#priceDates) this.#seePriceDate(this.#priceDates, cells, pop.line);
    this.#seePaints(pop, paints);
  }

  #seePriceDate({ position, title, dateOrder }: Column, cells: readonly Cell[], line: number): void {
    const day = readDate(cellText(cells[position]).trim(), dateOrder);
    if (typeof day === "string" && day > (this.lastPriceDate?.day ?? "")) this.lastPriceDate = { day, title, line };
  }

  /** Gives whether the column may still be one of groups. */
  #seeGap(gaps: Gaps, pop: PopRow, cell: Cell | undefined): boolean {
    const { last, column } = gaps;
    if (!isBlank(cell)) {
      gaps.last = { text: cellText(cell), pop, isJustAbove: true };
      return !last?.isJustAbove || last.text !== gaps.last.text;
    }
    if (!last) return false;
    last.isJustAbove = false;
    const isNational = NATIONAL_AREA.test(pop.areaCode ?? "") || NATIONAL_NAME.test(pop.name ?? "");
    const isOpen = !pop[column.field as "region" | "name" | "areaCode"];
    if (isOpen && last.pop.country === pop.country && !isNational) gaps.lines.push(pop.line);
    return true;
  }

  #seeSwitch(column: Column, text: string, line: number): void {
    if (text.length > 2 || column.values?.has(sayingKey(text))) return;
    if (/^[✓✔√☑✅●]/.test(text)) this.hasTicks = true;
    else if (/^[x○]$/i.test(text) && !this.crosses.has(column)) this.crosses.set(column, { text, line });
  }

  #seePaints(pop: PopRow, paints: readonly string[]): void {
    for (const paint of paints) {
      const pops = this.painted.get(paint);
      if (pops) pops.push(pop);
      else this.painted.set(paint, [pop]);
    }
    const above = this.#above;
    const fill = paints.find((paint) => paint.startsWith("fill")) ?? "";
    this.#above = { pop, fill };
    if (!above) return;
    const isNewGroup = pop.region !== above.pop.region || pop.country !== above.pop.country;
    // Banding starts anew after a heading.
    if (pop.line === above.pop.line + 1) this.alternates &&= fill !== above.fill;
    this.followsGroups &&= isNewGroup === (fill !== above.fill);
  }
}
