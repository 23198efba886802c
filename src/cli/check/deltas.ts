import { applyDelta } from "../../formats/phonebook/apply-delta.ts";
import { findBreaches } from "../../formats/phonebook/client-rules.ts";
import { splitLines } from "../../formats/phonebook/lines.ts";
import { isRemovalLine, removalLine } from "../../formats/phonebook/package-layout.ts";
import { quote } from "../../formats/problem.ts";
import { count } from "../text.ts";
import { differingIndexes, type Files, listPops } from "./contents.ts";
import { differs, type Finding } from "./findings.ts";

export const indexOf = (line: string): number => Number.parseInt(line, 10);

/** A line that the book itself holds is judged with the book. Any other must be a removal, or a POP with a number. */
function isKnownForm(line: string, bookLines: Set<string>): boolean {
  if (isRemovalLine(line) || bookLines.has(line)) return true;
  const fields = line.split(",", 13);
  const isSound = findBreaches(fields, Number.POSITIVE_INFINITY).every(
    ({ loss, rule }) => loss === "none" || rule === "sign-on-off",
  );
  return isSound && /[1-9]/.test(fields[5] ?? "");
}

/**
 * An old server gives out no earlier release, so `base` is often unknown. The delta is then applied to the current release,
 * which it must leave as it is. That finds every wrong line, but not a change that the delta leaves out.
 */
export function judgeDelta(
  from: number,
  delta: { pbd: Uint8Array; pbr?: Uint8Array },
  current: Files,
  base?: Uint8Array,
): Finding[] {
  const subject = `The delta from version ${from}`;
  const bookLines = new Set(splitLines(current.pbk));
  const strange = [...splitLines(delta.pbd)].filter((line) => !isKnownForm(line, bookLines));
  if (strange[0] !== undefined) {
    const forms = `Dialbook sends a POP's whole line, or ${removalLine(7)} to remove POP 7`;
    return [
      differs(
        "delta-line",
        `${subject} has ${count(strange.length, "line")} of another form, such as ${quote(strange[0])}. ${forms}.`,
      ),
    ];
  }
  const applied = { pbk: applyDelta(base ?? current.pbk, delta.pbd), pbr: delta.pbr ?? current.pbr };
  // Both sides in one order, since what a bad line costs depends on its place.
  const wrong = differingIndexes(applied, { ...current, pbk: applyDelta(current.pbk, new Uint8Array()) });
  if (wrong.length === 0) return [];
  return [
    differs(
      "delta-mismatch",
      `${subject} does not lead to the full package: applied, it leaves ${listPops(wrong)} different.`,
    ),
  ];
}
