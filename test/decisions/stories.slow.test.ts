import * as fc from "fast-check";
import { expect, test } from "vitest";
import { backUp, restore } from "../backup/support.ts";
import { bookOn, hostOf } from "../rebuilds/support.ts";
import { NEW_CLIENT, publish, update } from "../support/books.ts";
import { mockSites } from "../support/feeds.ts";
import { fuzzRuns } from "../support/fuzz.ts";
import { startServer } from "../support/server.ts";
import { correctedNumber, listedNumber, Model } from "./model.ts";

const name = "acme";
/** Both sources always list it and nobody edits it, so the book is never empty. */
const CAPITAL = 0;
const SPELLINGS = [(last) => `212-555-${last}`, (last) => `+1 212 555 ${last}`, (last) => `(212) 555${last}`];

const town = fc.integer({ min: 1, max: 4 });
const choice = fc.nat(99);
const list = fc.uniqueArray(fc.record({ town, isRenamed: fc.boolean(), spelling: fc.nat(2) }), {
  selector: (row) => row.town,
  minLength: 1,
  maxLength: 4,
});
const number = fc.tuple(town, fc.constantFrom(listedNumber, listedNumber, correctedNumber)).map(([n, of]) => of(n));
const stepOf = (weight, kind, ...args) => ({ weight, arbitrary: fc.tuple(fc.constant(kind), ...args) });
const step = fc.oneof(
  stepOf(3, "importList", list),
  stepOf(5, "rebuild", list, fc.boolean()),
  stepOf(3, "takeOut", choice),
  stepOf(1, "putBack", choice),
  stepOf(2, "correct", choice),
  stepOf(1, "rename", choice),
  stepOf(1, "dropOverrides", choice),
  stepOf(1, "remove", choice),
  stepOf(4, "publish"),
  stepOf(2, "block", number),
  stepOf(1, "unblock", choice),
  stepOf(1, "rollBack", choice),
  stepOf(2, "reset"),
  stepOf(1, "resetTo", choice),
  stepOf(1, "restore"),
);

const pick = (items, at) => items[at % items.length];
const namesIn = (rows) =>
  new Map([[CAPITAL, "Capital"], ...rows.map((row) => [row.town, `${row.isRenamed ? "City" : "Town"} ${row.town}`])]);

function csvOf(rows) {
  const names = namesIn(rows);
  const line = ({ town, spelling }) => `US,${names.get(town)},${SPELLINGS[spelling](listedNumber(town).slice(3))}`;
  return ["Country,Name,Phone", ...[...rows, { town: CAPITAL, spelling: 0 }].map(line)].join("\n");
}

/** Each step is done to the server and to the model. */
class Story {
  model = new Model();
  client = NEW_CLIENT;

  async start(sites) {
    this.sites = sites;
    this.use(await startServer());
    await this.book.set({ maxRemovedPercent: 100 });
    await this.book.addFeed("west");
    const rows = [1, 2, 3].map((town) => ({ town, spelling: 0 }));
    await this.importList(rows.slice(1));
    await this.rebuild(rows);
    await this.check();
  }

  use(server) {
    Object.assign(this, { server, book: bookOn(server) });
  }

  async check() {
    this.client = await update(this.server, name, this.client);
    this.model.stamp(this.client.version);
    const entries = this.client.lines.map((line) => line.split(",")).map((f) => `${f[3]} ${f[5].replace(/\D/g, "")}`);
    expect(entries.sort()).toEqual(this.model.entries());
    const describe = (source, town, isOut) => `${source} ${town}${isOut ? " out" : ""}`;
    expect(
      (await this.book.pops()).map((pop) => describe(pop.source, pop.accessNumber.at(-1), !pop.inService)).sort(),
    ).toEqual(
      this.model
        .listed()
        .map((pop) => describe(pop.source, pop.town, pop.isOut))
        .sort(),
    );
  }

  async importList(rows) {
    await this.book.load(csvOf(rows), { source: "east", mode: "replace" });
    this.model.list("east", namesIn(rows));
  }

  async rebuild(rows, accepts) {
    const { model, book } = this;
    const names = namesIn(rows);
    this.sites[hostOf("west")] = csvOf(rows);
    const rebuild = await book.rebuild();
    expect(rebuild.cause).toBe(model.rebuild(names));
    const isFeedHeld = rebuild.holds[0]?.kind === "feed";
    if (!accepts || !isFeedHeld || model.erasesDeletion(names) || model.acceptMakesTwins()) return;
    await book.accept(rebuild.id);
    model.acceptFeed(names);
  }

  async onPop(at, request, fields) {
    const pop = pick(
      this.model.listed().filter(({ town }) => town !== CAPITAL),
      at,
    );
    if (!pop) return;
    const stored = await this.book.pops({ source: pop.source });
    await request(stored.find(({ accessNumber }) => accessNumber.endsWith(pop.town)).index, pop);
    if (fields) this.model.edit(pop, fields);
    else this.model.remove(pop);
  }

  takeOut = (at) => this.onPop(at, (index) => this.book.edit(index, { inService: false }), { isOut: true });
  putBack = (at) => this.onPop(at, (index) => this.book.edit(index, { inService: true }), { isOut: false });
  rename = (at) => this.onPop(at, (index) => this.book.edit(index, { name: `Mine ${at}` }), { ownName: `Mine ${at}` });
  remove = (at) => this.onPop(at, this.book.remove);
  correct = (at) =>
    this.onPop(at, (index, { town }) => this.book.edit(index, { accessNumber: correctedNumber(town) }), {
      isCorrected: true,
    });
  dropOverrides = (at) =>
    this.onPop(
      at,
      (index) => this.server.api("POST /phonebooks/{name}/pops/{index}/drop-overrides", { name, index, body: {} }),
      {
        isOut: false,
        isCorrected: false,
        ownName: undefined,
      },
    );

  async publish() {
    await publish(this.server, name, { force: true });
    this.model.publish();
  }

  async block(number) {
    await this.server.api("POST /blocks", { body: { number: `+1212${number}` } });
    this.model.block(number);
  }

  async unblock(at) {
    const number = pick([...this.model.blocked], at);
    if (!this.model.blocked.delete(number)) return;
    await this.server.api("POST /blocks/lift", { body: { number: `+1212${number}` } });
  }

  async rollBack(at) {
    const version = pick([...this.model.releases.keys()], at);
    if (!(await this.book.rollBack(version)).unchanged) return this.model.rollBack(version);
    // The model knows no indexes and no spellings, so it cannot tell when there is nothing to publish.
    const trial = Object.assign(new Model(), structuredClone({ ...this.model }));
    trial.rollBack(version);
    expect(trial.entries()).toEqual(this.model.entries());
  }

  async reset(version) {
    const target = version ?? this.client.version;
    if (this.model.resetMakesTwins(target)) return;
    await this.book.reset({ version });
    this.model.reset(target);
  }

  async resetTo(at) {
    await this.reset(pick([...this.model.releases.keys()], at));
    await this.publish();
  }

  async restore() {
    const file = await backUp(this.server);
    this.use(await startServer());
    await restore(this.server, file);
  }
}

test("after each step of a random story, a client holds just what the rules say", async () => {
  const { sites } = mockSites();
  const property = fc.asyncProperty(fc.array(step, { maxLength: 30, size: "max" }), async (steps) => {
    const story = new Story();
    await story.start(sites);
    for (const [kind, ...args] of steps) {
      await story[kind](...args);
      await story.check();
    }
  });
  await fc.assert(property, { seed: 21, numRuns: fuzzRuns(30) });
});
