import type { PopChange } from "./drafts.ts";
import type { HistoryEvent } from "./history.ts";

// A number's history in sentences, which the command and the console share.

type ChangeEvent = Extract<HistoryEvent, { type: "change" }>;

/** How the reader's interface words a field, and a change of one. */
export interface FieldWords {
  name(field: string): string;
  change(change: PopChange["fields"][number]): string;
}

const OCCASIONS: Record<string, string> = {
  "draft.reset": "A reset",
  "draft.upgrade": "An edit from before the history began",
  "pop.forget": "Forgetting unlisted POPs",
  "release.promote": "A promotion",
  "release.adopt": "An adoption",
  "source.remove": "Removing a source",
};

const VERBS = { added: "added", changed: "changed", removed: "removed", unlisted: "removed", relisted: "brought back" };

function subjectOf({ action, source }: ChangeEvent): string {
  if (action === "draft.feed") return source ? `The feed of ${source}` : "The book's own feed";
  return action === "draft.import" ? "An import" : (OCCASIONS[action] ?? "An edit");
}

function describeChange(event: ChangeEvent, words: FieldWords): string[] {
  const { kind, index, pop, fields, listedFields, overrides, source, action, carriedBy } = event;
  const facts = [
    pop.name,
    [pop.areaCode, pop.accessNumber].join(" ").trim(),
    action !== "draft.feed" && source && `source ${source}`,
  ];
  const names = (some: string[]): string => some.map(words.name).join(", ");
  return [
    `${subjectOf(event)} ${VERBS[kind]} POP ${index} (${facts.filter(Boolean).join(", ")}).`,
    ...fields.map(words.change),
    ...listedFields.map((field) => `${words.change(field)}, which an override keeps from callers`),
    ...(overrides.added.length > 0 ? [`Overridden from here on: ${names(overrides.added)}`] : []),
    ...(overrides.removed.length > 0 ? [`No longer overridden: ${names(overrides.removed)}`] : []),
    ...(kind === "unlisted" ? ["It stays unlisted, for its overrides"] : []),
    carriedBy === null ? "Not published yet" : `Carried by version ${carriedBy}`,
  ];
}

/** What happened, and then its details. */
export function describeEvent(event: HistoryEvent, words: FieldWords): string[] {
  if (event.type === "change") return describeChange(event, words);
  if (event.type === "release")
    return [`Callers ${event.isServed ? "got" : "lost"} the number with version ${event.version} (${event.kind}).`];
  const scope = event.phonebook ? "this phonebook" : "every phonebook";
  return [`The number was ${event.type}ed in ${scope}.`, ...(event.note ? [event.note] : [])];
}
