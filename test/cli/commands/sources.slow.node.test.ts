import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { scratchFolder } from "../../support/cli.ts";
import { serve } from "../../support/serve.ts";

const folder = scratchFolder();
const [list, older] = [join(folder, "west.csv"), join(folder, "older.json")];

let server;
beforeAll(async () => {
  server = await serve();
  writeFileSync(list, "Wo,Phone\nSeattle,206-555-0104\nRenton,206-555-0105\nBoise,208-555-0101\n");
});
afterAll(() => server.stop());

/** All that a command printed, once it has succeeded. */
async function run(line, ...more) {
  const { status, stdout, stderr } = await server.cli(...line.split(" "), ...more);
  expect(status, stderr).toBe(0);
  return stderr + stdout;
}

test("a carrier's POPs are imported, corrected, listed again and removed", async () => {
  await run("sources add acme west --default-country US --column name=Wo --fix");
  expect(await run("import acme --source west", list)).toContain("3 added");
  expect(await run("sources set acme west --forget fix")).toMatch(/west +3 +0 .*--column name=Wo\n/);
  await run("export acme --out", older);

  const update = "pops update acme --where areaCode=206 --where source=west --set areaCode=564 --set isdn=yes";
  expect(await run(`${update} --dry-run`)).toMatch(/areaCode: "206" -> "564".*Dry run: 2 POPs matched, 2 changed/s);
  expect(await run(update)).toContain("2 POPs matched, 2 changed");
  expect(await run("import acme --source west --replace", list)).toContain("0 added, 0 changed, 0 removed");
  expect(await run("import acme --dry-run", older)).toMatch(/after it was exported: POP 1 "Seattle", POP 2 "Renton"/);
  expect(await run("pops show acme 1")).toContain('Override: areaCode is "564", and west says "206".');
  expect(await run("pops drop-override acme 1 areaCode")).toMatch(/206 555-0104\nOverride: isdn is true/);

  expect(await run("sources remove acme west --delete-pops")).toContain("3 POPs removed from the draft");
  expect(await run("sources list acme")).toContain("acme has no sources");
});
