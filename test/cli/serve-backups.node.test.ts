import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { DailyBackups } from "../../src/cli/serve/daily-backups.ts";
import { scratchFolder } from "../support/cli.ts";

const WHOLE = readFileSync("test/backup/fixtures/format-1.backup");
const sending = (bytes) => async () => new Response(bytes);
const day = (number) => new Date(Date.UTC(2030, 0, number, 0, 5));
const nameOf = (number) => `dialbook-${day(number).toISOString().slice(0, 10)}.backup`;
const namesOf = (first, last) => Array.from({ length: last - first + 1 }, (_, offset) => nameOf(first + offset));

test("keeps the last fourteen, and touches no file of another name", async () => {
  const folder = scratchFolder();
  for (const name of ["before-upgrade.backup", `${nameOf(1)}.77.partial`]) writeFileSync(join(folder, name), "");
  const backups = new DailyBackups(folder);
  for (let number = 1; number <= 16; number++) await backups.backUpIfDue(sending(WHOLE), day(number));
  expect(readdirSync(folder).sort()).toEqual(["before-upgrade.backup", ...namesOf(3, 16)]);
});

test("a restart on the same day keeps that day's backup", async () => {
  const folder = scratchFolder();
  await new DailyBackups(folder).backUpIfDue(sending(WHOLE), day(1));
  const restarted = new DailyBackups(folder);
  await restarted.backUpIfDue(() => Promise.reject(new Error("Asked again")), day(1));
  expect(restarted.state).toEqual({ folder, lastGoodAt: expect.any(String), failure: null });
});

test("a backup that is cut short costs no good one, and is reported until one succeeds", async () => {
  const folder = scratchFolder();
  for (const name of namesOf(1, 14)) writeFileSync(join(folder, name), WHOLE);
  const backups = new DailyBackups(folder);
  await backups.backUpIfDue(sending(WHOLE.subarray(0, -100)), day(15));
  expect(backups.state).toMatchObject({ lastGoodAt: expect.any(String), failure: { at: day(15).toISOString() } });
  expect(readdirSync(folder).sort()).toEqual(namesOf(1, 14));
  await backups.backUpIfDue(sending(WHOLE), day(15));
  expect([backups.state.failure, readdirSync(folder).sort()]).toEqual([null, namesOf(2, 15)]);
});
