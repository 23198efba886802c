import { expect, test } from "vitest";
import { NEW_CLIENT, popLines, publish, publishLines, update } from "../support/books.ts";
import { startIsolate, startServer } from "../support/server.ts";

const name = "acme";
const ROUNDS = 3;

test("with twenty editors and publishers at once, versions only rise and every client holds a real release", async () => {
  const server = await startServer();
  await publishLines(server, name, popLines(200));
  // As in a deployment: two edges share an object, while an outgoing object and code without one still run.
  const isolates = [
    server,
    startIsolate({}, { object: server.object }),
    startIsolate(),
    startIsolate({ CORE: undefined }),
  ];
  const pick = (turn) => isolates[turn % isolates.length];
  const published = [];
  const seen = [];
  let isBusy = true;

  async function work(worker) {
    for (let round = 0; round < ROUNDS; round++) {
      const isolate = pick(worker + round);
      await isolate.api("PATCH /phonebooks/{name}/pops/{index}", {
        name,
        index: worker + 1,
        body: { name: `Worker ${worker} round ${round}` },
      });
      for (let result; !result; ) {
        result = await publish(isolate, name).catch((refusal) => void expect(refusal.status).toBe(409));
        if (result && !result.unchanged) published.push(result.version);
      }
    }
  }

  async function keepSyncing(firstTurn) {
    for (let turn = firstTurn, client = NEW_CLIENT; isBusy; turn++) {
      const next = await update(pick(turn), name, client);
      expect(next.version).toBeGreaterThanOrEqual(client.version);
      if (next.version > client.version) seen.push(next);
      client = next;
      // Lets the others run. A timer would not fire while they keep the runtime busy.
      await server.db.prepare("select 1").run();
    }
  }

  const syncing = Promise.all([0, 1, 2, 3].map(keepSyncing));
  await Promise.all(Array.from({ length: 20 }, (_, worker) => work(worker))).finally(() => {
    isBusy = false;
  });
  await syncing;

  expect(published.toSorted((a, b) => a - b)).toEqual(published.map((_, position) => position + 2));
  expect(new Set(seen.map(({ version }) => version)).size).toBeGreaterThan(2);
  for (const { version, lines } of seen) {
    const release = await server.api("GET /phonebooks/{name}/export", { name, query: { format: "pbk", version } });
    expect(lines.toSorted()).toEqual(
      new TextDecoder()
        .decode(await release.arrayBuffer())
        .split("\r\n")
        .slice(0, -1)
        .sort(),
    );
  }
  const last = await update(startIsolate(), name);
  expect(last.lines.filter((line) => line.includes(`round ${ROUNDS - 1}`))).toHaveLength(20);
});
