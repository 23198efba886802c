import { useWorkspace } from "../state/workspace.ts";

/** The books that a block covers unless one is chosen: all of them, which a limited token must name. */
export function useWidestScope(): string[] | undefined {
  const { me, books } = useWorkspace();
  return me.phonebooks ? books.map(({ name }) => name) : undefined;
}

export function scopeInWords(widest: string[] | undefined): string {
  return widest ? "All your phonebooks" : "Every phonebook, future ones too";
}
