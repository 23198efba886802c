import { lintPhonebook } from "../../formats/phonebook/client-reader.ts";
import { formatEntry } from "../../formats/phonebook/entry.ts";
import type { Problem } from "../../formats/problem.ts";
import { unicodeFormOf } from "../../formats/table/detect-encoding.ts";
import { type Snapshot, signsOn } from "../snapshot.ts";
import type { OldFiles } from "./old-files.ts";

/** How what clients hold, reading the old files byte for byte, differs from the snapshot. Empty only if it does not. */
export function findDifferences({ pbk, pbr, doubts }: OldFiles, snapshot: Snapshot): Problem[] {
  const unicode = [pbk, pbr].map((file) => file && unicodeFormOf(file)).find(Boolean);
  if (unicode) {
    const message = `A file was saved as Unicode (${unicode}), which clients cannot read, so it is not the one that they hold. Adopt the old server's cabinet to keep its version.`;
    return [{ field: "encoding", message }];
  }
  const held = new Set<number>();
  let differing = 0;
  let isTextRecoded = false;
  const report = lintPhonebook(pbk, pbr, (entry) => {
    const line = formatEntry(entry);
    if (held.has(entry.index) || snapshot.lines.get(entry.index) !== line) {
      differing++;
      isTextRecoded ||= /[\x80-\xff]/.test(line);
    }
    held.add(entry.index);
  });
  const isLacking = (index: number, line: string): boolean =>
    (report.lost === report.total || !held.has(index)) && signsOn(line);
  const lacking = snapshot.lines.entries().reduce((count, [index, line]) => count + Number(isLacking(index, line)), 0);
  const isSameRegions = report.regions.join("\n") === snapshot.regions.join("\n");
  isTextRecoded ||= !isSameRegions && /[\x80-\xff]/.test(report.regions.join());

  const differences: Problem[] = report.problems
    .filter(({ file }) => file === "pbr")
    .map(({ file, line, message }) => ({ file, line, message }));
  if (differing > 0)
    differences.push({ message: `Clients hold ${differing} of the POPs differently from how they are stored.` });
  if (lacking > 0) differences.push({ message: `Clients lack ${lacking} of the POPs that are stored.` });
  if (!isSameRegions)
    differences.push({ field: "region", message: "Clients hold another list of regions than the one stored." });
  if (isTextRecoded) {
    const message = `The files hold text that is not in the book's encoding, ${snapshot.encoding}. To keep it as it is, adopt with their code page as the book's (--book-encoding).`;
    differences.push({ field: "encoding", message });
  }
  return [...doubts, ...differences];
}
