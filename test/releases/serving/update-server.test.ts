import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { held, NEW_CLIENT, popLines, publish, publishLines, update } from "../../support/books.ts";
import { startIsolate, startServer } from "../../support/server.ts";

const name = "acme";
let server;
let clients;

/** Eight releases, so that the oldest clients' deltas are not built ahead. */
beforeEach(async () => {
  vi.useFakeTimers({ toFake: ["Date"] });
  server = await startServer();
  clients = [NEW_CLIENT];
  for (let version = 1; version <= 8; version++) {
    await publishLines(server, name, popLines(150, version));
    clients.push(await update(server, name));
  }
});
afterEach(() => vi.useRealTimers());

const wait = (ms) => vi.setSystemTime(Date.now() + ms);
const breakDown = (isolate, part) => {
  isolate.hooks.before = ({ to }) => {
    if (to === part) throw new Error(`${part} is down`);
  };
};

describe("caching", () => {
  test("a warm check touches neither D1 nor the store", async () => {
    const isolate = startIsolate();
    const checkAll = () => Promise.all(clients.map((client) => update(isolate, name, client)));
    await checkAll();
    isolate.calls.length = 0;
    expect((await checkAll()).map(({ kind }) => kind)).toEqual(["full", ...Array(7).fill("delta"), "up-to-date"]);
    expect(isolate.calls).toEqual([]);
  });

  test("another isolate serves a new release within five seconds", async () => {
    const other = startIsolate();
    await update(other, name);
    await publishLines(server, name, popLines(150, 9));
    wait(5000);
    expect((await update(other, name)).version).toBe(9);
  });

  test("a client ahead of a stale isolate is not sent backwards", async () => {
    const other = startIsolate();
    await update(other, name);
    for (const version of [9, 10]) {
      await publishLines(server, name, popLines(150, version));
      expect(await update(other, name, await update(server, name))).toMatchObject({ kind: "up-to-date", version });
    }
  });

  test("clients that are really ahead always get the full package, and a skipped number takes no read", async () => {
    const ahead = { ...NEW_CLIENT, version: 500 };
    async function readsOfThreeChecks() {
      server.calls.length = 0;
      for (const _ of [1, 2, 3]) expect(await update(server, name, ahead)).toMatchObject({ kind: "full", version: 8 });
      return server.calls.length;
    }
    expect(await readsOfThreeChecks()).toBe(3);
    await server.api("POST /skip-ahead", { body: { by: 1000 } });
    expect(await readsOfThreeChecks()).toBe(1);
  });
});

describe("building on demand", () => {
  test("a burst of requests for an old delta builds it once, and it is kept", async () => {
    server.calls.length = 0;
    const burst = await Promise.all(Array.from({ length: 25 }, () => update(server, name, clients[1])));
    for (const client of burst)
      expect({ kind: client.kind, ...held(client) }).toEqual({ kind: "delta", ...held(clients[8]) });
    expect(server.calls.filter(({ what }) => what === "put")).toHaveLength(1);
    const other = startIsolate();
    expect((await update(other, name, clients[1])).cabinet).toEqual(burst[0].cabinet);
    expect(other.calls.filter(({ what }) => what.includes("release_lines"))).toEqual([]);
  });

  test("after the bucket is emptied, every package comes back byte for byte", async () => {
    const downloadAll = (isolate) =>
      Promise.all([
        ...clients.map(async (client) => (await update(isolate, name, client)).cabinet),
        ...clients
          .slice(1)
          .map(async ({ version }) => (await isolate.fetch(`/phonebooks/acme/${version}/full.cab`)).bytes()),
      ]);
    const before = await downloadAll(server);
    await server.bucket.delete((await server.bucket.list()).objects.map(({ key }) => key));
    expect(await downloadAll(startIsolate())).toEqual(before);
    expect((await server.bucket.list()).objects).toHaveLength(8 + 7);
  });

  test("a damaged object is not sent", async () => {
    for (const { key } of (await server.bucket.list()).objects) await server.bucket.put(key, "damaged");
    expect((await update(startIsolate(), name)).cabinet).toEqual(clients[8].cabinet);
  });

  test("a delta that is no smaller gives way to the full package", async () => {
    await publishLines(server, name, popLines(20, 5000));
    expect(await update(server, name, clients[8])).toMatchObject({ kind: "full", lines: popLines(20, 5000) });
  });
});

describe("outages", () => {
  test("with D1 down, the last known release is still served", async () => {
    breakDown(server, "db");
    wait(60_000);
    for (const client of [clients[0], clients[1], clients[7], clients[8]])
      expect(held(await update(server, name, client))).toEqual(held(clients[8]));
    expect((await server.fetch("/health")).status).toBe(503);
  });

  test("with D1 down and nothing known, clients are told to come back, not that the book is gone", async () => {
    const cold = startIsolate();
    breakDown(cold, "db");
    expect((await cold.fetch("/pbserver/pbserver.dll?pb=acme")).status).toBe(503);
  });

  test("with the store down, clients are served and a publish fails cleanly", async () => {
    const isolate = startIsolate();
    breakDown(isolate, "store");
    await expect(publishLines(isolate, name, popLines(150, 9))).rejects.toMatchObject({
      status: 503,
      code: "store-unavailable",
    });
    for (const client of clients) expect(held(await update(isolate, name, client))).toEqual(held(clients[8]));
  });
});

describe("settings", () => {
  const set = (body) => server.api("PATCH /phonebooks/{name}", { name, body });

  test("a paused book tells each client its own version", async () => {
    await set({ paused: true });
    for (const version of [0, 3, 500])
      expect(await update(server, name, { version })).toMatchObject({ kind: "up-to-date", version });
    await set({ paused: false });
    expect(await update(server, name, clients[3])).toMatchObject({ kind: "delta", version: 8 });
  });

  test("another compression applies to the current version, but not behind its numbered URL", async () => {
    const download = async (isolate, version) => (await isolate.fetch(`/phonebooks/acme/${version}/full.cab`)).bytes();
    const methodOf = ({ cabinet }) => cabinet[42] & 15;
    for (const [compression, method] of [
      ["none", 0],
      ["lzx", 3],
      ["mszip", 1],
    ]) {
      await set({ compression });
      for (const isolate of [server, startIsolate()]) {
        const client = await update(isolate, name);
        expect([methodOf(client), held(client)]).toEqual([method, held(clients[8])]);
        expect(await download(isolate, "latest")).toEqual(client.cabinet);
        expect(await download(isolate, 8)).toEqual(clients[8].cabinet);
      }
      expect(await publish(server, name)).toEqual({ version: 8, unchanged: true });
    }
  });
});

test("a database that does not answer keeps no client from the last known release, and its late answer counts", async () => {
  await publishLines(startIsolate(), name, popLines(150, 9));
  wait(6000);
  const answer = Promise.withResolvers();
  server.hooks.before = () => answer.promise;
  const cabinet = await server.invoke(async (worker, env, execution) => {
    const request = new Request(`http://dialbook.test/pbserver/pbserver.dll?pb=${name}`);
    const response = await worker.fetch(request, env, execution);
    answer.resolve();
    return new Uint8Array(await response.arrayBuffer());
  });
  expect(cabinet).toEqual(clients[8].cabinet);
  expect(await update(server, name)).toMatchObject({ version: 9 });
}, 30_000);
