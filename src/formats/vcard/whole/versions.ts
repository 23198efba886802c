// Lines are kept as they came, in any version. An export changes only what the other version cannot say the same way.

import { OMITTED_YEAR, parseDateOf, parseTime } from "../dates.ts";
import { unescapeText } from "../escapes.ts";
import {
  headOf,
  type Line,
  parameterOf,
  rankOf,
  withKinds,
  withoutKinds,
  withoutParameters,
  withParameter,
} from "../line.ts";
import { labelFor, MAX_LABEL_PARAMETER, withLabelParameter } from "./address-labels.ts";
import { asBase64, asDataUri } from "./attachments.ts";

const DATE_TYPE = /^(?:BDAY|DEATHDATE|X-ABDATE|(?:X-[\w-]*)?ANNIVERSARY)$/;
/** The year that Apple's programs write for none. */
const STAND_IN_YEAR = "1604";
/** Each is compared with each address, so a card with thousands of both would take minutes. */
const MAX_MOVED_LABELS = 8;

function dateOf({ head, value }: Line): string | undefined {
  if (!DATE_TYPE.test(head.type) || parameterOf(head, "VALUE")?.toLowerCase() === "text") return undefined;
  return parseDateOf(head, value.trim());
}

function withStandInYear(line: Line): Line {
  const date = dateOf(line);
  if (!date?.startsWith("--") || line.value.startsWith(parameterOf(line.head, OMITTED_YEAR) ?? "none")) return line;
  const time = /T.*/i.exec(line.value)?.[0] ?? "";
  return {
    ...line,
    head: withParameter(line.head, OMITTED_YEAR, STAND_IN_YEAR),
    value: STAND_IN_YEAR + date.slice(1) + time,
  };
}

export function toVersion3(lines: readonly Line[]): Line[] {
  const firstEmail = lines.reduce(
    (rank, { head }) => (head.type === "EMAIL" ? Math.min(rank, rankOf(head)) : rank),
    Infinity,
  );
  return lines.map((given) => {
    const line = asBase64(withStandInYear(given));
    const rank = Number(parameterOf(line.head, "PREF"));
    const isFirst = line.head.type === "EMAIL" ? rank === firstEmail : rank === 1;
    return isFirst ? { ...line, head: withKinds(line.head, ["pref"]) } : line;
  });
}

/** vCard 4.0 has only ISO 8601's basic format. */
function withBasicDate(line: Line): Line {
  const { head, value } = line;
  const time = head.type === "REV" && parseTime(value);
  if (time) return { ...line, head: withoutParameters(head, "VALUE"), value: time.replace(/[-:]/g, "") };
  const date = dateOf(line);
  const isStandard = !head.type.startsWith("X-");
  if (!date || (!isStandard && !date.startsWith("--"))) return line;
  const clock = /T.*/i.exec(value)?.[0].replaceAll(":", "") ?? "";
  return {
    ...line,
    head: withoutParameters(head, OMITTED_YEAR, "VALUE"),
    value: date.replace(/(?<=\d)-/g, "") + clock,
  };
}

function withPlace(line: Line): Line {
  const { head, value } = line;
  const point = head.type === "GEO" && /^([+-]?[\d.]+)\\?[;,]\s*([+-]?[\d.]+)$/.exec(value);
  if (point) return { ...line, value: `geo:${point[1]},${point[2]}` };
  if (head.type !== "TZ" || !/^[+-]\d\d:\d\d$/.test(value)) return line;
  return { ...line, head: withParameter(head, "VALUE", "utc-offset"), value: value.replace(":", "") };
}

function withPrefParameter(line: Line): Line {
  if (!line.head.kinds.includes("pref")) return line;
  return { ...line, head: withParameter(withoutKinds(line.head, ["pref"]), "PREF", String(rankOf(line.head))) };
}

/** A LABEL line becomes its address's parameter, if that loses nothing. */
function withLabelsInAddresses(lines: readonly Line[]): readonly Line[] {
  const isMovable = ({ head, value }: Line): boolean => head.type === "LABEL" && value.length <= MAX_LABEL_PARAMETER;
  const labels = new Set(lines.filter(isMovable).slice(0, MAX_MOVED_LABELS));
  if (labels.size === 0) return lines;
  const gone = new Set<Line>();
  const moved = lines.map((line) => {
    const label = line.head.type === "ADR" && !parameterOf(line.head, "LABEL") && labelFor([...labels], line);
    if (!label) return line;
    const isPlain = withoutParameters(label.head, "TYPE", "PREF").parameters.length === 0;
    if (!isPlain || label.head.kinds.some((kind) => kind !== "pref" && !line.head.kinds.includes(kind))) return line;
    labels.delete(label);
    gone.add(label);
    return { ...line, head: withLabelParameter(line.head, unescapeText(label.value)) };
  });
  return moved.filter((line) => !gone.has(line));
}

/** Types that 4.0 has given up, such as CLASS and AGENT, stay: readers pass over what they do not know. */
export function toVersion4(lines: readonly Line[]): Line[] {
  const hasAnniversary = lines.some(({ head }) => head.type === "ANNIVERSARY");
  const anniversary = hasAnniversary
    ? undefined
    : lines.find((line) => line.head.type === "X-MS-ANNIVERSARY" && dateOf(line));
  return withLabelsInAddresses(lines).map((line) => {
    const { group, parameters } = line.head;
    const renamed = line === anniversary ? { ...line, head: headOf(group, "ANNIVERSARY", parameters) } : line;
    return withPrefParameter(withPlace(withBasicDate(asDataUri(renamed))));
  });
}
