import { MAX_REGIONS } from "../phonebook/pop.ts";
import { ownCopy } from "../table/own-copy.ts";
import type { Line } from "../table/text-file.ts";
import { type ListBuilder, tooMany } from "./list-builder.ts";

export function looksLikeRegionCount(text: string): boolean {
  return /^\d{1,10}$/.test(text.trim());
}

/** Fewer names than counted are a file cut short. More are an error if it `isAlone`, since only the count marks it then. */
export function readRegionFile(lines: Iterable<Line>, list: ListBuilder, isAlone: boolean): void {
  let count: Line | undefined;
  const places: { name: string; line: number }[] = [];
  for (const line of lines) {
    if (!count) count = line.text.trim() ? line : undefined;
    else for (const name of line.text.split(",")) places.push({ name: ownCopy(name.trim()), line: line.number });
    if (places.length > 2 * MAX_REGIONS) throw tooMany(MAX_REGIONS, "regions");
  }
  const expected = Number(count?.text ?? 0);
  while (places.length > expected && places.at(-1)?.name === "") places.pop();
  // Clients number an empty name like any other, but a count that leaves them out shows that they are only spacing.
  const named = places.filter(({ name }) => name);
  const regions = named.length === expected ? named : places;
  if (regions.length !== expected) {
    const line = count?.number;
    const cause = `The region file counts ${expected} regions but holds ${regions.length}.`;
    if (isAlone || regions.length < expected) {
      list.error({ line, message: `${cause} Correct the count, or copy the file again if it was cut short.` });
    } else list.warning("region-numbers", { line, message: `${cause} All of them are read.` });
  }
  list.setRegions(regions);
}
