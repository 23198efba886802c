import { expect, test } from "vitest";
import { addContact } from "../backup/support.ts";
import { bookOn } from "../rebuilds/support.ts";
import { FEED_URL, feedCsv, upTo } from "../support/feeds.ts";
import { refusalOf } from "../support/server.ts";
import { useFedBook, without } from "./support.ts";

const world = useFedBook();
const { night } = world;
const name = "acme";
const forget = (body) => world.server.api("POST /phonebooks/{name}/pops/forget", { name, body });

test("an unlisted POP is gone from every route, count and export", async () => {
  const { book, server } = world;
  await book.edit(1, { name: "By hand" });
  expect(await night(feedCsv(without(1)))).toMatchObject({ outcome: "published", removed: 1 });
  expect((await book.read()).popCount).toBe(9);
  expect((await server.api("GET /phonebooks/{name}/sources", { name })).items).toMatchObject([
    { popCount: 9, overriddenCount: 0 },
  ]);
  expect(await book.pops({ q: "212-555-1001" })).toEqual([]);
  expect(await (await server.api("GET /phonebooks/{name}/export", { name })).text()).not.toContain("555-1001");
  for (const attempt of [() => world.pop(1), () => book.edit(1, { name: "Other" }), () => book.remove(1)])
    expect((await refusalOf(attempt())).code).toBe("pop-not-found");
  expect(await book.pops({ unlisted: true })).toMatchObject([{ index: 1, notLive: "unlisted" }]);
});

test.each([
  ["its source drops it", () => night(feedCsv(without(1)))],
  ["someone deletes it", () => world.book.remove(1).then(world.book.publish)],
])("a correction outlasts the time after %s, whatever the list then calls it", async (_, drop) => {
  await world.book.edit(1, { accessNumber: "555-0177" });
  await world.book.publish();
  await drop();
  await night(feedCsv(upTo(10)).replace("Town 1,212,555-1001", "City,,+1 (212) 5551001"));
  expect(await world.pop(1)).toMatchObject({ name: "City", areaCode: "212", accessNumber: "555-0177" });
});

test("a POP that is forgotten comes back as its list has it, once a person accepts its number", async () => {
  await world.book.edit(1, { inService: false });
  await night(feedCsv(without(1)));
  expect((await refusalOf(forget({ indexes: [2] }))).code).toBe("pop-not-found");
  expect(await forget({})).toEqual({ count: 1 });
  const held = await night(feedCsv(upTo(10)));
  expect(held.cause).toBe("revives-number");
  expect(await world.book.accept(held.id)).toMatchObject({ outcome: "published", added: 1 });
});

test("out of service is an override even where the source had said so first", async () => {
  const active = (dead) => feedCsv(upTo(10), { Active: (town) => (town === dead ? "no" : "yes") });
  await night(active(1));
  await world.book.edit(1, { inService: false });
  await night(active());
  expect(await world.book.towns()).toEqual(without(1));
});

test("out of service survives a source's taking the POP over, and that source's removal with its POPs", async () => {
  const book = await world.otherBook("other");
  const list = feedCsv(upTo(10), { Active: () => "yes" });
  await book.edit(1, { inService: false });
  await book.load(list, { source: "east" });
  await world.server.api("DELETE /phonebooks/{name}/sources/{source}", {
    name: "other",
    source: "east",
    query: { deletePops: true },
  });
  await book.load(list, { source: "north" });
  await book.publish();
  expect(await book.towns()).toEqual(without(1));
});

test("the book's own feed skips a bad row, and without overrides sets every field but `out of service`", async () => {
  const book = bookOn(world.server, "own");
  const host = new URL(FEED_URL).host;
  world.sites[host] = feedCsv(upTo(10), { Active: () => "yes" });
  await book.set({ sourceUrl: FEED_URL });
  await book.rebuild();
  await book.edit(1, { inService: false, name: "By hand" });
  await book.publish();
  world.sites[host] += "US,Town 11,212,call us,yes\r\n";
  expect((await book.rebuild()).feeds).toMatchObject([{ source: null, outcome: "applied", skipped: 1 }]);
  expect((await book.pops())[0]).toMatchObject({ name: "Town 1", inService: false });
});

test("a carrier's highest ID leaves the book its indexes", async () => {
  const { book, server } = world;
  await book.load(feedCsv([11], { ID: () => 4_294_967_295 }), { source: "east" });
  await night(feedCsv([...upTo(10), 12]));
  const added = await server.api("POST /phonebooks/{name}/pops", {
    name,
    body: { country: 1, accessNumber: "212-555-0150" },
  });
  expect([added.index, await book.towns()]).toEqual([12, upTo(12)]);
});

test.each([
  ["merged into another", true],
  ["deleted", false],
])("a contact behind an override that is %s leaves no stale ID", async (_, isMerged) => {
  const { book, server } = world;
  const [listed, own, heir] = [
    await addContact(server, "Listed"),
    await addContact(server, "Own"),
    await addContact(server, "Heir"),
  ];
  await night(feedCsv(upTo(10), { "Contact ID": () => listed.id }));
  await book.edit(1, { contactId: own.id });
  if (isMerged) await server.api("POST /contacts/{id}/merge", { id: heir.id, body: { from: listed.id } });
  else await server.api("DELETE /contacts/{id}", { id: listed.id });
  const dropped = await server.api("POST /phonebooks/{name}/pops/{index}/drop-overrides", { name, index: 1, body: {} });
  expect(dropped.contactId).toBe(isMerged ? heir.id : null);
});

test.each([{}, { skipInvalid: true }])(
  "a list whose only row is commented out replaces nothing, with %j",
  async (options) => {
    const replacing = world.book.load("Country,Name,Phone\n#US,Town 1,212-555-1001\n", {
      source: "west",
      mode: "replace",
      ...options,
    });
    expect((await refusalOf(replacing)).message).toContain("no good row");
  },
);
