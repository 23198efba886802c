// Would a client of the first server be right with the second?

import { applyDelta } from "../../formats/phonebook/apply-delta.ts";
import { splitLines } from "../../formats/phonebook/lines.ts";
import { writeLines } from "../../formats/phonebook/write.ts";
import { differingIndexes, type Files, listPops } from "./contents.ts";
import { indexOf } from "./deltas.ts";
import { type Examination, earlierVersions, filesOf } from "./examine.ts";
import { differs, type Finding, note, stops, withoutRepeats } from "./findings.ts";
import type { Package } from "./package.ts";
import { describeReply, type Exchange } from "./probe.ts";

/** What a client at an earlier version holds. Where only the delta tells, each POP that it touches stands as one that is out of date. */
async function heldAt({ probe, isDialbook }: Examination, full: Package, version: number): Promise<Files | undefined> {
  const pbk = isDialbook ? await probe.releaseFile(version, "pbk") : undefined;
  if (pbk) return { pbk, pbr: await probe.releaseFile(version, "pbr") };
  const { pack } = await probe.ask(version);
  if (pack?.kind !== "delta" || !pack.lines) return undefined;
  const outdated = Array.from(splitLines(pack.lines.data), (line) => `${indexOf(line) || 0},1,0,Outdated,,0,0,0,0,0,`);
  return { ...filesOf(full), pbk: applyDelta(filesOf(full).pbk, writeLines(outdated)) };
}

function afterUpdate(held: Files, { kind, lines, pbr }: Package): Files {
  if (!lines) return held;
  return { pbk: kind === "full" ? lines.data : applyDelta(held.pbk, lines.data), pbr: pbr?.data ?? held.pbr };
}

function judgeMove(exchange: Exchange, held: Files | undefined, goal: Package, remedy: string): Finding[] {
  const { from, pack } = exchange;
  const got = `A client at the first server's version ${from} gets ${describeReply(exchange)} from the second`;
  if (!pack)
    return from === goal.version && held && differingIndexes(held, filesOf(goal)).length === 0
      ? []
      : [stops("stranded", `${got}.`)];
  if (pack.kind === "full") return [];
  if (!held) return [note("unverified", `${got}. The first no longer tells what that client holds.`)];
  const wrong = differingIndexes(afterUpdate(held, pack), filesOf(goal));
  return wrong.length > 0
    ? [stops("wrong-contents", `${got}, and is left with ${listPops(wrong)} wrong.`, remedy)]
    : [];
}

export async function compareServers(first: Examination, second: Examination): Promise<Finding[]> {
  const [old, goal] = [first.full, second.full];
  if (!old?.version || !goal)
    return [
      stops("not-compared", "The servers could not be compared, for want of a full package with a version from each."),
    ];
  const { service, book } = first.probe.target;
  const remedy = `Give the second a version above ${old.version} that builds on none of these. On a book not yet published there: dialbook adopt ${book} --from ${service.origin}`;
  const findings = judgeMove(await second.probe.ask(old.version), filesOf(old), goal, remedy);
  for (const version of earlierVersions(old.version)) {
    const exchange = await second.probe.ask(version);
    const held = exchange.pack?.kind === "full" ? undefined : await heldAt(first, old, version);
    findings.push(...judgeMove(exchange, held, goal, remedy));
  }
  if ((goal.version ?? 0) < old.version) {
    const message = `The second server is at version ${goal.version}, behind the first's ${old.version}. It would one day give numbers that clients hold to other contents.`;
    findings.push(differs("behind", message, `dialbook adopt ${book} --from ${service.origin}`));
  }
  const changed = differingIndexes(filesOf(old), filesOf(goal));
  if (changed.length > 0) findings.push(note("other-contents", `The two books differ in ${listPops(changed)}.`));
  second.findings = withoutRepeats([...second.findings, ...second.probe.findings]);
  return findings;
}
