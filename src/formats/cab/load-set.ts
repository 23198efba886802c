import { FormatError, quote } from "../problem.ts";
import { CabinetError } from "./errors.ts";
import { decodeName, type NameDecoder } from "./names.ts";
import { parseVolume, type Volume } from "./parse.ts";

export interface SetOptions {
  /** Gives another cabinet of the same set. The name comes from the file, so do not trust it as a path. */
  loadCabinet?: (name: string) => Uint8Array | undefined;
  /** Decodes names that are not marked as UTF-8. The default is UTF-8 where valid, and otherwise Windows-1252. */
  decodeName?: NameDecoder;
  /** Names to try when this one is missing, since no link leads to the cabinets beyond it. */
  cabinetsLike?: (missing: string) => string[];
}

/** A cabinet of the set that is not at hand, or cannot be used. */
export interface MissingCabinet {
  name: string;
  error: FormatError;
}

/** A cabinet, and what stands in for its neighbours if they are not at hand. */
export interface Part {
  volume: Volume;
  before?: MissingCabinet;
  after?: MissingCabinet;
}

/** The cabinets of a set that can be found from the given ones, in order. */
export function loadSet(given: Volume[], options: SetOptions): Part[] {
  const parts = new Map<number, Part>(given.map((volume) => [volume.index, { volume }]));
  const tried = new Set<string>();
  const add = (volume: Volume): void => void (parts.has(volume.index) || parts.set(volume.index, { volume }));

  function load(name: string, from: Volume): Volume {
    tried.add(name);
    const bytes = options.loadCabinet?.(name);
    if (!bytes) throw new CabinetError(from.place, `the cabinet is one of a set, and ${quote(name)} is missing`);
    const volume = parseVolume(bytes, name);
    if (volume.setId === from.setId) return volume;
    throw new CabinetError(volume.place, `the cabinet is of set ${volume.setId}, expected set ${from.setId}`);
  }

  function follow(from: Volume, link: Uint8Array, fits: (step: number) => boolean): MissingCabinet | undefined {
    const name = decodeName(link, false, options.decodeName);
    const error = failureOf(() => {
      const volume = load(name, from);
      if (fits(volume.index - from.index)) return add(volume);
      throw new CabinetError(volume.place, `cabinet ${volume.index} of the set is out of order beside ${from.index}`);
    });
    if (!error) return undefined;
    for (const other of options.cabinetsLike?.(name) ?? []) {
      if (tried.has(other)) continue;
      failureOf(() => {
        const volume = load(other, from);
        if (volume.previous || volume.next) add(volume);
      });
    }
    return { name, error };
  }

  // A Map visits what is added while it is walked, and each number once, so links that form a loop end.
  for (const part of parts.values()) {
    const { volume } = part;
    // The link back may skip cabinets.
    if (volume.previous && !parts.has(volume.index - 1))
      part.before = follow(volume, volume.previous, (step) => step < 0);
    if (volume.next && !parts.has(volume.index + 1)) part.after = follow(volume, volume.next, (step) => step === 1);
  }
  const ordered = [...parts.values()].sort((a, b) => a.volume.index - b.volume.index);
  return ordered.map(({ volume, before, after }, at) => ({
    volume,
    before: parts.has(volume.index - 1) ? undefined : (before ?? ordered[at - 1]?.after),
    after: parts.has(volume.index + 1) ? undefined : after,
  }));
}

function failureOf(attempt: () => void): FormatError | undefined {
  try {
    attempt();
    return undefined;
  } catch (error) {
    if (error instanceof FormatError) return error;
    throw error;
  }
}
