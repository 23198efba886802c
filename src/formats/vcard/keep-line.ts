// Turns a field of any version and encoding into the line that a contact keeps.

import { normalizeBase64 } from "./binary.ts";
import type { CardReader, Field } from "./card-reader.ts";
import { escapeText, escapeUri, splitEscaped, unescapeLegacyPart, unescapeText } from "./escapes.ts";
import { FRAME_TYPES, onOneLine, withoutParameters } from "./line.ts";
import type { FormName } from "./mapping.ts";
import { unfold } from "./unfold.ts";

const decoder = new TextDecoder();

function escapedParts(separator: string, unescapePart = unescapeLegacyPart): (raw: string) => string {
  return (raw) => splitEscaped(raw, separator, unescapePart).map(escapeText).join(separator);
}

/** For a type that is not known, a comma or semicolon may be a separator, so both stay as they are. */
function escapedUnknown(raw: string): string {
  return raw.replace(/\\[;,]|[\\\n]/g, (found) => (found.length > 1 ? found : escapeText(found)));
}

/** How a vCard 2.1 value, which has next to no escapes, gets those of 3.0. Each matches its form's reader. */
const FROM_LEGACY: Partial<Record<FormName, (raw: string) => string>> = {
  displayName: escapeText,
  text: escapeText,
  note: escapeText,
  email: escapeText,
  name: escapedParts(";"),
  organization: escapedParts(";"),
  list: escapedParts(","),
  repeated: escapedParts(","),
  address: escapedParts(";", unescapeText),
  label: (raw) => escapeText(unescapeText(raw)),
  agent: onOneLine,
};

function escapedLegacy({ header: { type, rows } }: Field, raw: string): string {
  if (type === "NICKNAME") return raw.split(",").map(escapeText).join(",");
  return rows[0] ? (FROM_LEGACY[rows[0].form] ?? escapeUri)(raw) : escapedUnknown(raw);
}

/** vCard 3.0 has no block form, so the agent's card becomes text. */
function agentAsText(card: CardReader, block: Field[]): string {
  const own = block.filter(({ header: { type } }) => type !== "AGENT" && !FRAME_TYPES.has(type));
  return escapeText(["BEGIN:VCARD", ...own.map((inner) => lineTextOf(card, inner)), "END:VCARD", ""].join("\n"));
}

export function lineTextOf(card: CardReader, field: Field): string {
  const { header } = field;
  if (field.block) return header.opening + agentAsText(card, field.block);
  if (header.isBinary) {
    const data = decoder.decode(unfold(field, false));
    return header.opening + (normalizeBase64(data) ?? data.replace(/[^!-~]+/g, ""));
  }
  const raw = field.raw ?? card.raw(field, header.separator);
  const value =
    card.legacy && !header.isAttachment ? escapedLegacy(field, raw) : raw === field.plain ? raw : onOneLine(raw);
  return header.encoding === "base64"
    ? `${withoutParameters(header.head, "ENCODING").text}:${value}`
    : header.opening + value;
}
