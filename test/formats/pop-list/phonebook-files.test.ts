import { describe, expect, it } from "vitest";
import { writeCabinet } from "../../../src/formats/cab/index.ts";
import { encode, lines, problemsOf, read, rowsOf } from "./support.ts";

const PBK = lines("7,1,2,Redmond,425,555-0134,9600,56000,3,120,ISP", "9,49,0,,030,555 0181,,,,4,");
const PBR = lines("2", "Oregon", "Washington");
const REDMOND = {
  ...{ index: 7, country: 1, region: "Washington", name: "Redmond", areaCode: "425", accessNumber: "555-0134" },
  ...{ minSpeed: 9600, maxSpeed: 56_000, reserved: 3, dialupEntry: "ISP", customFlags: 16 },
  ...{ signOn: true, signUp: false, modem: true, isdn: false, multicast: false, surcharge: true },
};
const saying = (pattern) => expect.stringMatching(pattern);
const cabinet = (members: Record<string, string>) =>
  writeCabinet(Object.entries(members).map(([name, text]) => ({ name, data: encode(text) })));

describe("a profile's program", () => {
  const profile = (members) => Uint8Array.from([...encode("MZ".padEnd(4096, "\0")), ...cabinet(members), 0]);
  const book = { "acme.cms": "[Connection Manager]", "acme.pbk": PBK, "acme.pbr": PBR };

  it("gives the phonebook and regions inside it", async () => {
    const list = await read(profile(book));
    expect(list).toMatchObject({ regions: ["Oregon", "Washington"], warnings: [] });
    expect(list.rows[0]).toEqual({ line: 1, ...REDMOND });
  });

  it("with several books names them, and gives the one that is asked for", async () => {
    const file = profile({
      ...book,
      "west.pbk": "7,1,1,Reno,775,555-0102,0,0,0,40,\r\n",
      "west.pbr": "1\r\nNevada\r\n",
    });
    expect(await problemsOf(file)).toMatchObject([{ field: "member", message: saying(/"acme.pbk", "west.pbk"/) }]);
    expect((await read(file, { member: "west" })).rows).toMatchObject([{ name: "Reno", region: "Nevada" }]);
  });
});

describe("a phonebook file", () => {
  it.each([
    ["before its region file", [PBK, PBR]],
    ["after its region file", [PBR, PBK]],
    ["with LF CR line ends", [PBK, PBR].map((text) => text.replaceAll("\r\n", "\n\r"))],
    ["with a final Ctrl-Z", [`${PBK}\x1a`, `${PBR}\x1a`]],
    ["in UTF-16", [PBK, PBR].map((text) => encode(text, "utf-16le", true))],
    ["with regions on one line", [PBK, "2\r\nOregon,Washington"]],
    ["in a cabinet", cabinet({ "ACME.PBK": PBK, "acme.pbr": PBR, "pbupdate.ver": "57" })],
  ])("is read %s", async (_, files) => {
    const list = await read(files);
    expect(list).toMatchObject({ kind: "pbk", regions: ["Oregon", "Washington"], warnings: [] });
    expect(list.rows[0]).toEqual({ line: 1, ...REDMOND });
    expect(list.rows[1]).toMatchObject({ region: "", areaCode: "030", maxSpeed: 0, modem: false, isdn: true });
  });

  it("may have no-break spaces in a number", async () => {
    expect(await rowsOf(lines("1,41,0,,44,555\u00a001,,,,,"))).toMatchObject([{ accessNumber: "555 01" }]);
  });

  it("alone takes its regions from the book", async () => {
    expect(await rowsOf(PBK, { knownRegions: ["Ohio", "Utah"] })).toMatchObject([{ region: "Utah" }, { region: "" }]);
  });

  it("is read as UTF-8 for a Windows-1252 book, however little of it is accented", async () => {
    const file = encode("1,46,0,Ö,22,555,0,0,0,0,\r\n", "utf-8");
    expect(await rowsOf(file, { bookEncoding: "windows-1252" })).toMatchObject([{ name: "Ö" }]);
  });

  it("is read in the book's code page, even where that is valid UTF-8 by chance", async () => {
    const file = encode("1,48,0,PÓŁ,22,555,0,0,0,0,\r\n", "windows-1250");
    expect(await rowsOf(file, { bookEncoding: "windows-1250" })).toMatchObject([{ name: "PÓŁ" }]);
  });

  it.each([
    [PBK, { line: 1, field: "region", message: saying(/Import the \.pbr file together/) }],
    [
      [PBK, lines("1", "Oregon")],
      { file: "file 1", line: 1, field: "region", message: saying(/not in the region file/) },
    ],
    [lines("1,1,0,Washington, DC,202,555,0,0,0,0,ISP"), { line: 1, message: saying(/12 fields.*comma, remove it/) }],
    [lines("1,1,0,Ada,202,555"), { line: 1, message: saying(/6 fields.*Add the missing commas/) }],
    [lines("1,1,0,Ada,202,555,fast,0,0,0,"), { line: 1, field: "minSpeed", message: saying(/Use digits/) }],
    [lines("1,1,0,Ada,,5.55E+09,0,0,0,0,"), { line: 1, field: "accessNumber", message: saying(/digits are lost/) }],
    [
      lines("1,1,0,Ada,,555,0,0,0,0,", "1,1,0,Bly,,556,0,0,0,0,"),
      { line: 2, field: "index", message: saying(/also on line 1/) },
    ],
    [cabinet({ "pbupdate.pbd": PBK, "acme.pbr": PBR }), { message: saying(/delta.*Import the full cabinet/) }],
    [cabinet({ "pbupdate.ver": "57" }), { message: saying(/no \.pbk file/) }],
  ])("is refused with the cause (%#)", async (files, problem) => {
    expect(await problemsOf(files)).toMatchObject([problem]);
  });
});

describe("a region file", () => {
  it("alone says nothing about POPs", async () => {
    expect(await read(PBR)).toMatchObject({ regionsOnly: true, regions: ["Oregon", "Washington"], rows: [] });
  });

  it("may name a region as a column is named", async () => {
    expect((await read(lines("2", "Tel", "Haifa"))).regions).toEqual(["Tel", "Haifa"]);
  });

  it("keeps the numbers that follow an empty name", async () => {
    expect(await rowsOf([PBK, lines("2", "", "Washington")])).toMatchObject([{ region: "Washington" }, {}]);
  });

  it("is read past its count, with a warning", async () => {
    const list = await read([PBK, lines("1", "Oregon", "Washington")]);
    expect(list).toMatchObject({
      regions: ["Oregon", "Washington"],
      warnings: [{ message: saying(/counts 1 .* holds 2/) }],
    });
  });
});

describe("Phone Book Administrator's input", () => {
  it("has padded fields, hyphens in area codes, and removals", async () => {
    const file = lines(
      "7, 1, 1, Redmond, 4-2 5, 555-0134, 9600, 56000, 3, 120, ISP",
      "8, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0",
      "9,0,0,0,0,0,0,0,0,0,0",
    );
    expect(await read(file, { knownRegions: ["Washington"] })).toEqual({
      kind: "pba",
      unread: [],
      risks: new Map(),
      rows: [
        { line: 1, ...REDMOND },
        { line: 2, index: 8, remove: true },
        { line: 3, index: 9, remove: true },
      ],
      warnings: [],
    });
  });
});
