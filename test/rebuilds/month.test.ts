import { utils, write } from "@e965/xlsx";
import { expect, test } from "vitest";
import { NEW_CLIENT, update } from "../support/books.ts";
import { mockSites, upTo } from "../support/feeds.ts";
import { startServer } from "../support/server.ts";
import { listen } from "../webhooks/support.ts";
import { bookOn, hostOf } from "./support.ts";

const line = (n) => String(100 + n).padStart(4, "0");

/** For each carrier: its list of some towns, as it sends it, and how a client dials one of them. */
const CARRIERS = {
  west: {
    list(towns) {
      const rows = towns.map((n) => [`West ${n}`, 206, 555, Number(line(n))]);
      const sheet = utils.aoa_to_sheet([["Dial-up coverage"], [], ["Hub Lbl", "NPA", "NXX", "Line"], ...rows]);
      return write(utils.book_new(sheet, "POPs"), { bookType: "biff8", type: "array" });
    },
    entry: (n) => `West ${n}: 1 206 555${line(n)}`,
  },
  north: {
    list: (towns) => `Country,Town,Phone\n${towns.map((n) => `UK,North ${n},0113 496 ${line(n)}\n`).join("")}`,
    entry: (n) => `North ${n}: 44 113 496${line(n)}`,
  },
  south: {
    list: (towns) =>
      `ID;Land;Ort;Vorwahl;Phone\n${towns.map((n) => `${n};DE;South ${n};89;99998${line(n)}\n`).join("")}`,
    entry: (n) => `South ${n}: 49 89 99998${line(n)}`,
  },
};

function entriesOf({ lines }) {
  const fields = lines.map((each) => each.split(","));
  return fields.map(([, country, , name, area, number]) => `${name}: ${country} ${area} ${number.replace(/\D/g, "")}`);
}

test("a month of three carriers", async () => {
  const server = await startServer();
  const pilot = bookOn(server, "pilot");
  const { sites } = mockSites();
  const chat = await listen(server, sites);
  await pilot.addFeed("west", { column: ["name=Hub Lbl"] });
  await pilot.addFeed("north");
  await pilot.addFeed("south");
  await pilot.set({ schedule: "0 3 * * *" });

  /** The towns that the pilot's callers should have, and the entries that everyone else should. */
  const right = {};
  let promoted;
  const rightEntries = () => Object.entries(right).flatMap(([name, towns]) => towns.map(CARRIERS[name].entry));
  const send = (name, towns, reachingCallers = towns) => {
    sites[hostOf(name)] = CARRIERS[name].list(towns);
    right[name] = reachingCallers;
  };
  const without = (town, towns) => towns.filter((n) => n !== town);
  const westThree = async () => (await pilot.pops()).find(({ name }) => name === "West 3").index;
  async function promote() {
    await server.api("POST /phonebooks/{name}/promote", { name: "acme", body: { from: "pilot" } });
    promoted = rightEntries();
  }

  const DAYS = {
    1: () => Object.entries({ west: 60, north: 20, south: 10 }).map(([name, count]) => send(name, upTo(count))),
    2: promote,
    4: () => send("west", upTo(62)),
    // A dead number is taken out of service, though its carrier goes on listing it.
    6: async () => {
      await pilot.edit(await westThree(), { inService: false });
      right.west = without(3, right.west);
    },
    8: () => send("west", upTo(63), without(3, upTo(63))),
    10: () => Object.assign(sites, { [hostOf("north")]: 503 }),
    11: () => send("south", upTo(11)),
    13: () => send("north", upTo(21, 2)),
    16: () => Object.assign(sites, { [hostOf("south")]: sites[hostOf("south")].replace(/99998\d+/g, "0") }),
    17: () => send("west", upTo(64), without(3, upTo(64))),
    18: promote,
    19: () => send("south", upTo(12)),
    // This time the carrier really has closed most of its POPs.
    22: () => send("south", upTo(4), right.south),
    24: async () => {
      await pilot.accept((await pilot.read()).lastRebuild.id);
      right.south = upTo(4);
    },
    27: async () => {
      const index = await westThree();
      await server.api("POST /phonebooks/{name}/pops/{index}/drop-overrides", { name: "pilot", index, body: {} });
      right.west = upTo(64);
    },
    29: promote,
  };
  const troubles = {
    ...Object.fromEntries([10, 11, 12].map((day) => [day, ["rebuild.failed north"]])),
    ...Object.fromEntries([16, 17, 18, 22, 23].map((day) => [day, ["rebuild.held south"]])),
  };

  const clients = { pilot: NEW_CLIENT, acme: NEW_CLIENT };
  const downloads = { pilot: [], acme: [] };
  const announced = { pilot: [], acme: [] };
  for (const day of upTo(30)) {
    await DAYS[day]?.();
    await server.trigger(Date.UTC(2090, 5, day, 3));
    for (const [name, entries] of Object.entries({ pilot: rightEntries(), ...(promoted && { acme: promoted }) })) {
      clients[name] = await update(server, name, clients[name]);
      expect(entriesOf(clients[name]).sort(), `${name} on day ${day}`).toEqual(entries.toSorted());
      if (clients[name].kind !== "up-to-date") downloads[name].push(`${day} ${clients[name].kind}`);
    }
    const { news = [], trouble = [] } = Object.groupBy(chat.heard.splice(0), ({ type }) =>
      type === "release.published" ? "news" : "trouble",
    );
    for (const { data } of news) announced[data.phonebook].push(data.version);
    const heard = trouble.map(({ type, data }) => `${type} ${data.source}`);
    expect(heard, `notices on day ${day}`).toEqual(troubles[day] ?? []);
    expect((await server.api("GET /status", {})).ok, `status on day ${day}`).toBe(!troubles[day]);
  }
  expect(downloads).toEqual({
    pilot: ["1 full", ...[4, 6, 8, 11, 13, 17, 19, 24, 27].map((day) => `${day} delta`)],
    acme: ["2 full", "18 delta", "29 delta"],
  });
  expect(announced).toEqual({ pilot: upTo(10), acme: upTo(3) });
});
