// Other programs' lines are read after the types of the mapping, which win, and are exported as they came.

import type { CardReader, Field } from "../card-reader.ts";
import { parseDateOf } from "../dates.ts";
import type { PropertyName } from "../mapping.ts";
import { ANDROID, ANDROID_TYPE, ANNIVERSARY, BY_TYPE, RELATIONS } from "../vendor-types.ts";
import { plainLabel } from "../whole/describe.ts";

const DATES: readonly PropertyName[] = [ANNIVERSARY, "PidTagBirthday"];
const URI = /^[a-z][a-z0-9+.-]*:\S*$/i;

function meaningOf(card: CardReader, field: Field, label: Field | undefined): [PropertyName | undefined, string] {
  const { type, kinds } = field.header;
  if (type === ANDROID_TYPE) {
    const [mediaType = "", value = "", number] = card.parts(field, ";");
    const kind = mediaType.replace("vnd.android.cursor.item/", "");
    return [ANDROID.get(`${kind} ${number}`) ?? ANDROID.get(kind), value];
  }
  const value = card.text(field);
  const words = label ? [plainLabel(card.text(label)).toLowerCase(), ...kinds] : kinds;
  if (type === "X-ABDATE") return [words.includes("anniversary") ? ANNIVERSARY : undefined, value];
  // RELATED may point to another card, and that is no name.
  if (type === "RELATED" && URI.test(value)) return [undefined, value];
  return [BY_TYPE.get(type) ?? words.map((word) => RELATIONS.get(word)).find(Boolean), value];
}

/** Whether the line has one of the meanings above. `label` is the X-ABLabel of its group. */
export function readVendorField(card: CardReader, field: Field, label: Field | undefined): boolean {
  const [name, written] = meaningOf(card, field, label);
  const value = name && DATES.includes(name) ? parseDateOf(field.header.head, written) : written;
  if (!name || !value) return false;
  const fillsProperty = !card.file.firstMapping;
  if (name === "PidTagChildrensNames") {
    const children = card.properties[name] ?? [];
    if (fillsProperty && !children.includes(value)) card.set(name, [...children, value]);
    if (card.properties[name]?.includes(value)) card.claim(field, name);
  } else if (fillsProperty) card.place(field, [name], value);
  else card.mayRepeat(field, [name], value);
  return true;
}
