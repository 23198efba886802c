import { isCabinet } from "../../formats/cab/index.ts";
import { FormatError } from "../../formats/problem.ts";
import { count } from "../text.ts";
import { type Finding, stops } from "./findings.ts";
import { explainFailure, findBarrier, unwrap } from "./obstacles.ts";
import { compareLayout, type Package, readPackage } from "./package.ts";
import { type Reply, request, updateQuery } from "./request.ts";

export interface Target {
  service: URL;
  book: string;
  timeout: number;
}

export interface Exchange {
  /** The version that the client claimed to hold. */
  from: number;
  reply?: Reply;
  pack?: Package;
  /** A finding already says why there is no package. */
  isExplained: boolean;
}

export function describeReply({ reply, pack }: Exchange): string {
  if (!reply) return "no reply";
  const size = count(reply.body.length, "byte");
  if (!pack) return `status ${reply.status} with ${size} and no package`;
  const version = pack.version === undefined ? "" : ` of version ${pack.version}`;
  return `${pack.kind === "up-to-date" ? "the up-to-date reply" : `a ${pack.kind} package`}${version}, ${size}`;
}

/** Asks one server about one book, and keeps each exchange with what it shows by itself. */
export class Probe {
  readonly target: Target;
  readonly exchanges: Exchange[] = [];
  readonly findings: Finding[] = [];
  #isSilent = false;

  constructor(target: Target) {
    this.target = target;
  }

  /** Each version is asked about once, and a server that has run out of time is not asked again. */
  async ask(from: number): Promise<Exchange> {
    const known = this.exchanges.find((exchange) => exchange.from === from);
    if (known || this.#isSilent) return known ?? { from, isExplained: true };
    const exchange = { from, ...(await this.#exchange(from)) };
    this.exchanges.push(exchange);
    return exchange;
  }

  async #exchange(from: number): Promise<Omit<Exchange, "from">> {
    const { service, book, timeout } = this.target;
    const reply = await request(new URL(`?${updateQuery(book, from)}`, service), timeout);
    if ("failure" in reply) {
      this.#isSilent = reply.failure === "timeout";
      return this.#explain(await explainFailure(service, reply.failure, timeout));
    }
    const barrier = findBarrier(service, reply);
    if (barrier) return this.#explain(barrier, reply);
    const body = unwrap(reply, this.findings);
    if (reply.status !== 200 || !isCabinet(body)) return { reply, isExplained: false };
    try {
      const pack = readPackage(body);
      this.findings.push(...compareLayout(pack, book));
      return { reply, pack, isExplained: false };
    } catch (error) {
      if (!(error instanceof FormatError)) throw error;
      return this.#explain(
        stops("bad-cabinet", `The cabinet for version ${from} cannot be unpacked: ${error.message}`),
        reply,
      );
    }
  }

  #explain(finding: Finding, reply?: Reply): Omit<Exchange, "from"> {
    this.findings.push(finding);
    return { reply, isExplained: true };
  }

  /** A file of a numbered release, which only Dialbook gives out. Other servers are spared the question. */
  async releaseFile(version: number, kind: "pbk" | "pbr"): Promise<Uint8Array | undefined> {
    if (this.#isSilent || this.exchanges[0]?.reply?.headers["cache-control"] !== "no-cache, no-transform")
      return undefined;
    const { service, book, timeout } = this.target;
    const reply = await request(new URL(`../phonebooks/${book}/${version}/${book}.${kind}`, service), timeout);
    return "body" in reply && reply.status === 200 && reply.headers.etag ? reply.body : undefined;
  }
}
