import { expect, onTestFinished, test, vi } from "vitest";
import { sweepObjects } from "../../src/rebuilds/upkeep/sweep-objects.ts";
import { pack } from "../../src/releases/package-store.ts";
import { openDatabase } from "../../src/storage/database.ts";
import { objectStore } from "../../src/storage/object-store.ts";
import { s3Driver } from "../../src/storage/s3-driver.ts";
import { importLines, popLines, publish, textFile } from "../support/books.ts";
import { mockFeed } from "../support/feeds.ts";
import { refusalOf, startServer } from "../support/server.ts";

const name = "acme";

test.each([
  ["db", "D1_ERROR: Network connection lost."],
  ["db", "D1_ERROR: D1 DB reset because its code was updated."],
  ["store", "put: We encountered an internal error. Please try again. (10001)"],
  ["store", "put: Service is temporarily unavailable. (10043)"],
])("a publish outlasts two failed writes to the %s: %s", async (part, message) => {
  const server = await startServer();
  await importLines(server, name, popLines(3));
  let failures = 0;
  server.hooks.before = ({ to, what }) =>
    to === part && /^put|insert/.test(what) && failures++ < 2 && Promise.reject(new Error(message));
  expect(await publish(server, name)).toMatchObject({ version: 1 });
  expect(failures).toBeGreaterThan(2);
});

test("an error that does not pass is given up on after four tries", async () => {
  const server = await startServer();
  server.hooks.before = () => Promise.reject(new Error("Network connection lost."));
  expect(await refusalOf(server.api("GET /audit", {}))).toMatchObject({ status: 500 });
  expect(server.calls).toHaveLength(4);
});

test("the time that packing took does not come out of the store's deadline", async () => {
  const lines = await textFile("", popLines(6000)).bytes();
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"], shouldAdvanceTime: true });
  onTestFinished(() => vi.useRealTimers());
  // As on Cloudflare, the clock learns of 20 s of computing only at the next I/O.
  let unseenMs = 20_000;
  async function io() {
    await Promise.resolve();
    vi.advanceTimersByTime(unseenMs);
    unseenMs = 0;
  }
  const release = { version: 1, regions: [], publishedAt: "2031-01-01T00:00:00Z" };
  const { bytes, hash } = await pack({ run: io }, { bookName: name, release, compression: "none" }, 0, lines);
  await expect(objectStore(async () => ({ put: io })).put("key", bytes, hash)).resolves.toBeUndefined();
});

test("an empty page of a truncated S3 listing does not end the sweep", async () => {
  const key = `packages/${"a".repeat(64)}.cab`;
  const page = (more, rest) => new Response(`<R><IsTruncated>${more}</IsTruncated>${rest}</R>`);
  const s3 = mockFeed();
  s3.answer = ({ url }) =>
    new URL(url).searchParams.get("continuation-token") === "a+b&c"
      ? page(false, `<Contents><Key>${key}</Key><LastModified>2001-01-01T00:00:00Z</LastModified></Contents>`)
      : page(true, "<NextContinuationToken>a+b&amp;c</NextContinuationToken>");
  const credentials = { accessKeyId: "id", secretAccessKey: "secret" };
  const driver = s3Driver({ endpoint: "https://s3.test", bucket: "b", region: "auto", credentials });
  const context = {
    db: openDatabase((await startServer()).db),
    store: objectStore(async () => driver),
    now: new Date(),
  };
  const last = await sweepObjects(context, (await sweepObjects(context, "")).next);
  await last.run();
  expect([last.next, s3.requests.at(-1)]).toMatchObject([
    undefined,
    { method: "DELETE", url: `https://s3.test/b/${key}` },
  ]);
});
