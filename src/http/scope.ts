import { Queue } from "../platform/queue.ts";
import { PackageMaker } from "../releases/serving/make-package.ts";
import type { RequestScope } from "../releases/serving/package-cache.ts";
import { UpdateServer } from "../releases/serving/update-server.ts";
import type { Storage } from "../storage/context.ts";
import { withRules } from "../storage/database.ts";
import { MemoryTurn } from "../storage/memory-turn.ts";
import { openStorage } from "../storage/open-storage.ts";
import type { Scratch } from "../storage/scratch.ts";
import { Spools } from "../storage/spool.ts";
import { UsageLedger } from "../usage/ledger.ts";
import type { Env, Execution } from "./env.ts";

export type { Env, Execution } from "./env.ts";

/** Small, since it shares the object's 128 MB with publishing, and the edge has a cache of its own. */
const CACHED_BYTES = 8 * 2 ** 20;

/** What the object keeps between requests. A reset loses nothing of it that matters, but the counts not yet written. */
export class Isolate {
  readonly updates = new UpdateServer(CACHED_BYTES);
  readonly maker = new PackageMaker(this.updates.packages);
  /** Orders changes and backups. */
  readonly gate = new Queue();
  readonly usage: UsageLedger;
  /** Undefined where the Worker does the object's work itself. */
  readonly scratch: Scratch | undefined;
  readonly #largeWork = new Queue();
  readonly #spools: Spools;

  constructor(scratch?: Scratch) {
    this.scratch = scratch;
    this.usage = new UsageLedger(scratch !== undefined);
    this.#spools = new Spools(scratch);
  }

  startTurn(): MemoryTurn {
    return new MemoryTurn(this.#largeWork, this.#spools);
  }
}

/** Everything that a route in the object works with, apart from the request. */
export interface Scope extends RequestScope, Storage {
  env: Env;
  isolate: Isolate;
}

export function openScope(isolate: Isolate, env: Env, execution: Execution): Scope {
  const { db, store } = openStorage(env);
  const scope: Scope = {
    db: withRules(db, { gate: isolate.gate }),
    store,
    env,
    isolate,
    waitUntil: (work) => execution.waitUntil(work),
    makePackage: (order) => isolate.maker.make(scope, order),
    recallBook: async () => undefined,
  };
  return scope;
}

/** Routes find the scope at `c.env`. */
export type RouteEnv = { Bindings: Scope };
