// Apart from the schemas, which neither the commands nor the console load.

import type { DuplicatePair } from "./contact-duplicates.ts";

export function describeReasons(reasons: DuplicatePair["reasons"]): string {
  const shared = reasons.map(({ kind, value }) =>
    kind === "name" ? kind : `${kind === "email" ? "e-mail address" : kind} (${value})`,
  );
  return `Same ${shared.join(", ")}`;
}
