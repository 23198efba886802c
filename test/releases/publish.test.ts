import { beforeEach, describe, expect, test } from "vitest";
import { held, importLines, popLine, popLines, publish, publishLines, update } from "../support/books.ts";
import { refusalOf, startIsolate, startServer } from "../support/server.ts";

const name = "acme";
let server;
beforeEach(async () => {
  server = await startServer();
});

const edit = (index, body) => server.api("PATCH /phonebooks/{name}/pops/{index}", { name, index, body });
const rollBack = (version) => server.api("POST /phonebooks/{name}/releases/{version}/rollback", { name, version });
const versions = async () =>
  (await server.api("GET /phonebooks/{name}/releases", { name })).items.map(({ version }) => version);

describe("publishing", () => {
  test("a new client gets the whole book, and after an edit one line", async () => {
    await publishLines(server, name, popLines(300), ["North"]);
    const client = await update(server, name);
    expect(client).toMatchObject({ kind: "full", version: 1, lines: popLines(300), regions: ["North"] });
    await edit(7, { name: "Moved" });
    expect(await publish(server, name)).toMatchObject({ version: 2, added: 0, changed: 1, removed: 0 });
    expect(await update(server, name, client)).toMatchObject({
      kind: "delta",
      version: 2,
      sent: [popLine(7, { name: "Moved" })],
    });
  });

  test("no change makes no version", async () => {
    await publishLines(server, name, popLines(3));
    await edit(1, { maxSpeed: 1 });
    await edit(1, { maxSpeed: 56000 });
    const response = await server.admin("POST", "/phonebooks/acme/releases");
    expect([response.status, await response.json()]).toEqual([200, { version: 1, unchanged: true }]);
    expect(await server.api("GET /phonebooks/{name}", { name })).toMatchObject({ hasUnpublishedChanges: false });
  });

  test("removing half needs no force, and more than half does", async () => {
    await publishLines(server, name, popLines(20));
    await importLines(server, name, popLines(10));
    expect(await publish(server, name)).toMatchObject({ version: 2 });
    await importLines(server, name, popLines(4));
    expect(await refusalOf(publish(server, name))).toMatchObject({
      status: 422,
      code: "needs-force",
      message: expect.stringMatching(/6 of 10.*force/),
    });
    expect(await publish(server, name, { force: true })).toMatchObject({ version: 3, removed: 6 });
  });

  test("an empty book needs force, and then empties its clients", async () => {
    await server.api("PUT /phonebooks/{name}", { name, body: {} });
    expect((await refusalOf(publish(server, name))).message).toMatch(/empty.*force/);
    await publishLines(server, name, popLines(1));
    const client = await update(server, name);
    await edit(1, { inService: false });
    await publish(server, name, { force: true });
    expect(held(await update(server, name, client))).toEqual({ version: 2, lines: [], regions: [] });
  });

  test("a dry run gives the real sizes and stores nothing", async () => {
    await publishLines(server, name, popLines(300));
    await edit(3, { inService: false });
    server.calls.length = 0;
    const preview = await publish(server, name, { dryRun: true });
    expect(server.calls.filter((call) => call.to === "store" || call.rowsWritten > 0)).toEqual([]);
    expect((await publish(server, name)).packages).toEqual(preview.packages);
    const { size } = await update(server, name);
    expect(preview.packages[0]).toEqual({
      kind: "full",
      from: null,
      size,
      modemSeconds: expect.closeTo(size / 4200, 1),
    });
  });

  test("builds the deltas from the last five releases", async () => {
    await publishLines(server, name, popLines(100));
    let release;
    for (let step = 1; step <= 7; step++) {
      await edit(step, { name: `Step ${step}` });
      release = await publish(server, name);
    }
    expect(release.packages.map(({ from }) => from)).toEqual([null, 7, 6, 5, 4, 3]);
  });

  test("a POP with Sign On off is published as it is, with a warning", async () => {
    const lines = [popLine(1), popLine(2, { flags: 41 })];
    expect((await publishLines(server, name, lines)).warnings).toMatchObject([
      { field: "signOn", message: expect.stringContaining("off: 2") },
    ]);
    expect((await update(server, name)).lines).toEqual(lines);
  });

  test("a deleted book's version numbers are not used again", async () => {
    await publishLines(server, name, popLines(50));
    const client = await update(server, name);
    await server.api("DELETE /phonebooks/{name}", { name });
    await publishLines(server, "ACME", popLines(50, 30));
    expect(await update(server, name, client)).toMatchObject({ kind: "full", version: 2, lines: popLines(50, 30) });
  });
});

describe("rolling back", () => {
  test("publishes old content under a new version, and leaves the draft alone", async () => {
    await publishLines(server, name, popLines(100), ["North"]);
    await publishLines(server, name, popLines(100, 3), ["North", "South"]);
    const client = await update(server, name);
    expect(await rollBack(1)).toMatchObject({ version: 3, kind: "rollback", restoredVersion: 1 });
    expect(held(await update(server, name, client))).toEqual({ version: 3, lines: popLines(100), regions: ["North"] });
    expect(await server.api("GET /phonebooks/{name}/pops/{index}", { name, index: 102 })).toMatchObject({ index: 102 });
    expect(await publish(server, name)).toMatchObject({ version: 4, added: 2, removed: 2 });
  });

  test("refuses a publish whose If-Match is from before", async () => {
    await publishLines(server, name, popLines(3));
    await publishLines(server, name, popLines(4));
    const publishAt = (ifMatch) => server.api("POST /phonebooks/{name}/releases", { name, ifMatch, body: {} });
    const revision = async () => (await server.api("GET /phonebooks/{name}", { name })).revision;
    const before = await revision();
    await rollBack(1);
    expect((await refusalOf(publishAt(before))).status).toBe(412);
    expect(await publishAt(await revision())).toMatchObject({ version: 4, added: 1 });
  });

  test("to the current content changes nothing, and to no release is refused", async () => {
    await publishLines(server, name, popLines(3));
    expect(await rollBack(1)).toEqual({ version: 1, unchanged: true });
    expect(await refusalOf(rollBack(9))).toMatchObject({ status: 404, code: "release-not-found" });
  });
});

describe("races", () => {
  /** Runs `interruption` just before each storage call of a publish in turn. */
  async function interruptEachCall(interruption, check) {
    for (let position = 0, isReached = true; isReached; position++) {
      server = await startServer();
      await publishLines(server, name, popLines(60));
      const client = await update(server, name);
      await edit(1, { name: "First" });
      const publisher = startIsolate();
      isReached = false;
      publisher.hooks.before = async () => {
        if (publisher.calls.length - 1 !== position) return;
        isReached = true;
        await interruption();
      };
      const { status } = await publisher.admin("POST", "/phonebooks/acme/releases");
      if (!isReached) return expect(position).toBeGreaterThan(5);

      const reader = startIsolate();
      const [viaDelta, viaFull] = [await update(reader, name, client), await update(reader, name)];
      const history = await server.api("GET /phonebooks/{name}/export", {
        name,
        query: { format: "pbk", version: "latest" },
      });
      expect(held(viaDelta)).toEqual(held(viaFull));
      expect(viaFull.lines.toSorted()).toEqual(
        new TextDecoder()
          .decode(await history.arrayBuffer())
          .split("\r\n")
          .slice(0, -1)
          .sort(),
      );
      await check(status, viaFull);
    }
  }

  test("two publishes at once make one release", () =>
    interruptEachCall(
      async () => {
        await edit(2, { name: "Second" });
        await publish(server, name);
      },
      async (status, client) => {
        expect([200, 409]).toContain(status);
        expect(await versions()).toEqual([2, 1]);
        expect(client.lines.slice(0, 2)).toEqual([popLine(1, { name: "First" }), popLine(2, { name: "Second" })]);
      },
    ));

  test("an edit during a publish is in the release, or the publish is refused", () =>
    interruptEachCall(
      () => edit(2, { name: "Second", region: "New" }),
      (status, client) => {
        expect([201, 409]).toContain(status);
        expect(client.lines[1]).toBe(status === 201 ? popLine(2, { name: "Second", region: 1 }) : popLine(2));
      },
    ));
});
