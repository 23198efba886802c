import { differingIndexes, type Files, findLosses, listPops } from "./contents.ts";
import { judgeDelta } from "./deltas.ts";
import { differs, type Finding, note, stops, withoutRepeats } from "./findings.ts";
import { httpsOnly } from "./obstacles.ts";
import { compareCompression, type Package } from "./package.ts";
import { describeReply, type Exchange, Probe, type Target } from "./probe.ts";

/** How far behind the earlier clients are that it asks as. An old server kept deltas for the last five releases. */
const STEPS_BACK = [1, 2, 5];

export interface Examination {
  probe: Probe;
  /** Absent if the server sent none. */
  full?: Package;
  isDialbook: boolean;
  findings: Finding[];
}

export const filesOf = ({ lines, pbr }: Package): Files => ({ pbk: lines?.data ?? new Uint8Array(), pbr: pbr?.data });

export const earlierVersions = (current: number): number[] =>
  STEPS_BACK.map((steps) => current - steps).filter((version) => version > 0);

function explainNoBook(first: Exchange, book: string): Finding {
  const got = `A new client gets ${describeReply(first)}`;
  if (first.pack?.version === 0)
    return stops("no-full-package", `${got}.`, `The book may be paused: dialbook books resume ${book}`);
  if (first.pack) return stops("missing-member", `${got}, in which ${book}.pbk, the phonebook file, is missing.`);
  return stops(
    "no-full-package",
    `${got}.`,
    `Check the address, and that the server has published a book named ${book}.`,
  );
}

/** An address with a port of its own says nothing of where plain HTTP might be. */
async function tryPlainHttp(target: Target): Promise<Finding[]> {
  const { protocol, port, host, pathname } = target.service;
  if (protocol === "http:") return [];
  if (port) return [{ ...httpsOnly("This address is HTTPS."), remedy: "Check the server's http:// address." }];
  const plain = new Probe({ ...target, service: new URL(`http://${host}${pathname}`) });
  const first = await plain.ask(0);
  if (first.pack) return plain.findings;
  return first.isExplained ? plain.findings : [httpsOnly(`Over plain HTTP, a client gets ${describeReply(first)}.`)];
}

function judgeCurrent(exchange: Exchange): Finding[] {
  const { from, pack, isExplained } = exchange;
  if (isExplained || (pack?.kind === "up-to-date" && (pack.version ?? from) === from)) return [];
  const message = `A client that is up to date gets ${describeReply(exchange)}. Dialbook's up-to-date reply is a cabinet with only the version file, which says ${from}.`;
  const remedy =
    pack?.kind === "full"
      ? "If a cache or proxy is in the way, have it pass on each request with its query."
      : undefined;
  return [differs("up-to-date-reply", message, remedy)];
}

async function judgeEarlier({ probe, isDialbook }: Examination, full: Package, exchange: Exchange): Promise<Finding[]> {
  const { from, pack, isExplained } = exchange;
  if (isExplained) return [];
  const got = `A client at version ${from} gets ${describeReply(exchange)}`;
  if (!pack?.lines) return [differs("no-update", `${got}, where Dialbook sends a delta or the full package.`)];
  if (pack.version !== undefined && pack.version !== full.version)
    return [
      differs(
        "other-version",
        `${got}, but a new client gets version ${full.version}.`,
        "If a release came out just now, check again.",
      ),
    ];
  if (pack.kind === "delta") {
    const base = isDialbook ? await probe.releaseFile(from, "pbk") : undefined;
    return judgeDelta(from, { pbd: pack.lines.data, pbr: pack.pbr?.data }, filesOf(full), base);
  }
  const wrong = differingIndexes(filesOf(pack), filesOf(full));
  return wrong.length > 0 ? [differs("other-contents", `${got}, with ${listPops(wrong)} unlike a new client's.`)] : [];
}

async function judgeUpdates(examination: Examination, full: Package): Promise<Finding[]> {
  const { probe, isDialbook } = examination;
  const findings = findLosses(filesOf(full));
  // Dialbook's compression is a setting of the book, and so cannot differ from what Dialbook would send.
  if (!isDialbook) findings.push(...compareCompression(full, probe.target.book));
  else if (full.members.some(({ compression }) => compression === "lzx"))
    findings.push(
      note("compression", "The book is set to LZX compression, which no Windows client has been seen to take."),
    );
  if (!full.version)
    return [
      ...findings,
      differs("no-version", "The full package gives no version, so updates could not be asked for."),
    ];
  findings.push(...judgeCurrent(await probe.ask(full.version)));
  for (const from of earlierVersions(full.version)) {
    const exchange = await probe.ask(from);
    findings.push(...(await judgeEarlier(examination, full, exchange)));
    if (!isDialbook && exchange.pack?.kind === "delta")
      findings.push(...compareCompression(exchange.pack, probe.target.book));
  }
  return findings;
}

/** Asks as a new client, as one that is up to date, and as a few that are behind. It changes nothing on the server. */
export async function examine(target: Target): Promise<Examination> {
  const probe = new Probe(target);
  const first = await probe.ask(0);
  const full = first.pack?.kind === "full" ? first.pack : undefined;
  const regions = full?.version ? await probe.releaseFile(full.version, "pbr") : undefined;
  const isDialbook = Boolean(regions && full?.pbr && Buffer.compare(regions, full.pbr.data) === 0);
  const examination: Examination = { probe, full, isDialbook, findings: await tryPlainHttp(target) };
  if (full) examination.findings.push(...(await judgeUpdates(examination, full)));
  else if (!first.isExplained) examination.findings.push(explainNoBook(first, target.book));
  return { ...examination, findings: withoutRepeats([...probe.findings, ...examination.findings]) };
}
