import { describe, expect, test } from "vitest";
import { card, exported, folded, imported, names, png, read } from "./support.ts";

const warned = (field, words) => [expect.objectContaining({ field, message: expect.stringContaining(words) })];

test.each([
  ["TEL:1", { PidTagOtherTelephoneNumber: "1" }],
  ["TEL;TYPE=satellite:1", { PidTagOtherTelephoneNumber: "1" }],
  ["TEL;WORK;VOICE:1", { PidTagBusinessTelephoneNumber: "1" }],
  ["TEL;HOME;WORK:1", { PidTagBusinessTelephoneNumber: "1", PidTagHomeTelephoneNumber: "1" }],
  ["TEL;WORK;CELL:1", { PidTagMobileTelephoneNumber: "1" }],
  ["TEL;FAX:1", { PidTagBusinessFaxNumber: "1" }],
  ["TEL;VOICE;PREF:1", { PidTagOtherTelephoneNumber: "1", PidTagPrimaryTelephoneNumber: "1" }],
  [
    'TEL;VALUE=uri;TYPE="cell,voice";PREF=1:tel:+1;ext=2',
    { PidTagMobileTelephoneNumber: "+1;ext=2", PidTagPrimaryTelephoneNumber: "+1;ext=2" },
  ],
  ["ADR:;Floor 2;Elm St", { PidTagStreetAddress: "Floor 2\nElm St", PidTagOtherAddressStreet: "Floor 2\nElm St" }],
  ['ADR;LABEL="Elm:St;";TYPE=home:;;Elm St', { PidTagHomeAddressStreet: "Elm St" }],
  ["BDAY:1987-09-27T23:30:00-06:00", { PidTagBirthday: "1987-09-27" }],
  ["BDAY:1604-02-29", { PidTagBirthday: "--02-29" }],
  ["BDAY:0000-05-12", { PidTagBirthday: "--05-12" }],
  ["REV:19951031T222710-0500", { PidTagLastModificationTime: "1995-11-01T03:27:10Z" }],
  ["REV:1997-11-15", { PidTagLastModificationTime: "1997-11-15T00:00:00Z" }],
  ["ORG:a\\\\;b\\", { PidTagCompanyName: "a\\", PidTagDepartmentName: "b\\" }],
  ["CLASS:Public", { PidTagSensitivity: 0 }],
  ["CLASS:PRIVATE", { PidTagSensitivity: 2 }],
  ["KEY:data:application/pkix-cert;base64,MIIA", { PidTagUserX509Certificate: ["MIIA"] }],
  ["KEY;ENCODING=b:MIIAAjAA", { PidTagUserX509Certificate: ["MIIAAjAA"] }],
  ["URL;WORK:http\\://a", { PidTagBusinessHomePage: "http://a" }],
  ["NOTE;ENCODING=b:w6k=", { PidTagBody: "é" }],
])("%s", (line, properties) => {
  expect(imported([line])).toEqual({ properties, photo: null, warnings: [] });
});

test("typed URLs and addresses take their slots before untyped ones", () => {
  expect(imported(["URL:a", "URL;WORK:b", "ADR:;;c", "ADR;WORK:;;d"]).properties).toEqual({
    PidTagPersonalHomePage: "a",
    PidTagBusinessHomePage: "b",
    PidTagOtherAddressStreet: "c",
    PidTagStreetAddress: "d",
  });
});

test("a label may stand before the address that it repeats", () => {
  expect(imported(["LABEL:Elm St", "ADR:;;Elm St"]).warnings).toEqual([]);
});

test("repeated notes are joined", () => {
  expect(imported(["NOTE:a", "NOTE:b"]).properties).toEqual({ PidTagBody: "a\nb" });
});

test("a card without FN is named by its parts, company, e-mail address or number", () => {
  const lines = ["N:Fennell;Dan;;Dr.", "ORG:Contoso", "EMAIL:d@x", "TEL:1"];
  expect(names(lines.map((_, i) => card(lines.slice(i))).join(""))).toEqual(["Dr. Dan Fennell", "Contoso", "d@x", "1"]);
});

test("the primary number marks its equal, and has no line of its own", () => {
  const lines = exported({
    properties: { PidTagHomeTelephoneNumber: "1", PidTagHome2TelephoneNumber: "2", PidTagPrimaryTelephoneNumber: "2" },
  });
  expect(lines.filter((line) => line.startsWith("TEL"))).toEqual(["TEL;TYPE=home:1", "TEL;TYPE=home,pref:2"]);
});

describe("what is left out is reported", () => {
  test.each([
    ["EMAIL", "no room", ["EMAIL:a", "EMAIL:b", "EMAIL:c", "EMAIL:d"]],
    ["TEL", "no room", ["TEL;CELL:1", "TEL;CELL:2"]],
    ["ADR", "no room", ["ADR;HOME:;;a", "ADR;HOME:;;b"]],
    ["ORG", "no room", ["ORG:a", "ORG:b"]],
    ["FN", "no room", ["FN:Y"]],
    ["UID", "no room", ["UID:a", "UID:b"]],
    ["ADR", "Labels", ["ADR;HOME:;;;;;;;7 Elm St"]],
    ["TEL", "custom label", ["TEL;TYPE=x-satellite:1"]],
    ["TEL", "PCS", ["TEL;PCS:1"]],
    ["X-MS-TEL", "TYPE", ["X-MS-TEL;TYPE=FOO:1"]],
    ["LABEL", "Labels", ["LABEL:somewhere"]],
    ["BDAY", "not a date", ["BDAY:2023-02-29"]],
    ["BDAY", "not a date", ["BDAY:1999-04-31"]],
    ["BDAY", "not a date", ["BDAY:1999-13-01"]],
    ["BDAY", "not a date", ["BDAY:1999-01-00"]],
    ["REV", "not a time", ["REV:1999-01-01T24:00:00Z"]],
    ["REV", "not a time", ["REV:yesterday"]],
    ["CLASS", "PUBLIC", ["CLASS:SECRET"]],
    ["KEY", "X.509", ["KEY;TYPE=PGP;ENCODING=b:mQEN"]],
    ["AGENT", "does not hold a card", ["AGENT;VALUE=uri:cid:1"]],
    ["UID", "longer", [`UID:${"u".repeat(1001)}`]],
    ...["GEO", "TZ", "LOGO", "SOUND", "SORT-STRING", "X-FOO"].map((type) => [type, "no property", [`${type}:1`]]),
  ])("%s: %s", (field, words, lines) => {
    expect(imported(lines).warnings).toEqual(warned(field, words));
  });

  test("once for a whole file, with the count and the first lines", () => {
    expect(read(card(["FN:a", "GEO:1;2"]).repeat(500)).warnings).toMatchObject([
      { line: 4, field: "GEO", message: expect.stringContaining("(500 times: lines 4, 9, 14,") },
    ]);
  });

  test("without a flood of unknown types hiding a broken card", () => {
    const { warnings } = read(card(["FN:a", ...Array.from({ length: 900 }, (_, i) => `X-${i}:1`)]) + card([]));
    expect(warnings).toHaveLength(52);
    expect(warnings.at(-1)).toMatchObject({ line: 905, message: expect.stringContaining("skipped") });
  });
});

describe("photos", () => {
  test.each([
    ["\xff\xd8\xff\xe0", ".jpg", "JPEG"],
    ["\x89PNG\r\n", ".png", "PNG"],
    ["GIF89a", ".gif", "GIF"],
    ["BM..", ".bmp", "BMP"],
  ])("the type comes from the bytes %j", (start, extension, type) => {
    const { photo } = imported([`PHOTO;ENCODING=b;TYPE=TIFF:${btoa(start)}`]);
    expect(photo).toEqual({
      PidTagAttachmentContactPhoto: true,
      PidTagAttachDataBinary: btoa(start),
      PidTagAttachExtension: extension,
      PidTagAttachFilename: `ContactPhoto${extension}`,
      PidTagDisplayName: `ContactPhoto${extension}`,
    });
    expect(exported({ properties: {}, photo })).toContain(`PHOTO;ENCODING=b;TYPE=${type}:${btoa(start)}`);
  });

  test.each([
    ["a data URI", [`PHOTO:data:image/png;base64,${png()}`]],
    ["unindented base64", ["PHOTO;BASE64:", png().slice(0, 8), png().slice(8), ""]],
  ])("%s is read", (_, lines) => {
    expect(imported([...lines, "TITLE:t"], "2.1")).toMatchObject({
      photo: { PidTagAttachDataBinary: png() },
      properties: { PidTagTitle: "t" },
      warnings: [],
    });
  });

  test("one of exactly 1 MiB is kept", () => {
    expect(imported([folded(`PHOTO;ENCODING=b:${png(2 ** 20)}`)]).photo.PidTagAttachDataBinary === png(2 ** 20)).toBe(
      true,
    );
  });

  test.each([
    ["larger than 1 MiB", () => png(2 ** 20 + 1)],
    ["larger than 1 MiB", () => png(5 * 2 ** 20)],
    ["not a JPEG", () => btoa("<svg onload=x>")],
    ["never fetched", () => "https://example.com/a.jpg"],
    ["not valid base64", () => "!!!"],
  ])("one that is %s costs the photo only", (words, value) => {
    expect(imported([folded(`PHOTO;ENCODING=b:${value()}`), "TITLE:t"])).toEqual({
      photo: null,
      properties: { PidTagTitle: "t" },
      warnings: warned("PHOTO", words),
    });
  });
});

test.each([600_000, 3_000_000])("a note of %d characters costs the note only", (size) => {
  const { properties, warnings } = imported([`NOTE:${"n".repeat(size)}`, "TITLE:t"]);
  expect(properties).toEqual({ PidTagTitle: "t" });
  expect(warnings[0].message).toContain("512 KiB");
});

describe("agents", () => {
  const jo = { PidTagAssistant: "Jo Lee", PidTagAssistantTelephoneNumber: "2" };

  test.each([[["AGENT:", "BEGIN:VCARD"]], [["AGENT:BEGIN:VCARD"]]])(
    "the block form %j gives the name and last number",
    (opening) => {
      const lines = [...opening, "VERSION:2.1", "N:Lee;Jo", "TEL:1", "TEL:2", "END:VCARD", "TITLE:t"];
      expect(imported(lines, "2.1").properties).toEqual({ ...jo, PidTagTitle: "t" });
    },
  );

  test("X-MS-ASSISTANT wins, even when it comes later", () => {
    expect(imported(["AGENT:BEGIN:VCARD\\nFN:Al\\nTEL:2\\nEND:VCARD", "X-MS-ASSISTANT:Jo Lee"]).properties).toEqual(jo);
  });

  test("agents of agents are passed over, however deep", () => {
    const nested = (depth) => `${"AGENT:\r\nBEGIN:VCARD\r\nFN:Deep\r\n".repeat(depth)}${"END:VCARD\r\n".repeat(depth)}`;
    const result = imported(
      ["AGENT:", "BEGIN:VCARD", `${nested(2000)}FN:Jo Lee`, "TEL:2", "END:VCARD", "TITLE:t"],
      "2.1",
    );
    expect(result.properties).toEqual({ ...jo, PidTagTitle: "t" });
    expect(result.warnings).toEqual(warned("AGENT", "the rest was left out"));
  });
});
