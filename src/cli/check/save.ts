import { mkdir } from "node:fs/promises";
import { join } from "node:path";
import { version } from "../../../package.json";
import { splitLines } from "../../formats/phonebook/lines.ts";
import { writeWhole } from "../files.ts";
import type { Examination } from "./examine.ts";
import type { Finding } from "./findings.ts";
import { lineEndsOf, type Package } from "./package.ts";
import type { Exchange, Target } from "./probe.ts";

export const SUMMARY_NAME = "summary.json";
const HEADERS_KEPT = ["server", "content-type", "content-encoding", "transfer-encoding", "cache-control"];
const MOST_LISTED = 20;

/** Each number becomes 9 unless it is 0, and each text A, so that only a line's form is left. */
function formOf(text: string): string {
  const fields = text.split(",", 30).map((field) => {
    if (/^\d+$/.test(field)) return /^0+$/.test(field) ? "0" : "9";
    // Marks before and after an index may be how a delta adds and removes.
    return field.replace(/[^\p{Cc} +*#=;:-](.*[^\p{Cc} +*#=;:-])?/gsu, (middle) =>
      /^[\d\p{Cc}]+$/u.test(middle) ? "9" : "A",
    );
  });
  return fields.join(",").slice(0, 100);
}

function countForms(file: Uint8Array): Record<string, number> {
  const forms = new Map<string, number>();
  for (const line of splitLines(file)) forms.set(formOf(line), (forms.get(formOf(line)) ?? 0) + 1);
  return Object.fromEntries([...forms].sort(([, one], [, other]) => other - one).slice(0, MOST_LISTED));
}

function withoutNames(text: string, { book, service }: Target): string {
  const unnamed = text.toLowerCase().replaceAll(service.hostname, "HOST").replaceAll(book.toLowerCase(), "BOOK");
  return unnamed.replace(/\d[\d -]*\d/g, "9").slice(0, 100);
}

function summarisePackage({ kind, members, versionText, lines, pbr }: Package, target: Target): object {
  return {
    kind,
    versionFile: versionText === undefined ? null : formOf(versionText),
    members: members.slice(0, MOST_LISTED).map((member) => ({
      // A book's files may bear another name than the one asked for, such as the company's.
      name: withoutNames(member.name, target).replace(/^(?!BOOK\.pb[kr]$).*(?=\.pb[kr]$)/s, "OTHER"),
      compression: member.compression,
      ...((member === lines || member === pbr) && {
        lineEnds: lineEndsOf(member.data),
        lineForms: countForms(member.data),
      }),
    })),
  };
}

/** Messages quote the book, so findings go by their codes. */
const codesOf = (findings: Finding[]): string[] => [...new Set(findings.map(({ kind, code }) => `${kind}: ${code}`))];

function summarise({ probe, full, isDialbook, findings }: Examination): object {
  const summariseExchange = ({ from, reply, pack }: Exchange): object => ({
    client: from === 0 ? "new" : { versionsBehind: (full?.version ?? 0) - from },
    status: reply?.status ?? null,
    headers: Object.fromEntries(
      HEADERS_KEPT.flatMap((name) =>
        reply?.headers[name] ? [[name, withoutNames(String(reply.headers[name]), probe.target)]] : [],
      ),
    ),
    isEmpty: reply?.body.length === 0,
    package: pack && summarisePackage(pack, probe.target),
  });
  return { isDialbook, findings: codesOf(findings), replies: probe.exchanges.map(summariseExchange) };
}

async function saveReplies(folder: string, { probe }: Examination): Promise<void> {
  await mkdir(folder, { recursive: true });
  for (const { from, reply, pack } of probe.exchanges) {
    if (!reply) continue;
    const headers = Object.entries(reply.headers).map(([name, value]) => `${name}: ${value}\n`);
    await writeWhole(join(folder, `from-${from}.headers`), `${reply.status}\n${headers.join("")}`);
    await writeWhole(join(folder, `from-${from}.${pack?.cabinet === reply.body ? "cab" : "body"}`), reply.body);
  }
}

/** The replies hold the whole book. The summary holds only their layout. */
export async function saveCheck(
  folder: string,
  first: Examination,
  second?: Examination,
  comparison: Finding[] = [],
): Promise<void> {
  await saveReplies(folder, first);
  if (second) await saveReplies(join(folder, "against"), second);
  const against = second && { ...summarise(second), comparison: codesOf(comparison) };
  await writeWhole(
    join(folder, SUMMARY_NAME),
    `${JSON.stringify({ dialbook: version, ...summarise(first), against }, null, 2)}\n`,
  );
}
