import anyAscii from "any-ascii";
import { and, or, type SQL, sql } from "drizzle-orm";
import { displayNameOf, type Properties, textOf } from "../formats/vcard/contact.ts";
import type { Line } from "../formats/vcard/line.ts";
import { propertiesOf } from "../formats/vcard/mapping.ts";
import { agentLines } from "../formats/vcard/whole/agent-line.ts";
import { plainValue } from "../formats/vcard/whole/slots.ts";
import { contacts } from "../storage/schema/contacts.ts";

const WORDS = [...propertiesOf("name", "organization", "email"), "PidTagNickname"] as const;
const NUMBERS = propertiesOf("telephone", "extraTelephone");
const MESSAGE_TYPES = ["EMAIL", "IMPP", "X-MS-IMADDRESS"];
/** Other programs' own lines for a number, such as X-ASSISTANT-PHONE and X-EVOLUTION-CALLBACK. */
const NUMBER_TYPES = /^(?:TEL|X-(?:.*-)?(?:TEL|(?:TELE|CELL)?PHONE|MOBILE|FAX|PAGER|TELEX|RADIO|CALLBACK|TTYTDD)\d*)$/;
/** Such as X-JABBER, or a CSV column that has no vCard type. */
const ADDRESS = /^[^\s@:;]{1,64}@[^\s@;]{1,255}$/;
const NAME_TYPES = /^(?:X-ALT-)?(?:FN|N|ORG|NICKNAME)$/;
/** Such as 1-800-FLOWERS. */
const SPELLED_NUMBER = /\d-?[A-Z]{3}/;
const MAX_SEARCHED_LENGTH = 300;
/** Room for thousands of addresses, in a row that stays within D1's 2 MB. */
const MAX_COLUMN_LENGTH = 150_000;
/** D1 binds at most 100 parameters. */
const MAX_TERMS = 20;
const WRITTEN_NUMBER = /^[\d\s()+./-]*\d[\d\s()+./-]*$/;

/** Without case or accents, so that "soren" finds Søren, and with any script's digits as 0 to 9. Other scripts' letters stay as they are, or 王 would find 汪. */
export function fold(text: string): string {
  const short = text.slice(0, MAX_SEARCHED_LENGTH);
  if (!/[^ -~]/.test(short)) return short.toLowerCase();
  const bare = short
    .toWellFormed()
    .normalize("NFKD")
    .replace(/[\p{Mn}\p{Cf}]/gu, "");
  return bare
    .replace(/[\p{Script=Latin}\p{P}\p{Nd}]+/gu, (run) => anyAscii(run))
    .toLowerCase()
    .replaceAll("ς", "σ");
}

/** Without the trunk prefix of "+44 (0)20…", which is not dialled after the country code. */
function digitsOf(text: string): string {
  return fold(text).replace(/(?<=\d[ .-]?)\(0\)|\D/g, "");
}

/** The numbers and words of the lines that no property holds whole, an agent's card included. */
function furtherTerms(lines: readonly Line[]): { numbers: string[]; words: string[] } {
  const [numbers, words]: [string[], string[]] = [[], []];
  for (const line of lines.flatMap((own) => (own.head.type === "AGENT" ? agentLines(own).filter(isWayToReach) : own))) {
    if (isNumber(line)) {
      const number = plainValue(line);
      numbers.push(number);
      if (SPELLED_NUMBER.test(number)) words.push(number);
    } else if (isWayToReach(line) || (line.fills.length === 0 && NAME_TYPES.test(line.head.type)))
      words.push(plainValue(line).replace(/^mailto:/i, ""));
  }
  return { numbers, words };
}

function isNumber({ head: { type }, value }: Line): boolean {
  return NUMBER_TYPES.test(type) || /^tel:/i.test(value);
}

function isWayToReach(line: Line): boolean {
  const {
    head: { type },
    value,
  } = line;
  return (
    isNumber(line) ||
    MESSAGE_TYPES.includes(type) ||
    /^mailto:/i.test(value) ||
    (type.startsWith("X-") && ADDRESS.test(value))
  );
}

export function searchColumns(
  properties: Properties,
  lines: readonly Line[],
): { sortName: string; searchText: string; searchDigits: string } {
  const name = fold(displayNameOf(properties));
  const further = furtherTerms(lines);
  const words = [...WORDS.map((property) => textOf(properties, property)), ...further.words].filter(Boolean).map(fold);
  const numbers = [...NUMBERS.map((property) => textOf(properties, property)), ...further.numbers]
    .filter(Boolean)
    .map(digitsOf);
  // An address stays a word of its own even if the name has it, since duplicates are found by it.
  const own = words.filter((word) => word !== name && (word.includes("@") || !name.includes(word)));
  return {
    sortName: name.slice(0, 100).toWellFormed(),
    searchText: [name, ...new Set(own)].join("\n").slice(0, MAX_COLUMN_LENGTH).toWellFormed(),
    searchDigits: [...new Set(numbers)].filter(Boolean).join(" ").slice(0, MAX_COLUMN_LENGTH),
  };
}

/** Every word must occur. This uses instr() because D1 allows a LIKE pattern only 50 bytes. */
export function matching(query = ""): SQL | undefined {
  const folded = fold(query).trim();
  const terms = WRITTEN_NUMBER.test(folded) ? [folded] : (folded.match(/[^\s,]+/g) ?? []);
  return and(...terms.slice(0, MAX_TERMS).map(matchingTerm));
}

function matchingTerm(term: string): SQL | undefined {
  const inText = sql`instr(${contacts.searchText}, ${term})`;
  if (!WRITTEN_NUMBER.test(term)) return inText;
  // The zeros of a trunk or international prefix are not in the number's +49… form.
  const digits = digitsOf(term).replace(/^0+(?=\d{6})/, "");
  return or(inText, sql`instr(${contacts.searchDigits}, ${digits})`);
}
