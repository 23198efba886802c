import { readVcards, writeVcard } from "../../../src/formats/vcard/index.ts";

export const utf8 = (text) => new TextEncoder().encode(text);
/** One byte for each character, to write other encodings with \x escapes. */
export const rawBytes = (text) => Uint8Array.from(text, (character) => character.charCodeAt(0));
export const card = (lines, version = "3.0") =>
  ["BEGIN:VCARD", `VERSION:${version}`, ...lines, "END:VCARD", ""].join("\r\n");
export const read = (file, options?) => readVcards(typeof file === "string" ? utf8(file) : file, options);
export const names = (file) => read(file).cards.map(({ properties }) => properties.PidTagDisplayName);
export const named = (name) => ({
  PidTagDisplayName: name,
  PidTagNormalizedSubject: name,
  PidTagConversationTopic: name,
});

/** What these lines add to a card that has only a name. */
export function imported(lines, version = "3.0") {
  const { cards, warnings } = read(card(["FN:X", ...lines], version));
  const { PidTagDisplayName, PidTagNormalizedSubject, PidTagConversationTopic, ...properties } = cards[0].properties;
  return { properties, photo: cards[0].photo, warnings };
}

export const exported = (contact, options?) => writeVcard(contact, options).replaceAll("\r\n ", "").split("\r\n");

/** Base64 of `size` bytes that start as a PNG does. */
export const png = (size = 24, filler = "x") => btoa("\x89PNG\r\n\x1a\n".padEnd(size, filler));
export const folded = (line) => line.replace(/.{74}(?=.)/g, "$&\r\n ");

export const unfolded = (text) =>
  text
    .replace(/\r?\n[ \t]/g, "")
    .split(/\r?\n/)
    .filter(Boolean);
export const ofType = (lines, type) => lines.filter((line) => new RegExp(`^(\\w+\\.)?(${type})[;:]`, "i").test(line));
/** The lines that only one of two cards has. */
export const difference = (before, after) => ({
  gone: before.filter((line) => !after.includes(line)),
  added: after.filter((line) => !before.includes(line)),
});

/** Its company is 통신샾, whose last syllable is in code page 949 and not in EUC-KR. */
export const CP949_CARD = rawBytes(
  card(
    [
      "N;LANGUAGE=ko;CHARSET=ks_c_5601-1987:\xc7\xd1;\xb0\xa1\xbf\xc2",
      "FN;CHARSET=ks_c_5601-1987:\xc7\xd1\xb0\xa1\xbf\xc2",
      "ORG;CHARSET=ks_c_5601-1987:\xc5\xeb\xbd\xc5\x98\xde;\xbf\xee\xbf\xb5",
    ],
    "2.1",
  ),
);
