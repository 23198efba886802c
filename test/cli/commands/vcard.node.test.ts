import { readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { CP949_CARD, card, names, rawBytes, read } from "../../formats/vcard/support.ts";
import { dialbook, scratchFolder } from "../../support/cli.ts";

const toJson = (input, ...flags) => dialbook(["vcard", "to-json", "-", ...flags], { input });
const fromJson = (input, ...flags) => dialbook(["vcard", "from-json", "-", ...flags], { input });

test("a file goes to JSON and back, even when PowerShell has saved the JSON as UTF-16", async () => {
  const [example, folder] = [resolve("examples/contacts.vcf"), scratchFolder()];
  const { stdout } = await dialbook(["vcard", "to-json", example]);
  writeFileSync(join(folder, "in.json"), `\ufeff${stdout}`, "utf16le");
  await dialbook(["vcard", "from-json", "in.json", "--out", "out.vcf"], { cwd: folder });
  const contactsIn = (path) =>
    read(readFileSync(path)).cards.map(({ uid, properties, photo }) => ({ uid, properties, photo }));
  expect(contactsIn(join(folder, "out.vcf"))).toEqual(contactsIn(example));
});

test("warnings are in the JSON and on standard error", async () => {
  const { status, stdout, stderr } = await toJson(
    rawBytes(card(["FN:\xdf\xed", "GEO:1;2"])),
    "--encoding",
    "windows-1251",
  );
  expect(status).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject({
    contacts: [{ properties: { PidTagDisplayName: "Ян" } }],
    warnings: [{ line: 4 }],
  });
  expect(stderr).toContain("line 4, GEO");
});

test("one contact or a bare list will do for JSON", async () => {
  const contact = { id: "ignored", properties: { PidTagDisplayName: "Zoë" } };
  expect((await fromJson(JSON.stringify(contact), "--outlook")).stdout).toContain("FN;CHARSET=utf-8:Zoë\r\n");
  expect(names((await fromJson(JSON.stringify([contact, contact]))).stdout)).toEqual(["Zoë", "Zoë"]);
});

test.each([
  [toJson, "name,number", "no vCard"],
  [fromJson, "{", "not JSON"],
  [
    fromJson,
    '{"contacts":[{"properties":{"PidTagBirthday":"soon"}}]}',
    "contacts.0.properties.PidTagBirthday: Use a date",
  ],
])("bad input %# gives its cause and no output", async (convert, input, cause) => {
  expect(await convert(input)).toMatchObject({ status: 1, stdout: "", stderr: expect.stringContaining(cause) });
});

test("all of code page 949 is read in Node too, and the JSON holds the whole card", async () => {
  const { stdout } = await toJson(Buffer.concat([CP949_CARD, Buffer.from(card(["FN:Two", "GEO:1;2"]))]));
  expect(JSON.parse(stdout).contacts[0].properties.PidTagCompanyName).toBe("통신샾");
  expect((await fromJson(stdout, "--vcard-version", "4.0")).stdout).toContain("\r\nGEO:geo:1,2\r\n");
});
