// What other programs write for things that MS-OXVCARD has properties for. These lines are read after the types of the
// mapping, which win, and are exported as they came.

import type { CardReader, Field } from "../card-reader.ts";
import { parseDateOf } from "../dates.ts";
import type { PropertyName } from "../mapping.ts";
import { plainLabel } from "../whole/describe.ts";

const ANNIVERSARY = "PidTagWeddingAnniversary";
const DATES: readonly PropertyName[] = [ANNIVERSARY, "PidTagBirthday"];
const tableOf = (entries: Record<string, PropertyName>): Map<string, PropertyName> => new Map(Object.entries(entries));

const BY_TYPE = tableOf({
  "X-EVOLUTION-SPOUSE": "PidTagSpouseName",
  "X-EVOLUTION-MANAGER": "PidTagManagerName",
  "X-EVOLUTION-ASSISTANT": "PidTagAssistant",
  "X-EVOLUTION-ANNIVERSARY": ANNIVERSARY,
  "X-KADDRESSBOOK-X-SPOUSESNAME": "PidTagSpouseName",
  "X-KADDRESSBOOK-X-MANAGERSNAME": "PidTagManagerName",
  "X-KADDRESSBOOK-X-ASSISTANTSNAME": "PidTagAssistant",
  "X-KADDRESSBOOK-X-ANNIVERSARY": ANNIVERSARY,
  "X-SPOUSE": "PidTagSpouseName",
  "X-MANAGER": "PidTagManagerName",
});
/** By Apple's label, or the TYPE of vCard 4.0's RELATED. */
const RELATIONS = tableOf({
  spouse: "PidTagSpouseName",
  wife: "PidTagSpouseName",
  husband: "PidTagSpouseName",
  child: "PidTagChildrensNames",
  son: "PidTagChildrensNames",
  daughter: "PidTagChildrensNames",
  manager: "PidTagManagerName",
  assistant: "PidTagAssistant",
  agent: "PidTagAssistant",
});
/** By the kind of row in Android's contacts database, and that row's type number. */
const ANDROID = tableOf({
  "contact_event 1": ANNIVERSARY,
  "contact_event 3": "PidTagBirthday",
  "relation 1": "PidTagAssistant",
  "relation 3": "PidTagChildrensNames",
  "relation 7": "PidTagManagerName",
  "relation 14": "PidTagSpouseName",
  nickname: "PidTagNickname",
});
export const ANDROID_TYPE = "X-ANDROID-CUSTOM";
export const LABEL_TYPE = "X-ABLABEL";
const URI = /^[a-z][a-z0-9+.-]*:\S*$/i;

export const VENDOR_TYPES: ReadonlySet<string> = new Set([
  ...BY_TYPE.keys(),
  ...[ANDROID_TYPE, "X-ABDATE", "X-ABRELATEDNAMES", "RELATED"],
]);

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
