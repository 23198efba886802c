import { createHash } from "node:crypto";
import { POP_FIELDS, type Pop } from "../../formats/phonebook/pop.ts";
import type { KeptDraft } from "../../phonebooks/draft/kept-draft.ts";
import { changedPops } from "../../releases/diff.ts";
import { popOfLine, type Snapshot } from "../../releases/snapshot.ts";
import type { FeedRun } from "../feed-runs.ts";
import { newRisks } from "../feed-runs.ts";

// A fingerprint stands for all the changes of a hold, of which the diff shows only the first. A new POP's index is no
// part of it: that depends on what else has been added.

function fingerprintOf(...groups: Iterable<unknown>[]): string {
  const hash = createHash("sha256");
  for (const group of groups) for (const item of group) hash.update(`${JSON.stringify(item)}\n`);
  return hash.digest("hex");
}

const valuesOf = (pop: Pop, isNew: boolean): unknown[] => [
  isNew ? 0 : pop.index,
  ...POP_FIELDS.map((field) => pop[field]),
];

export function feedFingerprint(draft: KeptDraft, run: FeedRun): string {
  const { feed, plan, read, revived } = run;
  const { removed = [], saved = [] } = plan?.change ?? {};
  const pops = saved.values().map((pop) => (pop.unlisted ? pop.index : valuesOf(pop, !draft.has(pop.index))));
  return fingerprintOf([feed.name, read?.columns?.toSorted()], removed, pops, revived?.keys() ?? [], newRisks(run));
}

export function releaseFingerprint(current: Snapshot, next: Snapshot): string {
  return fingerprintOf(
    changedPops(current, next).map(([index, kind]) =>
      kind === "removed" ? index : valuesOf(popOfLine(next, next.lines.get(index) ?? ""), kind === "added"),
    ),
  );
}
