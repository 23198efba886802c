import { once } from "node:events";
import * as fs from "node:fs";
import { createServer, get } from "node:http";
import { join } from "node:path";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { checkBackup } from "../../../src/formats/backup-file/read.ts";
import { failureLine } from "../../../src/formats/backup-file/write.ts";
import { addContact, addPhotos, fill, linesIn, publishMore } from "../../backup/support.ts";
import { dialbook, scratchFolder } from "../../support/cli.ts";
import { serve } from "../../support/serve.ts";

let server;
let saved;
let text;
beforeAll(async () => {
  server = await serve();
  await fill(server);
  saved = join(scratchFolder(), "nightly.backup");
  await server.cli("backup", saved);
  text = fs.readFileSync(saved, "utf8");
});
afterAll(() => server.stop());

async function newServer(options) {
  const started = await serve(options);
  onTestFinished(() => started.stop());
  return started;
}

/** Runs `dialbook backup` over an older file, against a server that sends these replies in turn. */
async function backUpFrom(...replies) {
  const faulty = createServer((_, response) => {
    response.setHeader("Content-Disposition", "attachment");
    replies.shift()(response);
  }).listen(0, "127.0.0.1");
  onTestFinished(() => faulty.close());
  await once(faulty, "listening");
  const cwd = scratchFolder();
  fs.writeFileSync(join(cwd, "kept"), "older");
  const result = await dialbook(["backup", "kept", "--url", `http://127.0.0.1:${faulty.address().port}`], { cwd });
  return { ...result, files: fs.readdirSync(cwd), content: fs.readFileSync(join(cwd, "kept"), "utf8") };
}

test("backup writes a private file that restore --check accepts without a server", async () => {
  expect(fs.statSync(saved).mode & 0o777).toBe(0o600);
  const checked = await dialbook(["restore", saved, "--check", "--url", "http://127.0.0.1:1"]);
  expect(checked).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("3 phonebooks, 4 releases and 2 contacts"),
  });
});

test("a backup goes through a pipe into a new server, once", async () => {
  const { stdout } = await server.cli("backup");
  const target = await newServer();
  const restored = await dialbook(["restore", "-", "--skip-ahead", 10, "--url", target.url], { input: stdout });
  expect(restored).toMatchObject({ status: 0, stdout: expect.stringMatching(/Acme +3 +14\n/) });
  expect((await target.cli("skip-ahead", "--json")).json.phonebooks[0]).toMatchObject({ nextVersion: 1014 });
  expect(await publishMore(target, "acme")).toBe(1014);
  expect(await target.cli("restore", saved)).toMatchObject({ status: 1, stderr: expect.stringContaining("not empty") });
});

test("a damaged file is refused with its line before any server is asked", async () => {
  const refused = await dialbook(["restore", "-", "--url", server.url], { input: text.replace("Help", "Kelp") });
  expect(refused).toMatchObject({ status: 1, stderr: expect.stringMatching(/^line 2: The backup is damaged/) });
});

test("a path that is no file is refused by name", async () => {
  const folder = scratchFolder();
  for (const words of [
    ["backup", folder],
    ["backup", join(folder, "missing/nightly")],
    ["restore", folder],
    ["restore", join(folder, "missing")],
  ])
    expect(await server.cli(...words)).toMatchObject({ status: 1, stderr: expect.stringContaining(words[1]) });
});

test("a download that is cut short leaves the older file", async () => {
  expect(await backUpFrom((response) => response.end(text.slice(0, -100)))).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("cut short"),
    files: ["kept"],
    content: "older",
  });
});

test("a backup that is overtaken or breaks off is tried again", async () => {
  const start = `${linesIn(text)[0]}\n`;
  const result = await backUpFrom(
    (response) => response.end(start + failureLine({ code: "backup-overtaken", detail: "Edited." })),
    (response) => response.write(start, () => response.destroy()),
    (response) => response.end(text),
  );
  expect(result).toMatchObject({ status: 0, files: ["kept"], content: text });
});

test("over real HTTP, an edit neither waits for a stalled reader nor spoils the backup", async () => {
  const large = await newServer();
  await addPhotos(large, 30);
  const headers = { Authorization: `Bearer ${large.token}` };
  const [response] = await once(get(`${large.url}/api/v1/backup`, { headers }), "response");
  await addContact(large, "Late");
  expect(await checkBackup(response)).toMatchObject({ contacts: 30 });
});
