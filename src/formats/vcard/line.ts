// A card's line as text and taken apart. Lines are kept unfolded, in Unicode and with vCard 3.0's escapes, whatever
// version and encoding they came in.

import type { CardLine, Filled } from "./contact.ts";
import { cleanText } from "./escapes.ts";

/** The value is as it is written, with its quotes. */
export type Parameter = readonly [name: string, value: string];

/** What stands before the colon. */
export interface Head {
  /** The `item1` of `item1.TEL`, or empty. */
  readonly group: string;
  /** As it is spelled. */
  readonly name: string;
  /** The name in upper case. */
  readonly type: string;
  readonly parameters: readonly Parameter[];
  /** The values of TYPE, in lower case. */
  readonly kinds: readonly string[];
  readonly text: string;
}

export interface Line {
  head: Head;
  /** With its escapes. */
  value: string;
  fills: readonly Filled[];
}

export const MAX_HEAD_LENGTH = 4096;
/** The frame of a card, which each export writes anew. */
export const FRAME_TYPES: ReadonlySet<string> = new Set(["BEGIN", "END", "VERSION", "PRODID"]);
export const PARAMETER = /(?:[^;"]|"[^"]*"|")+/g;

const NAME = /^(?:([\w-]+(?:\.[\w-]+)*)\.)?([\w-]+)$/;
const HEAD = /^(?:[^:"]|"[^"]*")*(?=:)|^[^:]*(?=:)/;
const WELL_QUOTED = /^(?:[^";:]*|"[^"]*"(?:,"[^"]*")*)$/;
/** Samsung's phones wrap a label in X-CUSTOM(…), with its own encoding. */
const PARAMETER_NAME = /^(?:[\w-]+|x-custom\([\w-]+)$/i;
const BARE_ENCODING = /^(?:quoted-printable|base64|b|7bit|8bit)$/i;
const MAX_REMEMBERED = 500;
const MAX_REMEMBERED_LENGTH = 200;
const remembered = new Map<string, Head | undefined>();

export function headOf(group: string, name: string, parameters: readonly Parameter[] = []): Head {
  const kinds = parameters.flatMap(([key, value]) => (isNamed(key, "TYPE") ? itemsOf(value.toLowerCase()) : []));
  const text = `${group && `${group}.`}${name}${parameters.map(([key, value]) => `;${key}=${value}`).join("")}`;
  return { group, name, type: name.toUpperCase(), parameters, kinds, text };
}

function isNamed(key: string, name: string): boolean {
  return key.toUpperCase() === name;
}

function itemsOf(value: string): string[] {
  return value
    .replaceAll('"', "")
    .split(",")
    .flatMap((item) => item.trim() || []);
}

/** Any text as a parameter's value, with RFC 6868's carets for what quotes cannot hold. */
export function quoted(text: string): string {
  const safe = text.replaceAll('"', "^'").replaceAll("\n", "^n");
  return /[,;:]/.test(safe) ? `"${safe}"` : safe;
}

/** Takes any version's parameters. CHARSET goes, ENCODING stays only as `b`, and vCard 2.1's bare words become a TYPE. */
export function parseHead(text: string): Head | undefined {
  const [first = "", ...written] = cleanText(text).replaceAll("\n", " ").match(PARAMETER) ?? [];
  const [, group = "", name] = NAME.exec(first.trim()) ?? [];
  if (!name) return undefined;
  const parameters: Parameter[] = [];
  const bare: string[] = [];
  for (const parameter of written) {
    const equals = parameter.indexOf("=");
    const key = parameter.slice(0, Math.max(equals, 0)).trim();
    const value = parameter.slice(equals + 1).trim();
    if (isNamed(key, "ENCODING") || (!key && BARE_ENCODING.test(value))) {
      if (/^"?(?:b|base64)"?$/i.test(value)) parameters.push(["ENCODING", "b"]);
    } else if (!PARAMETER_NAME.test(key)) bare.push(...itemsOf(key ? parameter : value));
    else if (!isNamed(key, "CHARSET"))
      parameters.push([key, WELL_QUOTED.test(value) ? value : quoted(value.replaceAll('"', ""))]);
  }
  if (bare.length > 0) parameters.push(["TYPE", kindsValue(bare)]);
  return headOf(group, name, parameters);
}

function kindsValue(kinds: readonly string[]): string {
  const list = kinds.join(",");
  return /[;:]/.test(list) ? `"${list}"` : list;
}

/** Undefined unless the text is `NAME:value`, with or without a group and parameters. */
export function parseLine({ text, properties = [] }: CardLine): Line | undefined {
  const written = HEAD.exec(text.slice(0, 2 * MAX_HEAD_LENGTH))?.[0];
  if (written === undefined) return undefined;
  const head = rememberedHead(written);
  return head && { head, value: onOneLine(cleanText(text.slice(written.length + 1))), fills: properties };
}

/** For a head that this program spells out. */
export function knownHead(text: string): Head {
  return rememberedHead(text) as Head;
}

function rememberedHead(written: string): Head | undefined {
  let head = remembered.get(written);
  if (!head) {
    head = parseHead(written);
    if (remembered.size >= MAX_REMEMBERED) remembered.clear();
    // The head's own text is the key, since a slice would keep its whole card in memory.
    if (head?.text === written && written.length <= MAX_REMEMBERED_LENGTH) remembered.set(head.text, head);
  }
  return head;
}

/** The lines that a card can hold. */
export function parseLines(lines: readonly CardLine[]): Line[] {
  const parsed: Line[] = [];
  for (const given of lines) {
    const line = parseLine(given);
    if (line && !FRAME_TYPES.has(line.head.type)) parsed.push(line);
  }
  return parsed;
}

/** Escapes the line breaks in a value whose other escapes are in place. */
export function onOneLine(value: string): string {
  if (!value.includes("\n")) return value;
  return value.replace(/\\[^\n]|\\?\n/g, (found) => (found === "\n" ? "\\n" : found === "\\\n" ? "\\\\\\n" : found));
}

export function textOfLine({ head, value }: Line): string {
  return `${head.text}:${value}`;
}

export function toCardLine(line: Line): CardLine {
  return { text: textOfLine(line), properties: line.fills };
}

/** Without its quotes. */
export function parameterOf({ parameters }: Head, name: string): string | undefined {
  return parameters.find(([key]) => isNamed(key, name))?.[1].replaceAll('"', "");
}

export function withoutParameters(head: Head, ...names: string[]): Head {
  const kept = head.parameters.filter(([key]) => !names.includes(key.toUpperCase()));
  return kept.length === head.parameters.length ? head : headOf(head.group, head.name, kept);
}

export function withParameter(head: Head, name: string, value: string): Head {
  return headOf(head.group, head.name, [...withoutParameters(head, name).parameters, [name, value]]);
}

export function withoutKinds(head: Head, kinds: readonly string[]): Head {
  if (!head.kinds.some((kind) => kinds.includes(kind))) return head;
  const parameters = head.parameters.flatMap(([key, value]): Parameter[] => {
    if (!isNamed(key, "TYPE")) return [[key, value]];
    const kept = itemsOf(value).filter((kind) => !kinds.includes(kind.toLowerCase()));
    return kept.length > 0 ? [[key, kindsValue(kept)]] : [];
  });
  return headOf(head.group, head.name, parameters);
}

export function withKinds(head: Head, kinds: readonly string[]): Head {
  const added = kinds.filter((kind) => !head.kinds.includes(kind.toLowerCase()));
  if (added.length === 0) return head;
  const last = head.parameters.findLastIndex(([key]) => isNamed(key, "TYPE"));
  const [key, value] = head.parameters[last] ?? ["TYPE", ""];
  const parameter: Parameter = [key, kindsValue([...itemsOf(value), ...added])];
  return headOf(
    head.group,
    head.name,
    last < 0 ? [...head.parameters, parameter] : head.parameters.with(last, parameter),
  );
}

/** 1 for the most preferred, as in vCard 4.0, and Infinity for a line that states no preference. */
export function rankOf(head: Head): number {
  return Number(parameterOf(head, "PREF")) || (head.kinds.includes("pref") ? 1 : Number.POSITIVE_INFINITY);
}

export function withoutPreference(head: Head): Head {
  return withoutKinds(withoutParameters(head, "PREF"), ["pref"]);
}

export function withPreference(head: Head): Head {
  return rankOf(head) === 1 ? head : withKinds(withoutPreference(head), ["pref"]);
}

export function inSameGroup(a: Head, b: Head): boolean {
  return a.group !== "" && a.group.toLowerCase() === b.group.toLowerCase();
}

/** Apple's lines that only describe another line of their group. */
export function isCompanion({ head }: Line): boolean {
  return head.group !== "" && (head.type === "X-ABLABEL" || head.type === "X-ABADR");
}

/** Whether a value has nothing but separators. */
export function isEmptyValue(value: string): boolean {
  return !/[^\s;]/.test(value);
}
