import { beforeAll, expect, test } from "vitest";
import { Queue } from "../../src/platform/queue.ts";
import { MemoryTurn } from "../../src/storage/memory-turn.ts";
import { bookFiles, importLines, popLines, publish, publishLines, update } from "../support/books.ts";
import { FEED_URL, feedCsv, mockFeed, upTo } from "../support/feeds.ts";
import { refusalOf, startServer } from "../support/server.ts";

const name = "large";
const LINES = popLines(10_001);
const pause = (ms) => new Promise((resume) => setTimeout(resume, ms));

let server;
beforeAll(async () => {
  server = await startServer();
  await publishLines(server, name, LINES);
  await publishLines(server, "shrunk", LINES);
  await publishLines(server, "shrunk", popLines(3));
});

const startExport = () => server.api("GET /phonebooks/{name}/export", { name });

/** Stops an export at its first read of POPs, for which it has taken the turn. */
async function holdTurn() {
  const [reached, release] = [Promise.withResolvers(), Promise.withResolvers()];
  server.hooks.before = ({ what }) => {
    if (!what.includes('from "pops"')) return;
    server.hooks.before = undefined;
    reached.resolve();
    return release.promise;
  };
  const download = startExport();
  await reached.promise;
  return () => {
    release.resolve();
    return download;
  };
}

test("large operations wait for one in progress, and small ones and clients do not", async () => {
  mockFeed(feedCsv(upTo(10_001)));
  await server.api("PUT /phonebooks/{name}", { name: "fed", body: { sourceUrl: FEED_URL } });
  const query = { dryRun: true };
  const large = {
    import: () => importLines(server, "new", LINES, [], query),
    publish: () => publish(server, name),
    adopt: () =>
      server.api("POST /phonebooks/{name}/adopt", {
        name: "old",
        upload: bookFiles(LINES),
        query: { ...query, version: 5 },
      }),
    export: () => server.api("GET /phonebooks/{name}/export", { name, query: { format: "pbk" } }),
    diff: () => server.api("GET /phonebooks/{name}/diff", { name, query: { from: "draft", to: 1 } }),
    "rollback to a large release": () =>
      server.api("POST /phonebooks/{name}/releases/{version}/rollback", { name: "shrunk", version: 1, query }),
    rebuild: () => server.api("POST /phonebooks/{name}/rebuild", { name: "fed" }),
    vCards: () =>
      server.api("POST /vcard/to-contacts", { upload: new Blob(["BEGIN:VCARD\nFN:Ada\nEND:VCARD\n".padEnd(3e6)]) }),
  };
  const finishExport = await holdTurn();
  const finished = [];
  const running = Object.entries(large).map(([operation, run]) => run().then(() => finished.push(operation)));

  await publishLines(server, "small", popLines(50));
  await server.api("PATCH /phonebooks/{name}/pops/{index}", { name: "small", index: 1, body: { isdn: true } });
  expect(await update(server, name)).toMatchObject({ version: 1 });
  await pause(1500);
  expect(finished).toEqual([]);

  expect((await (await finishExport()).text()).trimEnd().split("\n")).toHaveLength(LINES.length + 1);
  await Promise.all(running);
});

test("a refusal, a cancelled download and a scheduled rebuild each give the turn back", async () => {
  await refusalOf(importLines(server, "new", [...LINES, "1,oops"]));
  await (await startExport()).body.cancel();
  const { nextRebuildAt } = await server.api("PATCH /phonebooks/{name}", { name, body: { schedule: "@daily" } });
  await server.trigger(nextRebuildAt);
  expect(await publish(server, name)).toMatchObject({ unchanged: true });
}, 60_000);

test("a reader that is quicker than the reply's source gets all of it", async () => {
  const turn = new MemoryTurn(new Queue());
  await turn.takeForPops(LINES.length);
  let sent = 0;
  async function pull(controller) {
    await pause(5);
    if (sent < 9) controller.enqueue(new Uint8Array(300_000).fill(sent++));
    else controller.close();
  }
  const bytes = await new Response(turn.keepUntilRead(new ReadableStream({ pull }))).bytes();
  expect(bytes.length).toBe(2_700_000);
  expect(bytes.every((byte, at) => byte === Math.floor(at / 300_000))).toBe(true);
});
