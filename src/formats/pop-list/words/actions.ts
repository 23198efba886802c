import { plainWords } from "./plain-words.ts";

/** What a notice does to a POP. `keep` marks the rows of a whole list that have not changed. */
export type Action = "add" | "remove" | "change" | "keep";

const WORDS: Record<Action, RegExp> = {
  add: /^(?:\+|add(?:ed|itions?)?|new(?:ly added)?|insert(?:ed)?|create|connect|activate|neue?|hinzugefugt|zugang|nouveaux?|ajout(?:er?|s)?|alta|nuevo|nuovo|nieuw|toegevoegd)$/,
  remove:
    /^(?:[-−]|del|delet(?:ed?|ions?)|remov(?:ed?|als?)|disconnect(?:ed|ions?)?|disco|ceased?|withdraw(?:n|als?)?|drop(?:ped)?|discontinued?|retired?|clos(?:ed?|ing|ures?)|terminated?|cancel(?:l?ed)?|deactivated?|decommission(?:ed)?|entfallt|entfallen|entfernt|wegfall|loschen|geloscht|abgeschaltet|abschaltung|suppression|supprimer?|retrait|fermeture|baja|eliminar|rimosso|vervallen|verwijderd)$/,
  change:
    /^(?:chg|changed?|mod|modif(?:y|ied|ier?|ication)|updated?|amend(?:ed)?|renumber(?:ed)?|andern|anderung|geandert|cambio|gewijzigd)$/,
  keep: /^(?:=|unchanged|no changes?|none|same|existing|keep|unverandert|inchange|sin cambios)$/,
};

export function readAction(text: string): Action | undefined {
  const words = plainWords(text)
    .replace(/\b(?:to be|being|numbers?|pops?|access)\b|[.!]$/g, "")
    .trim();
  return (Object.keys(WORDS) as Action[]).find((action) => WORDS[action].test(words));
}
