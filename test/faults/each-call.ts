import { expect } from "vitest";
import { held, update } from "../support/books.ts";
import { startIsolate, startServer } from "../support/server.ts";

const name = "acme";

/** What clients end up with, from nothing and from each version, and what administrators see of the book. */
async function observe(clients) {
  const { api, ...server } = startIsolate();
  const fresh = held(await update(server, name));
  for (const client of clients) expect(held(await update(server, name, client))).toEqual(fresh);
  const { popCount, regionCount, version } = await api("GET /phonebooks/{name}", { name });
  const draft = await (await api("GET /phonebooks/{name}/export", { name, query: { format: "json" } })).text();
  const audit = (await api("GET /audit", {})).items.map(({ action }) => action);
  return { fresh, popCount, regionCount, version, draft, audit };
}

const fail = (message) => () => Promise.reject(new Error(message));

/** A reset before a call leaves what one after the call before it does. */
const FAULTS = [
  { name: "an error before", moment: "before", strike: fail("injected fault") },
  { name: "an error after", moment: "after", strike: fail("injected fault") },
  { name: "a reset of the object after", moment: "after", strike: (server) => server.object.reset() },
  { name: "a passing error after", moment: "after", strike: fail("Network connection lost."), isPassing: true },
];

/**
 * Fails each D1 and store call of `operate(server)` in turn, in each of the ways above. An error after a call is a lost
 * answer. `prepare(server)` sets up the book "acme" and gives its clients. `retry` defaults to `operate`.
 */
export async function failEachCall({ prepare, operate, retry = operate, settings }) {
  const setUp = async () => prepare(await startServer(settings));
  let clients = await setUp();
  const before = await observe(clients);
  const rehearsal = startIsolate(settings);
  await operate(rehearsal);
  const after = await observe(clients);
  expect(after).not.toEqual(before);

  for (const [position, { what }] of rehearsal.calls.entries()) {
    // For a read, an error after the call is the same as one before it.
    const isRead = !/\b(insert|update|delete|put)\b/.test(what);
    for (const { name, moment, strike, isPassing } of FAULTS.slice(isRead ? 1 : 0)) {
      clients = await setUp();
      const server = startIsolate(settings);
      let hasFailed = false;
      server.hooks[moment] = (call) => {
        if (call !== server.calls[position]) return;
        hasFailed = true;
        return strike(server);
      };
      const isAcknowledged = await operate(server).then(
        () => true,
        () => false,
      );
      const label = `${name} ${what.slice(0, 80)}`;
      expect(hasFailed, label).toBe(true);
      if (isPassing) expect(isAcknowledged, label).toBe(true);
      const state = await observe(clients);
      const isDone = isAcknowledged || state.audit.length > before.audit.length;
      expect(state, label).toEqual(isDone ? after : before);
      await retry(server, isDone);
      expect(await observe(clients), `${label}, then a retry`).toEqual(after);
    }
  }
}
