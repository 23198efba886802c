import { beforeAll, expect, test } from "vitest";
import { checkBackup } from "../../src/formats/backup-file/read.ts";
import { addPhotos } from "../backup/support.ts";
import { popLines, publishLines, update } from "../support/books.ts";
import { upTo } from "../support/feeds.ts";
import { startObject } from "../support/object.ts";
import { startServer } from "../support/server.ts";

const LINES = popLines(10_001);
let server;
beforeAll(async () => {
  server = await startServer({}, { object: startObject({ hasStorage: true }) });
  await publishLines(server, "large", LINES);
  await publishLines(server, "large", LINES.slice(1).concat(popLines(1, 20_000)));
  await publishLines(server, "small", popLines(3));
});

const spooledPieces = () => [...server.object.scratch.values.keys()].filter((key) => key.startsWith("spool/"));

/** Sends 14 MiB, more than spools keep in memory, and the rest when `finish` is called. */
async function stallUpload() {
  const [stalled, resumed] = [Promise.withResolvers(), Promise.withResolvers()];
  let mebibytes = 0;
  async function pull(controller) {
    if (mebibytes++ < 14) return controller.enqueue(new Uint8Array(2 ** 20).fill(10));
    stalled.resolve();
    await resumed.promise;
    controller.enqueue(new TextEncoder().encode("BEGIN:VCARD\nFN:Ada\nEND:VCARD\n"));
    controller.close();
  }
  const reply = server.admin("POST", "/vcard/to-contacts", new ReadableStream({ pull }, { highWaterMark: 0 }));
  await stalled.promise;
  return () => {
    resumed.resolve();
    return reply;
  };
}

// Shorter than the two minutes after which a queue passes over a holder.
test("stalled readers and uploaders hold up no rollback, and lose nothing", { timeout: 100_000 }, async () => {
  const startExport = (format) => server.api("GET /phonebooks/{name}/export", { name: "large", query: { format } });
  const [csv, json] = [await startExport("csv"), await startExport("json")];
  const backup = await server.api("GET /backup", {});
  const finishUpload = await stallUpload();
  expect(spooledPieces()).not.toEqual([]);

  const rollback = { name: "large", version: 1 };
  expect(await server.api("POST /phonebooks/{name}/releases/{version}/rollback", rollback)).toMatchObject({
    version: 3,
  });

  expect((await csv.text()).trimEnd().split("\n")).toHaveLength(LINES.length + 1);
  expect((await json.text()).match(/"accessNumber"/g)).toHaveLength(LINES.length);
  expect(await checkBackup([await backup.bytes()])).toMatchObject({ releases: 3 });
  expect(await (await finishUpload()).text()).toContain("Ada");
  expect(spooledPieces()).toEqual([]);
});

test("a backup of many rounds is whole though an edit comes during each, and checks never wait for it", async () => {
  await addPhotos(server, 14);
  const edits = [];
  let editsDone = 0;
  server.hooks.after = async ({ what }) => {
    if (!what.includes("octet_length")) return;
    const body = { name: `Edit ${edits.length}` };
    const edit = server.api("PATCH /phonebooks/{name}/pops/{index}", { name: "small", index: 1, body });
    edits.push(edit.then(() => editsDone++));
    // Enough round trips for an edit that nothing holds to commit.
    for (const _ of upTo(10)) await server.db.prepare("select 1").run();
    expect(await update(server, "small")).toMatchObject({ version: 1 });
    expect(editsDone).toBe(0);
  };
  const backup = await server.api("GET /backup", {});
  expect(edits.length).toBeGreaterThan(2);
  await Promise.all(edits);
  expect(await checkBackup([await backup.bytes()])).toMatchObject({ contacts: 14 });
});
