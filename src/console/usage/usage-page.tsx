import type { VNode } from "preact";
import { SAMPLED_NOTE } from "../../api/sampled-note.ts";
import type { ReportedVersion, Stats } from "../../api/usage.ts";
import { api } from "../state/session.ts";
import { useLoad } from "../state/use-load.ts";
import { useQuery } from "../state/use-query.ts";
import type { BookProps } from "../state/workspace.ts";
import { byteSize, count, modemTime, number } from "../text.ts";
import { CopyLine } from "../ui/copy-line.tsx";
import { Select } from "../ui/fields.tsx";
import { Badge, Card, Figure } from "../ui/layout.tsx";
import { Meter } from "../ui/meter.tsx";
import { Notice } from "../ui/notice.tsx";
import { Empty, Loaded } from "../ui/states.tsx";
import { Traits } from "./callers.tsx";
import { DayChart } from "./day-chart.tsx";

const PERIODS = ["7", "30", "90", "365"].map((days) => [days, `Last ${days} days`] as const);

function nameOf({ version }: ReportedVersion): string {
  if (version === null) return "An unknown version";
  return version === 0 ? "No phonebook yet" : `Version ${version}`;
}

function Versions({ stats: { versions, version: current } }: { stats: Stats }): VNode {
  const total = versions.reduce((sum, { checks }) => sum + checks, 0);
  if (total === 0) return <Empty icon="chart" title="No checks in this period" />;
  return (
    <ul class="meters">
      {versions.map((held) => (
        <Meter
          label={
            <>
              {nameOf(held)} {held.version === current && <Badge tone="good">Live</Badge>}
            </>
          }
          share={held.checks / total}
          series={held.version === current ? "upToDate" : held.version ? "delta" : "full"}
        >
          <span class="muted">{count(held.checks, "check")}</span> <b>{Math.round((100 * held.checks) / total)}%</b>
        </Meter>
      ))}
    </ul>
  );
}

function Totals({ stats }: { stats: Stats }): VNode {
  return (
    <dl class="card figures">
      <Figure label="Update checks" note="Since the book began">
        {number(stats.total)}
      </Figure>
      <Figure label="Sent" note={`In ${count(stats.delta + stats.full, "update")}`}>
        {byteSize(stats.bytesSent)}
      </Figure>
      <Figure label="Saved by deltas" note={stats.bytesSaved > 0 && `${modemTime(stats.bytesSaved)} on a modem`}>
        {byteSize(stats.bytesSaved)}
      </Figure>
      <Figure label="Errors">{number(stats.errors)}</Figure>
    </dl>
  );
}

export function UsagePage({ book: { name } }: BookProps): VNode {
  const [query, change] = useQuery();
  const days = PERIODS.find(([period]) => period === query.days)?.[0] ?? "30";
  const period = { name, query: { days: Number(days) } };
  const usage = useLoad(
    () => Promise.all([api("GET /phonebooks/{name}/stats", period), api("GET /phonebooks/{name}/evidence", period)]),
    [days],
  );
  const none = (
    <Card>
      <Empty
        icon="chart"
        title="No caller has checked yet"
        action={
          <CopyLine what="the command" text={`npx dialbook sync ${name} --dir client --url ${location.origin}`} />
        }
      >
        Checks show here within ten seconds. This command makes one, as a client would:
      </Empty>
    </Card>
  );
  return (
    <Loaded from={usage}>
      {([stats, evidence]) =>
        stats.total === 0 ? (
          none
        ) : (
          <div class="stack">
            {stats.sampled && <Notice tone="info">{SAMPLED_NOTE}</Notice>}
            <Totals stats={stats} />
            <Card
              title="Checks per day"
              about="By what the caller was sent. Days are in UTC."
              actions={<Select label="Period" options={PERIODS} value={days} onChange={(days) => change({ days })} />}
            >
              <DayChart days={stats.days} />
            </Card>
            <Card title="Versions that callers hold" about="What they said when they checked, in the same period.">
              <Versions stats={stats} />
            </Card>
            <Traits evidence={evidence} />
          </div>
        )
      }
    </Loaded>
  );
}
