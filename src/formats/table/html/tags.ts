// htmlparser2's Parser keeps a stack of open elements. On a page that never closes its <font> or <td>, that stack grows
// with every cell and the time with its square, and a stray end tag closes the table. So only the tokenizer is used.

import { Tokenizer } from "htmlparser2";
import type { Attributes } from "../xml.ts";

const MAX_ATTRIBUTES = 64;
const MAX_ATTRIBUTE_LENGTH = 2048;

/** Names are in lower case, and entities are decoded. No tag is implied. */
export interface TagListener {
  open(name: string, attributes: Attributes): void;
  close(name: string): void;
  text(text: string): void;
}

export function readTags(chunks: Iterable<string>, listener: TagListener): void {
  // The tokenizer gives positions in the whole page. It passes text on at each chunk's end, or at the next one's.
  let [earlier, current, offset] = ["", "", 0];
  const slice = (start: number, end: number): string =>
    start >= offset
      ? current.slice(start - offset, end - offset)
      : (earlier + current).slice(
          Math.max(0, start - offset + earlier.length),
          Math.max(0, end - offset + earlier.length),
        );
  let [tag, attribute, value, count] = ["", "", "", 0];
  let attributes: Attributes = {};
  const addToValue = (text: string): void => {
    if (value.length < MAX_ATTRIBUTE_LENGTH) value += text.slice(0, MAX_ATTRIBUTE_LENGTH);
  };
  const ignore = (): void => {};
  const tokenizer = new Tokenizer(
    {},
    {
      onopentagname(start, end): void {
        tag = slice(start, end).toLowerCase();
        attributes = {};
        count = 0;
      },
      onattribname(start, end): void {
        attribute = slice(start, end).toLowerCase();
        value = "";
      },
      onattribdata: (start, end) => addToValue(slice(start, end)),
      onattribentity: (code) => addToValue(String.fromCodePoint(code)),
      onattribend(): void {
        if (count++ < MAX_ATTRIBUTES) attributes[attribute] ??= value;
      },
      onopentagend: () => listener.open(tag, attributes),
      onselfclosingtag(): void {
        listener.open(tag, attributes);
        // A browser would leave <sup/> open, but only XHTML writes it. <tr/> is a slip for either tag.
        if (!/^(?:t[rdh]|table|br)$/.test(tag)) listener.close(tag);
      },
      onclosetag: (start, end) => listener.close(slice(start, end).toLowerCase()),
      ontext: (start, end) => listener.text(slice(start, end)),
      ontextentity: (code) => listener.text(String.fromCodePoint(code)),
      oncdata: ignore,
      oncomment: ignore,
      ondeclaration: ignore,
      onprocessinginstruction: ignore,
      onend: ignore,
    },
  );
  for (const chunk of chunks) {
    if (chunk === "") continue;
    offset += current.length;
    [earlier, current] = [current, chunk];
    tokenizer.write(chunk);
  }
  tokenizer.end();
}
