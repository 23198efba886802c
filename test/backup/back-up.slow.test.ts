import { expect, test } from "vitest";
import { checkBackup } from "../../src/formats/backup-file/read.ts";
import { popLines, publishLines, update } from "../support/books.ts";
import { refusalOf, startIsolate, startServer } from "../support/server.ts";
import { addContact, addPhotos, backUp, dump, fill, restore } from "./support.ts";

const check = (file) => checkBackup([new TextEncoder().encode(file)]);

/** Adds a contact through another isolate after each of the server's next database calls. */
function editAfterCalls(server, times = Infinity) {
  let edits = 0;
  server.hooks.after = async ({ to }) => to === "db" && edits < times && addContact(startIsolate(), `Edit ${edits++}`);
}

/** What arrives of a download, and whether the transfer failed. */
async function receive(response) {
  const chunks = [];
  try {
    for await (const chunk of response.body) chunks.push(chunk);
    return { chunks, hasFailed: false };
  } catch {
    return { chunks, hasFailed: true };
  }
}

test("a backup writes nothing", async () => {
  const server = await startServer();
  await fill(server);
  const before = await dump(server);
  expect(await check(await backUp(server))).toMatchObject({ phonebooks: 3, releases: 4, contacts: 2 });
  expect(await dump(server)).toEqual(before);
});

test("a small server is read in one transaction, so no edit disturbs it", async () => {
  const server = await startServer();
  await publishLines(server, "acme", popLines(5000));
  editAfterCalls(server);
  expect(await check(await backUp(server))).toMatchObject({ releases: 1, contacts: 0 });
});

test("a table that fits its page takes no second round, though its JSON is larger than the page", async () => {
  const server = await startServer();
  await publishLines(server, "acme", popLines(5000));
  server.calls.length = 0;
  await backUp(server);
  expect(server.calls).toHaveLength(1);
});

test("a backup that an edit overtakes starts again, and then holds the edit", async () => {
  const server = await startServer();
  await addPhotos(server, 1);
  editAfterCalls(server, 1);
  expect(await check(await backUp(server))).toMatchObject({ contacts: 2 });
});

test("a backup that edits keep overtaking is refused", async () => {
  const server = await startServer();
  await addPhotos(server, 1);
  editAfterCalls(server);
  expect(await refusalOf(backUp(server))).toMatchObject({ status: 409, code: "backup-overtaken" });
});

test("packages that clients cause to be built meanwhile do not disturb it", async () => {
  const server = await startServer();
  await publishLines(server, "acme", popLines(3));
  await addPhotos(server, 1);
  server.hooks.after = async () => {
    await server.db.prepare("delete from packages").run();
    await update(startIsolate(), "acme");
  };
  const file = await backUp(server);
  const target = await startServer();
  await restore(target, file);
  expect((await update(target, "acme")).lines).toEqual(popLines(3));
});

test("a failure after the reply has started is written into the file, and fails the transfer", async () => {
  const server = await startServer();
  await addPhotos(server, 11);
  const overtaken = await server.api("GET /backup", {});
  await addContact(server, "Late");
  const first = await receive(overtaken);
  expect(first.hasFailed).toBe(true);
  await expect(checkBackup(first.chunks)).rejects.toMatchObject({ failure: { code: "backup-overtaken" } });

  const broken = await server.api("GET /backup", {});
  server.hooks.before = () => Promise.reject(new Error("D1 is down"));
  const second = await receive(broken);
  expect(second.hasFailed).toBe(true);
  await expect(checkBackup(second.chunks)).rejects.toMatchObject({ failure: { code: "internal-error" } });
});
