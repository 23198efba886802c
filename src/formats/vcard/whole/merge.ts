import type { Contact, Filled, Properties } from "../contact.ts";
import { parseDateOf } from "../dates.ts";
import { escapeText, unescapeText } from "../escapes.ts";
import { addCategories } from "../groups.ts";
import {
  type Head,
  headOf,
  isCompanion,
  isEmptyValue,
  knownHead,
  type Line,
  rankOf,
  toCardLine,
  withKinds,
  withoutParameters,
  withoutPreference,
} from "../line.ts";
import { ADDRESS_TYPES, type PropertyName, propertiesOf } from "../mapping.ts";
import { dataOf, isPhoto, withPhotoData } from "./attachments.ts";
import type { WholeContact } from "./edit.ts";
import { comparableValue } from "./equality.ts";
import { LIST_ROWS, NOTE } from "./lists.ts";
import { isUnreadable, reconcile } from "./reconcile.ts";
import { heldIn, PRIMARY, rawParts, SLOTS, type Slot, slotsOf } from "./slots.ts";

/** A card has at most one of each, and some readers would let a second replace it. A second is kept under this prefix. */
const ALTERNATIVE = "X-ALT-";
const SINGLE = ["FN", "N", "UID", "BDAY", "ANNIVERSARY", "GENDER", "KIND", "CLASS"];
/** Kinds that tell nothing about a value. */
const PLAIN_KINDS = ["pref", "voice", "internet"];
const PLACES = ["home", "work", "other"];
const EMAILS = propertiesOf("email");

function valueKey(line: Line): string {
  const type = line.head.type.replace(ALTERNATIVE, "");
  let value = dataOf(line)?.base64 ?? comparableValue({ ...line, head: { ...line.head, type } });
  if (type === "TEL") value = value.replace(/[\s()./\p{Pd}\p{Cf}]/gu, "");
  else if (type === "EMAIL") value = value.toLowerCase();
  else if (/BDAY|ANNIVERSARY/.test(type) && !value.includes("T")) value = parseDateOf(line.head, value) ?? value;
  return `${type}:${value}`;
}

/** For each line, all that it says of its value: kinds, parameters and the labels of its group. */
function remarksOf(lines: readonly Line[]): (line: Line) => string[] {
  const labels = new Map<string, string[]>();
  for (const line of lines.filter(isCompanion)) {
    const group = line.head.group.toLowerCase();
    labels.set(group, [...(labels.get(group) ?? []), valueKey(line)]);
  }
  return ({ head }) => [
    ...head.kinds.filter((kind) => !PLAIN_KINDS.includes(kind)),
    ...withoutParameters(head, "TYPE", "PREF", "VALUE", "ENCODING").parameters.map((pair) =>
      pair.join("=").toLowerCase(),
    ),
    ...(labels.get(head.group.toLowerCase()) ?? []),
  ];
}

/** The other card's lines that say something new, in groups of their own. */
function newLines(own: readonly Line[], theirs: readonly Line[]): Line[] {
  const [ownRemarks, theirRemarks] = [remarksOf(own), remarksOf(theirs)];
  const known = new Map<string, string[]>();
  for (const line of own) known.set(valueKey(line), [...(known.get(valueKey(line)) ?? []), ...ownRemarks(line)]);
  const isNew = (line: Line): boolean => {
    const remarks = known.get(valueKey(line));
    return !remarks || theirRemarks(line).some((remark) => !remarks.includes(remark));
  };
  const telling = theirs.filter((line) => line.head.type !== "REV" && !isEmptyValue(line.value));
  const added = new Set(telling.filter((line) => !isCompanion(line) && isNew(line)));
  const spent = new Set(telling.flatMap((line) => (isCompanion(line) ? [] : line.head.group.toLowerCase())));
  for (const { head } of added) spent.delete(head.group.toLowerCase());

  const taken = new Set(own.map(({ head }) => head.group.toLowerCase()));
  const names = new Map([["", ""]]);
  let number = 0;
  return telling.flatMap((line) => {
    const group = line.head.group.toLowerCase();
    if (isCompanion(line) ? spent.has(group) : !added.has(line)) return [];
    while (!names.has(group)) if (!taken.has(`item${++number}`)) names.set(group, `item${number}`);
    return { ...line, head: headOf(names.get(group) ?? "", line.head.name, line.head.parameters) };
  });
}

/** Puts the values of a line from `theirs` in the free slots of their kind, and gives what it then fills. */
function claimSlots(line: Line, properties: Properties, theirs: Properties, ownLines: readonly Line[]): Filled[] {
  const isFree = ({ names }: Slot): boolean => names.every((name) => properties[name] === undefined);
  return slotsOf(line).flatMap((slot) => {
    if (slot.row.form === "displayName" && ownLines.some(({ head }) => head.type === "FN")) return [];
    const free = [slot, ...SLOTS.filter(({ row }) => row === slot.row)].find(isFree);
    if (!free || (slot === PRIMARY && rankOf(line.head) !== 1)) return [];
    for (const [position, name] of free.names.entries()) {
      const value = theirs[slot.names[position] as PropertyName];
      if (value !== undefined) Object.assign(properties, { [name]: value });
    }
    const addressType = ADDRESS_TYPES[EMAILS.indexOf(free.names[0] as PropertyName)];
    if (addressType) properties[addressType] = "SMTP";
    return free.names;
  });
}

function asAlternative({ group, type, parameters }: Head): Head {
  return headOf(group, ALTERNATIVE + type, parameters);
}

/** Where `line` is the name or company of one of `lines` with more of its parts, that one gains them. */
function addParts(line: Line, lines: readonly Line[], properties: Properties): boolean {
  const [slot] = slotsOf(line);
  if (slot?.row.form !== "name" && slot?.row.form !== "organization") return false;
  const own = lines.find((one) => slotsOf(one).includes(slot));
  if (!own || line.head.group || line.head.parameters.length > 0) return false;
  const parts = rawParts(line.value);
  if (rawParts(own.value).some((part, position) => part && part !== parts[position])) return false;
  own.value = line.value;
  const texts = heldIn(own, slot);
  for (const [position, name] of slot.names.entries())
    if (texts[position]) Object.assign(properties, { [name]: texts[position] });
  return true;
}

/** Where `line` only says more of an e-mail address in `lines`, such as that it is for work, that one says it too. */
function addKinds(line: Line, lines: readonly Line[]): boolean {
  const { type, group, kinds } = line.head;
  if (type !== "EMAIL" || group || withoutParameters(line.head, "TYPE", "PREF").parameters.length > 0) return false;
  if (!kinds.every((kind) => PLACES.includes(kind) || PLAIN_KINDS.includes(kind))) return false;
  const key = valueKey(line);
  const own = lines.find((one) => one.head.type === type && valueKey(one) === key);
  if (!own) return false;
  own.head = withKinds(
    own.head,
    kinds.filter((kind) => PLACES.includes(kind)),
  );
  return true;
}

/** One contact with every value of both. Where only one value fits a property, `kept` has it, and the other is a line. */
export function mergeContacts(kept: Contact, other: Contact): WholeContact {
  const properties = { ...kept.properties };
  const lines = reconcile(kept);
  const photo = kept.photo ?? other.photo;
  // An unnamed card's FN is made up from its number or company, and is no value of its own.
  const isMadeUp = ({ head }: Line): boolean => head.type === "FN" && !other.properties.PidTagDisplayName;
  const given = reconcile(other).filter((line) => line.fills[0] !== "uid" && !isMadeUp(line));
  const theirs = kept.photo ? withPhotoData(given, other.photo) : given;
  if (other.uid && other.uid !== kept.uid)
    theirs.push({ head: knownHead(`${ALTERNATIVE}UID`), value: escapeText(other.uid), fills: [] });
  const types = new Set(lines.flatMap(({ head, value }) => (isEmptyValue(value) ? [] : head.type)));
  const preferred = new Set(lines.flatMap(({ head }) => (rankOf(head) === 1 ? head.type : [])));
  if (properties.PidLidEmail1EmailAddress) preferred.add("EMAIL");

  for (const line of newLines(withPhotoData(lines, kept.photo), theirs)) {
    const { type } = line.head;
    const [name] = line.fills;
    if (preferred.has(type)) line.head = withoutPreference(line.head);
    if (name === "PidLidCategories" || addParts(line, lines, properties) || addKinds(line, lines)) continue;
    if (name === NOTE) properties[NOTE] = [properties[NOTE], unescapeText(line.value)].filter(Boolean).join("\n");
    else if (isPhoto(line)) line.fills = kept.photo ? [] : line.fills;
    else if (!LIST_ROWS.some(({ to }) => to[0] === name)) {
      const isMailing = line.fills.includes("PidLidPostalAddressId") && rankOf(line.head) === 1;
      line.fills = claimSlots(line, properties, other.properties, lines);
      if (isMailing && line.fills.length > 0)
        properties.PidLidPostalAddressId ||= other.properties.PidLidPostalAddressId;
    }
    if (SINGLE.includes(type) && types.has(type) && line.fills.length === 0) line.head = asAlternative(line.head);
    for (const slot of slotsOf(line))
      for (const own of lines)
        if (isUnreadable(own, slot) && !isEmptyValue(own.value)) own.head = asAlternative(own.head);
    const blank = lines.findIndex(({ head, value }) => head.text === line.head.text && isEmptyValue(value));
    lines.splice(blank < 0 ? lines.length : blank, 1, line);
  }
  addCategories(properties, other.properties.PidLidCategories ?? []);
  for (const name of ["PidTagChildrensNames", "PidTagUserX509Certificate"] as const) {
    const items = other.properties[name];
    if (items) properties[name] = [...new Set([...(properties[name] ?? []), ...items])];
  }
  return { uid: kept.uid, properties, photo, lines: lines.map(toCardLine) };
}
