import type { CardWriter } from "../card-writer.ts";
import { textOf } from "../contact.ts";
import { escapeText, escapeUri, unescapeText } from "../escapes.ts";
import { knownHead, type Line, parseLines, textOfLine } from "../line.ts";
import { mapLines } from "../map-card.ts";

const NAME = "PidTagAssistant";
const NUMBER = "PidTagAssistantTelephoneNumber";

/** The lines of the card in an AGENT line. */
export function agentLines({ value }: Line): Line[] {
  const texts = unescapeText(value)
    .replace(/\n[ \t]/g, "")
    .split("\n");
  return parseLines(texts.map((text) => ({ text })));
}

function revised(line: Line, card: CardWriter): Line[] {
  const held = mapLines([textOfLine(line)]).properties;
  const changed = ([NAME, NUMBER] as const).filter(
    (name) => line.fills.includes(name) && textOf(held, name) !== card.text(name),
  );
  if (changed.length === 0) return [line];
  const [name, number] = [card.text(NAME), card.text(NUMBER)];
  const fills = line.fills.filter((filled) => (filled === NAME ? name : number));
  if (fills.length === 0) return [];
  let inner = agentLines(line);
  if (changed.includes(NAME)) {
    inner = inner.filter(({ head }) => head.type !== "FN" && head.type !== "N");
    if (name) inner.unshift({ head: knownHead("FN"), value: escapeText(name), fills: [] });
  }
  if (changed.includes(NUMBER)) {
    const last = inner.findLast(({ head }) => head.type === "TEL");
    inner = inner.flatMap((own) => (own !== last ? own : number ? { ...own, value: escapeUri(number) } : []));
  }
  return [{ ...line, fills, value: escapeText(["BEGIN:VCARD", ...inner.map(textOfLine), "END:VCARD", ""].join("\n")) }];
}

/** The assistant's name and number are edited inside the agent's card, which keeps its other lines. */
export function reconcileAgent(lines: Line[], card: CardWriter): Line[] {
  return lines.flatMap((line) => (line.head.type === "AGENT" && line.fills.length > 0 ? revised(line, card) : line));
}
