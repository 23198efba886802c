import type { VNode } from "preact";
import type { Evidence, Ranked } from "../../api/usage.ts";
import { api } from "../state/session.ts";
import { useLoad } from "../state/use-load.ts";
import type { BookProps } from "../state/workspace.ts";
import { count } from "../text.ts";
import { Card } from "../ui/layout.tsx";
import { Meter } from "../ui/meter.tsx";
import { Notice } from "../ui/notice.tsx";

const TONES = { none: "info", waiting: "info", applied: "good", "not-applied": "bad" } as const;
const TRAITS = { cmver: "Connection Manager (cmver)", osver: "Windows (osver)", lcid: "Language (lcid)" } as const;

/** Whether real callers apply the book's packages. */
export function EvidenceNotice({ book: { name, version } }: BookProps): VNode | null {
  const { data } = useLoad(() => api("GET /phonebooks/{name}/evidence", { name, query: {} }), [name, version]);
  return data && data.state !== "none" ? <Notice tone={TONES[data.state]}>{data.message}</Notice> : null;
}

function Trait({ title, ranked }: { title: string; ranked: Ranked }): VNode | null {
  const total = ranked.reduce((sum, { checks }) => sum + checks, 0);
  if (total === 0) return null;
  return (
    <Card title={title}>
      <ul class="meters">
        {ranked.map(({ value, checks }) => (
          <Meter label={value ?? "Others"} share={checks / total} series="delta">
            <span class="muted">{count(checks, "check")}</span> <b>{Math.round((100 * checks) / total)}%</b>
          </Meter>
        ))}
      </ul>
    </Card>
  );
}

/** What callers said that they run. */
export function Traits({ evidence }: { evidence: Evidence }): VNode {
  return (
    <>
      {(Object.keys(TRAITS) as (keyof typeof TRAITS)[]).map((trait) => (
        <Trait title={TRAITS[trait]} ranked={evidence[trait]} />
      ))}
    </>
  );
}
