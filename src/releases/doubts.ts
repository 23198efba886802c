import { numberDoubts } from "../formats/numbers/index.ts";
import { parseEntry } from "../formats/phonebook/entry.ts";
import { finishWithPauses, type Steps } from "../formats/steps.ts";
import { type Warning, WarningList, warning } from "../formats/warnings.ts";
import { popOfLine, type Snapshot } from "./snapshot.ts";

function* findDoubts(snapshot: Snapshot, indexes: Iterable<number>): Steps<Warning[]> {
  const doubts = new WarningList();
  for (const index of indexes) {
    const line = snapshot.lines.get(index);
    if (line === undefined) continue;
    for (const { code = "doubtful-number", message } of numberDoubts(parseEntry(line))) {
      const { name } = popOfLine(snapshot, line);
      doubts.add(warning(code, `POP ${index}${name && ` (${name})`}: ${message}`));
    }
    yield line.length;
  }
  return doubts.toArray();
}

/** A warning for each of these POPs that callers would get with a number that cannot be right. */
export function doubtfulNumbers(snapshot: Snapshot, indexes: Iterable<number>): Promise<Warning[]> {
  return finishWithPauses(findDoubts(snapshot, indexes));
}
