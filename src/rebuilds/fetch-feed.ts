import { Buffer } from "node:buffer";
import { MAX_PHONEBOOK_UPLOAD, MIB } from "../api/limits.ts";
import { labelledEncoding } from "../formats/table/markup-file.ts";
import { sha256 } from "../platform/sha256.ts";
import type { FeedCopy } from "../storage/schema/rebuilds.ts";
import { Cookies } from "./cookies.ts";
import { Setback } from "./setback.ts";
import { downloadAddress, isSignInPage } from "./share-links.ts";
import { sourceFault, splitCredentials } from "./source-rule.ts";

const MAX_REDIRECTS = 5;
const REDIRECTS = [301, 302, 303, 307, 308];
const DEFAULT_TIMEOUT_SECONDS = 30;
const OUT_OF_FETCHES =
  "The book's feeds and their redirects take more than one rebuild may: 50 fetches on Cloudflare's Free plan.";

export interface SourceEnv {
  /** Hosts that are exempt from the source rule, separated by commas. */
  DIALBOOK_SOURCE_HOSTS?: string;
  /** Seconds for a whole feed, redirects included. */
  DIALBOOK_SOURCE_TIMEOUT?: string;
}

/** What tells whether a feed has changed. */
export type Validators = Omit<FeedCopy, "revision">;

/** There is no `data` if it is the known list again, by its headers or by its bytes. */
export interface Fetched {
  /** Absent if the next rebuild must read the list again, changed or not. */
  validators?: Validators | undefined;
  /** Until it is read. */
  data?: Uint8Array | undefined;
  /** From `Content-Type`. */
  labelledEncoding?: string | undefined;
  mayBeSignIn?: boolean;
}

export interface Fetch {
  url: string;
  /** Each as NAME: VALUE. */
  headers: readonly string[];
  /** Those of the list that the draft agrees with. */
  known?: Validators;
  /** Hears of each piece before it is kept, and may throw a Setback. */
  reserve(bytes: number): void;
}

/** Only for the address that gave them: a link may redirect to another file, whose dates and tags are its own. */
function conditions(url: URL, known: Validators | undefined): Record<string, string> {
  if (known?.sender !== sha256(url.href)) return {};
  const { etag, lastModified } = known;
  return { ...(etag && { "If-None-Match": etag }), ...(lastModified && { "If-Modified-Since": lastModified }) };
}

function secretsOf(source: URL, headers: readonly string[]): [name: string, value: string][] {
  const given = headers.map((header): [string, string] => [
    header.slice(0, header.indexOf(":")),
    header.slice(header.indexOf(":") + 1),
  ]);
  return [...Object.entries(splitCredentials(source).authorization), ...given];
}

function unreachable(message: string, isPassing: boolean): Setback {
  return new Setback("failed", "source-unreachable", message, { isPassing });
}

// Messages name the origin alone, and never the runtime's own words: those can repeat the URL with its key.
async function follow(feed: Fetch, env: SourceEnv, signal: AbortSignal): Promise<{ response: Response; url: URL }> {
  const cookies = new Cookies();
  let address = downloadAddress(feed.url);
  for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
    const fault = sourceFault(address, env.DIALBOOK_SOURCE_HOSTS);
    if (fault)
      throw new Setback(
        "failed",
        "source-refused",
        redirects > 0 ? `The source's redirect is refused. ${fault}` : fault,
      );
    const [url, source] = [new URL(address), new URL(feed.url)];
    const asked = conditions(url, feed.known);
    const headers = new Headers({ "User-Agent": "Dialbook", ...cookies.headerFor(url), ...asked });
    // Secrets follow no redirect away from the source's own origin.
    if (url.origin === source.origin)
      for (const [name, value] of secretsOf(source, feed.headers)) headers.set(name, value);
    const init = { headers, signal, redirect: "manual", cache: "no-store" } as const;
    const response = await fetch(new Request(splitCredentials(url).address, init)).catch((error: unknown) => {
      if (/too many subrequests/i.test(String(error))) throw unreachable(OUT_OF_FETCHES, false);
      throw unreachable(`Cannot reach ${url.origin}.`, true);
    });
    const { status } = response;
    if (status === 200 || (status === 304 && Object.keys(asked).length > 0)) return { response, url };
    const location = REDIRECTS.includes(status) && response.headers.get("Location");
    const signIn = status === 401 ? " It wants a password or a key." : "";
    if (!location)
      throw unreachable(`${url.origin} answered ${status}.${signIn}`, status >= 500 || [408, 429].includes(status));
    await response.body?.cancel().catch(() => undefined);
    await cookies.keep(url, response.headers);
    address = URL.parse(location, url.href)?.href ?? "";
  }
  throw unreachable(`The source redirects more than ${MAX_REDIRECTS} times.`, false);
}

function requireWithinLimit(size: number): void {
  if (size <= MAX_PHONEBOOK_UPLOAD) return;
  throw new Setback("failed", "source-too-large", `The feed is larger than ${MAX_PHONEBOOK_UPLOAD / MIB} MiB.`);
}

async function readBody({ headers, body }: Response, { reserve }: Fetch): Promise<Uint8Array> {
  requireWithinLimit(Number(headers.get("Content-Length")) || 0);
  const chunks: Uint8Array[] = [];
  let size = 0;
  try {
    for await (const chunk of body ?? []) {
      size += chunk.length;
      requireWithinLimit(size);
      reserve(chunk.length);
      chunks.push(chunk);
    }
  } catch (error) {
    if (error instanceof Setback) throw error;
    throw new Setback("failed", "source-cut-short", `The feed broke off after ${size} bytes.`, { isPassing: true });
  }
  return Buffer.concat(chunks);
}

/** The whole feed, or a Setback. */
export async function fetchFeed(feed: Fetch, env: SourceEnv): Promise<Fetched> {
  const chosen = Number(env.DIALBOOK_SOURCE_TIMEOUT);
  const seconds = chosen > 0 ? chosen : DEFAULT_TIMEOUT_SECONDS;
  const connection = new AbortController();
  const timer = setTimeout(() => connection.abort(), seconds * 1000);
  try {
    const { response, url } = await follow(feed, env, connection.signal);
    if (response.status === 304 && feed.known) return { validators: feed.known };
    const data = await readBody(response, feed);
    // They are stored and sent back, so anything but short, plain text is passed over.
    const header = (name: string): string | undefined => response.headers.get(name)?.match(/^[ -~]{1,500}$/)?.[0];
    const validators = {
      hash: sha256(data),
      sender: sha256(url.href),
      etag: header("ETag"),
      lastModified: header("Last-Modified"),
    };
    if (validators.hash === feed.known?.hash) return { validators };
    const label = /charset="?([\w.:-]+)/i.exec(header("Content-Type") ?? "")?.[1];
    return {
      validators,
      data,
      labelledEncoding: label && labelledEncoding(label),
      mayBeSignIn: isSignInPage(url, data),
    };
  } catch (error) {
    if (!connection.signal.aborted) throw error;
    throw new Setback("failed", "source-slow", `The feed did not arrive within ${seconds} s.`, { isPassing: true });
  } finally {
    clearTimeout(timer);
    connection.abort();
  }
}
