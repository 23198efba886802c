import { publish, update } from "../support/books.ts";
import { feedCsv, upTo } from "../support/feeds.ts";

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

export const hostOf = (source) => `${source}.example.com`;

/** Shorthand for one book on a server of any kind. */
export function bookOn(server, name = "acme") {
  const read = () => server.api("GET /phonebooks/{name}", { name });
  const set = (body) => server.api("PUT /phonebooks/{name}", { name, body });
  const pops = async (query) => (await server.api("GET /phonebooks/{name}/pops", { name, query })).items;
  const load = (csv, query) => server.api("POST /phonebooks/{name}/import", { name, query, upload: new Blob([csv]) });
  return {
    name,
    read,
    set,
    pops,
    load,
    publish: () => publish(server, name),
    rebuild: () => server.api("POST /phonebooks/{name}/rebuild", { name }),
    addFeed: (source, reading) =>
      server.api("POST /phonebooks/{name}/sources", {
        name,
        body: { name: source, feedUrl: `https://${hostOf(source)}/pops`, reading },
      }),
    accept: (run, body = {}) => server.api("POST /phonebooks/{name}/rebuilds/{run}/accept", { name, run, body }),
    diff: (query) => server.api("GET /phonebooks/{name}/diff", { name, query }),
    reset: (body = {}) => server.api("POST /phonebooks/{name}/reset", { name, body }),
    remove: (index) => server.api("DELETE /phonebooks/{name}/pops/{index}", { name, index }),
    changes: async () => (await server.api("GET /phonebooks/{name}/changes", { name })).items,
    rollBack: (version) => server.api("POST /phonebooks/{name}/releases/{version}/rollback", { name, version }),
    history: async (query) => (await server.api("GET /phonebooks/{name}/rebuilds", { name, query })).items,
    edit: (index, body) => server.api("PATCH /phonebooks/{name}/pops/{index}", { name, index, body }),
    /** Publishes ten POPs as version 1. */
    async start(settings = {}) {
      await load(feedCsv(upTo(10)));
      await publish(server, name);
      return set(settings);
    },
    /** Fires the trigger at the time that the book is due, and gives its last rebuild. */
    async runWhenDue() {
      await server.trigger((await read()).nextRebuildAt);
      return (await read()).lastRebuild;
    },
    /** The numbers of `feedCsv`'s towns that a new client gets, in order. */
    towns: async () =>
      (await update(server, name)).lines.map((line) => Number(/Town (\d+)/.exec(line)[1])).sort((a, b) => a - b),
    /** What a held or failed rebuild must leave as it was. */
    async content() {
      const { version, revision, hasUnpublishedChanges } = await read();
      return { version, revision, hasUnpublishedChanges, pops: await pops() };
    },
  };
}
