export interface Notice {
  messageId: string;
  type: string;
  at: string;
  data: Record<string, unknown>;
}

const MAX_QUOTED = 500;
const ZERO_WIDTH_SPACE = "\u200b";

/** Notes, token names and carriers' cells must stay on their line, and neither call everyone nor make a link. */
function escapeForChat(words: unknown): string {
  const characters = [...String(words)];
  return (characters.length > MAX_QUOTED ? `${characters.slice(0, MAX_QUOTED).join("")}…` : String(words))
    .replace(/[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]+/gu, " ")
    .replaceAll("&", "&amp;")
    .replaceAll("<", "&lt;")
    .replaceAll(">", "&gt;")
    .replace(/@|\](?=[(:[])/g, `$&${ZERO_WIDTH_SPACE}`);
}

/** One line for a chat tool. */
export function textOf({ type, data }: Notice): string {
  const said = (field: string): string => escapeForChat(data[field]);
  const note = data.note ? ` Note: ${said("note")}` : "";
  const [first, second] = (data.warnings ?? []) as string[];
  const warning = first ? ` ${second ? "First warning" : "Warning"}: ${escapeForChat(first)}` : "";
  const counts = `${said("added")} added, ${said("changed")} changed, ${said("removed")} removed`;
  const subject = data.source
    ? `The feed ${said("source")} of ${said("phonebook")}`
    : `The rebuild of ${said("phonebook")}`;
  const scope = data.phonebooks ? escapeForChat((data.phonebooks as string[]).join(", ")) : "every phonebook";
  switch (type) {
    case "release.published":
      return `Version ${said("version")} of ${said("phonebook")} was published by ${said("publishedBy")} (${counts}).${warning}${note}`;
    case "release.rolled_back":
      return `${said("phonebook")} was rolled back to version ${said("restoredVersion")} by ${said("publishedBy")}, as version ${said("version")}.${warning}${note}`;
    case "rebuild.held":
      return `${subject} is held. ${said("message")}`;
    case "rebuild.failed":
      return `${subject} failed. ${said("message")}`;
    case "number.blocked":
      return `${said("number")} was blocked in ${scope} by ${said("by")}.${note}`;
    case "number.unblocked":
      return `${said("number")} was unblocked in ${scope} by ${said("by")}.`;
    default:
      return "A test from Dialbook: this webhook works.";
  }
}
