import { Refusal } from "../api/refusal.ts";
import type { PublishResult } from "../api/releases.ts";
import { listFirst } from "../formats/problem.ts";
import { risksFirst, type Warning, warning } from "../formats/warnings.ts";
import type { Book } from "../phonebooks/book.ts";
import type { Context } from "../storage/context.ts";
import { doubtfulNumbers } from "./doubts.ts";
import { guard, MANUAL_LIMITS, type Objection, warningLimits } from "./guard.ts";
import type { Occasion, Reason } from "./occasion.ts";
import { planRelease, type ReleasePlan } from "./release-plan.ts";
import { type Snapshot, signsOn } from "./snapshot.ts";
import { keepRelease, storeRelease } from "./store-release.ts";
import { nextVersion, readCounter } from "./version-counter.ts";

/**
 * The others are never refused. Callers have had a rollback's content before, and hold an adoption's already. A block only
 * takes away what must go, and a rebuild is held instead.
 */
const NEED_FORCE: Reason[] = ["publish", "promote"];

/** A number that comes back is a person's to decide, so it never needs `force`. */
const isLoss = ({ reason }: Objection): boolean => reason !== "revives-number";

/** What the guard makes of a release that a person asks for. */
function judge(
  plan: ReleasePlan,
  { reason, force, alsoNeedsForce, putBack = new Map() }: Occasion,
): { needsForce?: string; risks: Warning[] } {
  const facts = { ...plan.facts, revived: new Map([...putBack, ...plan.facts.revived]) };
  const objections = guard(facts, warningLimits(plan.book)).filter((found) => !plan.isUnchanged || !isLoss(found));
  const mayRefuse = NEED_FORCE.includes(reason) && !force;
  const refusal = mayRefuse && !plan.isUnchanged ? guard(plan.facts, MANUAL_LIMITS).find(isLoss) : undefined;
  const needsForce = [refusal?.message, mayRefuse && alsoNeedsForce].filter(Boolean).join(" ") || undefined;
  const untold = objections.filter((objection) => !refusal || !isLoss(objection));
  return { needsForce, risks: untold.map(({ reason, message }) => warning(reason, message)) };
}

function notesOnContent({ book, snapshot }: ReleasePlan): Warning[] {
  const notes: Warning[] = [];
  const ignored = [...snapshot.lines.entries().flatMap(([index, line]) => (signsOn(line) ? [] : [index]))];
  if (ignored.length > 0)
    notes.push(
      warning("sign-on-off", `Clients ignore POPs that have Sign On off: ${listFirst(ignored)}.`, { field: "signOn" }),
    );
  if (book.paused)
    notes.push(
      warning("paused", "The phonebook is paused, so no client gets this release until it is resumed.", {
        field: "paused",
      }),
    );
  return notes;
}

function notesOnBlocks({ leftOut }: ReleasePlan, { reason }: Occasion): Warning[] {
  if (leftOut.length === 0 || reason === "block") return [];
  return [warning("blocked", `POPs are left out because their numbers are blocked: ${listFirst(leftOut)}.`)];
}

/** A number that was published before is named by every dry run of a person's, but not by every release. */
function findDoubts({ snapshot, earlier }: ReleasePlan, { reason, dryRun, isChecked }: Occasion): Promise<Warning[]> {
  const indexes = (dryRun && NEED_FORCE.includes(reason) ? snapshot.lines : earlier).keys();
  return doubtfulNumbers(
    snapshot,
    indexes.filter((index) => !isChecked?.(index)),
  );
}

/** The only way to a release, and to its dry run: it applies the blocks, asks the guard, and stores what is left. */
export async function release(
  context: Context,
  book: Book,
  candidate: Snapshot,
  occasion: Occasion,
): Promise<PublishResult> {
  const { reason, dryRun } = occasion;
  const plan = await planRelease(context, book, candidate, occasion.alsoBlocked);
  const { needsForce, risks } = judge(plan, occasion);
  if (needsForce && !dryRun)
    throw new Refusal(422, "needs-force", `${needsForce} If that is meant, ${reason} with \`force\` (--force).`);

  const doubts = await findDoubts(plan, occasion);
  const warnings = [...(occasion.warnings ?? []), ...risks, ...doubts, ...notesOnBlocks(plan, occasion)];
  // An adoption is made for its number, even if callers get nothing new.
  const numbered = occasion.number?.(plan);
  if (plan.isUnchanged && !numbered) {
    await occasion.hold?.({ plan, version: book.version, doubts });
    if (!dryRun) await keepRelease(context, plan, occasion);
    if (needsForce) warnings.unshift(warning("edits-discarded", needsForce));
    return { version: book.version, unchanged: true, ...(warnings.length > 0 && { warnings: risksFirst(warnings) }) };
  }

  const counter = await readCounter(context.db, book);
  const version = numbered?.version ?? nextVersion(counter);
  const notified = (await occasion.hold?.({ plan, version, doubts })) ?? [...risks, ...doubts];
  const stored = await storeRelease(context, plan, { ...occasion, ...numbered }, { counter, version, notified });
  const all = risksFirst([...warnings, ...notesOnContent(plan)]);
  return { ...stored, unchanged: false, dryRun: dryRun ?? false, warnings: all, needsForce };
}
