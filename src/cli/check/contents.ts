// What a client holds after reading a book's files.

import { lintPhonebook, readPhonebook } from "../../formats/phonebook/client-reader.ts";
import { formatEntry } from "../../formats/phonebook/entry.ts";
import { count } from "../text.ts";
import { type Finding, note, stops } from "./findings.ts";

export interface Files {
  pbk: Uint8Array;
  pbr: Uint8Array | undefined;
}

/** By index, with the region's name, since two servers may number their regions differently. */
function heldPops({ pbk, pbr }: Files): Map<number, string> {
  const { entries, regions } = readPhonebook(pbk, pbr);
  const pops = new Map<number, string>();
  for (const entry of entries) {
    const pop = `${formatEntry({ ...entry, regionNumber: 0 })},${regions[entry.regionNumber - 1] ?? ""}`;
    pops.set(entry.index, pops.has(entry.index) ? `${pops.get(entry.index)}\n${pop}` : pop);
  }
  return pops;
}

/** The indexes of the POPs that one holds and the other lacks, or holds otherwise. */
export function differingIndexes(one: Files, other: Files): number[] {
  const [ones, others] = [heldPops(one), heldPops(other)];
  return [...new Set([...ones.keys(), ...others.keys()])].filter((index) => ones.get(index) !== others.get(index));
}

export function listPops(indexes: number[]): string {
  const listed = indexes.slice(0, 5).join(", ") + (indexes.length > 5 ? ", …" : "");
  return `${count(indexes.length, "POP")} (index ${listed})`;
}

export function findLosses({ pbk, pbr }: Files): Finding[] {
  const { total, lost, problems } = lintPhonebook(pbk, pbr);
  if (lost === 0) return [];
  const faults = problems.filter(({ loss, rule }) => loss !== "none" && rule !== "sign-on-off");
  const worst = faults.find(({ loss }) => loss !== "entry") ?? faults[0];
  if (!worst) return [note("sign-on-off", `Clients ignore ${count(lost, "POP")} with Sign On off.`)];
  return [
    stops(
      "loses-lines",
      `Clients lose ${lost} of the book's ${count(total, "line")}. Line ${worst.line} of the .${worst.file}: ${worst.message}`,
      "`dialbook lint` lists every bad line. `dialbook adopt` leaves those out, and keeps the rest.",
    ),
  ];
}
