import type { ComponentChildren } from "preact";
import type { StoredPop } from "../../api/pops.ts";
import { countryName } from "../../formats/countries.ts";
import { Badge } from "../ui/layout.tsx";
import { absenceOf, nameOf, numberOf, SERVICES, speedOf } from "./describe.ts";

interface PopColumn {
  key: string;
  title: string;
  sortBy?(pop: StoredPop): string | number;
  cell(pop: StoredPop): ComponentChildren;
}

const country = (pop: StoredPop): string => countryName(pop.country);

export const POP_COLUMNS: PopColumn[] = [
  { key: "index", title: "Index", sortBy: (pop) => pop.index, cell: (pop) => pop.index },
  {
    key: "name",
    title: "Name",
    sortBy: nameOf,
    cell: (pop) => (
      <>
        {nameOf(pop)} {pop.overrides.length > 0 && <span class="tag">Overridden</span>}
      </>
    ),
  },
  { key: "number", title: "Number", sortBy: numberOf, cell: numberOf },
  {
    key: "region",
    title: "Region",
    sortBy: (pop) => pop.region,
    cell: (pop) => pop.region || <span class="muted">All regions</span>,
  },
  { key: "country", title: "Country", sortBy: country, cell: country },
  { key: "speed", title: "Speed", sortBy: (pop) => pop.maxSpeed, cell: speedOf },
  {
    key: "services",
    title: "Services",
    cell(pop: StoredPop): ComponentChildren {
      const absence = absenceOf(pop);
      if (absence) return <Badge tone="warn">{absence}</Badge>;
      return SERVICES.filter(([flag]) => pop[flag]).map(([, label]) => <span class="tag">{label}</span>);
    },
  },
];

const { compare } = new Intl.Collator(undefined, { numeric: true });

/** `order` is a column's key, after a minus sign for descending. */
export function sortPops(pops: StoredPop[], order: string): StoredPop[] {
  const sortBy = POP_COLUMNS.find(({ key }) => key === order.replace(/^-/, ""))?.sortBy;
  if (!sortBy) return pops;
  const sign = order.startsWith("-") ? -1 : 1;
  return pops
    .map((pop) => ({ pop, key: String(sortBy(pop)) }))
    .sort((a, b) => sign * compare(a.key, b.key))
    .map(({ pop }) => pop);
}
