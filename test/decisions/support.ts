import { beforeEach, onTestFinished, vi } from "vitest";
import { bookOn, hostOf } from "../rebuilds/support.ts";
import { feedCsv, mockSites, upTo } from "../support/feeds.ts";
import { startServer } from "../support/server.ts";

/** The number of one of `feedCsv`'s towns. */
export const numberOf = (town) => `+1212555${1000 + town}`;
export const without = (...towns) => upTo(10).filter((town) => !towns.includes(town));

/** Before each test: a book whose feed west has brought ten towns, published as version 1. A town's index is its number. */
export function useFedBook() {
  const world = {
    /** Has a carrier send this list, and rebuilds. */
    night(csv, source = "west") {
      world.sites[hostOf(source)] = csv;
      return world.book.rebuild();
    },
    block: (number, body) => world.server.api("POST /blocks", { body: { number, ...body } }),
    unblock: (number, body) => world.server.api("POST /blocks/lift", { body: { number, ...body } }),
    pop: (index) => world.server.api("GET /phonebooks/{name}/pops/{index}", { name: "acme", index }),
    /** Another book of ten towns, imported without a source and published. */
    async otherBook(name) {
      const other = bookOn(world.server, name);
      await other.start();
      return other;
    },
    tokenOf: async (role, phonebooks) =>
      world.server.as((await world.server.api("POST /tokens", { body: { name: role, role, phonebooks } })).token),
  };
  beforeEach(async () => {
    world.server = await startServer();
    world.book = bookOn(world.server);
    world.sites = mockSites().sites;
    await world.book.addFeed("west");
    await world.night(feedCsv(upTo(10)));
  });
  return world;
}

export function travelTo(time) {
  vi.useFakeTimers({ toFake: ["Date"], now: new Date(time) });
  onTestFinished(() => vi.useRealTimers());
}
