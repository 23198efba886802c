import { expect, test } from "vitest";
import { bookFiles, importLines, popLines, publish, publishLines, update } from "../support/books.ts";
import { FEED_URL, mockFeed } from "../support/feeds.ts";
import { refusalOf } from "../support/server.ts";
import { failEachCall } from "./each-call.ts";

const name = "acme";

async function twoReleases(server) {
  await publishLines(server, name, popLines(40), ["North"]);
  const first = await update(server, name);
  await publishLines(server, name, popLines(40, 3), ["North", "South"]);
  return [first, await update(server, name)];
}

test("an import survives a fault in any call", () =>
  failEachCall({ prepare: twoReleases, operate: (server) => importLines(server, name, popLines(40, 9), ["East"]) }));

test("an import too large for one batch survives a fault in any call", () =>
  failEachCall({
    prepare: twoReleases,
    async operate(server) {
      await importLines(
        server,
        name,
        popLines(13_000).map((line) => line + "Long entry name ".repeat(3).trim()),
      );
      expect(server.calls.filter(({ what }) => what.startsWith('insert into "staged_rows"')).length).toBeGreaterThan(1);
    },
  }));

test("a publish survives a fault in any call", () =>
  failEachCall({
    async prepare(server) {
      const clients = await twoReleases(server);
      await importLines(server, name, popLines(40, 6), ["South"]);
      return clients;
    },
    operate: (server) => publish(server, name),
  }));

test("a rollback survives a fault in any call", () =>
  failEachCall({
    prepare: twoReleases,
    operate: (server) => server.api("POST /phonebooks/{name}/releases/{version}/rollback", { name, version: 1 }),
  }));

test("a rebuild from a feed survives a fault in any call", () => {
  mockFeed(bookFiles(popLines(40, 6))[0]);
  return failEachCall({
    async prepare(server) {
      await server.api("PUT /phonebooks/{name}", { name, body: { sourceUrl: FEED_URL } });
      return twoReleases(server);
    },
    async operate(server) {
      const { cause, message } = await server.api("POST /phonebooks/{name}/rebuild", { name });
      if (cause) throw new Error(message);
    },
  });
});

test("an adoption survives a fault in any call", () => {
  const operate = (server) =>
    server.api("POST /phonebooks/{name}/adopt", {
      name,
      query: { version: 57 },
      upload: bookFiles(popLines(30, 20), ["Old"]),
    });
  return failEachCall({
    prepare: twoReleases,
    operate,
    // One that went through has used its number, and says so.
    retry: async (server, isDone) =>
      isDone ? expect(await refusalOf(operate(server))).toMatchObject({ code: "version-used" }) : operate(server),
  });
});

test("a hand edit survives a fault in any call", () =>
  failEachCall({
    prepare: twoReleases,
    operate: (server) => server.api("PATCH /phonebooks/{name}/pops/{index}", { name, index: 3, body: { name: "New" } }),
    retry: (server, isDone) =>
      isDone || server.api("PATCH /phonebooks/{name}/pops/{index}", { name, index: 3, body: { name: "New" } }),
  }));

test("a promotion survives a fault in any call", () =>
  failEachCall({
    async prepare(server) {
      await publishLines(server, "staging", popLines(40, 6), ["South"]);
      return twoReleases(server);
    },
    operate: (server) => server.api("POST /phonebooks/{name}/promote", { name, body: { from: "staging" } }),
  }));
