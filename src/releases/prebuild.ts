import type { Database } from "../storage/database.ts";
import { deltaFile, FULL, fullFile, type PackageRecipe } from "./build-package.ts";
import { type Package, pack } from "./package-store.ts";
import type { ReleasePlan } from "./release-plan.ts";

/** Bounds a publish's CPU time. Deltas past this many bytes of lines, in all, are built when first asked for. */
const PREBUILT_DELTA_BYTES = 6_000_000;

/** The packages of a release that is not in the history yet. */
export async function* prebuildPackages(
  db: Database,
  { snapshot, recent }: ReleasePlan,
  recipe: PackageRecipe,
  withDeltas: boolean,
): AsyncGenerator<Package> {
  yield pack(db, recipe, FULL, fullFile(snapshot.lines));
  let bytesLeft = PREBUILT_DELTA_BYTES;
  for (const base of withDeltas ? recent.bases : []) {
    const lines = deltaFile(recent.since(base), snapshot.lines);
    bytesLeft -= lines.length;
    if (bytesLeft < 0) return;
    yield pack(db, recipe, base, lines);
  }
}
