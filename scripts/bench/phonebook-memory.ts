import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import type { Compression } from "../../src/formats/cab/index.ts";
import { type Pop, writePhonebook } from "../../src/formats/phonebook/index.ts";
import { MAX_POPS } from "../../src/formats/phonebook/pop.ts";
import { generateFeedPops } from "./feed-pops.ts";
import { HEAP_CAP_MB, withProbedWorker } from "./memory-probe.ts";
import { workingMegabytes } from "./packages.ts";
import { header, row } from "./report.ts";

/** Every text as long as clients take it, which brings 100,000 POPs near the upload limit. */
function lengthen(pop: Pop): Pop {
  const pad = (text: string, length: number): string => text.padEnd(length, ` ${text}`).trim();
  // Unbroken, or an import would refuse it as several numbers.
  const accessNumber = pop.accessNumber.replace(/\D/g, "").padEnd(41, String(pop.index));
  return { ...pop, name: pad(pop.name, 31), dialupEntry: pad(pop.region, 50), accessNumber };
}

function asForm(pops: Pop[]): FormData {
  const form = new FormData();
  for (const data of Object.values(writePhonebook(pops))) form.append("file", new Blob([data]), "book");
  return form;
}

/** Without indexes, so that every row has to be matched by its number, and with every speed changed. */
function asSpreadsheet(pops: Pop[]): string {
  const lines = pops.map((pop) =>
    [pop.country, pop.region, pop.name, pop.areaCode, pop.accessNumber, 115_200, pop.dialupEntry].join(),
  );
  return `Country,Region,Name,Area code,Access number,Max speed,Dial-up entry\n${lines.join("\n")}\n`;
}

async function measure(first: Pop[], second: Pop[], compression: Compression): Promise<Map<string, number>> {
  const { pbk } = writePhonebook(first);
  const packingBytes = pbk.length + 1e6 * workingMegabytes([{ name: "acme.pbk", data: pbk }], compression);
  const feed = createServer((_, response) => response.end(asSpreadsheet(first))).listen(0, "127.0.0.1");
  await once(feed, "listening");
  const sourceUrl = `http://127.0.0.1:${(feed.address() as AddressInfo).port}/`;
  const peaks = new Map<string, number>();
  await withProbedWorker(async (peakBytes) => {
    const step = async (label: string, method: string, path: string, body?: BodyInit): Promise<unknown> =>
      peaks.set(label, await peakBytes(method, `/phonebooks/${path}`, body));
    for (const name of ["acme", "old"])
      await peakBytes("PUT", `/phonebooks/${name}`, JSON.stringify({ compression, sourceUrl }));
    await step("Import", "POST", "acme/import", asForm(first));
    await step("Publish", "POST", "acme/releases");
    await step("Import a replacement for every POP", "POST", "acme/import?mode=replace&force=true", asForm(second));
    await step("Diff", "GET", "acme/diff");
    await step("Publish that", "POST", "acme/releases");
    await step("Import a CSV that edits every POP", "POST", "acme/import", asSpreadsheet(second));
    await step("Export as a workbook", "GET", "acme/export?format=xlsx");
    await step("Roll back", "POST", "acme/releases/1/rollback");
    await step("Adopt", "POST", "old/adopt?version=57", asForm(first));
    await step("Rebuild from a feed that edits every POP", "POST", "old/rebuild");
    // A rebuild that failed answers 200 too, but leaves no version 58.
    await peakBytes("GET", "/phonebooks/old/releases/58");
  }, packingBytes).finally(() => feed.close());
  return peaks;
}

export async function benchPhonebookMemory(): Promise<void> {
  const [first, second] = [generateFeedPops(MAX_POPS, 1), generateFeedPops(MAX_POPS, 2)];
  const mebibytes = (pops: Pop[]): string => `${(writePhonebook(pops).pbk.length / 2 ** 20).toFixed(1)} MiB`;
  const usual = await measure(first, second, "mszip");
  const longest = await measure(first.map(lengthen), second.map(lengthen), "lzx");
  header([
    `Live MB at 100,000 POPs (heap capped at ${HEAP_CAP_MB})`,
    `${mebibytes(first)}, MSZIP`,
    `${mebibytes(first.map(lengthen))}, LZX`,
  ]);
  for (const label of usual.keys())
    row(label, ...[usual, longest].map((peaks) => ((peaks.get(label) ?? 0) / 1e6).toFixed(0)));
}
