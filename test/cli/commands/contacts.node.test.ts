import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { card, names, png } from "../../formats/vcard/support.ts";
import { scratchFolder } from "../../support/cli.ts";
import { serve } from "../../support/serve.ts";

let server: Awaited<ReturnType<typeof serve>>;
const contacts = (...words) => server.cli("contacts", ...words);
const example = resolve("examples/contacts.vcf");

beforeAll(async () => {
  server = await serve();
  await server.api("POST /contacts/import", { upload: new Blob([readFileSync(example)]) });
});
afterAll(() => server.stop());

test("import counts what it did", async () => {
  expect((await contacts("import", example)).stdout).toBe("0 contacts created, 0 updated, 8 skipped.\n");
});

test("a folder imports its vCard files, and warnings name the file", async () => {
  const folder = scratchFolder();
  const source = card(["FN:Outlook One", "GEO:1;2"]);
  writeFileSync(join(folder, "one.VCF"), source);
  writeFileSync(join(folder, "two.vcf"), card(["FN:Outlook Two"]));
  writeFileSync(join(folder, "Thumbs.db"), "not a card");
  expect((await contacts("import", folder, "--dry-run")).stdout).toMatch(/^Dry run: 2 contacts created/);
  expect(await contacts("import", folder, "--json")).toMatchObject({
    json: { created: 2 },
    stderr: expect.stringContaining("one.VCF, line 4, GEO"),
  });
  expect((await contacts("original", "outlook one")).stdout).toBe(source);
});

test("list shows the number to call", async () => {
  expect((await contacts("ada")).stdout).toMatch(
    /\nAda Example +Placeholder Colocation +\+1 206 555 0131 +ada@\S+ +[\w-]{36}\n$/,
  );
});

test("export writes one contact, or those that a search finds", async () => {
  expect((await contacts("export", "zoe", "--outlook")).stdout).toContain("FN;CHARSET=utf-8:Zoë Beispiel");
  const out = join(scratchFolder(), "some.vcf");
  await contacts("export", "--search", "placeholder", "--out", out);
  expect(names(readFileSync(out))).toEqual(["Ada Example", "Morgan Mockup", "Sam Sample"]);
});

test("words that find several contacts list them and change nothing", async () => {
  const { status, stderr } = await contacts("delete", "placeholder", "--yes");
  expect(status).toBe(1);
  expect(stderr).toMatch(/^3 contacts match.*Ada Example.*Morgan Mockup.*Sam Sample/s);
});

test("a contact is added, edited, shown and deleted", async () => {
  const [image, copy] = ["in.png", "out.png"].map((name) => join(scratchFolder(), name));
  writeFileSync(image, png(), "base64");
  const settings = ["PidLidCategories=a", "PidLidCategories=b, c", "PidTagSensitivity=2"].flatMap((text) => [
    "--set",
    text,
  ]);
  const { json: added } = await contacts(
    "add",
    "--name",
    "Night",
    "--phone",
    "555-0199",
    "--photo",
    image,
    ...settings,
    "--json",
  );
  expect(added.properties).toEqual({
    PidTagDisplayName: "Night",
    PidTagBusinessTelephoneNumber: "555-0199",
    PidLidCategories: ["a", "b, c"],
    PidTagSensitivity: 2,
  });
  await contacts("photo", added.id, "--out", copy);
  expect(readFileSync(copy, "base64")).toBe(png());

  await contacts("edit", "night", "--phone", "", "--photo", "", "--email", "night@example.com");
  const { stdout } = await contacts("show", added.id);
  expect(stdout).toMatch(/PidLidEmail1EmailAddress +night@example.com/);
  expect(stdout).not.toMatch(/555-0199|ContactPhoto/);

  expect(await contacts("delete", "night")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("Delete Night? Add --yes"),
  });
  expect((await contacts("delete", added.id)).stdout).toBe("Deleted Night.\n");
  expect(await contacts("show", "night")).toMatchObject({ status: 1, stderr: 'No contact matches "night".\n' });
});

test("export writes a folder of cards, or what the file's name says", async () => {
  const folder = scratchFolder();
  await contacts("export", "--search", "placeholder", "--dir", join(folder, "cards"), "--vcard-version", "4.0");
  expect(readdirSync(join(folder, "cards"))).toEqual(["Ada-Example.vcf", "Morgan-Mockup.vcf", "Sam-Sample.vcf"]);
  expect(readFileSync(join(folder, "cards/Sam-Sample.vcf"), "utf8")).toContain("VERSION:4.0");
  await contacts("export", "ada", "--out", join(folder, "ada.csv"));
  expect(readFileSync(join(folder, "ada.csv"), "utf8")).toMatch(
    /^\ufeffTitle,First Name.*\r\n,Ada,.*,'\+1 206 555 0131,/s,
  );
});

test("duplicates are listed and merged, and a further line is shown and removed", async () => {
  const cards =
    card(["FN:Kai Holm", "TEL;CELL:+1 303 555 0101"]) + card(["FN:K. Holm", "TEL;CELL:(303) 555-0101", "GEO:1;2"]);
  await server.api("POST /contacts/import", { upload: new Blob([cards]) });
  expect((await contacts("duplicates")).stdout).toMatch(/^Same number \(1?3035550101\):\n.*Holm\n.*Holm\n/m);
  expect((await contacts("merge", "kai holm", "k. holm", "--dry-run")).stdout).toMatch(/^Dry run.*GEO:1;2/s);
  expect((await contacts("merge", "kai holm", "k. holm")).stdout).toMatch(/^Merged/);
  const [, number] = /^ *(\d+) +no +GEO:1;2$/m.exec((await contacts("show", "holm")).stdout);
  const { json } = await contacts("edit", "holm", "--remove-line", number, "--json");
  expect(json.lines.map(({ text }) => text.split(/[;:]/)[0])).toEqual(["FN", "TEL", "X-ALT-FN", "TEL", "REV"]);
});
