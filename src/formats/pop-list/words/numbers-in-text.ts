import { dialKey } from "../../numbers/index.ts";
import { isWhole, type Place } from "../../numbers/several.ts";
import { plainDigits } from "../values/clean-cell.ts";
import { namesDialUp, namesFormer, namesIdentifier, namesSupport } from "./vocabulary.ts";

/** Not a part of a longer code, such as 77/HCGS/408812. */
const CANDIDATE = /(?<![\p{L}\d/#_-]|\d[.,:])\(?\+?\(?\d[\d ()./-]{5,24}\d(?![\p{L}\d/_]|[-.,:]\d|-\p{L})/gu;
const NO_NUMBER =
  /^(?:(?:19|20)\d\d[-./]?[01]\d[-./]?[0-3]\d(?: \d+)?|\d\d?([-./])\d\d?\1\d{2,4}(?: \d+)?|\d{1,3}(?:\.\d{1,3}){3}|\d+\.\d+|\d{5}-\d{4}|(?:19|20)\d\d ?[-/] ?(?:19|20)\d\d)$/;
/** In running text, a firm's own line is introduced so. */
const OWN_LINE = /\b(?:tel|tél|telefon|telephone|phone|ph|call|ring|appelez|anrufen)\b/i;

export interface FoundNumber {
  written: string;
  /** As `dialKey` gives it. */
  key: string;
  /** Whether the words around it say that it is a fax, a support line, an account or the like. */
  isExplained: boolean;
}

/** Long enough to be worth a closer look. */
export const MAY_HOLD_NUMBER = /(?:\d\W{0,3}){7}/;

/** Digits may be anything where numbers vary in length, so they count only if they are written as a whole number is. */
function placeToDial(written: string, { country, areaCode }: Place): Place | undefined {
  const text = written.replace(/[./]/g, "-");
  const isWrittenWhole = /^\(?[+0]/.test(text) || /\D/.test(text) || text.length >= 9;
  if (isWrittenWhole && isWhole(text, { country })) return { country };
  return areaCode && /^\d{3,4}[ -]\d{3,4}$/.test(text) && isWhole(text, { country, areaCode })
    ? { country, areaCode }
    : undefined;
}

/** The telephone numbers in a text, read as they would be dialled beside this POP. */
export function findNumbers(cell: string, place: Place): FoundNumber[] {
  const text = plainDigits(cell);
  const found = [...text.matchAll(CANDIDATE)];
  return found.flatMap(({ 0: candidate, index }, at) => {
    const written = candidate.replace(/^\((?![^(]*\))/, "");
    const dialled = NO_NUMBER.test(written) ? undefined : placeToDial(written, place);
    if (!dialled) return [];
    const earlier = found[at - 1];
    const before =
      text
        .slice(earlier ? earlier.index + earlier[0].length : 0, index)
        .split(/[;|]|(?<=\p{L}{4})\. /u)
        .at(-1) ?? "";
    const [after = ""] = text.slice(index + candidate.length, found[at + 1]?.index).split(/[.;|]/);
    const near = `${before.slice(-40)} ${found[at + 1] ? "" : after.slice(0, 40)}`;
    const isOwnLine = (OWN_LINE.test(before) || namesSupport(text)) && !namesDialUp(near);
    const isExplained =
      namesSupport(near) || namesFormer(before.slice(-30)) || namesIdentifier(before.slice(-20)) || isOwnLine;
    return { written, key: dialKey({ ...dialled, accessNumber: written }), isExplained };
  });
}
