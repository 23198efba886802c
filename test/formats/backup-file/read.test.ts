import { Buffer } from "node:buffer";
import { createHash } from "node:crypto";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { MAX_LINE_BYTES } from "../../../src/formats/backup-file/layout.ts";
import { BackupReader } from "../../../src/formats/backup-file/read.ts";
import { writeBackup } from "../../../src/formats/backup-file/write.ts";
import { FormatError } from "../../../src/formats/problem.ts";
import { fuzzRuns } from "../../support/fuzz.ts";

const HEADER = { id: "a1", createdAt: "2026-01-02T03:04:05.000Z", dialbook: "0.1.0", tables: { t: ["n", "s"] } };
const ROWS = [
  [1, 'Zürich "😀"\r\n'],
  [2, null],
];

async function write(rows) {
  const pages = rows.map((row) => ({ table: "t", rows: [JSON.stringify(row)] }));
  return (await Array.fromAsync(writeBackup(HEADER, pages))).join("");
}

const read = (...chunks) =>
  BackupReader.open(
    chunks.map((chunk) => Buffer.from(chunk)),
    async (reader) => {
      const lines = await Array.fromAsync(reader.rows());
      reader.requireComplete();
      return { header: reader.header, rows: lines.flatMap(({ rows }) => rows) };
    },
  );

/** The format as docs/reference/backup.md gives it, without the writer. */
function seal(...records) {
  let checksum = "";
  const lines = records.map((record) => {
    const start = JSON.stringify(record).slice(0, -1);
    checksum = createHash("sha256").update(`${checksum}${start}`).digest("hex");
    return `${start},"sha256":"${checksum}"}\n`;
  });
  return lines.join("");
}

const FIRST = { format: "dialbook-backup", version: 1, ...HEADER };
const FILE = seal(FIRST, ...ROWS.map((row) => ({ table: "t", rows: [row] })), { end: true });
const CONTENT = { header: HEADER, rows: ROWS };

test("the writer follows the documented format", async () => {
  expect(await write(ROWS)).toBe(FILE);
});

test("the writer fails on a row that could not be restored", async () => {
  await expect(write([[1, "é".repeat(MAX_LINE_BYTES / 2)]])).rejects.toThrow(/too long/);
});

test.each([
  ["as written", FILE],
  ["with CR LF", FILE.replaceAll("\n", "\r\n")],
  ["with blank lines and no last line end", `\n${FILE.replaceAll("\n", " \n\n").trimEnd()}`],
  ["with a byte-order mark", `\ufeff${FILE}`],
  ["in UTF-16", Buffer.from(`\ufeff${FILE}`, "utf16le")],
  ["in big-endian UTF-16", Buffer.from(`\ufeff${FILE}`, "utf16le").swap16()],
])("a backup %s reads the same, whole or byte by byte", async (_, file) => {
  expect(await read(file)).toEqual(CONTENT);
  expect(await read(...Array.from(Buffer.from(file), (byte) => [byte]))).toEqual(CONTENT);
});

test("damage is reported with its line", async () => {
  await expect(read(FILE.replace("[2,", "[3,"))).rejects.toMatchObject({ problems: [{ line: 3 }] });
});

test("a compressed file is named as one", async () => {
  await expect(read([0x1f, 0x8b, 8, 0])).rejects.toThrow(/gzip/);
});

test("a line without an end is refused without reading on", async () => {
  function* endless() {
    for (;;) yield Buffer.alloc(65_536, "x");
  }
  await expect(BackupReader.open(endless(), async () => {})).rejects.toThrow(/not a Dialbook backup/);
});

test("a file that is cut anywhere is refused", async () => {
  const bytes = Buffer.from(FILE.trimEnd());
  for (let size = 0; size < bytes.length; size++)
    await expect(read(bytes.subarray(0, size))).rejects.toThrow(FormatError);
});

const outcomeOf = (file) => read(file).catch((error) => (error instanceof FormatError ? "refused" : error));

test("changed bytes are refused, or make no difference", async () => {
  const edit = fc.tuple(fc.nat(FILE.length), fc.nat(3), fc.uint8Array({ maxLength: 3 }));
  const property = fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 3 }), async (edits) => {
    const bytes = [...Buffer.from(FILE)];
    for (const [at, removed, added] of edits) bytes.splice(at, removed, ...added);
    const outcome = await outcomeOf(bytes);
    if (outcome !== "refused") expect(outcome).toEqual(CONTENT);
  });
  await fc.assert(property, { seed: 5, numRuns: fuzzRuns(1000) });
});

test("any JSON under sound checksums is read as rows of the header's width, or refused", async () => {
  const field = fc.constantFrom(...Object.keys(FIRST), "table", "rows", "end", "failed");
  const value = fc.oneof(fc.jsonValue(), fc.array(fc.array(fc.jsonValue({ maxDepth: 1 }), { maxLength: 3 })));
  const property = fc.asyncProperty(fc.nat(2), field, value, async (line, name, replacement) => {
    const records = [{ ...FIRST }, { table: "t", rows: ROWS }, { end: true }];
    records[line][name] = replacement;
    const outcome = await outcomeOf(seal(...records));
    if (outcome !== "refused") expect(outcome.rows.filter((row) => row.length !== 2)).toEqual([]);
  });
  await fc.assert(property, { seed: 5, numRuns: fuzzRuns(1000) });
});
