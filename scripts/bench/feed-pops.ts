import type { Pop } from "../../src/formats/phonebook/index.ts";
import { isOddName } from "../../src/formats/pop-list/judge/place-signs.ts";
import { generatePops } from "./generate.ts";

const asPlace = (name: string): string => (isOddName(name) ? "Alder" : name);

/** Among many made-up names some are "Nan" or "Support", which would hold a feed. */
export function generateFeedPops(count: number, seed?: number): Pop[] {
  return generatePops(count, seed).map((pop) => ({ ...pop, name: asPlace(pop.name), region: asPlace(pop.region) }));
}
