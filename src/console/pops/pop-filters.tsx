import type { VNode } from "preact";
import { type Query, useQuery } from "../state/use-query.ts";
import { Select } from "../ui/fields.tsx";
import { SearchBox } from "../ui/search-box.tsx";
import { countryOptions } from "./countries.ts";
import { SERVICES } from "./describe.ts";
import type { PopFilter } from "./pop-list.ts";

export const NO_FILTER: Query = { q: "", country: "", region: "", service: "", status: "", source: "" };
/** No source can have this name. */
const NO_SOURCE = "(none)";
const STATUSES = [
  ["", "Any status"],
  ["in", "In service"],
  ["out", "Out of service"],
  ["overridden", "Overridden"],
  ["unlisted", "Unlisted"],
] as const;

export function filterOf({ q, country, region, service, status, source }: Query): PopFilter {
  return {
    q,
    region,
    country: Number(country) || undefined,
    service: SERVICES.find(([flag]) => flag === service)?.[0],
    inService: status === "in" || status === "out" ? status === "in" : undefined,
    overridden: status === "overridden" || undefined,
    source: source === NO_SOURCE ? "" : source,
  };
}

export function PopFilters({ regions, sources }: { regions: string[]; sources: string[] }): VNode {
  const [{ q = "", country = "", region = "", service = "", status = "", source = "" }, change] = useQuery();
  const regionOptions = regions.toSorted((a, b) => a.localeCompare(b)).map((name) => [name, name] as const);
  return (
    <div class="toolbar">
      <SearchBox label="Search POPs" value={q} onSearch={(q) => change({ q })} />
      <div class="filters">
        <Select
          label="Country"
          options={countryOptions("Any country", country)}
          value={country}
          onChange={(country) => change({ country })}
        />
        <Select
          label="Region"
          options={[["", "Any region"], ...regionOptions]}
          value={region}
          onChange={(region) => change({ region })}
        />
        <Select
          label="Service"
          options={[["", "Any service"], ...SERVICES]}
          value={service}
          onChange={(service) => change({ service })}
        />
        <Select label="Status" options={STATUSES} value={status} onChange={(status) => change({ status })} />
        {sources.length > 0 && (
          <Select<string>
            label="Source"
            options={[["", "Any source"], ...sources.map((name) => [name, name] as const), [NO_SOURCE, "No source"]]}
            value={source}
            onChange={(source) => change({ source })}
          />
        )}
      </div>
    </div>
  );
}
