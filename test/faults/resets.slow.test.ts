// Resets in the operations that storage-faults.slow.test.ts does not cover, since they change no book by a request.
import { afterEach, expect, test, vi } from "vitest";
import { checkBackup } from "../../src/formats/backup-file/read.ts";
import { addPhotos, backUp, dump, restore } from "../backup/support.ts";
import { bookFiles, held, popLines, publishLines, update } from "../support/books.ts";
import { FEED_URL, mockFeed, upTo } from "../support/feeds.ts";
import { startIsolate, startServer } from "../support/server.ts";

const name = "acme";
afterEach(() => vi.useRealTimers());

/** Runs `operate` once for each of its storage calls, resetting the object after that call, and once undisturbed. */
async function resetAfterEachCall({ prepare, operate, verify }) {
  for (let position = 0, wasReset = true; wasReset; position++) {
    const prepared = await prepare(await startServer());
    const server = startIsolate();
    wasReset = false;
    server.hooks.after = (call) => {
      if (call !== server.calls[position]) return;
      wasReset = true;
      server.object.reset();
    };
    const outcome = await operate(server, prepared).catch((refusal) => {
      expect([wasReset, refusal.code]).toEqual([true, "interrupted"]);
    });
    server.hooks.after = undefined;
    expect(wasReset || position > 1).toBe(true);
    await verify(server, outcome, prepared);
  }
}

test("a scheduled rebuild publishes exactly once, at the latest when it is found interrupted", () => {
  mockFeed(bookFiles(popLines(21))[0]);
  return resetAfterEachCall({
    async prepare(server) {
      vi.useFakeTimers({ toFake: ["Date"], now: new Date("2031-05-01T23:00Z") });
      await publishLines(server, name, popLines(20));
      await server.api("PATCH /phonebooks/{name}", { name, body: { sourceUrl: FEED_URL, schedule: "@daily" } });
      vi.setSystemTime("2031-05-02T00:00Z");
    },
    operate: (server) => server.trigger(),
    async verify(server) {
      for (const time of ["00:30", "00:31"]) {
        vi.setSystemTime(`2031-05-02T${time}Z`);
        await server.trigger();
      }
      expect(await update(server, name)).toMatchObject({ version: 2, lines: popLines(21) });
    },
  });
});

test("a caller whose delta is being built still gets it", () =>
  resetAfterEachCall({
    async prepare(server) {
      await publishLines(server, name, popLines(100));
      const client = await update(server, name);
      await publishLines(server, name, popLines(101));
      await server.db.exec("delete from packages where base > 0");
      return client;
    },
    operate: (server, client) => update(server, name, client),
    verify(_, client) {
      expect([client.kind, held(client)]).toEqual(["delta", { version: 2, lines: popLines(101), regions: [] }]);
    },
  }));

test("a backup starts again and is whole, and leaves no edit waiting", () =>
  resetAfterEachCall({
    prepare: (server) => addPhotos(server, 2),
    operate: backUp,
    async verify(server, file) {
      expect(await checkBackup([new TextEncoder().encode(file)])).toMatchObject({ contacts: 2 });
      await publishLines(server, name, popLines(1));
    },
  }));

test("a restore is all or nothing, and runs again", async () => {
  const source = await startServer();
  await publishLines(source, name, popLines(5));
  const [file, rows] = [await backUp(source), await dump(source, ["phonebooks", "pops", "release_lines"])];
  await resetAfterEachCall({
    prepare: () => undefined,
    operate: (server) => restore(server, file),
    async verify(server) {
      if ((await dump(server)).audit_entries.length === 0) {
        expect(Object.values(await dump(server)).flat()).toEqual([]);
        await restore(server, file);
      }
      expect(await dump(server, Object.keys(rows))).toEqual(rows);
    },
  });
});

test("an import of contacts is all or nothing", () => {
  const cards = upTo(3).map((n) => `BEGIN:VCARD\r\nFN:Person ${n}\r\nUID:${n}\r\nEND:VCARD\r\n`);
  return resetAfterEachCall({
    prepare: () => undefined,
    operate: (server) => server.api("POST /contacts/import", { upload: new Blob(cards) }),
    async verify(server, reply) {
      const { contacts, audit_entries } = await dump(server);
      expect(contacts).toHaveLength(reply || audit_entries.length > 0 ? 3 : 0);
    },
  });
});

test("counts that were written stay, and are not counted twice", () =>
  resetAfterEachCall({
    prepare: (server) => publishLines(server, name, popLines(1)),
    async operate(server) {
      await update(server, name);
      await server.api("GET /metrics", {});
    },
    async verify(server) {
      const total = server.calls.some(({ what }) => what.includes('insert into "usage_totals"')) ? 1 : 0;
      const stats = await server.api("GET /phonebooks/{name}/stats", { name });
      expect(stats.total).toBe(total);
    },
  }));
