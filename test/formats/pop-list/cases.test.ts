// Lists as carriers send them. They have invented carriers, and their expected results are model-labelled.
import { beforeAll, expect, it } from "vitest";
import { readCountry } from "../../../src/formats/pop-list/values/plain-values.ts";
import { draftOf, importList } from "../../phonebooks/import-support.ts";
import { update } from "../../support/books.ts";
import { refusalOf, startServer } from "../../support/server.ts";
import cases from "./cases/expected.json";

const files = import.meta.glob("./cases/*.{csv,txt,xls,xlsx,ods}", {
  query: "?url&inline",
  import: "default",
  eager: true,
});
const bytesOf = (file) => Uint8Array.from(atob(files[`./cases/${file}`].split(",")[1]), (byte) => byte.charCodeAt(0));

function queryOf(flags = []) {
  const valuesOf = (name) => flags.filter((_, at) => flags[at - 1] === name);
  return {
    defaultCountry: valuesOf("--default-country").map(readCountry)[0],
    column: valuesOf("--column"),
    sheet: valuesOf("--sheet")[0],
    fix: flags.includes("--fix"),
    skipInvalid: flags.includes("--skip-invalid"),
  };
}

let server;
let books = 0;
beforeAll(async () => {
  server = await startServer();
});

it.each(Object.entries(cases))("%s", async (_, { file, text, flags, after, refused, warns, pops }) => {
  const book = `book${++books}`;
  if (after) await importList(server, after, {}, book);
  const imported = importList(server, file ? bytesOf(file) : text, queryOf(flags), book);
  if (refused) {
    const { status, message, problems } = await refusalOf(imported);
    expect([status, JSON.stringify([message, problems])]).toEqual([422, expect.stringContaining(refused)]);
    return;
  }
  const { warnings } = await imported;
  if (warns !== undefined) expect(warnings.length > 0, JSON.stringify(warnings)).toBe(warns);
  if (!pops) return;
  const draft = (await draftOf(server, book)).pops;
  expect(draft.map((pop) => ({ ...pop, accessNumber: pop.accessNumber.replace(/\D/g, "") }))).toMatchObject(pops);
});

it("a carrier's list reaches a client with numbers that dial", async () => {
  const name = "roaming";
  await importList(server, bytesOf("roaming.csv"), {}, name);
  await server.api("POST /phonebooks/{name}/releases", { name });
  const { lines } = await update(server, name, { version: 0 });
  expect(
    lines
      .map((line) => line.split(","))
      .map(([, country, , , area, number]) => `${country} ${area} ${number}`)
      .sort(),
  ).toEqual([
    "1 206 555-0104",
    "1 800 555-0199",
    "107 416 555-0120",
    "44 113 496 0001",
    "44 20 7946 0000",
    "49 89 5550 1234",
  ]);
});
