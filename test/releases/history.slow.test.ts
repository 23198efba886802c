import * as fc from "fast-check";
import { expect, test } from "vitest";
import { importLines, NEW_CLIENT, popLines, publish, update } from "../support/books.ts";
import { fuzzRuns } from "../support/fuzz.ts";
import { startServer } from "../support/server.ts";

const name = "acme";
const index = fc.integer({ min: 1, max: 8 });
const region = fc.constantFrom("North", "South", "East", "West");
const step = (kind, fields = {}) => fc.record({ kind: fc.constant(kind), ...fields }, { noNullPrototype: true });

const steps = fc.array(
  fc.oneof(
    {
      weight: 4,
      arbitrary: step("put", {
        index,
        region: fc.oneof(region, fc.constant("")),
        label: fc.constantFrom("A", "B", "C"),
      }),
    },
    step("remove", { index }),
    step("rename", { region, to: region }),
    step("removeRegion", { region }),
    step("rollback", { choice: fc.nat() }),
    { weight: 5, arbitrary: step("publish") },
  ),
  { minLength: 20, maxLength: 40 },
);

/** The POPs that the steps touch, with regions by name. The others are ballast that makes deltas worth sending. */
function contentOf({ lines, regions }) {
  const touched = lines.map((line) => line.split(",")).filter(([number]) => number <= 8);
  const pops = Object.fromEntries(
    touched.map(([number, , place, label]) => [number, { region: regions[place - 1] ?? "", label }]),
  );
  return { pops, regions: regions.toSorted(), ballast: lines.length - touched.length };
}

const EDITS = {
  async put(api, draft, { index, region, label }) {
    await api("PUT /phonebooks/{name}/pops/{index}", {
      name,
      index,
      body: { country: 1, accessNumber: "555-0100", name: label, region },
    });
    draft.pops[index] = { region, label };
    if (region && !draft.regions.includes(region)) draft.regions.push(region);
  },
  async remove(api, draft, { index }) {
    if (draft.pops[index]) await api("DELETE /phonebooks/{name}/pops/{index}", { name, index });
    delete draft.pops[index];
  },
  async rename(api, draft, { region, to }) {
    if (!draft.regions.includes(region) || draft.regions.includes(to)) return;
    await api("PATCH /phonebooks/{name}/regions/{region}", { name, region, body: { name: to } });
    draft.regions[draft.regions.indexOf(region)] = to;
    for (const pop of Object.values(draft.pops)) if (pop.region === region) pop.region = to;
  },
  async removeRegion(api, draft, { region }) {
    if (!draft.regions.includes(region)) return;
    for (const [index, pop] of Object.entries(draft.pops))
      if (pop.region === region) await EDITS.remove(api, draft, { index });
    await api("DELETE /phonebooks/{name}/regions/{region}", { name, region });
    draft.regions = draft.regions.filter((other) => other !== region);
  },
};

test("over random histories, a client at any version ends up with exactly the current release", async () => {
  const kinds = new Set();
  const property = fc.asyncProperty(steps, async (history) => {
    const server = await startServer();
    await importLines(server, name, popLines(40, 100));
    const draft = { pops: {}, regions: [], ballast: 40 };
    const releases = [];
    const clients = [NEW_CLIENT];

    for (const { kind, ...details } of [{ kind: "publish" }, ...history]) {
      if (EDITS[kind]) {
        await EDITS[kind](server.api, draft, details);
        continue;
      }
      const restored = details.choice % releases.length;
      const expected =
        kind === "publish" ? structuredClone({ ...draft, regions: draft.regions.toSorted() }) : releases[restored];
      const result = await (kind === "publish"
        ? publish(server, name)
        : server.api("POST /phonebooks/{name}/releases/{version}/rollback", { name, version: restored + 1 }));
      if (!result.unchanged) releases.push(expected);
      const updated = await Promise.all(clients.map((client) => update(server, name, client)));
      for (const client of updated) {
        expect([client.version, contentOf(client), client.lines]).toEqual([
          releases.length,
          expected,
          updated[0].lines,
        ]);
        kinds.add(client.kind);
      }
      if (!result.unchanged) clients.push(updated.at(-1));
    }
  });
  await fc.assert(property, { seed: 20, numRuns: fuzzRuns(12) });
  expect(kinds).toEqual(new Set(["full", "delta", "up-to-date"]));
});
