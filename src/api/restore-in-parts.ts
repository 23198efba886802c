import { chunksOf, isClosingLine, linesOf } from "../formats/backup-file/lines.ts";
import { FormatError } from "../formats/problem.ts";
import type { Restored, RestoreProgress } from "./backup.ts";
import type { ApiClient } from "./client.ts";
import { MIB } from "./limits.ts";

/** The server spends a query on each line, and Cloudflare's Free plan gives a request 50. */
const PART_LINES = 32;

export interface RestoreOptions {
  skipAhead?: number;
  /** Called with the share of the file that has been sent, from 0 to 1. */
  onProgress?(share: number): void;
  signal?: AbortSignal;
  /** In characters. A part ends with the line that reaches it. */
  partSize?: number;
}

/** Restores a backup of any size. Called again after an interruption, it sends only what the server lacks. */
export async function restoreInParts(api: ApiClient, file: Blob, options: RestoreOptions = {}): Promise<Restored> {
  const { skipAhead, onProgress, signal, partSize = 4 * MIB } = options;
  let header = "";
  let progress: RestoreProgress = { nextLine: 2, restored: null };
  let part: string[] = [];
  let size = 0;
  let lengthRead = 0;
  const sendPart = async (): Promise<void> => {
    const upload = new Blob([header, ...part].flatMap((line) => [line, "\n"]));
    progress = await api("POST /restore/parts", { upload, query: { line: progress.nextLine, skipAhead }, signal });
    part = [];
    size = 0;
  };

  let number = 0;
  for await (const line of linesOf(chunksOf(file.stream()))) {
    if (++number === 1) {
      // The header alone asks where to go on, and brings any refusal before the upload.
      header = line;
      await sendPart();
    }
    // A closing line never ends a part early, so that the server sees whatever follows it.
    const isFull = size >= partSize || part.length >= PART_LINES;
    if (isFull && !isClosingLine(part.at(-1))) {
      await sendPart();
      onProgress?.(lengthRead / file.size);
    }
    lengthRead += line.length + 1;
    if (number < progress.nextLine) continue;
    part.push(line);
    size += line.length;
  }
  await sendPart();
  if (!progress.restored) throw new FormatError("The backup is cut short: its closing line is missing.");
  onProgress?.(1);
  return progress.restored;
}
