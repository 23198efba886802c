import type { ApiClient } from "../../src/api/client.ts";
import { type Counts, withCountedWorker } from "./counted-worker.ts";
import { generatePhonebook } from "./generate.ts";
import { header, median, milliseconds, row, whole } from "./report.ts";

const SIZES = [3200, 32_000, 100_000];
const ROUNDS = 3;

interface Book {
  name: string;
  upload: File[];
}

async function editTen(api: ApiClient, { name }: Book, label: string): Promise<void> {
  for (let index = 100; index <= 1000; index += 100)
    await api("PATCH /phonebooks/{name}/pops/{index}", { name, index, body: { name: label } });
}

const importBook = (api: ApiClient, book: Book): Promise<unknown> => api("POST /phonebooks/{name}/import", book);
const publish = (api: ApiClient, { name }: Book): Promise<unknown> => api("POST /phonebooks/{name}/releases", { name });

/** In order, on one book. */
const OPERATIONS: { label: string; prepare?(api: ApiClient, book: Book): Promise<unknown>; run: typeof publish }[] = [
  { label: "Import", run: importBook },
  { label: "First publish", run: publish },
  { label: "Import again, unchanged", run: importBook },
  {
    label: "Diff of one edit",
    prepare: (api, { name }) =>
      api("PATCH /phonebooks/{name}/pops/{index}", { name, index: 100, body: { name: "One" } }),
    run: (api, { name }) => api("GET /phonebooks/{name}/diff", { name }),
  },
  {
    label: "Rebuild, unchanged",
    prepare: publish,
    run: (api, { name }) => api("POST /phonebooks/{name}/rebuild", { name }),
  },
  { label: "Publish ten changes", prepare: (api, book) => editTen(api, book, "Edited"), run: publish },
  {
    label: "The same with LZX",
    async prepare(api, book) {
      await api("PATCH /phonebooks/{name}", { name: book.name, body: { compression: "lzx" } });
      await editTen(api, book, "Edited again");
    },
    run: publish,
  },
];

export async function benchScale(): Promise<void> {
  const uploads = SIZES.map((size) => Object.values(generatePhonebook(size)).map((data) => new File([data], "book")));
  const results = OPERATIONS.map(() =>
    SIZES.map(() => ({ times: [] as number[], counts: undefined as Counts | undefined })),
  );
  await withCountedWorker(async ({ api }, takeCounts) => {
    for (let round = 0; round < ROUNDS; round++) {
      for (const [column, upload] of uploads.entries()) {
        const book = { name: `book-${round}-${column}`, upload };
        for (const [line, { prepare, run }] of OPERATIONS.entries()) {
          await prepare?.(api, book);
          await takeCounts();
          results[line][column].times.push(await milliseconds(() => run(api, book)));
          results[line][column].counts = await takeCounts();
        }
        await api("DELETE /phonebooks/{name}", { name: book.name });
      }
    }
  });

  const sizes = SIZES.map((size) => `${whole(size)} POPs`);
  header([`Milliseconds (median of ${ROUNDS})`, ...sizes, "Ten times the POPs"]);
  for (const [line, { label }] of OPERATIONS.entries()) {
    const times = results[line].map((result) => median(result.times));
    row(label, ...times.map(whole), `${(times[1] / times[0]).toFixed(1)}×`);
  }
  console.log();
  header(["D1 queries / rows read / written", ...sizes]);
  for (const [line, { label }] of OPERATIONS.entries())
    row(
      label,
      ...results[line].map(
        ({ counts }) => `${counts?.queries} / ${whole(counts?.rowsRead ?? 0)} / ${whole(counts?.rowsWritten ?? 0)}`,
      ),
    );
}
