import type { VNode } from "preact";
import type { ChangeCounts, PopChange, RegionChanges } from "../../api/drafts.ts";
import { countryName } from "../../formats/countries.ts";
import { labelOf, nameOf, numberOf, valueInWords } from "../pops/describe.ts";
import { capitalized, number } from "../text.ts";
import { Badge } from "../ui/layout.tsx";

const KINDS = ["added", "changed", "removed"] as const;
const TONES = { added: "good", changed: "info", removed: "bad" } as const;
const REGIONS_NAMED = 12;

export const changeTotal = ({ added, changed, removed }: ChangeCounts): number => added + changed + removed;

export function Counts({ of }: { of: ChangeCounts }): VNode {
  return (
    <span class="counts">
      {KINDS.filter((kind) => of[kind] > 0).map((kind) => (
        <Badge tone={TONES[kind]}>
          {number(of[kind])} {kind}
        </Badge>
      ))}
    </span>
  );
}

function Change({ change: { kind, pop, fields } }: { change: PopChange }): VNode {
  return (
    <li>
      <Badge tone={TONES[kind]}>{capitalized(kind)}</Badge>
      <div class="grow">
        <strong>{nameOf(pop)}</strong>{" "}
        <span class="muted">{[numberOf(pop), pop.region, countryName(pop.country)].filter(Boolean).join(" · ")}</span>
        {fields.map(({ field, from, to }) => (
          <p class="field-change">
            {labelOf(field)} <del>{valueInWords(field, from)}</del> → <ins>{valueInWords(field, to)}</ins>
          </p>
        ))}
      </div>
    </li>
  );
}

function someOf(names: string[]): string {
  const rest = names.length - REGIONS_NAMED;
  return names.slice(0, REGIONS_NAMED).join(", ") + (rest > 0 ? ` and ${number(rest)} more` : "");
}

export function ChangeList({ changes, regions }: { changes: PopChange[]; regions: RegionChanges }): VNode {
  return (
    <ul class="entries changes">
      {(["added", "removed"] as const)
        .filter((kind) => regions[kind].length > 0)
        .map((kind) => (
          <li>
            <Badge tone={TONES[kind]}>{capitalized(kind)}</Badge>
            <div class="grow">
              <strong>Regions</strong> <span class="muted">{someOf(regions[kind])}</span>
            </div>
          </li>
        ))}
      {changes.map((change) => (
        <Change change={change} />
      ))}
    </ul>
  );
}
