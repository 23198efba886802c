import type { Phonebook } from "../../api/phonebooks.ts";
import type { NamedSource } from "../../api/sources.ts";
import { api } from "../state/session.ts";
import { type Loading, useLoad } from "../state/use-load.ts";

/** One page holds as many as a book can have. */
export function useSources({ name, revision, lastRebuild }: Phonebook): Loading<NamedSource[]> {
  return useLoad(
    async () => (await api("GET /phonebooks/{name}/sources", { name, query: {} })).items,
    [name, revision, lastRebuild?.id],
  );
}
