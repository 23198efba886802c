import { AwsClient } from "aws4fetch";
import { sha256 } from "../platform/sha256.ts";
import { buildUpToDatePackage } from "../releases/build-package.ts";
import type { RequestScope } from "../releases/serving/package-cache.ts";
import { type Update, UpdateServer } from "../releases/serving/update-server.ts";
import { UsageCounter } from "../usage/counter.ts";

/**
 * Answers, counts and signs for a made-up check, on caches of its own and without any I/O. V8 compiles a function when
 * it is first called, which would take half of a first request's 10 ms. At start-up that time is not the request's.
 */
export async function rehearse(): Promise<Update> {
  const bytes = buildUpToDatePackage(1);
  const full = JSON.stringify([{ base: 0, hash: sha256(bytes), size: bytes.length }]);
  const row = { bookId: 1, version: 1, publishedAt: "never", full, deltas: "[]" };
  const scope = {
    env: { DB: { prepare: () => ({ bind: () => ({ all: async () => ({ results: [row] }) }) }) } },
    store: { get: async () => bytes },
    waitUntil: () => undefined,
  } as unknown as RequestScope;
  const updates = new UpdateServer();
  const update = (await updates.answer(scope, "book", 0)) as Update;
  updates.answerAtOnce(scope, "book", 1, Date.now());

  const counter = new UsageCounter(null);
  const reporter = { waitUntil: scope.waitUntil, report: async () => 1 };
  const traits = { cmver: "1", osver: "1", lcid: "1" };
  counter.countUpdate(reporter, { key: "book", version: 0, at: 0, traits }, update);
  await counter.flush(reporter);

  const signer = new AwsClient({ accessKeyId: "none", secretAccessKey: "none", service: "s3", region: "none" });
  await signer.sign("https://store.invalid/key");
  return update;
}
