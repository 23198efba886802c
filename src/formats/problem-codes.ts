// Scripts, the commands and the console tell problems apart by these codes, so a code is never renamed, and a message
// may always be reworded.

/** A `risk` says that callers may get a wrong number. Everything else is a `note`. */
export type Level = "risk" | "note";

/** Gravest first, which is the order of the warnings in a reply. */
export const RISKS = {
  "revives-number": "A number that a person took out of service or corrected away comes back.",
  "still-offered": "A POP was taken out of service, but another POP offers its number.",
  "block-unfinished": "A book still serves a number that has been blocked.",
  "not-served": "No book serves the number that is being blocked, so it may be mistyped.",
  empty: "Callers would have no POP to dial.",
  "column-lost": "A feed has lost a column, so its POPs would get the default for it.",
  "too-many-removed": "Callers would lose more numbers than the book allows a rebuild to take.",
  "new-risk": "A feed's list has a risk that no person has accepted.",
  "unread-dead": "Words that were not read say that a line is dead, is not open yet, or is not for callers.",
  "unread-digital": "Words that were not read say that a line is digital only.",
  "unread-charge": "Words or amounts that were not read say that a line costs extra.",
  "unread-number": "A telephone number in the list was not imported.",
  "unread-country": "The list names a country that was not read.",
  "unread-heading": "Rows seem to take a value from a heading or a row above them, which was not read.",
  "unread-notice": "The list seems to be a notice of changes, and is read as the whole list.",
  contradiction: "Rows or columns of the list contradict each other.",
  "no-place": "A name is no place, so the row may be no POP, or was not filled in.",
  "value-guessed": "A value can be read in two ways, and one was chosen.",
  "stale-sheet": "The sheet undoes changes that were made after it was exported.",
  "overwrites-pop": "A row's index turns one POP into another.",
  "carriers-ids": "A column of IDs is read as the book's own indexes.",
  "old-number-stays": "A row adds a POP, and one of the same name stays with another number.",
  "hidden-by-override": "The source changed a number, but an override keeps that from callers.",
  "doubtful-number": "The number cannot be right by its country's plan, or had to be guessed.",
  "trunk-prefix": "The area code starts with a prefix that Windows dials by itself.",
  "doubtful-country": "The country is unknown to Windows, or had to be guessed.",
  "marked-row": "A row that is hidden, struck out, coloured or footnoted is read like any other.",
  "short-row": "A row has too few cells, so its values may be in the wrong columns.",
  "empty-flag": "An empty cell is read as yes.",
  "no-rows": "The list has a header and nothing else.",
} as const;

export const NOTES = {
  "invalid-input": "The input is refused for this.",
  "invalid-row": "The row cannot be split into its fields.",
  "invalid-value": "A field of the row cannot be read or published.",
  "invalid-name": "A name cannot be published as it is, and `fix` would repair it.",
  "several-numbers": "A cell holds several numbers, and `fix` would make a POP of each.",
  "looks-damaged": "The list looks damaged here, and `force` would accept it.",
  notice: "The list is a notice of changes, so POPs that it does not name stay.",
  "row-skipped": "An invalid row is left out.",
  "pops-spared": "POPs stay because a row that was left out may mean them.",
  repaired: "`fix` changed a value.",
  "not-read": "A column, sheet, row or file is not read.",
  "row-left-out": "A row is commented out, or taken for a heading.",
  "header-guessed": "A row without known titles is taken for the header.",
  "repeated-row": "Callers would see one POP twice.",
  "nothing-to-remove": "A row removes a POP that the draft does not have.",
  "doubtful-value": "A value other than the number may not mean what it is read as.",
  "encoding-guessed": "The text's encoding had to be guessed.",
  "double-encoded": "The text looks like UTF-8 that was encoded twice, and `fix` would repair it.",
  respelled: "Callers get a name in another spelling.",
  "sign-on-off": "Clients ignore a POP that has Sign On off.",
  "borrowed-country": "A POP is listed under another country, which Windows dials in the same way.",
  "region-numbers": "Region numbers may stand for other regions than were meant.",
  "like-region": "A new region looks like one that the book has or has renamed.",
  "missing-contact": "A row links to a contact that does not exist.",
  "override-kept": "The source changed a field that an override keeps as it was.",
  "source-forgotten": "A list without a source looks like a source's.",
  "taken-over": "POPs that had no source now belong to the list's.",
  "left-alone": "A replacing list leaves other sources' POPs alone.",
  "options-remembered": "The import's options also apply, or do not apply, to the source's later lists.",
  "feed-may-undo": "A feed may undo the change at its next rebuild.",
  "pops-kept": "A reset leaves POPs that were added since and are not live.",
  "edits-discarded": "Changes to the draft are overwritten.",
  blocked: "POPs are left out because their numbers are blocked.",
  "still-blocked": "Another block still covers the number.",
  paused: "The book is paused, so no client gets the release yet.",
  "version-numbering": "Clients may already hold the version numbers that the book is about to use.",
  "other-name": "The old server's book had another name.",
  "differs-from-old": "The old server's clients hold something else than what is stored.",
  "kept-as-it-came": "A card's line has no mapped property, and is kept whole.",
  "left-out": "Part of a file of contacts is left out.",
  "damaged-text": "A contact's text or file is damaged or cut short.",
  "same-uid": "A card replaces another that has its UID.",
  "group-members": "A group's members are not all in the import.",
  unclassified: "A rebuild stored this before problems had codes.",
} as const;

export type ProblemCode = keyof typeof RISKS | keyof typeof NOTES;

/** What an import with `fix` would repair. */
export const FIXABLE: readonly string[] = [
  "trunk-prefix",
  "invalid-name",
  "several-numbers",
  "double-encoded",
] satisfies ProblemCode[];

export function levelOf(code: string): Level {
  return Object.hasOwn(RISKS, code) ? "risk" : "note";
}
