import { setTimeout } from "node:timers/promises";
import { expect, test } from "vitest";
import { held, popLines, publish, publishLines, update } from "../support/books.ts";
import { serve } from "../support/serve.ts";

const name = "acme";
const nameOfFirstPop = ({ lines }) => lines[0].split(",")[3];

test("everything that was acknowledged is there after a crash in the middle of publishes", async () => {
  let server = await serve();
  try {
    await publishLines(server, name, popLines(2000));
    const firstClient = await update(server, name);
    const acknowledged = new Map();
    let edits = 0;

    for (const delay of [0, 17, 41, 83]) {
      const { promise: isUnderWay, resolve: goAhead } = Promise.withResolvers();
      const publishing = (async (running) => {
        for (;;) {
          const body = { name: `Edit ${++edits}` };
          await running.api("PATCH /phonebooks/{name}/pops/{index}", { name, index: 1, body });
          acknowledged.set((await publish(running, name)).version, body.name);
          goAhead();
        }
      })(server).catch((error) => error);
      await Promise.race([isUnderWay, publishing]);
      await setTimeout(delay);
      await server.crash();
      expect(await publishing).toMatchObject({ code: "unreachable" });
      server = await serve({ data: server.data });

      for (const [version, popName] of acknowledged) {
        expect(await (await server.fetch(`/phonebooks/acme/${version}/acme.pbk`)).text()).toContain(`,${popName},`);
      }
      const client = await update(server, name);
      expect(client.version).toBeGreaterThanOrEqual(Math.max(...acknowledged.keys()));
      expect(nameOfFirstPop(client)).toMatch(new RegExp(`^Edit (${edits}|${edits - 1})$`));
      expect(held(await update(server, name, firstClient))).toEqual(held(client));
    }
  } finally {
    await server.stop();
  }
});
