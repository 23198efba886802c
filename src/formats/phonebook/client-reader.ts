// Reads files exactly as MS-CPSP section 2 tells a client to, and reports what the client loses and why.

import { MAX_PROBLEMS, type Problem, quote } from "../problem.ts";
import { type Breach, findBreaches, type Loss } from "./client-rules.ts";
import { entryFromFields, MAX_LENGTH, type PhonebookEntry } from "./entry.ts";
import { splitLines } from "./lines.ts";

export interface ClientProblem extends Problem {
  file: "pbk" | "pbr";
  rule: string;
  loss: Loss;
}

export interface ClientReport {
  regions: string[];
  /** Lines in the phonebook file. */
  total: number;
  /** How many of them a client ends up without. */
  lost: number;
  /** The first hundred of each rule. */
  problems: ClientProblem[];
}

const CONSEQUENCE: Record<Loss, string> = {
  none: ".",
  entry: ". Clients ignore this entry.",
  rest: ". Clients lose this entry and every one after it.",
  all: ". Clients lose the whole phonebook.",
};

type Report = (line: number, breach: Breach) => void;

function readRegions(pbr: Uint8Array, report: Report): string[] {
  const [count = "", ...lines] = splitLines(pbr);
  if (/\D/.test(count)) {
    report(1, { rule: "not-a-number", loss: "all", cause: `The first line, ${quote(count)}, is not a number` });
    return [];
  }
  const regions: string[] = [];
  for (const [position, line] of lines.entries()) {
    for (const name of line.split(",")) {
      if (regions.length >= Number(count)) {
        const cause = `The first line counts ${Number(count)} regions, so ${quote(name)} and the rest are ignored`;
        report(position + 2, { rule: "uncounted-region", loss: "none", cause });
        return regions;
      }
      if (name.length > MAX_LENGTH.region) {
        report(position + 2, {
          rule: "too-long",
          loss: "none",
          cause: `${quote(name)} is cut to ${MAX_LENGTH.region} bytes`,
        });
      }
      regions.push(name.slice(0, MAX_LENGTH.region));
    }
  }
  return regions;
}

function toHeldEntry(fields: string[], regionCount: number): PhonebookEntry {
  const entry = entryFromFields(fields);
  if (entry.regionNumber > regionCount) entry.regionNumber = 0;
  if (/\D/.test(entry.areaCode)) entry.areaCode = "";
  entry.dialupEntry = entry.dialupEntry.slice(0, MAX_LENGTH.dialupEntry);
  return entry;
}

/**
 * Reports on the files without keeping their entries. `onEntry` sees each entry as it is read, which is before a later
 * line can void them all. Without a region file, region numbers are taken as they stand.
 */
export function lintPhonebook(
  pbk: Uint8Array,
  pbr?: Uint8Array,
  onEntry?: (entry: PhonebookEntry, line: number) => void,
): ClientReport {
  const problems: ClientProblem[] = [];
  const timesBroken = new Map<string, number>();
  let isStopped = false;
  let isVoid = false;
  const reporter =
    (file: "pbk" | "pbr"): Report =>
    (line, { rule, loss, field, cause }) => {
      // Lines after a stop are still reported, so that one pass finds everything, but no client gets to them.
      if (loss === "all" && !isStopped) isVoid = true;
      if (loss === "all" || loss === "rest") isStopped = true;
      const times = (timesBroken.get(rule + loss) ?? 0) + 1;
      timesBroken.set(rule + loss, times);
      if (times <= MAX_PROBLEMS) problems.push({ file, line, field, rule, loss, message: cause + CONSEQUENCE[loss] });
    };

  const regions = pbr ? readRegions(pbr, reporter("pbr")) : [];
  const regionCount = pbr && !isVoid ? regions.length : Number.POSITIVE_INFINITY;
  const report = reporter("pbk");
  let total = 0;
  let held = 0;
  for (const line of splitLines(pbk)) {
    total++;
    const fields = line.split(",", 13);
    const breaches = findBreaches(fields, regionCount);
    for (const breach of breaches) report(total, breach);
    if (isStopped || breaches.some(({ loss }) => loss === "entry")) continue;
    held++;
    onEntry?.(toHeldEntry(fields, regionCount), total);
  }
  return { regions, total, lost: isVoid ? total : total - held, problems };
}

/** The entries that a client holds after reading the files, with the report. */
export function readPhonebook(pbk: Uint8Array, pbr?: Uint8Array): ClientReport & { entries: PhonebookEntry[] } {
  const entries: PhonebookEntry[] = [];
  const report = lintPhonebook(pbk, pbr, (entry) => entries.push(entry));
  return { ...report, entries: report.lost === report.total ? [] : entries };
}
