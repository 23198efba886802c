import { CardReader, type Field } from "../card-reader.ts";
import { displayNameOf } from "../contact.ts";
import { type ContentLine, findContentLines } from "../content-lines.ts";
import { unescapeText } from "../escapes.ts";
import { KEPT } from "../warnings.ts";
import type { Form } from "./form.ts";
import { displayName, name } from "./names.ts";
import { withoutScheme } from "./telephones.ts";

const FRAME = ["BEGIN", "END", "VERSION"];

/** vCard 3.0 has the agent's card as escaped text. Its own agent stays text, which is what bounds the nesting. */
function fieldsInText(card: CardReader, field: Field): Field[] | undefined {
  const text = unescapeText(card.raw(field)).trim();
  if (!/^BEGIN:VCARD\n/i.test(text)) {
    if (text) card.warn(field, `It does not hold a card, ${KEPT}`);
    return undefined;
  }
  const lines: ContentLine[] = [];
  findContentLines(new TextEncoder().encode(text), field.line, card.file.headers, lines);
  return lines.flatMap(({ header, ...rest }) => (header ? { ...rest, header, line: field.line } : []));
}

export const agent: Form = {
  read(card, field, { to: [nameSlot, numberSlot] }): void {
    if (field.header.endsInBegin && card.file.firstMapping) return;
    // The text form has been decoded once already, and is now UTF-8.
    const assistant = new CardReader(field.block ? card.file : { ...card.file, charset: undefined }, card.legacy);
    let number = "";
    let hasMore = false;
    for (const inner of field.block ?? fieldsInText(card, field) ?? []) {
      const { type, rows } = inner.header;
      if (type === "TEL") {
        hasMore ||= number !== "";
        number = withoutScheme(assistant.text(inner)) || number;
      } else if (rows[0] && (type === "FN" || type === "N"))
        (type === "N" ? name : displayName).read(assistant, inner, rows[0]);
      else hasMore ||= !FRAME.includes(type);
    }
    if (field.block?.some(({ header }) => header.type === "AGENT"))
      card.warn(
        field,
        "The agent has an agent too. Only the first agent's own lines are kept; the rest was left out.",
        "left-out",
      );
    else if (hasMore) card.warn(field, `MS-OXVCARD has no property for more than its name and last number, ${KEPT}`);
    // Deferred, so that X-MS-ASSISTANT and X-MS-TEL win wherever they stand.
    card.deferred.push(() => {
      if (nameSlot) card.place(field, [nameSlot], displayNameOf(assistant.properties));
      if (numberSlot) card.place(field, [numberSlot], number);
    });
  },
};
