import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder } from "../support/cli.ts";
import { serve } from "../support/serve.ts";

test("a page past the upload limit is sent zipped, and other files are refused", async ({ onTestFinished }) => {
  const server = await serve();
  onTestFinished(() => server.stop());
  const [page, text] = ["pops.xls", "pops.csv"].map((name) => join(scratchFolder(), name));
  const filler = "<!-- wordy -->".repeat(1_200_000);
  writeFileSync(page, `<table><tr><th>Country<th>City<th>Phone${filler}<tr><td>US<td>Alder<td>206-555-0101</table>`);
  writeFileSync(text, `Country,City,Phone\n${filler}`);
  await server.cli("books", "create", "acme");
  expect(await server.cli("import", "acme", page)).toMatchObject({ status: 0 });
  expect((await server.cli("pops", "list", "acme", "--json")).json.items).toMatchObject([{ name: "Alder" }]);
  expect((await server.cli("import", "acme", text)).stderr).toContain("larger than the limit of 16 MiB");
});
