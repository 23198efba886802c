export interface UpdateFacts {
  clientVersion: number;
  currentVersion: number;
  isPaused: boolean;
  /** Whether the history has the client's version, and so knows what it holds. */
  isKnownRelease: boolean;
  /** Whether it is certain that the client's version has not been published since the current one was read. */
  isFreshlyRead: boolean;
  /** Absent until the delta has been built. */
  sizes?: { delta: number; full: number };
}

export type Choice =
  | { kind: "up-to-date"; reason: "paused" | "current" | "ahead-unconfirmed" }
  | { kind: "full"; reason: "first-download" | "ahead" | "unknown-version" | "delta-no-smaller" }
  | { kind: "delta"; reason: "earlier-release" };

/** Which package a client gets. An up-to-date package always carries the client's own number. */
export function choosePackage(facts: UpdateFacts): Choice {
  const { clientVersion, currentVersion, sizes } = facts;
  if (facts.isPaused) return { kind: "up-to-date", reason: "paused" };
  if (clientVersion === currentVersion) return { kind: "up-to-date", reason: "current" };
  if (clientVersion > currentVersion) {
    // Another isolate may have served a release that this one has not seen yet. Never send a client backwards on a guess.
    return facts.isFreshlyRead
      ? { kind: "full", reason: "ahead" }
      : { kind: "up-to-date", reason: "ahead-unconfirmed" };
  }
  if (clientVersion === 0) return { kind: "full", reason: "first-download" };
  if (!facts.isKnownRelease) return { kind: "full", reason: "unknown-version" };
  if (sizes && sizes.delta >= sizes.full) return { kind: "full", reason: "delta-no-smaller" };
  return { kind: "delta", reason: "earlier-release" };
}
