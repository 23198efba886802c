// What reading numbers by their plans costs: the same POPs imported with whole numbers, and already split.
import { MAX_POPS } from "../../src/formats/phonebook/pop.ts";
import { seeded } from "./generate.ts";
import { withHostedWorker } from "./hosted-worker.ts";
import { HEAP_CAP_MB, withProbedWorker } from "./memory-probe.ts";
import { header, median, milliseconds, row, whole } from "./report.ts";

const ROUNDS = 3;
const SIZES = [MAX_POPS / 10, MAX_POPS];
const FORMS = ["Split", "Whole"] as const;
const MOST_FOR_WHOLE = 2;
const MOST_FOR_TEN_TIMES = 12;
const MEMORY_LIMIT_MB = 128;

/** Each local number is its `start` and six more digits. */
const PLANS = [
  { country: "US", code: 1, trunk: "1-", areas: ["206", "212", "312", "415"], start: "5" },
  { country: "CA", code: 1, trunk: "", areas: ["416", "514", "604"], start: "5" },
  { country: "GB", code: 44, trunk: "0", areas: ["113", "121", "161"], start: "4" },
  { country: "DE", code: 49, trunk: "0", areas: ["30", "89", "228", "6221"], start: "5" },
  { country: "FR", code: 33, trunk: "0", areas: ["1", "3"], start: "44" },
  { country: "IT", code: 39, trunk: "", areas: ["02", "06"], start: "55" },
  { country: "JP", code: 81, trunk: "0", areas: ["3", "6"], start: "45" },
  { country: "AU", code: 61, trunk: "0", areas: ["2", "3"], start: "95" },
];

/** Whole numbers come in turn as national ones, with a plus, and with 00 and no spaces. */
function listOf(count: number, form: (typeof FORMS)[number]): File[] {
  const draw = seeded(1);
  const rows = Array.from({ length: count }, (_, at) => {
    const { country, code, trunk, areas, start } = PLANS[draw(PLANS.length)];
    const [area, local] = [areas[draw(areas.length)], `${start}${200_000 + at}`];
    const spellings = [`${trunk}${area} ${local}`, `+${code} ${area} ${local}`, `00${code}${area}${local}`];
    return `${country},Town ${at},${form === "Split" ? `${area},${local}` : spellings[at % spellings.length]}\n`;
  });
  return [new File([`Country,City,${form === "Split" ? "Area code," : ""}Phone\n`, ...rows], "list.csv")];
}

/** The median for each form and size. */
async function measureTimes(): Promise<number[][]> {
  const times = FORMS.map(() => SIZES.map((): number[] => []));
  await withHostedWorker('export { default } from "./worker.js";', {}, async ({ api }) => {
    for (let round = 0; round < ROUNDS; round++) {
      for (const [column, size] of SIZES.entries()) {
        for (const [line, form] of FORMS.entries()) {
          const book = { name: "acme", upload: listOf(size, form) };
          const time = await milliseconds(async () => {
            const { added, warnings } = await api("POST /phonebooks/{name}/import", book);
            if (added !== size || warnings.length > 0) throw new Error(`${added} POPs: ${warnings[0]?.message}`);
          });
          times[line][column].push(time);
          await api("DELETE /phonebooks/{name}", { name: book.name });
        }
      }
    }
  });
  return times.map((line) => line.map(median));
}

async function measureMegabytes(): Promise<number[]> {
  const peaks: number[] = [];
  await withProbedWorker(async (peakBytes) => {
    for (const form of FORMS)
      peaks.push((await peakBytes("POST", `/phonebooks/${form}/import`, listOf(MAX_POPS, form)[0])) / 1e6);
  });
  return peaks;
}

export async function benchLists(): Promise<void> {
  const times = await measureTimes();
  const peaks = await measureMegabytes();
  const sizes = SIZES.map((size) => `${whole(size)} rows, ms`);
  header([`Import (median of ${ROUNDS})`, ...sizes, "Ten times the rows", `Live MB (heap capped at ${HEAP_CAP_MB})`]);
  for (const [line, [few, many]] of times.entries())
    row(`${FORMS[line]} numbers`, whole(few), whole(many), `${(many / few).toFixed(1)}×`, whole(peaks[line]));
  const [[, split], [few, many]] = times;
  console.log(`\nWhole numbers take ${(many / split).toFixed(2)} times as long as split ones.`);
  if (many > MOST_FOR_WHOLE * split || many > MOST_FOR_TEN_TIMES * few || Math.max(...peaks) > MEMORY_LIMIT_MB) {
    console.log(
      `That misses a target: ${MOST_FOR_WHOLE}× split, ${MOST_FOR_TEN_TIMES}× the time, ${MEMORY_LIMIT_MB} MB.`,
    );
    process.exitCode = 1;
  }
}
