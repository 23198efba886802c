import { LimitError, quote } from "../problem.ts";
import type { Warning } from "../warnings.ts";
import { warning } from "../warnings.ts";
import type { CardLine, Properties } from "./contact.ts";
import { unescapeText } from "./escapes.ts";
import { parseLines } from "./line.ts";
import type { Card } from "./map-card.ts";

const MEMBER_TYPES = ["MEMBER", "X-ADDRESSBOOKSERVER-MEMBER"];
/** Together these keep the categories that one import adds within the text that a contact holds. */
const MAX_NAME_LENGTH = 200;
const MAX_GROUPS_OF_MEMBER = 200;

interface Group extends Pick<Card, "file" | "line"> {
  name: string;
  members: string[];
}

/** Programs differ in whether a UUID has its prefix, and in its case. */
export function bareUid(uid: string): string {
  return uid.toLowerCase().replace(/^urn:uuid:/, "");
}

/** vCard 4.0 may also name a member by e-mail address. */
export function mailtosOf(lines: readonly CardLine[]): string[] {
  return parseLines(lines).flatMap(({ head, value }) =>
    head.type === "EMAIL"
      ? `mailto:${unescapeText(value)
          .trim()
          .toLowerCase()
          .replace(/^mailto:/, "")}`
      : [],
  );
}

/** Whether any of the names was new. */
export function addCategories(properties: Properties, names: readonly string[]): boolean {
  const before = properties.PidLidCategories ?? [];
  const added = [...new Set(names)].filter((name) => !before.includes(name));
  if (added.length > 0) properties.PidLidCategories = [...before, ...added];
  return added.length > 0;
}

/** The group cards of an upload, each of which becomes a category of its members. */
export class Groups {
  readonly #groups: Group[] = [];
  readonly #namesByMember = new Map<string, string[]>();
  readonly #inFiles = new Set<string>();
  readonly #found = new Set<string>();
  #namesAddresses = false;

  /** Whether any group names a member by e-mail address. */
  get namesAddresses(): boolean {
    return this.#namesAddresses;
  }

  get isEmpty(): boolean {
    return this.#groups.length === 0;
  }

  /** The members that no card in the files stands for, as bare UIDs. */
  get absent(): string[] {
    return [...this.#namesByMember.keys()].filter((member) => !this.#inFiles.has(member));
  }

  get warnings(): Warning[] {
    return this.#groups.flatMap(({ file, line, name, members }) => {
      const missing = members.filter((member) => !this.#found.has(member)).length;
      if (missing === 0 && members.length > 0) return [];
      const message =
        members.length === 0
          ? `The group ${quote(name)} has no members, so it was skipped.`
          : `The group ${quote(name)} names ${missing} of ${members.length} members that were not found. Import it again with their cards.`;
      return warning("group-members", message, { ...(file && { file }), line });
    });
  }

  add({ file, line, properties, lines }: Card): void {
    const name = (properties.PidTagDisplayName || "Group").slice(0, MAX_NAME_LENGTH).toWellFormed();
    const named = parseLines(lines).filter(({ head }) => MEMBER_TYPES.includes(head.type));
    const members = [...new Set(named.map(({ value }) => bareUid(unescapeText(value).trim())))];
    this.#groups.push({ file, line, name, members });
    for (const member of members) {
      this.#namesAddresses ||= member.startsWith("mailto:");
      const names = this.#namesByMember.get(member) ?? [];
      if (names.push(name) === 1) this.#namesByMember.set(member, names);
      if (names.length > MAX_GROUPS_OF_MEMBER)
        throw new LimitError(`${quote(member)} is in more than ${MAX_GROUPS_OF_MEMBER} groups.`);
    }
  }

  /** The groups that name any of these bare UIDs. Those then count as found. */
  namesFor(members: readonly string[]): string[] {
    const known = members.filter((member) => this.#namesByMember.has(member));
    for (const member of known) this.#found.add(member);
    return known.flatMap((member) => this.#namesByMember.get(member) ?? []);
  }

  categorize({ uid, properties, lines }: Card): void {
    const addresses = this.#namesAddresses ? mailtosOf(lines) : [];
    const members = [bareUid(uid ?? ""), ...addresses].filter((member) => this.#namesByMember.has(member));
    for (const member of members) this.#inFiles.add(member);
    addCategories(properties, this.namesFor(members));
  }
}
