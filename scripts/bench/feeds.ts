import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import type { ApiClient } from "../../src/api/client.ts";
import { MAX_POPS, type Pop } from "../../src/formats/phonebook/pop.ts";
import { withCountedWorker } from "./counted-worker.ts";
import { generateFeedPops } from "./feed-pops.ts";
import { header, median, milliseconds, row, whole } from "./report.ts";

const FEED_COUNTS = [1, 10, 100];
const ROUNDS = 3;

/** In order, on one book. Each gives the night's POPs. */
const NIGHTS: Record<string, (pops: Pop[]) => Pop[]> = {
  "First rebuild": (pops) => pops,
  "Every list changes, and drops a POP in a hundred": (pops) =>
    pops.filter(({ index }) => index % 100 !== 0).map((pop) => (pop.index % 100 === 1 ? { ...pop, name: "New" } : pop)),
};

function asCsv(pops: Pop[]): string {
  const lines = pops.map((pop) => `US,${pop.region},${pop.name},212,${2_000_000 + pop.index * 7}\n`);
  return `Country,Region,Name,Area code,Access number\n${lines.join("")}`;
}

async function timeNights(api: ApiClient, name: string, feedCount: number, pops: Pop[]): Promise<number[]> {
  let lists: string[] = [];
  const site = createServer(({ url = "" }, response) => response.end(lists[Number(url.slice(1))])).listen(
    0,
    "127.0.0.1",
  );
  await once(site, "listening");
  const origin = `http://127.0.0.1:${(site.address() as AddressInfo).port}`;
  try {
    await api("PUT /phonebooks/{name}", { name, body: {} });
    for (let feed = 0; feed < feedCount; feed++)
      await api("POST /phonebooks/{name}/sources", { name, body: { name: `c${feed}`, feedUrl: `${origin}/${feed}` } });
    const times: number[] = [];
    for (const popsOfNight of Object.values(NIGHTS)) {
      const shares = Map.groupBy(popsOfNight(pops), ({ index }) => Math.floor(((index - 1) * feedCount) / pops.length));
      lists = Array.from(shares.values(), asCsv);
      times.push(
        await milliseconds(async () => {
          const { outcome, message } = await api("POST /phonebooks/{name}/rebuild", { name });
          if (outcome !== "published") throw new Error(message);
        }),
      );
    }
    await api("DELETE /phonebooks/{name}", { name });
    return times;
  } finally {
    site.close();
  }
}

/** The same POPs, from more and more feeds. */
export async function benchFeeds(): Promise<void> {
  const pops = generateFeedPops(MAX_POPS);
  const results = FEED_COUNTS.map((): number[][] => []);
  await withCountedWorker(async ({ api }) => {
    for (let round = 0; round < ROUNDS; round++)
      for (const [column, count] of FEED_COUNTS.entries())
        results[column].push(await timeNights(api, `book-${round}-${count}`, count, pops));
  });

  header([
    `Milliseconds for 100,000 POPs (median of ${ROUNDS})`,
    ...FEED_COUNTS.map((count) => `In ${count}`),
    "Ratio",
  ]);
  for (const [line, label] of Object.keys(NIGHTS).entries()) {
    const times = results.map((rounds) => median(rounds.map((round) => round[line])));
    row(label, ...times.map(whole), (times[times.length - 1] / times[0]).toFixed(2));
  }
}
