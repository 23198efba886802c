import { Parser } from "saxen";
import { damaged } from "./limits.ts";
import { ownCopy } from "./own-copy.ts";
import { MAX_CELL_LENGTH } from "./table.ts";

const MAX_DEPTH = 64;
/** Excel's cells hold 32,767 characters, and an escape takes up to ten for one. */
const MAX_TOKEN_LENGTH = 2 ** 19;
const ENTITIES = new Map(Object.entries({ amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" }));

export type Attributes = Record<string, string | undefined>;

/** Names come without their prefixes. Text is decoded; attribute values are not. */
export interface XmlListener {
  open(name: string, attributes: () => Attributes): void;
  close?(name: string): void;
  text?(text: string): void;
}

const localName = (name: string): string => name.slice(name.indexOf(":") + 1);

/** saxen's own decoder breaks characters beyond U+FFFF. */
export function decodeEntities(text: string): string {
  if (!text.includes("&")) return text;
  return text.replace(/&(?:#(x[\da-fA-F]+|\d+)|(\w+));/g, (entity, number, name) => {
    if (name) return ENTITIES.get(name) ?? entity;
    const code = Number(`0${number}`);
    return code <= 0x10ffff ? String.fromCodePoint(code) : entity;
  });
}

/** Parses XML that comes in pieces, and pauses after each piece so that the caller can pass on what it has gathered. */
export function* parseInSteps(pieces: Iterable<string>, listener: XmlListener): Generator<void> {
  let depth = 0;
  let sinceLastTag = 0;
  const parser = new Parser()
    .on("openTag", (name, attributes) => {
      if (++depth > MAX_DEPTH) throw damaged("its XML is nested too deeply");
      sinceLastTag = 0;
      listener.open(localName(name), () => attributes() || {});
    })
    .on("closeTag", (name) => {
      depth--;
      listener.close?.(localName(name));
    })
    .on("text", (text) => listener.text?.(decodeEntities(text)))
    .on("cdata", (text) => listener.text?.(text))
    .on("error", (error) => {
      throw damaged(`its XML is not well formed (${error.message.slice(0, 60)})`);
    });
  let isThere = false;
  for (const xml of pieces) {
    isThere = true;
    sinceLastTag += xml.length;
    if (sinceLastTag > MAX_TOKEN_LENGTH) throw damaged("it holds a text longer than any cell");
    parser.write(xml);
    yield;
  }
  if (isThere) parser.end();
  if (depth > 0) throw damaged("its XML ends early");
}

export function parseXml(pieces: Iterable<string>, listener: XmlListener): void {
  for (const _ of parseInSteps(pieces, listener));
}

/** Attributes by their names without prefixes, which a writer is free to choose. */
export function unprefixed(attributes: Attributes): Attributes {
  const plain: Attributes = {};
  for (const name in attributes) plain[localName(name)] = attributes[name];
  return plain;
}

/** An attribute's text, short enough to keep. */
export function nameOf(attribute = ""): string {
  return ownCopy(decodeEntities(attribute).slice(0, MAX_CELL_LENGTH + 1));
}

/** An attribute that counts from 1. */
export function countOf(attribute: string | undefined, otherwise = 1): number {
  const count = attribute === undefined ? 0 : Number.parseInt(attribute, 10);
  return count >= 1 ? Math.min(count, 2 ** 30) : otherwise;
}

export function isTrue(attribute: string | undefined): boolean {
  return attribute === "1" || attribute === "true";
}
