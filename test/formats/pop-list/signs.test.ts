import { describe, expect, test } from "vitest";
import { attempt } from "./remedy-support.ts";
import { lines, workbookParts, zip } from "./support.ts";

const HEADER = "City,Phone";
const POPS = ["Akron,330-555-0101", "Dayton,937-555-0102", "Toledo,419-555-0103"];
const withColumn = (title, ...cells) =>
  lines(`${HEADER},${title}`, ...POPS.map((pop, at) => `${pop},${cells[at] ?? ""}`));
const around = (above, below = []) => lines(...above, HEADER, ...POPS, ...below);
const table = (marks = [], head = "") =>
  `<html>${head}<table><tr><th>City<th>Phone${POPS.map((pop, at) => {
    const [city, phone] = pop.split(",");
    const { row = "", beside = "", link } = marks[at] ?? {};
    return `<tr ${row}><td>${city}${beside}<td>${link ? `<a href="tel:${link}">${phone}</a>` : phone}`;
  }).join("")}</table>`;
const json = (more) =>
  JSON.stringify({
    pops: POPS.map((pop, at) => ({ id: 41 + at, city: pop.split(",")[0], phone: pop.split(",")[1] })),
    ...more,
  });
const cells = [HEADER, ...POPS].map((row) => row.split(","));

function withPart(kind, xml) {
  const relation = `<Relationships><Relationship Id="r" Type="x/${kind}" Target="../extra.xml"/></Relationships>`;
  return zip({
    ...workbookParts({ POPs: cells }),
    "xl/worksheets/_rels/sheet0.xml.rels": relation,
    "xl/extra.xml": xml,
  });
}

describe("a risk is raised", () => {
  test.each([
    ["unread-number", "a column of backup numbers", withColumn("Backup", "330-555-0111", "937-555-0112")],
    ["unread-number", "a number in a remark", withColumn("Notes", "if busy try 330-555-0111")],
    [
      "unread-number",
      "a second sheet",
      zip(workbookParts({ East: cells, West: [cells[0], ["Reno", "775-555-0104"]] })),
    ],
    ["unread-number", "a link that dials another number", table([{ link: "+13305550199" }])],
    ["unread-number", "a pager", `${table()}<div><b>1</b> <a>2</a> <a>3</a></div>`],
    ["unread-number", "a total above the rows' count", json({ total: 120 })],
    ["unread-number", "a count of pages", json({ totalPages: 3 })],
    ["unread-dead", "a heading", around([], ["Disconnected - do not use", "Lima,419-555-0104"])],
    ["unread-dead", "a remark in German", withColumn("Bemerkung", "", "außer Betrieb")],
    ["unread-dead", "a sheet's name", zip(workbookParts({ Discontinued: cells }))],
    ["unread-dead", "words beside the number", lines(HEADER, "Akron,330-555-0101 (disconnected)")],
    [
      "unread-dead",
      "a cell's comment",
      withPart("comments", '<comments><comment ref="B2"><text><t>Line ceased</t></text></comment></comments>'),
    ],
    ["unread-dead", "words from a style sheet", table([], '<style>.a::after{content:"closed"}</style>')],
    ["unread-dead", "a date that is still to come", withColumn("Horizon", "2031-01-01")],
    ["unread-dead", "a POP without ports", withColumn("Ports", 24, 0, 48)],
    ["unread-digital", "a title", around(["ISDN access numbers"])],
    [
      "unread-digital",
      "a cell's format",
      zip(
        workbookParts({ POPs: [cells[0], ["Akron", { value: "330-555-0101", type: "str", format: '@" ISDN only"' }]] }),
      ),
    ],
    ["unread-charge", "a note", around([], ["", "Calls to these numbers cost 6 cents a minute."])],
    ["unread-country", "a title", around(["Access numbers in Germany"])],
    ["unread-heading", "states between the rows", lines(HEADER, "OHIO", POPS[0], "NEVADA", "Reno,775-555-0104")],
    ["marked-row", "a colour", table([{ row: 'bgcolor="red"' }])],
    ["marked-row", "a picture", table([{ beside: '<img src="img/coin.gif">' }])],
    ["marked-row", "a symbol in its own column", withColumn("Key", "", "†")],
    ["marked-row", "a mark before a name", lines(HEADER, `-${POPS[0]}`, POPS[1])],
    ["marked-row", "a remark that limits", withColumn("Notes", "faculty only")],
    ["marked-row", "a season", withColumn("Season", "All year", "May-Sep", "All year")],
    ["marked-row", "a note that names a row", around([], ["", "We sold our Dayton site to a rival."])],
    ["marked-row", "a note that counts rows", around(["The bottom two are somebody else's now.", ""])],
    [
      "marked-row",
      "a text box that names a row",
      withPart("drawing", "<d><txBody><p><t>Kindly take out Toledo</t></p></txBody></d>"),
    ],
    ["marked-row", "a list of IDs beside the POPs", json({ tombstones: [42] })],
    [
      "contradiction",
      "a number both in and out of service",
      lines(`${HEADER},Active`, `${POPS[0]},yes`, `${POPS[0]},no`),
    ],
    ["doubtful-number", "a local number among whole ones", around([], ["Lima,555-0104"])],
    ["unread-dead", "a deletion under a title that is not known", withColumn("Todo", "", "Delete")],
    ["no-place", "a help desk", around([], ["Help desk,800-555-0100"])],
    ["no-place", "a cell that was still loading", around([], ["Loading...,614-555-0100"])],
    ["no-place", "a program's word for nothing", around([], ["nan,614-555-0100"])],
  ])("%s for %s", async (code, _, input) => {
    const { list, doubts } = await attempt(input);
    expect(list).toBeDefined();
    expect(doubts).toContainEqual(expect.objectContaining({ code, remedies: expect.any(Array) }));
  });
});

describe("no risk is raised", () => {
  test.each([
    ["a fax column", withColumn("Fax", "330-555-0111", "937-555-0112")],
    ["a support line", around([], ["", "Questions? Call support on 800-555-0199."])],
    ["circuit numbers", withColumn("Circuit ID", "3305550177", "9375550178")],
    ["good news", withColumn("Notes", "Upgraded to V.92", "no surcharge", "analog only")],
    ["things other than the line that are gone", withColumn("Notes", "Moved to new building", "x2 support dropped")],
    ["good news about a row", around([], ["", "Dayton has been upgraded to V.92."])],
    ["the carrier's address", around([], ["", "Acme Inc is at 12 Main Street in Akron."])],
    ["advice on idle calls", around([], ["", "Idle sessions are disconnected after 20 minutes."])],
    ["dates of paperwork", withColumn("Next review", "2031-01-01", "2031-02-01")],
    ["a price on every row", withColumn("Rate", "0.02", "0.02", "0.03")],
    ["a letter around the list", around(["Hi Pat,", ""], ["", "Kind regards,", "Morgan"])],
    [
      "lines that are drawn with signs",
      lines("|City|Phone|", "|---|---|", ...POPS.map((pop) => `|${pop.replace(",", "|")}|`)),
    ],
    ["banding", table([{ row: 'bgcolor="#eeeeee"' }, {}, { row: 'bgcolor="#eeeeee"' }])],
    ["a picture on every row", table(POPS.map(() => ({ beside: '<img src="phone.gif">' })))],
    ["a link that dials the number", table([{ link: "+13305550101" }])],
    ["an envelope", json({ total: 3, next: null, generated: "2030-06-01" })],
    [
      "a preamble of hundreds of lines",
      around(Array.from({ length: 400 }, (_, at) => `Term ${at} of the agreement applies.`)),
    ],
  ])("for %s", async (_, input) => {
    const { list, doubts } = await attempt(input);
    expect(doubts).toEqual([]);
    expect(list.rows.map(({ name }) => name)).toEqual(["Akron", "Dayton", "Toledo"]);
  });

  test("for what an option has settled", async () => {
    const input = withColumn("Backup", "330-555-0111", "937-555-0112");
    const { list, doubts } = await attempt(input, { ignoreColumn: ["Backup"] });
    expect(doubts).toEqual([]);
    expect(list.unread).toEqual([
      expect.objectContaining({ kind: "column", name: "Backup", column: "C", text: "330-555-0111" }),
    ]);
  });
});
