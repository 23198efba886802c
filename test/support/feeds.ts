import { onTestFinished, vi } from "vitest";

export const FEED_URL = "https://feeds.carrier.example/pops.csv?key=feed-secret";

/** A carrier's list, with a POP for each number. `extra` gives more columns, as { heading: (number) => cell }. */
export function feedCsv(numbers, extra = {}) {
  const rows = numbers.map((n) => [
    "US",
    `Town ${n}`,
    212,
    `555-${1000 + n}`,
    ...Object.values(extra).map((of) => of(n)),
  ]);
  const header = ["Country", "Name", "Area code", "Access number", ...Object.keys(extra)];
  return [header, ...rows].map((row) => `${row.join()}\r\n`).join("");
}

export const upTo = (last, first = 1) => Array.from({ length: last - first + 1 }, (_, offset) => first + offset);

/** In workerd, where a test cannot listen: replaces `fetch` for this test. Set `body`, or `answer(request)`. */
export function mockFeed(body) {
  const feed = { body, requests: [], answer: () => new Response(feed.body) };
  const spy = vi.spyOn(globalThis, "fetch").mockImplementation(async (request) => {
    feed.requests.push(request);
    return feed.answer(request);
  });
  onTestFinished(() => spy.mockRestore());
  return feed;
}

/**
 * The same for several sites. `sites[host]` is a body, a status, or a function from a request to a response.
 * `asked(host)` lists the requests that came to one.
 */
export function mockSites(sites = {}) {
  const web = mockFeed();
  const hostOf = (request) => new URL(request.url).host;
  web.answer = (request) => {
    const site = sites[hostOf(request)];
    if (site === undefined) throw new TypeError("No such host");
    if (typeof site === "function") return site(request);
    return typeof site === "number" ? new Response(null, { status: site }) : new Response(site);
  };
  return { sites, asked: (host) => web.requests.filter((request) => hostOf(request) === host) };
}
