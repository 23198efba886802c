// On the production bundle, with a real S3 endpoint that checks signatures.
import { afterEach, beforeEach, describe, expect, onTestFinished, test } from "vitest";
import { sha256 } from "../../src/platform/sha256.ts";
import { importLines, popLines, publish, publishLines, update } from "../support/books.ts";
import { startBundle, startS3 } from "../support/bundle.ts";
import { upTo } from "../support/feeds.ts";
import { startLoopback } from "../support/loopback.ts";

const name = "acme";
const inHours = (hours) => Date.now() + hours * 3_600_000;
const keysIn = async (bucket) => (await bucket.list()).objects.map(({ key }) => key);
const keyOf = (bytes) => `packages/${sha256(bytes)}.cab`;

async function started(starting) {
  const running = await starting;
  onTestFinished(() => running.stop());
  return running;
}

describe.each(["R2", "S3"])("the %s store", (kind) => {
  let s3;
  let server;
  let bucket;
  beforeEach(async () => {
    s3 = kind === "S3" ? await startS3() : undefined;
    server = await startBundle(s3?.settings);
    bucket = (s3 ?? server).bucket;
    await publishLines(server, name, popLines(300));
  });
  afterEach(() => Promise.all([server.stop(), s3?.stop()]));

  test("keeps a package, gives it back, and tells a missing key from a failure", async () => {
    const [key] = await keysIn(bucket);
    const { version: upload } = await bucket.head(key);
    expect(keyOf((await update(server, name)).cabinet)).toBe(key);
    await server.trigger();
    expect((await bucket.head(key)).version).toBe(upload);
    expect(await keysIn(server.bucket)).toEqual(s3 ? [] : [key]);

    await bucket.delete(key);
    await server.trigger(inHours(2));
    expect(keyOf(new Uint8Array(await (await bucket.get(key)).arrayBuffer()))).toBe(key);
    await expect.poll(() => server.logs.map((line) => JSON.parse(line).event)).toEqual(["package-repaired"]);
  });

  test("lists objects with their age, goes on after a key, and deletes", async () => {
    const needed = await keysIn(bucket);
    for (const n of upTo(45)) await bucket.put(keyOf(`orphan ${n}`), "orphan");
    await server.trigger();
    expect(await keysIn(bucket)).toHaveLength(46);
    await server.trigger(inHours(2));
    expect(await keysIn(bucket)).toHaveLength(6);
    // The slice before has passed this key, so it stays for the next round.
    const passed = `packages/${"0".repeat(64)}.cab`;
    await bucket.put(passed, "orphan");
    await server.trigger(inHours(2));
    expect(await keysIn(bucket)).toEqual([passed, ...needed]);
  });
});

describe("a publish fails cleanly", () => {
  async function expectRefusal(settings, reason) {
    const server = await started(startBundle(settings));
    await importLines(server, name, popLines(3));
    const message = expect.stringMatching(reason);
    await expect(publish(server, name)).rejects.toMatchObject({ status: 503, code: "store-unavailable", message });
    expect((await server.api("GET /phonebooks/{name}", { name })).version).toBe(0);
    await server.trigger();
    await expect.poll(() => server.logs.find((line) => line.includes("upkeep-failed"))).toMatch(reason);
    expect(server.logs.join()).not.toMatch(/test-s3-secret|wrong-secret/);
    return server;
  }

  test.each([
    [{ DIALBOOK_S3_SECRET_ACCESS_KEY: "wrong-secret" }, /SignatureDoesNotMatch/],
    [{ DIALBOOK_S3_BUCKET: "absent" }, /NoSuchBucket/],
  ])("with %j", async (wrong, reason) => {
    await expectRefusal({ ...(await started(startS3())).settings, ...wrong }, reason);
  });

  test("with half a configuration, which the health check names too", async () => {
    const missing = /DIALBOOK_S3_ENDPOINT, DIALBOOK_S3_ACCESS_KEY_ID, DIALBOOK_S3_SECRET_ACCESS_KEY/;
    const health = await (await expectRefusal({ DIALBOOK_S3_BUCKET: "packages" }, missing)).fetch("/health");
    expect([health.status, await health.text()]).toEqual([503, expect.stringMatching(missing)]);
  });
});

test("with a store that hangs clients are still served, and with one that fails a publish is refused", async () => {
  const store = await startLoopback((request, response) => request.resume().on("end", () => response.end()));
  const server = await startBundle({
    DIALBOOK_S3_ENDPOINT: store.url,
    DIALBOOK_S3_BUCKET: "packages",
    DIALBOOK_S3_ACCESS_KEY_ID: "id",
    DIALBOOK_S3_SECRET_ACCESS_KEY: "secret",
  });
  onTestFinished(() => Promise.all([server.stop(), store.stop()]));
  await publishLines(server, name, popLines(3));
  store.answer = () => undefined;
  expect(await update(server, name)).toMatchObject({ version: 1, lines: popLines(3) });
  store.answer = (_, response) => response.writeHead(502).end("<html>Bad gateway");
  await expect(publishLines(server, name, popLines(4))).rejects.toMatchObject({ code: "store-unavailable" });
  expect(await update(server, name)).toMatchObject({ version: 1, lines: popLines(3) });
});
