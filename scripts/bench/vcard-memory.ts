import { MAX_CARDS, MAX_FILE_BYTES, MAX_PHOTO_BYTES } from "../../src/formats/vcard/limits.ts";
import { HEAP_CAP_MB, withProbedWorker } from "./memory-probe.ts";
import { sampleCard } from "./vcard.ts";

/** As many cards as an upload may hold. */
function largestFile(cardAt: (i: number) => string, encoding: BufferEncoding = "utf8"): Blob {
  const cards = [];
  for (let size = 0; cards.length < MAX_CARDS; ) {
    const card = Buffer.from(cardAt(cards.length), encoding);
    size += card.length;
    if (size > MAX_FILE_BYTES) break;
    cards.push(card);
  }
  return new Blob([Buffer.concat(cards)]);
}

const card = (i: number, line: string): string =>
  `BEGIN:VCARD\r\nVERSION:3.0\r\nUID:${i}\r\nFN:${i}\r\n${line}\r\nEND:VCARD\r\n`;
const photo = `PHOTO;ENCODING=b:${btoa("\x89PNG\r\n".padEnd(MAX_PHOTO_BYTES, "x"))}`;

const FILES: Record<string, () => Blob> = {
  "50,000 cards as a phone writes them": () =>
    largestFile((i) => sampleCard(i).replace("NOTE:", "NOTE:".padEnd(155, "n"))),
  "Cards with photos of 1 MiB": () => largestFile((i) => card(i, photo)),
  // Grows by half when it is turned into UTF-8.
  "50,000 cards of Chinese in UTF-16": () => largestFile((i) => card(i, `NOTE:${"漢".repeat(265)}`), "utf16le"),
};

export async function benchVcardMemory(): Promise<void> {
  console.log(`| Live MB in the Worker (heap capped at ${HEAP_CAP_MB}) | Upload, MiB | Import | Export | Convert |`);
  console.log("|---|--:|--:|--:|--:|");
  for (const [name, make] of Object.entries(FILES)) {
    const file = make();
    await withProbedWorker(async (peakBytes) => {
      const peaks = [
        await peakBytes("POST", "/contacts/import", file),
        await peakBytes("GET", "/contacts/export"),
        await peakBytes("POST", "/vcard/to-contacts", file),
      ];
      console.log(
        `| ${name} | ${(file.size / 2 ** 20).toFixed(1)} | ${peaks.map((bytes) => (bytes / 1e6).toFixed(0)).join(" | ")} |`,
      );
    });
  }
}

/** The routes that hold something for every contact at once, with as many contacts as one import takes. */
export async function benchAddressBookMemory(): Promise<void> {
  const rows = Array.from(
    { length: MAX_CARDS },
    (_, i) => `Ada,Okafor ${i},+1 303 55${i},person${i >> 1}@example.com,${"n".repeat(580)}\r\n`,
  );
  const file = new Blob(["First Name,Last Name,Mobile Phone,E-mail Address,Notes\r\n", rows.join("")]);
  const steps: [string, string, string, Blob?][] = [
    [`Import ${(file.size / 2 ** 20).toFixed(1)} MiB of CSV`, "POST", "/contacts/import", file],
    ["Export a zip", "GET", "/contacts/export?format=zip"],
    ["Find duplicates", "GET", "/contacts/duplicates"],
  ];
  console.log(`| 50,000 contacts (heap capped at ${HEAP_CAP_MB}) | Live MB |\n|---|--:|`);
  await withProbedWorker(async (peakBytes) => {
    for (const [name, ...request] of steps)
      console.log(`| ${name} | ${((await peakBytes(...request)) / 1e6).toFixed(0)} |`);
  });
}
