import { readdirSync, readFileSync } from "node:fs";
import * as fc from "fast-check";
import ICAL from "ical.js";
import { expect, test } from "vitest";
import { contentOf, photoColumns, storedLines } from "../../../src/contacts/record.ts";
import { writeVcard } from "../../../src/formats/vcard/index.ts";
import { MAPPING, propertiesOf } from "../../../src/formats/vcard/mapping.ts";
import { withEchoes, withoutLines, withRevision } from "../../../src/formats/vcard/whole/edit.ts";
import { mergeContacts } from "../../../src/formats/vcard/whole/merge.ts";
import { fuzzRuns } from "../../support/fuzz.ts";
import { read, unfolded } from "./support.ts";

const seeded = (quick) => ({ seed: 1547, numRuns: fuzzRuns(quick) });
const content = (contact) => contentOf(contact, photoColumns(contact.photo).photoHash);
const stored = (contact) => ({ ...contact, lines: storedLines(content(contact).lines) });
const CASES = "test/contacts/cases";
const files = [...readdirSync(CASES).map((name) => `${CASES}/${name}`), "examples/contacts.vcf"];
const CARDS = files.flatMap((path) => read(readFileSync(path)).cards).map(stored);
const anyCard = fc.oneof(fc.constantFrom(...CARDS), fc.constant(CARDS.find(({ uid }) => uid === "rt-1")));

const formOf = (name) => MAPPING.find((row) => !row.importOnly && row.to.includes(name)).form;
const FORMS = [
  "name",
  "organization",
  "text",
  "note",
  "uri",
  "list",
  "repeated",
  "date",
  "address",
  "telephone",
  "extraTelephone",
  "email",
  "homePage",
];
const NAMES = [...propertiesOf(...FORMS), "PidTagDisplayName"];
const step = fc.record({
  kind: fc.constantFrom("replace", "replace", "add", "remove", "removeLine"),
  pick: fc.nat(),
  awkward: fc.constantFrom("", ";", ", ", "\\", "\n", ":", '"', "é漢😀", "\nEND:VCARD\n"),
});

/** Each new value has a mark of its own, by which it is looked for in the export. */
function valueFor(name, number, awkward) {
  const [form, mark] = [formOf(name), `mark${number}z`];
  if (form === "date") return [`190${number}-02-03`, `190${number}-02-03`];
  return [form === "list" || form === "repeated" ? [`${mark}${awkward}x`] : `${mark}${awkward}x`, mark];
}

function expectRoundTrip(contact) {
  for (const version of ["3.0", "4.0"]) {
    const text = writeVcard(contact, { version, splitName: true });
    expect(ICAL.parse(text)[1]).toHaveLength(unfolded(text).length - 2);
    expect(
      read(text).cards.map((again) => content(again).columns.fingerprint),
      text,
    ).toEqual([content(contact).columns.fingerprint]);
  }
}

test("random edits change only their own lines and REV, and the export imports as the same contact", async () => {
  const edits = fc.property(anyCard, fc.array(step, { minLength: 1, maxLength: 6 }), (card, steps) => {
    let contact = card;
    const marks = new Map();
    for (const [number, { kind, pick, awkward }] of steps.entries()) {
      const before = contact;
      const present = NAMES.filter((name) => name in before.properties);
      const choices = kind === "add" || present.length === 0 ? NAMES : present;
      const name = choices[pick % choices.length];
      let touched = [name];
      let removed: string | undefined;
      if (kind === "removeLine" && before.lines.length > 0) {
        ({ text: removed, properties: touched } = before.lines[pick % before.lines.length]);
        contact = withoutLines(before, new Set([pick % before.lines.length]));
      } else {
        const [value, mark] = kind.startsWith("remove") ? [] : valueFor(name, number, awkward);
        const { [name]: _, ...others } = before.properties;
        contact = { ...before, properties: withEchoes(before, value ? { ...others, [name]: value } : others) };
        if (mark) marks.set(mark, number);
      }
      contact = stored(withRevision(contact, new Date(2030, 0, number + 1)));

      const texts = contact.lines.map(({ text }) => text);
      expect(new Set(texts).size, texts.join("\n")).toBe(texts.length);
      const sharing = MAPPING.flatMap(({ form, to }) =>
        ["name", "organization", "address"].includes(form) && to.some((own) => touched.includes(own)) ? to : [],
      );
      for (const { text, properties } of before.lines) {
        // An empty line may be filled. Labels follow their lines, a made-up FN its sources, and a preference moves between lines.
        const mayChange =
          /:;*$/.test(text) ||
          /^(REV|LABEL|FN|\w+\.X-AB(Label|ADR))\b/i.test(text) ||
          (name === "PidLidEmail1EmailAddress" && /^EMAIL.*pref/i.test(text));
        const isOwn = text === removed || properties.some((filled) => [...touched, ...sharing].includes(filled));
        const isPrimary = touched.includes("PidTagPrimaryTelephoneNumber") && /TEL/.test(text);
        if (!mayChange && !isOwn && !isPrimary) expect(texts).toContain(text);
      }
      // A value is in the export for as long as a property has it, and no longer.
      for (const mark of marks.keys())
        expect(texts.join().includes(mark), `${mark}\n${texts.join("\n")}`).toBe(
          JSON.stringify(contact.properties).includes(mark),
        );
    }
    if (Object.keys(contact.properties).length > 0) expectRoundTrip(contact);
  });
  await fc.assert(edits, seeded(150));
});

test("a merge of any two cards has every word of both, and imports as the same contact", async () => {
  const words = (contact) =>
    unfolded(writeVcard(contact))
      .filter((line) => !/^REV/.test(line))
      .flatMap(
        (line) =>
          line
            .replace(/^[^:]*:/, "")
            .replaceAll("\\n", " ")
            .toLowerCase()
            .match(/[\p{L}\p{N}]+/gu) ?? [],
      );
  const merges = fc.property(anyCard, anyCard, (kept, other) => {
    const merged = stored(mergeContacts(kept, other));
    const all = words(merged).join("");
    expect([...words(kept), ...words(other)].filter((word) => !all.includes(word))).toEqual([]);
    expect(stored(mergeContacts(merged, other)).lines).toEqual(merged.lines);
    expectRoundTrip(merged);
  });
  await fc.assert(merges, seeded(60));
});
