import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { Queue } from "../../src/platform/queue.ts";

let queue;
beforeEach(() => {
  vi.useFakeTimers();
  queue = new Queue();
});
afterEach(() => vi.useRealTimers());

/** Takes a place. `leave` is set once it has entered. */
function queueUp(options) {
  const waiter = { leave: undefined };
  queue.enter(options).then((leave) => Object.assign(waiter, { leave }));
  return waiter;
}

const inside = async (waiters, afterMs = 0) => {
  await vi.advanceTimersByTimeAsync(afterMs);
  return waiters.map(({ leave }) => Number(Boolean(leave)));
};

test("places enter in their order, the shared ones together", async () => {
  const waiters = [true, true, false, true].map((isShared) => queueUp({ isShared }));
  expect(await inside(waiters)).toEqual([1, 1, 0, 0]);
  waiters[1].leave();
  expect(await inside(waiters)).toEqual([1, 1, 0, 0]);
  waiters[0].leave();
  expect(await inside(waiters)).toEqual([1, 1, 1, 0]);
  waiters[2].leave();
  expect(await inside(waiters)).toEqual([1, 1, 1, 1]);
});

test("a holder keeps its place for two minutes, then one waiter gets it, and the late leave frees nobody else's", async () => {
  const [first, ...others] = [queueUp(), queueUp(), queueUp()];
  expect(await inside(others, 119_000)).toEqual([0, 0]);
  expect(await inside(others, 2000)).toEqual([1, 0]);
  first.leave();
  expect(await inside(others, 1000)).toEqual([1, 0]);
  others[0].leave();
  expect(await inside(others)).toEqual([1, 1]);
});
