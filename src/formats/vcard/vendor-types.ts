// What other programs write for things that MS-OXVCARD has properties for.

import type { PropertyName } from "./mapping.ts";

export const ANNIVERSARY = "PidTagWeddingAnniversary";
const tableOf = (entries: Record<string, PropertyName>): Map<string, PropertyName> => new Map(Object.entries(entries));

export const BY_TYPE = tableOf({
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
export const RELATIONS = tableOf({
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
export const ANDROID = tableOf({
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

export const VENDOR_TYPES: ReadonlySet<string> = new Set([
  ...BY_TYPE.keys(),
  ...[ANDROID_TYPE, "X-ABDATE", "X-ABRELATEDNAMES", "RELATED"],
]);
