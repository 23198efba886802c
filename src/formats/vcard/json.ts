import type { VcardReader } from "./read.ts";

/**
 * The JSON `{contacts, warnings}` in pieces, since it can be many times the size of the file. Nothing is given before
 * a card has been read, so input without one is refused before there is any output.
 */
export function* contactsAsJson(reader: VcardReader): Generator<string> {
  let before = '{"contacts":[\n';
  for (const { file, line, uid, properties, photo, lines } of reader) {
    yield before + JSON.stringify({ file, line, uid, properties, photo, lines });
    before = ",\n";
  }
  yield `\n],"warnings":${JSON.stringify(reader.warnings)}}\n`;
}
