import { beforeEach, describe, expect, test } from "vitest";
import { sha256 } from "../../../src/platform/sha256.ts";
import { importLines, popLines, publish, publishLines, update } from "../../support/books.ts";
import { upTo } from "../../support/feeds.ts";
import { startIsolate, startServer } from "../../support/server.ts";
import { bookOn, DAY, HOUR, MINUTE } from "../support.ts";

const name = "acme";
let server;
beforeEach(async () => {
  server = await startServer();
  for (const count of [300, 301, 302]) await publishLines(server, name, popLines(count));
});

const later = (offset = 0) => Date.now() + 2 * HOUR + offset;
const storedKeys = async () => (await server.bucket.list()).objects.map(({ key }) => key);
const column = async (sql) => (await server.db.prepare(sql).raw()).flat();
const keysOf = (where) => column(`select 'packages/' || hash || '.cab' from packages where ${where} order by hash`);

describe("removing objects", () => {
  test("old deltas go, and each release's full package and the current deltas stay", async () => {
    expect(await storedKeys()).toHaveLength(6);
    await server.trigger(later());
    expect(await storedKeys()).toEqual(await keysOf("base = 0 or version = 3"));
    expect(await storedKeys()).toHaveLength(5);
  });

  test("a deleted book's packages go, and files that are not Dialbook's stay", async () => {
    const foreign = ["notes.txt", "packages/notes.txt"];
    for (const key of foreign) await server.bucket.put(key, "mine");
    await server.api("DELETE /phonebooks/{name}", { name });
    await server.trigger(later());
    expect(await storedKeys()).toEqual(foreign);
  });

  test("after a change of compression the numbered file stays", async () => {
    await bookOn(server).set({ compression: "none" });
    await server.trigger(later());
    expect(await storedKeys()).toEqual(await keysOf("base = 0"));
    expect(await storedKeys()).toHaveLength(4);
  });

  test("a publish that has stored its packages but not yet recorded them keeps them", async () => {
    await importLines(server, name, popLines(303));
    server.hooks.before = ({ what }) =>
      what.includes('into "releases"') && startIsolate().trigger(Date.now() + 30 * MINUTE);
    await publish(server, name);
    expect(await column("select chore from upkeep_progress")).toContain("sweep");
    const published = await keysOf("version = 4");
    expect(published).toHaveLength(4);
    expect(await storedKeys()).toEqual(expect.arrayContaining(published));
  });
});

describe("repairing packages", () => {
  test("missing and damaged ones come back with the same bytes", async () => {
    const [missing, ...damaged] = await keysOf("version = 3");
    await server.bucket.delete(missing);
    for (const key of damaged) await server.bucket.put(key, "damaged");
    await server.trigger();
    for (const key of [missing, ...damaged])
      expect(key).toContain(sha256(new Uint8Array(await (await server.bucket.get(key)).arrayBuffer())));
  });

  test("a full package without a record is built, so that a client needs no build", async () => {
    await server.db.exec("delete from packages");
    await server.trigger();
    const cold = startIsolate();
    await update(cold, name);
    expect(cold.calls.filter(({ to }) => to === "store").map(({ what }) => what)).toEqual(["get"]);
  });

  test("a round goes on over several triggers, and then rests for an hour", async () => {
    for (const n of upTo(30)) await publishLines(server, `book-${n}`, popLines(1));
    await server.bucket.delete(await storedKeys());
    await server.trigger();
    expect(await storedKeys()).toHaveLength(25);
    await server.trigger();
    expect(await storedKeys()).toHaveLength(33);
    await server.bucket.delete(await storedKeys());
    await server.trigger(Date.now() + 59 * MINUTE);
    expect(await storedKeys()).toHaveLength(0);
    await server.trigger(later());
    expect(await storedKeys()).toHaveLength(25);
  });
});

describe("trimming tables", () => {
  test("staged rows go after a day, even with the store down", async () => {
    const stage = (id, age) =>
      server.db
        .prepare("insert into staged_rows values (?, 0, ?, '[]')")
        .bind(id, new Date(Date.now() - age).toISOString());
    await server.db.batch([stage("abandoned", DAY + MINUTE), stage("in use", HOUR)]);
    server.hooks.before = ({ to }) => to === "store" && Promise.reject(new Error("down"));
    await server.trigger();
    expect(await column("select stage from staged_rows")).toEqual(["in use"]);
  });

  test("each book keeps its latest hundred rebuilds", async () => {
    const [busy, quiet] = [bookOn(server, "busy"), bookOn(server)];
    await quiet.rebuild();
    await busy.set({});
    for (const _ of upTo(102)) await busy.rebuild();
    const all = await busy.history({ limit: 1000 });
    await server.trigger();
    expect(await busy.history({ limit: 1000 })).toEqual(all.slice(0, 100));
    expect(await quiet.history()).toHaveLength(1);
  });

  test("days go after 400, and the totals stay", async () => {
    await update(server, name);
    const countRows = () => column("select count(*) from usage_days union all select count(*) from usage_versions");
    await server.trigger(Date.now() + 398 * DAY);
    expect(await countRows()).toEqual([1, 1]);
    await server.trigger(Date.now() + 400 * DAY);
    expect(await countRows()).toEqual([0, 0]);
    expect(await server.api("GET /phonebooks/{name}/stats", { name })).toMatchObject({ total: 1, full: 1 });
  });
});
