import type { StoredContact } from "../api/contacts.ts";
import { shortened } from "../formats/vcard/whole/describe.ts";
import { table } from "./text.ts";

/** A card's lines, numbered as `contacts edit --remove-line` counts them. */
export function cardListing({ lines }: StoredContact): string[] {
  const numbered = lines.map((line, position) => ({ ...line, number: position + 1 }));
  return table(
    numbered,
    {
      Line: ({ number }) => number,
      Mapped: ({ properties }) => (properties?.length ? "yes" : "no"),
      Card: ({ text }) => shortened(text),
    },
    "The card has no lines.",
  );
}
