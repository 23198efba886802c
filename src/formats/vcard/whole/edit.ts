// What an edit does beyond changing the properties that it names.

import type { CardLine, Contact, Filled, Properties } from "../contact.ts";
import { unescapeText } from "../escapes.ts";
import { knownHead, type Line, parseLines, toCardLine } from "../line.ts";
import { ADDRESS_TYPES, type PropertyName, propertiesOf } from "../mapping.ts";
import { reviseLabels } from "./address-labels.ts";
import { itemsOf, LIST_ROWS, NOTE } from "./lists.ts";
import { reconcile, withoutWidows } from "./reconcile.ts";
import { PRIMARY, type Slot, slotOf, slotsOf } from "./slots.ts";

export type WholeContact = Contact & { lines: readonly CardLine[] };

const REVISED = "PidTagLastModificationTime";
const EMAILS = propertiesOf("email");
/** A line that fills one of these beside another slot is still one number or address, with a second mention. */
const ECHOES = [slotOf("PidTagOtherTelephoneNumber"), slotOf("PidTagOtherAddressStreet"), PRIMARY];

function assign(properties: Properties, name: PropertyName, value: Properties[PropertyName]): void {
  if (value === undefined || value === "" || (Array.isArray(value) && value.length === 0)) delete properties[name];
  else Object.assign(properties, { [name]: value });
}

/** Has the primary number, and the "other" number or address, follow the slot that they share a line with. */
export function withEchoes(before: WholeContact, edited: Properties): Properties {
  const properties = { ...edited };
  const isEdited = ({ names }: Slot): boolean => names.some((name) => edited[name] !== before.properties[name]);
  for (const line of parseLines(before.lines)) {
    const slots = slotsOf(line).sort((a, b) => ECHOES.indexOf(a) - ECHOES.indexOf(b));
    const [leader] = slots;
    if (!leader || line.head.type === "AGENT" || !isEdited(leader)) continue;
    // With a work and a home number on one line, the one that stays is still the primary one.
    if (slots.some((slot) => !ECHOES.includes(slot) && !isEdited(slot))) continue;
    for (const echo of slots.filter((slot) => ECHOES.includes(slot) && !isEdited(slot))) {
      for (const [position, name] of echo.names.entries())
        assign(properties, name, edited[leader.names[position] as PropertyName]);
    }
  }
  return properties;
}

/** The contact without the lines at these positions, their labels, and what only they filled. */
export function withoutLines(contact: WholeContact, positions: ReadonlySet<number>): WholeContact {
  const all = parseLines(contact.lines);
  const chosen = all.filter((_, position) => positions.has(position));
  const gone = new Set([...chosen, ...chosen.flatMap((line) => reviseLabels(all, line, undefined))]);
  const lines = withoutWidows(
    all.filter((line) => !gone.has(line)),
    all,
  );
  const properties = { ...contact.properties };
  const filling = (name: Filled): Line[] => lines.filter(({ fills }) => fills.includes(name));
  let { photo } = contact;
  for (const name of new Set(chosen.flatMap(({ fills }) => fills))) {
    if (name === "uid") continue;
    if (name === "photo") photo = null;
    else if (name === NOTE)
      assign(
        properties,
        name,
        filling(name)
          .map(({ value }) => unescapeText(value))
          .join("\n"),
      );
    else if (LIST_ROWS.some(({ to }) => to[0] === name))
      assign(properties, name, [...new Set(filling(name).flatMap(itemsOf))]);
    else if (filling(name).length === 0) {
      delete properties[name];
      const addressType = ADDRESS_TYPES[EMAILS.indexOf(name)];
      if (addressType) delete properties[addressType];
    }
  }
  return { ...contact, properties, photo, lines: lines.map(toCardLine) };
}

/** Sets REV to the time of an edit. A contact that has no property for that time gets only the line. */
export function withRevision(contact: WholeContact, now: Date): WholeContact {
  const time = `${now.toISOString().slice(0, 19)}Z`;
  const properties = contact.properties[REVISED] ? { ...contact.properties, [REVISED]: time } : contact.properties;
  const all = reconcile({ ...contact, properties });
  const lines = all.filter(({ head, fills }) => head.type !== "REV" || fills.length > 0);
  if (!properties[REVISED]) lines.push({ head: knownHead("REV"), value: time, fills: [] });
  return { ...contact, properties, lines: lines.map(toCardLine) };
}
