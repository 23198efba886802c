import * as fc from "fast-check";
import { expect, test } from "vitest";
import { attempt } from "./remedy-support.ts";
import { toCsv, workbook } from "./support.ts";

const READ = ["City", "Region", "Phone"];
const UNKNOWN = ["Rack", "Vendor", "Colour", ""];

/** A word that no other cell has, and that means nothing to the reader. */
const wordAt = (line, column) => `Zq${String.fromCharCode(97 + line)}${String.fromCharCode(97 + column)}x`;

const layouts = fc.record({
  titles: fc
    .shuffledSubarray([...READ, ...UNKNOWN], { minLength: 2 })
    .filter((all) => all.includes("Phone") && all[0] !== ""),
  above: fc.nat(3),
  rows: fc.array(
    fc.record({
      kind: fc.constantFrom("pop", "pop", "pop", "note", "blank", "comment"),
      gaps: fc.subarray([0, 1, 2, 3, 4, 5, 6]),
    }),
    { maxLength: 12 },
  ),
  save: fc.constantFrom(toCsv, (table) => toCsv(table, "\t"), workbook),
});

function tableOf({ titles, above, rows }) {
  const lone = (text) => titles.map((_, at) => (at === 0 ? text : ""));
  const body = [{ kind: "pop", gaps: [] }, ...rows].map(({ kind, gaps }, at) => {
    const line = above + 2 + at;
    if (kind === "blank") return lone("");
    if (kind !== "pop") return lone(`${kind === "note" ? "Note:" : "//"} ${wordAt(line, 0)}`);
    return titles.map((title, column) =>
      title === "Phone" ? `212-555-${1000 + line}` : gaps.includes(column) ? "" : wordAt(line, column),
    );
  });
  return [...Array.from({ length: above }, (_, at) => lone(wordAt(at + 1, 0))), titles, ...body];
}

test("every cell that is not empty is used, or accounted for in `unread`", async () => {
  const property = fc.asyncProperty(layouts, async (layout) => {
    const table = tableOf(layout);
    const { list, doubts } = await attempt(layout.save(table));
    expect(list, doubts[0]?.message).toBeDefined();
    const unreadCells = new Map();
    for (const [at, cells] of table.entries()) {
      const line = at + 1;
      const pop = list.rows.find((row) => row.line === line);
      const used = [pop?.name, pop?.region, `${pop?.areaCode}-${pop?.accessNumber}`];
      for (const [column, cell] of cells.entries()) {
        if (cell === "" || cells === layout.titles || used.includes(cell)) continue;
        const letter = String.fromCharCode(65 + column);
        if (pop) unreadCells.set(letter, (unreadCells.get(letter) ?? 0) + 1);
        else expect(list.unread).toContainEqual(expect.objectContaining({ kind: "row", line, text: cell }));
      }
    }
    const columns = list.unread.filter(({ kind }) => kind === "column");
    expect(new Map(columns.map(({ column, count }) => [column, count]))).toEqual(unreadCells);
  });
  await fc.assert(property, { seed: 2040, numRuns: 300 });
});
