// A note may explain a mark or a colour. It then speaks of the rows that have that, and not of the row that it stands in.

import type { Remedy } from "../../problem.ts";
import { STRUCK_OUT } from "../../table/paint.ts";
import type { Saying } from "../leftovers/leftovers.ts";
import type { Evidence } from "./evidence.ts";
import { MEANINGS, ruleFor } from "./meanings.ts";

const LEADING_MARK = /^(?:(?:note|key|legend)s?:? )?[([]?([*†‡§#^+!]+|[¹²³⁴-⁹]+|[\da-z](?=[)\]]| ?=))[)\]]?/i;
const NAMED_MARK = /\b(?:marked|flagged|followed|markiert|mit)\b[^.*†‡]{0,20}([*†‡]+|asterisk|star)/i;
const NAMES_PAINT =
  /\b(?:red|pink|yellow|orange|green|blue|gr[ae]y(?:ed)?|colou?r(?:ed)?|shaded|highlighted|italics?|bold|struck|crossed|strike\w*|rot|gelb|grau|farb\w*|durchgestrichen|rouge|barr[ée]s?)\b/i;
const IS_PAINT = /^(?:fill|text) /;

/** The mark that the words explain, or `paint` for any colour. */
export function markExplainedBy({ text, where }: Saying): string | undefined {
  if (where === "name" || where === "number" || where === "sheet") return undefined;
  const named = NAMED_MARK.exec(text)?.[1]?.replace(/^[a-z]+$/i, "*");
  const mark = LEADING_MARK.exec(text)?.[1] ?? named;
  if (mark && text.length > mark.length + 3) return plainMark(mark);
  return NAMES_PAINT.test(text) &&
    ((where !== "remark" && where !== "comment") || /[=:]|\b(?:rows?|means?)\b/i.test(text))
    ? "paint"
    : undefined;
}

/** `(¹)` and `1` are one mark, and so are all paints. */
export function plainMark(mark: string): string {
  if (IS_PAINT.test(mark) || mark === STRUCK_OUT) return "paint";
  return mark
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[()[\]\s]/g, "");
}

/** Reads the rows with a mark as its note says, if there is one such note and it says one thing. */
export function remediesForMark(mark: string, { leftovers, options }: Evidence): Remedy[] {
  const [note, other] = leftovers.sayings.filter((saying) => markExplainedBy(saying) === plainMark(mark));
  const words = note && !other ? note.text.replace(LEADING_MARK, "") : "";
  const [meaning, second] = MEANINGS.filter(({ isSaid }) => isSaid(words));
  return meaning && !second ? ruleFor(meaning, words, mark, options.today) : [];
}
