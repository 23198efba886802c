import type { ChangeCounts, PopChange, RegionChanges } from "../api/drafts.ts";
import type { Published } from "../api/releases.ts";
import { count, table } from "./text.ts";

const MARKS = { added: "+", changed: "~", removed: "-" };

export function summarize({ added, changed, removed }: ChangeCounts): string {
  return `${added} added, ${changed} changed, ${removed} removed`;
}

export function describeField({ field, from, to }: PopChange["fields"][number]): string {
  return `${field}: ${JSON.stringify(from)} -> ${JSON.stringify(to)}`;
}

export function describeChanges(changes: PopChange[], regions: RegionChanges): string[] {
  return [
    ...regions.added.map((name) => `+ region ${name}`),
    ...regions.removed.map((name) => `- region ${name}`),
    ...changes.flatMap(({ kind, index, pop, fields }) => [
      `${MARKS[kind]} ${index} ${[pop.name, pop.region].filter(Boolean).join(", ")}  ${pop.areaCode} ${pop.accessNumber}`,
      ...fields.map((field) => `    ${describeField(field)}`),
    ]),
  ];
}

export function describePublished(book: string, release: Published): string[] {
  const { dryRun, version, popCount, packages } = release;
  const columns = {
    Package: ({ from }: Published["packages"][number]): string => (from === null ? "full" : `delta from ${from}`),
    Bytes: ({ size }: Published["packages"][number]): number => size,
    "At 33.6k": ({ modemSeconds }: Published["packages"][number]): string => `${modemSeconds.toFixed(1)} s`,
  };
  return [
    `${dryRun ? "Would publish" : "Published"} version ${version} of ${book}: ${count(popCount, "POP")} (${summarize(release)}).`,
    ...table(packages, columns, "").map((line) => `  ${line}`),
  ];
}
