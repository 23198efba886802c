// JSON.parse of a whole upload can take many times its size, and gives no line numbers. So the objects of a list are
// cut out and parsed one by one, and what remains is parsed last.

import { refusal, withoutPadding } from "../../table/text-file.ts";

const MAX_PIECE_LENGTH = 2 ** 21;

export interface JsonItem {
  value: Record<string, unknown>;
  line: number;
  /** The key of the list that holds it; empty in a list that is the whole document. */
  key: string;
}

function parse(text: string, line?: number): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const cause = (error as Error).message.replace(/(?: in JSON)? at position.*|, (?:\.\.\.)?".*/s, "");
    throw refusal(`The JSON is not valid: ${cause}. Correct it, or copy the file again if it was cut short.`, line);
  }
}

/** Yields the objects in the document's outermost lists, however deep those lie, and returns the document with a 0 in the place of each. */
export function* splitJson(chunks: Iterable<string>): Generator<JsonItem, unknown> {
  let outline = "";
  let item: { text: string; line: number; depth: number } | undefined;
  let [line, depth, isInString, isEscaped, key, previous] = [1, 0, false, false, "", ""];
  /** The depth just inside the list whose objects are being cut out. */
  let listDepth = -1;

  for (const chunk of chunks) {
    let start = 0;
    for (let at = 0; at < chunk.length; at++) {
      const character = chunk.charAt(at);
      if (character === "\r" || (character === "\n" && previous !== "\r")) line++;
      previous = character;
      if (isEscaped) isEscaped = false;
      else if (character === '"') isInString = !isInString;
      else if (isInString) isEscaped = character === "\\";
      else if (character === "[" || character === "{") {
        if (character === "[" && listDepth < 0 && !item) {
          key = /"([^"\\]*)"\s*:\s*$/.exec((outline.slice(-99) + chunk.slice(start, at)).slice(-99))?.[1] ?? "";
          listDepth = depth + 1;
        } else if (character === "{" && depth === listDepth) {
          outline += `${chunk.slice(start, at).trim()} 0 `;
          [item, start] = [{ text: "", line, depth }, at];
        }
        depth++;
      } else if (character === "]" || character === "}") {
        if (--depth < listDepth) listDepth = -1;
        if (depth !== item?.depth) continue;
        yield {
          value: parse(item.text + chunk.slice(start, at + 1), item.line) as JsonItem["value"],
          line: item.line,
          key,
        };
        [item, start] = [undefined, at + 1];
      }
    }
    if (item) item.text += chunk.slice(start);
    else outline += chunk.slice(start);
    if (Math.max(outline.length, item?.text.length ?? 0) > MAX_PIECE_LENGTH) {
      throw refusal("The JSON holds a value that is far too large for a list of POPs.", line);
    }
  }
  if (item) parse(item.text, item.line);
  return parse(withoutPadding(outline.trimEnd()));
}
