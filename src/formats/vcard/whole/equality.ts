import { unescapeText } from "../escapes.ts";
import { withoutScheme } from "../forms/telephones.ts";
import { type Head, isEmptyValue, type Line } from "../line.ts";
import { bareHead, dataOf, isPhoto } from "./attachments.ts";
import { withNameParts } from "./name-parts.ts";
import { rawParts } from "./slots.ts";
import { toVersion4 } from "./versions.ts";

/** These tell cards apart, and not the people on them. */
const IGNORED_TYPES = ["REV", "UID"];
const IGNORED_PARAMETERS = ["TYPE", "VALUE", "ENCODING", "MEDIATYPE"];
/** In these, an escaped comma is not the same as a bare one. */
const WITH_LISTS = ["N", "NICKNAME", "CATEGORIES"];
const WITH_PARTS = [...WITH_LISTS, "ADR", "ORG"];
const spellings = new WeakMap<Head, string>();

/** The same for any order, case and quoting of the parameters. */
function comparableHead(head: Head): string {
  let text = spellings.get(head);
  if (text === undefined) {
    const named = head.parameters.map(([key, value]) => [key.toUpperCase(), value.replaceAll('"', "")] as const);
    const parameters = named.flatMap(([key, value]) => (IGNORED_PARAMETERS.includes(key) ? [] : `${key}=${value}`));
    text = [head.type, ...new Set([...head.kinds, ...parameters].sort())].join(";");
    spellings.set(head, text);
  }
  return text;
}

/** The same however the value was escaped, and however many empty parts it ends in. */
export function comparableValue({ head: { type }, value }: Line): string {
  if (!WITH_PARTS.includes(type)) {
    const text = unescapeText(value).trim();
    return type === "TEL" ? withoutScheme(text) : text;
  }
  const comma = WITH_LISTS.includes(type) ? "\x01" : ",";
  const parts = rawParts(value).map((part) =>
    part.includes("\\") ? unescapeText(part.replace(/\\./g, (found) => (found === "\\," ? comma : found))) : part,
  );
  while (parts.at(-1) === "") parts.pop();
  return parts.join("\0");
}

/**
 * Equal for two cards that say the same, in whatever version and spelling, and so for a card and its export. Lines of
 * one type count in their order. `photoHash` stands for the photo, and `hash` makes the like of any other data.
 */
export function comparableText(lines: Line[], photoHash: string | null, hash: (base64: string) => string): string {
  const telling = withNameParts(lines).flatMap((line) => {
    if (IGNORED_TYPES.includes(line.head.type) || isEmptyValue(line.value)) return [];
    const data = isPhoto(line) ? undefined : dataOf(line);
    if (!data && !isPhoto(line)) return line;
    return { ...line, head: bareHead(line.head), value: data ? hash(data.base64) : (photoHash ?? "") };
  });
  const sorted = toVersion4(telling).sort(({ head: a }, { head: b }) =>
    a.type < b.type ? -1 : a.type > b.type ? 1 : 0,
  );
  // Phones number their groups anew at each export, so a group is named by its first line.
  const firstLines = new Map<string, number>();
  let text = "";
  for (const [position, line] of sorted.entries()) {
    const group = line.head.group.toLowerCase();
    const first = firstLines.get(group);
    if (group && first === undefined) firstLines.set(group, position);
    text += `${first ?? ""}.${comparableHead(line.head)}:${comparableValue(line)}\r`;
  }
  return text;
}
