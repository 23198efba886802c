import { MAX_PHOTO_BYTES } from "../../src/formats/vcard/limits.ts";
import { generatePhonebook } from "./generate.ts";
import { HEAP_CAP_MB, withProbedWorker } from "./memory-probe.ts";
import { header, row, whole } from "./report.ts";
import { sampleCard } from "./vcard.ts";

const POPS = 100_000;
const CARDS = 5000;
const PHOTOS = 14;

function bookForm(): FormData {
  const { pbk, pbr } = generatePhonebook(POPS);
  const form = new FormData();
  form.append("file", new File([pbk], "book.pbk"));
  form.append("file", new File([pbr], "book.pbr"));
  return form;
}

function portrait(i: number): string {
  const photo = btoa("\x89PNG\r\n".padEnd(MAX_PHOTO_BYTES, "x"));
  return `BEGIN:VCARD\r\nVERSION:3.0\r\nFN:Portrait ${i}\r\nPHOTO;ENCODING=b:${photo}\r\nEND:VCARD\r\n`;
}

const cards = (length: number, cardAt: (i: number) => string): Blob =>
  new Blob(Array.from({ length }, (_, i) => cardAt(i)));

export async function benchBackupMemory(): Promise<void> {
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  const peaks: number[] = [];
  await withProbedWorker(async (peakBytes) => {
    await peakBytes("POST", "/phonebooks/bench/import", bookForm());
    await peakBytes("POST", "/phonebooks/bench/releases");
    await peakBytes("POST", "/contacts/import", cards(CARDS, sampleCard));
    await peakBytes("POST", "/contacts/import", cards(PHOTOS, portrait));
    const sink = new WritableStream({ write: (chunk) => void chunks.push(chunk) });
    peaks.push(await peakBytes("GET", "/backup", undefined, sink));
  });
  const file = new Blob(chunks);
  await withProbedWorker(async (peakBytes) => void peaks.push(await peakBytes("POST", "/restore", file)));
  header([`Live MB in the Worker (heap capped at ${HEAP_CAP_MB})`, "File, MiB", "Back up", "Restore"]);
  const figures = [(file.size / 2 ** 20).toFixed(1), ...peaks.map((bytes) => whole(bytes / 1e6))];
  row(`${whole(POPS)} POPs, ${whole(CARDS)} contacts and ${PHOTOS} photos of 1 MiB`, ...figures);
}
