// A release remembers which source each POP came from: once a POP has left the draft, nothing else knows whose loss it is.

import type { SourceRuns } from "../storage/schema/releases.ts";

/** By POP index. A POP without a source is absent. */
export type PopSources = Map<number, string>;

/** Steps keep even 100,000 scattered indexes within a line of a backup, since together they span only 32 bits. */
function toSteps(bounds: number[]): string {
  return bounds.map((bound, at) => (bound - (bounds[at - 1] ?? 0)).toString(16)).join(" ");
}

function fromSteps(steps: string): number[] {
  let bound = 0;
  return steps.split(" ").map((step) => {
    bound += Number.parseInt(step, 16);
    return bound;
  });
}

/** A carrier's POPs mostly have neighbouring indexes, so runs of them keep a release's row small. */
export function toRuns(sources: PopSources | undefined): SourceRuns | null {
  if (!sources?.size) return null;
  const runs = new Map<string, number[]>();
  for (const index of Float64Array.from(sources.keys()).sort()) {
    const source = sources.get(index) ?? "";
    const bounds = runs.get(source);
    if (!bounds) runs.set(source, [index, index]);
    else if (bounds.at(-1) === index - 1) bounds[bounds.length - 1] = index;
    else bounds.push(index, index);
  }
  return Array.from(runs, ([source, bounds]) => [source, toSteps(bounds)]);
}

export function fromRuns(runs: SourceRuns | null): PopSources {
  const sources: PopSources = new Map();
  for (const [source, stored] of runs ?? []) {
    const bounds = typeof stored === "string" ? fromSteps(stored) : stored;
    for (let at = 0; at < bounds.length; at += 2)
      for (let index = bounds[at] ?? 1; index <= (bounds[at + 1] ?? 0); index++) sources.set(index, source);
  }
  return sources;
}
