// A phonebook in a cabinet: a server's package, or a Connection Manager profile, which is a self-extracting program.

import { bytesToText } from "../bytes.ts";
import { type Member, type SortedMembers, sortMembers } from "../phonebook/package-layout.ts";
import { FormatError, quote } from "../problem.ts";
import { isCabinet } from "./parse.ts";
import { type CabinetEntry, findCabinets } from "./read.ts";
import { searchCabinets } from "./search.ts";

const MAX_NAMED = 20;
const MAX_SETTINGS_BYTES = 2 ** 16;
const PACKAGE_MEMBER = /^pbupdate\.(?:ver|pbd)$/i;

export interface PackedBook extends SortedMembers {
  /** A profile's other files are its own affair, so `unknown` is empty for one. */
  isProfile: boolean;
  /** What the profile's settings give as the book's version. No specification confirms that reading. */
  profileVersion?: number | undefined;
}

/** Whether the bytes are a cabinet, or have one among them. */
export function holdsCabinet(data: Uint8Array): boolean {
  if (isCabinet(data)) return true;
  const { found, damage } = searchCabinets(data);
  return found.length > 0 || damage !== undefined;
}

const hasEnding =
  (ending: string) =>
  (entry: CabinetEntry): boolean =>
    entry.name.toLowerCase().endsWith(ending);
const fileNameOf = (name: string): string => name.slice(name.lastIndexOf("/") + 1).toLowerCase();
const stemOf = (name: string): string => name.toLowerCase().replace(/\.\w+$/, "");

function startOf(entry: CabinetEntry, bytes: number): string {
  return bytesToText(entry.read().subarray(0, bytes)).replace(/^(?:\xff\xfe|\xef\xbb\xbf)|\0/g, "");
}

/** Windows' dial-up connections are kept in .pbk files too, which have sections. */
function isPhonebook(entry: CabinetEntry): boolean {
  return !/^\s*[[;]/.test(startOf(entry, 100));
}

interface Candidate {
  /** Its name, and its cabinet's number too if that is not enough. */
  label: string;
  pbk: CabinetEntry;
  neighbours: CabinetEntry[];
}

function listBooks(cabinets: CabinetEntry[][]): Candidate[] {
  const labels = new Set<string>();
  return cabinets.flatMap((neighbours, at) =>
    neighbours.filter(hasEnding(".pbk")).map((pbk) => {
      const label = labels.has(pbk.name.toLowerCase()) ? `cabinet-${at + 1}/${pbk.name}` : pbk.name;
      labels.add(label.toLowerCase());
      return { label, pbk, neighbours };
    }),
  );
}

function choose(books: Candidate[], member: string | undefined): Candidate {
  const wanted = member?.replaceAll("\\", "/").toLowerCase();
  const exact = books.filter(({ label }) => !wanted || [label.toLowerCase(), stemOf(label)].includes(wanted));
  const [only, other] = exact.length > 0 ? exact : books.filter(({ label }) => fileNameOf(label) === wanted);
  if (only && !other) return only;
  const names = books.slice(0, MAX_NAMED).map(({ label }) => quote(label));
  const held = `${books.length} phonebook${books.length === 1 ? "" : "s"}: ${names.join(", ")}${books.length > MAX_NAMED ? " and more" : ""}`;
  const cause =
    member && !only ? `The file has no phonebook ${quote(member)}. It holds ${held}` : `The file holds ${held}`;
  const message = `${cause}. Say which one to read (--member).`;
  throw new FormatError(message, [{ field: "member", message }]);
}

/** The text of the .cms file that is about this book: the one that names it, or else the only one of the only book. */
function settingsOf({ pbk, neighbours }: Candidate, isOnlyBook: boolean): string {
  const texts = neighbours
    .filter(hasEnding(".cms"))
    .slice(0, MAX_NAMED)
    .map((entry) => startOf(entry, MAX_SETTINGS_BYTES).toLowerCase());
  return (
    texts.find((text) => filesNamedIn(text).has(fileNameOf(pbk.name))) ??
    ((isOnlyBook && texts.length === 1 && texts[0]) || "")
  );
}

function filesNamedIn(settings: string): Set<string> {
  return new Set(settings.split(/[\r\n=\\/"]/).map((piece) => piece.trim()));
}

/** The one of the book's own name, or the one that its settings name, or the only one that is no other book's. */
function regionFileOf({ pbk, neighbours }: Candidate, settings: string): CabinetEntry | undefined {
  const files = neighbours.filter(hasEnding(".pbr"));
  const books = new Set(neighbours.filter(hasEnding(".pbk")).map(({ name }) => stemOf(name)));
  const named = filesNamedIn(settings);
  const free = files.filter(({ name }) => !books.has(stemOf(name)));
  return (
    files.find(({ name }) => stemOf(name) === stemOf(pbk.name)) ??
    files.find(({ name }) => named.has(fileNameOf(name))) ??
    (free.length === 1 ? free[0] : undefined)
  );
}

function versionIn(settings: string): number | undefined {
  const section = settings.split(/^[ \t]*\[/m).find((text) => text.startsWith("connection manager]")) ?? "";
  return Number(/^[ \t]*version[ \t]*=[ \t]*(\d{1,10})[ \t]*$/m.exec(section)?.[1]) || undefined;
}

/** A copy, where a view would keep a profile's other files in memory. */
function toMember(entry: CabinetEntry): Member {
  const data = entry.read();
  return { name: entry.name, data: data.buffer.byteLength > 2 * data.length ? data.slice() : data };
}

/**
 * Takes the phonebook and its region file from what `holdsCabinet` accepts. `member` picks one of several books, with or
 * without its `.pbk`. Without it, a profile with several is refused, and a plain cabinet gives its first.
 */
export function unpackBook(data: Uint8Array, options: { maxBytes: number; member?: string | undefined }): PackedBook {
  const { cabinets, cutShort } = findCabinets(data, { maxBytes: options.maxBytes });
  if (cutShort) throw cutShort.error;
  const entries = cabinets.map((cabinet) => cabinet.entries);
  const all = entries.flat();
  const isProfile = cabinets.length > 1 || cabinets[0]?.offset !== 0 || all.some(hasEnding(".cms"));
  const missing = cabinets.flatMap((cabinet) => cabinet.missing)[0];
  if (missing) throw missing.error;

  const books = listBooks(entries).filter(({ pbk }) => !isProfile || isPhonebook(pbk));
  if (isProfile && books.length === 0) {
    throw new FormatError(
      "The cabinet in this file holds no phonebook (.pbk). `dialbook cab list` shows what it holds.",
    );
  }
  const book = books.length > 0 && (isProfile || options.member) ? choose(books, options.member) : books[0];
  const settings = book ? settingsOf(book, books.length === 1) : "";
  const isPackage = !isProfile && books.length <= 1;
  const pbr = (book && regionFileOf(book, settings)) ?? (isPackage ? all.find(hasEnding(".pbr")) : undefined);
  const isUsed = (entry: CabinetEntry): boolean =>
    entry === book?.pbk || entry === pbr || PACKAGE_MEMBER.test(entry.name);
  const sorted = sortMembers((book?.neighbours ?? all).filter(isUsed).map(toMember));
  const unknown = isProfile ? [] : all.filter((entry) => !isUsed(entry)).map(({ name }) => name);
  return { ...sorted, unknown, isProfile, profileVersion: versionIn(settings) };
}
