import { isUtf8 } from "node:buffer";
import { readdirSync } from "node:fs";
import ICAL from "ical.js";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { corpusPath, describeCorpus, readCorpus } from "../support/corpus.ts";
import { serve } from "../support/serve.ts";
import { exportText, importCards } from "./support.ts";

/** A second, crude reader, which passes over SOGo's lists as they are no cards: each line's name, its parameters' words, and its value without blanks and escapes. */
function crudeLines(bytes) {
  const isWide = bytes.subarray(0, 8).includes(0);
  const file = (isWide ? Buffer.from(iconv.decode(Buffer.from(bytes), "utf-16")) : Buffer.from(bytes)).toString(
    "latin1",
  );
  const lines = [];
  for (const piece of file.replace(/\xef\xbb\xbf|BEGIN:VLIST.*?END:VLIST/gs, "").split(/\r*\n|\r/)) {
    const last = lines.at(-1) ?? "";
    if (/^[^:]*QUOTED-PRINTABLE.*= *$/is.test(last) && !/^END:VCARD/i.test(piece))
      lines.push(lines.pop().replace(/= *$/, "") + piece);
    else if (/^[ \t]/.test(piece) || (/^[^:]*(BASE64|QUOTED-P)/i.test(last) && !piece.includes(":")))
      lines.push((lines.pop() ?? "") + piece.replace(/^[ \t]/, ""));
    else if (piece) lines.push(piece);
  }
  return lines.flatMap((line) => {
    const [, name, parameters, written] = /^([\w.-]+)((?:;(?:[^:"]|"[^"]*")*)?):(.*)$/s.exec(line) ?? [];
    if (!name || /^(BEGIN|END|VERSION|PRODID)$/i.test(name)) return [];
    const isQuoted = /QUOTED-PRINTABLE/i.test(parameters);
    const data = Buffer.from(
      isQuoted
        ? written.replace(/=([\dA-F]{2})/gi, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)))
        : written,
      "latin1",
    );
    const charset =
      /CHARSET=([\w-]+)/i.exec(parameters)?.[1].replace(/^utf-8$/i, "") ||
      (/[\xa0-\ufffc]/.test(data.toString()) ? "utf-8" : "windows-1252");
    const text = isUtf8(data) && !/2022/.test(charset) ? data.toString() : new TextDecoder(charset).decode(data);
    const words =
      parameters
        .replace(/;(CHARSET|ENCODING)=[^;]*|;(QUOTED-PRINTABLE|BASE64|8BIT)\b/gi, "")
        .toLowerCase()
        .match(/[\w/+-]+/g) ?? [];
    return {
      name: name.toUpperCase(),
      words,
      value: text.replace(/^data:[^,]*,/, "").replace(/\\+n|[\s\\\p{Cc}]|[;=\s]+$/giu, ""),
    };
  });
}

describeCorpus("vCards that other programs wrote", () => {
  test("the export has every value and parameter, ical.js reads it, and importing it again changes nothing", async () => {
    const server = await serve();
    try {
      for (const file of readdirSync(corpusPath("vcard"), { recursive: true }).filter((name) =>
        name.endsWith(".vcf"),
      )) {
        const source = readCorpus("vcard", file);
        const { ids } = await importCards(server, source);
        const [three, four] = [await exportText(server), await exportText(server, { version: "4.0" })];
        const exported = crudeLines(Buffer.from(three));
        const missing = crudeLines(source).filter(({ name, words, value }) => {
          // 3.0 has no date without a year, and an agent's block becomes the text of one line.
          const expected = /BDAY|ANNIVERSARY/.test(name) ? value.replace(/^(?:--|0000-?)(\d\d)-?/, "1604-$1-") : value;
          const isThere = (line) =>
            (line.name === name && line.value === expected && words.every((word) => line.words.includes(word))) ||
            (line.name === "AGENT" && line.value.includes(value));
          return value !== "" && !exported.some(isThere);
        });
        expect
          .soft(
            missing.map(({ name, words, value }) => `${name} ${words} ${value.slice(0, 80)}`),
            file,
          )
          .toEqual([]);
        for (const text of [three, four]) {
          expect
            .soft(
              [ICAL.parse(text)].flat(2).filter((item) => item === "vcard"),
              file,
            )
            .toHaveLength(ids.length);
          expect.soft(await importCards(server, text), file).toMatchObject({ created: 0, updated: 0 });
        }
        for (const id of ids) await server.api("DELETE /contacts/{id}", { id });
      }
    } finally {
      await server.stop();
    }
  });
});
