import type { ProblemCode } from "../problem-codes.ts";
import { type Warning, warning } from "../warnings.ts";

/** Ends a warning about what only a whole card has, and an export of the mapped properties lacks. */
export const KEPT = "so it is kept as it came.";

const PLACES_LISTED = 10;
const MAX_FIELDS_PER_MESSAGE = 50;

interface Place {
  file: string | undefined;
  line: number;
}

interface Group {
  code: ProblemCode;
  places: [Place, ...Place[]];
  count: number;
}

/** Gathers warnings with the same field and message into one, so that a large file's report stays readable. */
export class Warnings {
  /** The name of the file that the next warnings are about. */
  file: string | undefined;
  // Messages are fixed sentences and fields are capped, so no input can crowd out a kind of warning.
  readonly #byMessage = new Map<string, Map<string | undefined, Group>>();

  add(code: ProblemCode, line: number, field: string | undefined, message: string): void {
    const byField = this.#byMessage.get(message) ?? new Map<string | undefined, Group>();
    if (byField.size === 0) this.#byMessage.set(message, byField);
    const key = byField.size < MAX_FIELDS_PER_MESSAGE || byField.has(field) ? field : "other types";
    const group = byField.get(key);
    if (!group) byField.set(key, { code, places: [{ file: this.file, line }], count: 1 });
    else if (group.count++ < PLACES_LISTED) group.places.push({ file: this.file, line });
  }

  /** In the order of their first places. */
  toArray(): Warning[] {
    const problems = [...this.#byMessage].flatMap(([message, byField]) =>
      [...byField].map(([field, { code, places, count }]) => {
        const [{ file, line }] = places.sort(byPlace);
        const repeats =
          count === 1 ? "" : ` (${count} times: ${listPlaces(places)}${count > places.length ? ", …" : ""})`;
        return warning(code, message + repeats, { ...(file && { file }), line, ...(field && { field }) });
      }),
    );
    return problems.sort(byPlace);
  }
}

function byPlace(a: Partial<Place>, b: Partial<Place>): number {
  return (a.file ?? "").localeCompare(b.file ?? "") || (a.line ?? 0) - (b.line ?? 0);
}

function listPlaces(places: Group["places"]): string {
  if (places.every(({ file }) => file === places[0].file)) return `lines ${places.map(({ line }) => line).join(", ")}`;
  return places.map(({ file = "", line }) => `${file}:${line}`).join(", ");
}
