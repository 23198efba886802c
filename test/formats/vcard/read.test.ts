import { describe, expect, test } from "vitest";
import { FormatError, LimitError, VcardReader } from "../../../src/formats/vcard/index.ts";
import { card, imported, names, rawBytes, read, utf8 } from "./support.ts";

const utf16 = (text, little) => {
  const view = new DataView(new ArrayBuffer(text.length * 2));
  for (let i = 0; i < text.length; i++) view.setUint16(i * 2, text.charCodeAt(i), little);
  return new Uint8Array(view.buffer);
};

describe("however a file was saved", () => {
  const clean = card(["FN:Zoë 😀", "NOTE:one t", " wo"]) + card(["FN:Bo"]);
  test.each([
    ["LF", clean.replaceAll("\r", "")],
    ["CR", clean.replaceAll("\n", "")],
    ["CR CR LF", clean.replaceAll("\r", "\r\r")],
    ["a byte order mark on each card", clean.replaceAll("BEGIN", "\ufeffBEGIN")],
    ["no line break between cards", clean.replaceAll("END:VCARD\r\n", "END:VCARD")],
    ["empty lines and Ctrl-Z", `\r\n  ${clean.replaceAll("\r\nFN", "\r\n\r\nFN")}\r\n\x1a`],
    [
      "lower case and blanks",
      clean.replace(/^(BEGIN|END):VCARD/gm, (line) => `${line.toLowerCase().replace(":", ": ")} `),
    ],
    ["UTF-16LE", utf16(`\ufeff${clean}`, true)],
    ["UTF-16BE", utf16(`\ufeff${clean}`, false)],
    ["UTF-16LE without a mark", utf16(clean, true)],
    ["UTF-16BE without a mark", utf16(clean, false)],
  ])("%s reads like the clean one", (_, file) => {
    const { cards, warnings } = read(file);
    expect(cards.map((c) => [c.properties.PidTagDisplayName, c.properties.PidTagBody])).toEqual([
      ["Zoë 😀", "one two"],
      ["Bo", undefined],
    ]);
    expect(warnings).toEqual([]);
  });
});

test.each([
  ["FN;CHARSET=Windows-1252:\x8aeb\xf3r \x80", "Šebór €"],
  ["FN:M\xfcller", "Müller"],
  ["FN;CHARSET=UTF-8:M\xfcller", "Müller"],
  ["FN;CHARSET=ISO-8859-1:M\xc3\xbcller", "Müller"],
  ["FN;CHARSET=no-such:M\xc3\xbcller", "Müller"],
  ["FN;CHARSET=windows-1251;QUOTED-PRINTABLE:=DF=ed", "Ян"],
  ["FN;CHARSET=ISO-2022-JP:\x1b$BI=\x1b(B", "表"],
  ["N;CHARSET=SHIFT_JIS:\x95\x5c;\x83\x5c", "ソ 表"],
  ["FN;ENCODING=QUOTED-PRINTABLE:=C3=\r\n=A9 a=\r\nb:c", "é ab:c"],
  ["FN;ENCODING=QUOTED-PRINTABLE:a=\r\n\r\nTITLE:t", "a"],
  ["FN;ENCODING=QUOTED-PRINTABLE:1 = 1=", "1 = 1"],
  ["FN:C:\\new\r\n name", "C:\\new name"],
  ["N:a\\;b;c", "c a;b"],
])("vCard 2.1 %j", (line, name) => {
  expect(names(rawBytes(card([line], "2.1")))).toEqual([name]);
});

test("a fold may split a character or a header", () => {
  expect(names(rawBytes(card(["F\r\n N:\xc3\r\n \xa9"])))).toEqual(["é"]);
});

test("a guessed code page is reported", () => {
  expect(read(rawBytes(card(["FN:\xfc"]))).warnings).toMatchObject([
    { line: 3, field: "FN", message: expect.stringContaining("Windows-1252") },
  ]);
});

test("a named encoding is for the values that name none", () => {
  const file = rawBytes(
    card(["FN:\xdf\xed", "TITLE;CHARSET=windows-1252:\xdf", "AGENT:BEGIN:VCARD\\nFN:\xdf\\nEND:VCARD"]),
  );
  expect(read(file, { encoding: "Windows-1251" })).toMatchObject({
    cards: [{ properties: { PidTagDisplayName: "Ян", PidTagTitle: "ß", PidTagAssistant: "Я" } }],
    warnings: [],
  });
  expect(() => read(file, { encoding: "klingon" })).toThrow(/"klingon" is not a known encoding/);
});

test("VERSION applies to the lines before it", () => {
  expect(names("BEGIN:VCARD\nFN:a\\nb\nVERSION:2.1\nEND:VCARD")).toEqual(["a\\nb"]);
});

test("each card has its line, UID and bytes", () => {
  const texts = [card(["FN:a", "UID:u1", "GEO:1;2"]), card(["FN:\xfc"], "2.1")];
  expect(read(rawBytes(texts.join("\r\n"))).cards).toMatchObject([
    { line: 1, uid: "u1", source: rawBytes(texts[0]) },
    { line: 8, uid: null, source: rawBytes(texts[1]) },
  ]);
});

describe("a fault costs no more than it must", () => {
  test("a line that is not a property", () => {
    expect(imported(["what is this", "TITLE:t"])).toMatchObject({
      properties: { PidTagTitle: "t" },
      warnings: [{ line: 4 }],
    });
  });

  test.each([
    ["without END", "BEGIN:VCARD\r\nFN:b\r\n", ["a", "b", "c"], "no END"],
    ["without BEGIN", "FN:b\r\nEND:VCARD\r\n", ["a", "c"], "not between"],
    ["with nothing in it", card([]), ["a", "c"], "holds nothing"],
    ["without an end to its lines", card(Array(10_001).fill("NOTE:n")), ["a", "c"], "more than 10000"],
  ])("a card %s", (_, broken, kept, words) => {
    const file = card(["FN:a"]) + broken + card(["FN:c"]);
    expect(names(file)).toEqual(kept);
    expect(read(file).warnings).toMatchObject([{ line: 5, message: expect.stringContaining(words) }]);
  });

  test("a card inside another is a contact of its own", () => {
    const { cards } = read(card(["FN:outer", card(["FN:inner"]).trim(), "TITLE:t"]));
    expect(cards.map(({ properties }) => [properties.PidTagDisplayName, properties.PidTagTitle])).toEqual([
      ["outer", "t"],
      ["inner", undefined],
    ]);
    expect(cards[0].source).toEqual(utf8(card(["FN:outer", "TITLE:t"])));
  });
});

test.each(["", "name,number\r\nAl,1", "BEGIN:VCALENDAR\r\nEND:VCALENDAR", card([])])(
  "%j has no card and is refused",
  (file) => {
    expect(() => read(file)).toThrow(FormatError);
  },
);

test("a file past a limit is refused", () => {
  expect(() => read(new Uint8Array(32 * 2 ** 20 + 1))).toThrow(LimitError);
  expect(() => read("BEGIN:VCARD\n".repeat(50_001))).toThrow(LimitError);
});

describe("several files", () => {
  const file = (name, text) => ({ name, data: utf8(text) });

  test("are one list, whose warnings are grouped across them", () => {
    const { cards, warnings } = read([
      file("a.vcf", card(["FN:a", "GEO:1;2"])),
      file("b.vcf", card(["GEO:1;2", "FN:b"])),
    ]);
    expect(cards.map(({ file, line }) => [file, line])).toEqual([
      ["a.vcf", 1],
      ["b.vcf", 1],
    ]);
    expect(warnings).toMatchObject([
      { file: "a.vcf", line: 4, field: "GEO", message: expect.stringContaining("(2 times: a.vcf:4, b.vcf:3)") },
    ]);
  });

  test("are refused by the name of one that holds no card", () => {
    expect(() => read([file("a.vcf", card(["FN:a"])), file("b.csv", "name,number")])).toThrow(
      expect.objectContaining({ problems: [{ file: "b.csv", message: expect.stringContaining("no vCard") }] }),
    );
  });

  test("share the limits", () => {
    const half = file("half.vcf", "BEGIN:VCARD\n".repeat(25_001));
    expect(() => read([half, half])).toThrow(LimitError);
  });
});

test("a second reading gives the same cards, and no more warnings", () => {
  const reader = new VcardReader(utf8(card(["FN:a", "GEO:1;2"])));
  const [cards, warnings] = [[...reader], reader.warnings];
  expect([...reader]).toEqual(cards);
  expect(reader.warnings).toEqual(warnings);
  expect(warnings).toHaveLength(1);
});
