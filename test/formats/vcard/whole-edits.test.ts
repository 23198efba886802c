import { describe, expect, test } from "vitest";
import { writeVcard } from "../../../src/formats/vcard/index.ts";
import { withEchoes, withoutLines } from "../../../src/formats/vcard/whole/edit.ts";
import { mergeContacts } from "../../../src/formats/vcard/whole/merge.ts";
import { card, imported, png, read, unfolded } from "./support.ts";

const cardOf = (lines, version?) => read(card(lines, version)).cards[0];
const body = (contact, options?) => unfolded(writeVcard(contact, options)).slice(3, -1);

test.each([
  [
    "a second mobile stays when the first goes",
    ["TEL;TYPE=cell:1", "TEL;TYPE=cell:2"],
    { PidTagMobileTelephoneNumber: undefined },
    ["TEL;TYPE=cell:2"],
  ],
  [
    "a second mobile made the first is not doubled",
    ["TEL;TYPE=cell:1", "TEL;TYPE=cell,x-boat:2"],
    { PidTagMobileTelephoneNumber: "2" },
    ["TEL;TYPE=cell,x-boat:2"],
  ],
  [
    "a label stays with its line",
    ["a.TEL;TYPE=cell:1", "a.X-ABLabel:Boat"],
    { PidTagMobileTelephoneNumber: "2" },
    ["a.TEL;TYPE=cell:2", "a.X-ABLabel:Boat"],
  ],
  [
    "a label goes with its line",
    ["a.TEL;TYPE=cell,pref:1", "a.X-ABLabel:Boat"],
    { PidTagMobileTelephoneNumber: undefined },
    [],
  ],
  [
    "a line for home and work is split",
    ["TEL;TYPE=home,work:1"],
    { PidTagBusinessTelephoneNumber: "2" },
    ["TEL;TYPE=home:1", "TEL;TYPE=work:2"],
  ],
  [
    "a message number follows",
    ["TEL;TYPE=work,msg:1"],
    { PidTagBusinessTelephoneNumber: "2" },
    ["TEL;TYPE=work,msg:2"],
  ],
  [
    "a tel: URI becomes text",
    ["TEL;VALUE=uri;TYPE=cell:tel:+1"],
    { PidTagMobileTelephoneNumber: "2 3" },
    ["TEL;TYPE=cell:2 3"],
  ],
  [
    "the preference moves",
    ["TEL;TYPE=cell,pref:1", "TEL;TYPE=home:2"],
    { PidTagPrimaryTelephoneNumber: "2" },
    ["TEL;TYPE=cell:1", "TEL;TYPE=home,pref:2"],
  ],
  [
    "swapped addresses keep their types",
    ["EMAIL;TYPE=home,pref:a@x", "EMAIL;TYPE=work:b@x"],
    { PidLidEmail1EmailAddress: "b@x", PidLidEmail2EmailAddress: "a@x" },
    ["EMAIL;TYPE=work,pref:b@x", "EMAIL;TYPE=home:a@x"],
  ],
  ["an empty line takes the value", ["TITLE:"], { PidTagTitle: "Pilot" }, ["TITLE:Pilot"]],
  [
    "an other address splits off",
    ["ADR:;;A;;;;"],
    { PidTagOtherAddressStreet: "B" },
    ["ADR;TYPE=work:;;A;;;;", "ADR;TYPE=postal:;;B;;;;"],
  ],
  [
    "an address's label follows it",
    ["ADR;TYPE=work:;Suite 5;1 Main;Town;;;", "LABEL;TYPE=work:Attn Goods\\n1 Main\\nTown"],
    { PidTagLocality: "City" },
    ["ADR;TYPE=work:;Suite 5;1 Main;City;;;", "LABEL;TYPE=work:Attn Goods\\n1 Main\\nCity"],
  ],
  [
    "so does 4.0's",
    ['ADR;TYPE=home;LABEL="1 Main^nTown":;;1 Main;Town;;;'],
    { PidTagHomeAddressStreet: "2 Side" },
    ["ADR;TYPE=home;LABEL=2 Side^nTown:;;2 Side;Town;;;"],
  ],
  [
    "one of two notes is edited",
    ["NOTE:a", "NOTE;LANGUAGE=de:b"],
    { PidTagBody: "a\nc" },
    ["NOTE:a", "NOTE;LANGUAGE=de:c"],
  ],
  [
    "categories keep their lines",
    ["CATEGORIES:a,b", "CATEGORIES:c"],
    { PidLidCategories: ["a", "c", "d"] },
    ["CATEGORIES:a", "CATEGORIES:c,d"],
  ],
  ["a vendor's line is edited in place", ["X-EVOLUTION-SPOUSE:A"], { PidTagSpouseName: "B" }, ["X-EVOLUTION-SPOUSE:B"]],
  [
    "and Android's",
    ["X-ANDROID-CUSTOM:vnd.android.cursor.item/relation;A;14;;"],
    { PidTagSpouseName: "B" },
    ["X-ANDROID-CUSTOM:vnd.android.cursor.item/relation;B;14;;"],
  ],
  [
    "an agent keeps the rest of its card",
    ["AGENT:BEGIN:VCARD\\nFN:Sue\\nEMAIL:s@x\\nEND:VCARD\\n"],
    { PidTagAssistant: "Jo" },
    ["AGENT:BEGIN:VCARD\\nFN:Jo\\nEMAIL:s@x\\nEND:VCARD\\n"],
  ],
  [
    "a date loses its stand-in year",
    ["BDAY;X-APPLE-OMIT-YEAR=1604:1604-03-12"],
    { PidTagBirthday: "1970-03-12" },
    ["BDAY:1970-03-12"],
  ],
])("%s", (_, lines, changes, expected) => {
  const before = cardOf(["FN:X", ...lines]);
  expect(body({ ...before, properties: withEchoes(before, { ...before.properties, ...changes }) })).toEqual([
    "FN:X",
    ...expected,
  ]);
});

test("a removed line takes its property and its labels with it", () => {
  const before = cardOf([
    "FN:X",
    "a.ADR;TYPE=home:;;1 Main;;;;",
    "a.X-ABADR:us",
    "LABEL;TYPE=home:1 Main",
    "NOTE:a",
    "NOTE:b",
    "GEO:1;2",
  ]);
  const after = withoutLines(before, new Set([1, 4]));
  expect(body(after)).toEqual(["FN:X", "NOTE:b", "GEO:1;2"]);
  expect(after.properties).not.toHaveProperty("PidTagHomeAddressStreet");
});

const android = (rest) => `X-ANDROID-CUSTOM:vnd.android.cursor.item/${rest};;;;`;
test.each([
  [[android("contact_event;2011-05-14;1"), android("relation;Arne;14"), android("relation;Liv;3")], "2.1"],
  [["X-KADDRESSBOOK-X-Anniversary:2011-05-14", "X-KADDRESSBOOK-X-SpousesName:Arne", "X-CHILD:Liv"], "3.0"],
  [
    [
      "ANNIVERSARY:20110514",
      "RELATED;TYPE=spouse;VALUE=text:Arne",
      "RELATED;TYPE=child;VALUE=text:Liv",
      "RELATED;TYPE=child:urn:uuid:1",
    ],
    "4.0",
  ],
])("%j is mapped", (lines, version) => {
  expect(imported(lines, version).properties).toEqual({
    PidTagWeddingAnniversary: "2011-05-14",
    PidTagSpouseName: "Arne",
    PidTagChildrensNames: ["Liv"],
  });
});

describe("versions", () => {
  test("4.0 has its own forms", () => {
    const lines = [
      "FN:X",
      "TEL;TYPE=cell,pref:1",
      "ADR;TYPE=home:;;1 Main;;;;",
      "LABEL;TYPE=home:Gate 3\\, 1 Main",
      "BDAY:1970-03-12",
      "X-MS-ANNIVERSARY:2001-02-03",
    ];
    expect(body(cardOf([...lines, "TZ:-05:00", `PHOTO;ENCODING=b;TYPE=PNG:${png()}`]), { version: "4.0" })).toEqual([
      "FN:X",
      "TEL;TYPE=cell;PREF=1:1",
      'ADR;TYPE=home;LABEL="Gate 3, 1 Main":;;1 Main;;;;',
      "BDAY:19700312",
      "ANNIVERSARY:20010203",
      "TZ;VALUE=utc-offset:-0500",
      `PHOTO:data:image/png;base64,${png()}`,
    ]);
  });

  test("3.0 has data in base64, and 2.1's text escaped", () => {
    expect(body(cardOf(["FN:X", `LOGO:data:image/png;base64,${png()}`], "4.0"))[1]).toBe(
      `LOGO;ENCODING=b;TYPE=PNG:${png()}`,
    );
    expect(body(cardOf(["FN:X", "NOTE;QUOTED-PRINTABLE:C:\\new,=0D=0Ab", "TEL;WORK;FAX:1"], "2.1"))).toEqual([
      "FN:X",
      "NOTE:C:\\\\new\\,\\nb",
      "TEL;TYPE=WORK,FAX:1",
    ]);
  });
});

test("a merge keeps each value once, with its label", () => {
  const kept = cardOf([
    "FN:Ada",
    "TEL;TYPE=cell,pref:555 0101",
    "item1.EMAIL:a@x",
    "item1.X-ABLabel:Own",
    "BDAY:1970-01-02",
    "NOTE:a",
    "CATEGORIES:x",
  ]);
  const other = cardOf([
    ...[
      "UID:b",
      "FN:A. Lee",
      "TEL;TYPE=cell:555-0101",
      "TEL;TYPE=cell,pref:2",
      "TEL;TYPE=home:3",
      "EMAIL:A@x",
      "item1.EMAIL:b@x",
    ],
    ...["item1.X-ABLabel:Night", "BDAY:1971-01-02", "NOTE:b", "CATEGORIES:x,y", `PHOTO;ENCODING=b:${png()}`],
  ]);
  const merged = mergeContacts(kept, other);
  expect(body(merged).slice(4)).toEqual([
    ...[
      "BDAY:1970-01-02",
      "NOTE:a",
      "CATEGORIES:x,y",
      "X-ALT-FN:A. Lee",
      "TEL;TYPE=cell:2",
      "TEL;TYPE=home:3",
      "item2.EMAIL:b@x",
    ],
    ...["item2.X-ABLabel:Night", "X-ALT-BDAY:1971-01-02", "NOTE:b", `PHOTO;ENCODING=b:${png()}`, "X-ALT-UID:b"],
  ]);
  expect(merged.properties).toMatchObject({
    PidTagMobileTelephoneNumber: "555 0101",
    PidTagHomeTelephoneNumber: "3",
    PidLidEmail2EmailAddress: "b@x",
    PidTagBody: "a\nb",
  });
});
