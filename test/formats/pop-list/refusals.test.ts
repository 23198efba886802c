import { describe, expect, it } from "vitest";
import { encode, lines, onePop, problemsOf, refusalOf, rowsOf } from "./support.ts";

const saying = (pattern) => expect.stringMatching(pattern);

describe("a value is refused with line, field and remedy", () => {
  it.each([
    [{ City: "x".repeat(32) }, "name", /32 bytes.*take 31\. Shorten it/],
    [{ City: "x".repeat(251) }, "name", /far too long\. Shorten it/],
    [{ City: "ß".repeat(16) }, "name", /32 bytes as published/],
    [{ City: "Washington, DC" }, "name", /holds a comma.*Remove it/],
    [{ City: "Two\nlines" }, "name", /line break.*Remove it/],
    [{ City: "東京" }, "name", /change the book's encoding/],
    [{ City: "K\ufffdln" }, "name", /lost in an earlier conversion\. Type it again/],
    [{ City: "#NAME?" }, "name", /formula.*type it again/],
    [{ State: "x".repeat(32) }, "region", /Shorten it/],
    [{ State: "Ohio, North" }, "region", /comma.*Remove it/],
    [{ "Dial-up entry": "x".repeat(51) }, "dialupEntry", /take 50\. Shorten it/],
    [{ Country: "Atlantis" }, "country", /"Atlantis" is not a known country\. Use its English name/],
    [{ Country: "n/a" }, "country", /not a known country/],
    [{ State: "#DIV/0!" }, "region", /formula/],
    [{ Country: "+999" }, "country", /not a known country/],
    [{ Country: "0" }, "country", /not a known country/],
    [{ Country: "" }, "country", /missing\. Give its name/],
    [{ "Access number": "" }, "accessNumber", /missing\. Add it/],
    [{ "Access number": "ask Ops" }, "accessNumber", /not a telephone number\. Use digits/],
    [{ "Access number": "5.55E+09" }, "accessNumber", /digits are lost\. Format the column as Text/],
    [{ "Access number": "5,55E+09" }, "accessNumber", /digits are lost/],
    [{ "Access number": "-1113" }, "accessNumber", /formula.*Format the column as Text/],
    [{ "Access number": "Mar-55" }, "accessNumber", /a date\. Format the column as Text/],
    [{ "Access number": "5".repeat(42) }, "accessNumber", /41 characters\. Shorten it/],
    [{ "Access number": "+44 20 7946 0018" }, "accessNumber", /not a number in United States\. Correct it/],
    [{ "Area code": "206", "Access number": "(425) 555-0134" }, "accessNumber", /area code "206"\. Correct one/],
    [{ "Area code": "4A5" }, "areaCode", /Use at most 11 digits/],
    [{ Speed: "fast" }, "maxSpeed", /Write bits per second/],
    [{ Speed: "33.6" }, "maxSpeed", /33600 or 33\.6k/],
    [{ Speed: "5000000k" }, "maxSpeed", /out of range\. Use a whole number/],
    [{ ISDN: "maybe" }, "isdn", /Use yes or no/],
    [{ Index: "-3" }, "index", /Use digits/],
    [{ Index: "4294967296" }, "index", /up to 4294967295/],
    [{ "Custom flags": "4" }, "customFlags", /Use 16, 128 or both/],
    [{ "Valid from": "03/04/2027" }, "validFrom", /could be 2027-04-03 or 2027-03-04\. Write it/],
    [{ "Valid from": "2027-02-30" }, "validFrom", /Write it as/],
    [{ "Valid from": "2027-02-02", "Valid until": "2027-02-01" }, "validUntil", /Correct one of them/],
  ])("%j", async (cells, field, message) => {
    expect(await problemsOf(onePop(cells))).toMatchObject([{ line: 2, field, message: saying(message) }]);
  });

  it("but not at the longest that clients take", async () => {
    const cells = { City: "n".repeat(31), State: "r".repeat(31), "Dial-up entry": "d".repeat(50) };
    expect(await rowsOf(onePop(cells))).toMatchObject([{ name: cells.City, region: cells.State }]);
  });

  it("in bytes of the book's encoding", async () => {
    const options = { bookEncoding: "shift_jis" };
    expect(await rowsOf(onePop({ City: "京".repeat(15) }), options)).toHaveLength(1);
    expect(await problemsOf(onePop({ City: "京".repeat(16) }), options)).toMatchObject([
      { message: saying(/32 bytes/) },
    ]);
  });
});

describe("a row is refused", () => {
  it("for repeating an index", async () => {
    const problems = await problemsOf(lines("Index,Country,Phone", "7,1,555", "8,1,556", "7,1,557"));
    expect(problems).toMatchObject([{ line: 4, field: "index", message: saying(/also on line 2\. Change one/) }]);
  });

  it("for an unquoted comma that shifts its cells", async () => {
    const problems = await problemsOf(lines("Country,City,Phone", "1,Washington, DC,555"));
    expect(problems).toMatchObject([{ line: 2, message: saying(/4 cells, and the header 3/) }]);
  });

  it("for a quote that never closes", async () => {
    const problems = await problemsOf(lines("Country,City,Phone", "1,Ada,555", '1,"Bly,556', "1,Coy,557"));
    expect(problems).toMatchObject([{ line: 3, message: saying(/never closes\. Close it/) }]);
  });

  it("together with every other, up to a hundred", async () => {
    const refusal = await refusalOf(lines("Country,Phone", ...new Array(150).fill("Atlantis,")));
    expect(refusal.message).toBe("The input has 300 problems.");
    expect(refusal.problems).toHaveLength(100);
    expect(refusal.problems.slice(0, 3)).toMatchObject([
      { line: 2, field: "country" },
      { line: 2, field: "accessNumber" },
      { line: 3 },
    ]);
  });
});

describe("a file of another kind is refused as what it is", () => {
  const rasphone = lines("[Office]", "Encoding=1", "Type=1", "", "MEDIA=serial", "PhoneNumber=5550100");

  it.each([
    ["rasphone.pbk", rasphone, /rasphone\.pbk.*Use the \.pbk file from/],
    ["rasphone.pbk in UTF-16", encode(`\r\n${rasphone}`, "utf-16le", true), /rasphone\.pbk/],
    ["an error page", "<!DOCTYPE html><title>404</title>", /web page/],
    ["a damaged .xls", Uint8Array.of(0xd0, 0xcf, 0x11, 0xe0, 0, 0), /damaged.*\.xls file.*Save or copy it again/],
    ["a cut gzip file", Uint8Array.of(0x1f, 0x8b, 8, 0), /damaged or cut short/],
    ["PDF", "%PDF-1.7", /PDF/],
    ["binary data", Uint8Array.from({ length: 999 }, (_, at) => at * 7), /not a text file/],
    ["nothing", new Uint8Array(), /empty/],
    ["blank lines", " \r\n\r\n\x1a", /empty/],
    ["a table without a header", lines("Canada,Toronto,555-0118"), /No header row/],
  ])("%s", async (_, file, message) => {
    expect(await problemsOf(file)).toMatchObject([{ message: saying(message) }]);
  });

  it("and so is a second list", async () => {
    expect(await problemsOf([onePop({}), onePop({})])).toMatchObject([
      { file: "file 2", message: saying(/one at a time/) },
    ]);
  });
});
