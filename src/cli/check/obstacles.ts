// What lies between a client and its package: the connection, the status, and the headers.

import { once } from "node:events";
import { connect } from "node:tls";
import { brotliDecompressSync, unzipSync } from "node:zlib";
import { MAX_PHONEBOOK_UPLOAD, MIB } from "../../api/limits.ts";
import { isCabinet } from "../../formats/cab/index.ts";
import { quote } from "../../formats/problem.ts";
import { differs, type Finding, stops } from "./findings.ts";
import type { Reply } from "./request.ts";

const ALLOW_HTTP =
  'Serve /pbserver/ over plain HTTP on port 80. On Cloudflare, turn off "Always Use HTTPS" and any redirect to HTTPS. On IIS, clear "Require SSL".';
const WANTS_HTTPS =
  /403\.4\b|secure channel|SSL (is )?required|HTTPS (is )?required|requires? (SSL|HTTPS)|sent to HTTPS port/i;
const CHALLENGE =
  /challenge|captcha|just a moment|attention required|checking your browser|enable javascript|error code: 10(10|20)/i;

export const httpsOnly = (evidence: string): Finding =>
  stops("https-only", `${evidence} Old clients speak only plain HTTP.`, ALLOW_HTTP);

/** Only the handshake, so the certificate need not be trusted. */
async function speaksTls({ hostname, port }: URL): Promise<boolean> {
  const socket = connect({
    host: hostname.replace(/^\[|\]$/g, ""),
    port: Number(port || 443),
    rejectUnauthorized: false,
  });
  const shaken = once(socket, "secureConnect", { signal: AbortSignal.timeout(3000) });
  // An alert is TLS too: the server wants a name, or another version.
  return shaken
    .then(
      () => true,
      ({ code }) => /ALERT/.test(code),
    )
    .finally(() => socket.destroy());
}

export async function explainFailure(url: URL, failure: string, seconds: number): Promise<Finding> {
  if (failure === "timeout")
    return stops(
      "timeout",
      `${url.host} sent no whole reply within ${seconds} s.`,
      "If it is only slow, raise --timeout.",
    );
  if (failure === "too-large")
    return stops("too-large", `The reply is past the limit of ${MAX_PHONEBOOK_UPLOAD / MIB} MiB.`);
  if (failure === "cut-short") return stops("cut-short", "The reply broke off before its end.");
  if (url.protocol === "http:" && (await speaksTls(url))) return httpsOnly(`${url.host} answers HTTPS only.`);
  return stops(
    "unreachable",
    `Cannot reach ${url.origin} (${failure}).`,
    "Check the address, and that the server is running.",
  );
}

/** A reply that a client never gets past, whatever it asked for. */
export function findBarrier(url: URL, { status, headers, body }: Reply): Finding | undefined {
  const { location } = headers;
  if (location && status >= 300 && status < 400) {
    const redirects = `The server redirects (${status}) to ${quote(location)}.`;
    if (/^https:/i.test(location) && url.protocol === "http:")
      return stops("redirect", `${redirects} Old clients speak only plain HTTP, not HTTPS.`, ALLOW_HTTP);
    return stops("redirect", `${redirects} A client may not follow it.`, "Exempt /pbserver/ from the redirect rule.");
  }
  if (isCabinet(body)) return undefined;
  const page = body.toString("latin1", 0, 100_000);
  if (status === 426 || WANTS_HTTPS.test(page)) return httpsOnly(`The server answers ${status} and asks for HTTPS.`);
  if (headers["cf-mitigated"] || CHALLENGE.test(page) || (status === 403 && headers["cf-ray"])) {
    return stops(
      "challenge",
      `The server answers ${status} with a challenge page, which a client cannot solve.`,
      'On Cloudflare, turn off "Bot Fight Mode", "Browser Integrity Check" and "Under Attack Mode", and exempt /pbserver/ from every challenge rule.',
    );
  }
  if (status === 401 || status === 407)
    return stops("sign-in", `The server asks for a password (${status}).`, "Allow anonymous access to /pbserver/.");
  return undefined;
}

function findCaching({ headers }: Reply): Finding | undefined {
  const remedy = "Bypass the cache for /pbserver/. On Cloudflare, remove any cache rule that covers it.";
  const hit = ["cf-cache-status", "x-cache", "x-cache-status", "cache-status"].find((name) =>
    /hit|stale|updating/i.test(String(headers[name])),
  );
  if (hit || headers.age)
    return stops(
      "cached",
      `The reply is a cached one (its ${hit ?? "age"} header says so), so clients may get an old release.`,
      remedy,
    );
  const control = headers["cache-control"] ?? "";
  if (/(max-age|s-maxage)=0*[1-9]/i.test(control) && !/no-cache|no-store/i.test(control))
    return stops(
      "cached",
      `The reply may be cached (Cache-Control: ${quote(control)}), so clients may get an old release.`,
      remedy,
    );
  return undefined;
}

function decode(body: Buffer, encoding: string): Buffer {
  try {
    return (encoding === "br" ? brotliDecompressSync : unzipSync)(body, { maxOutputLength: MAX_PHONEBOOK_UPLOAD });
  } catch {
    return body;
  }
}

/** Gives the body without its encoding, so that the rest can still be checked. */
export function unwrap(reply: Reply, findings: Finding[]): Buffer {
  const { headers, body } = reply;
  const caching = findCaching(reply);
  if (caching) findings.push(caching);
  if (headers["transfer-encoding"] && reply.status === 200) {
    const message = "The reply is in chunked encoding, where Dialbook sends a Content-Length.";
    findings.push(differs("chunked", message, "If a proxy does this, have it pass /pbserver/ on unchanged."));
  }
  const encoding = headers["content-encoding"]?.toLowerCase() ?? "identity";
  if (encoding === "identity") return body;
  const message = `The reply is encoded (Content-Encoding: ${quote(encoding)}), which a client does not ask for and cannot unpack.`;
  findings.push(stops("encoded", message, "Turn off compression for /pbserver/, in the server or its proxy."));
  return decode(body, encoding);
}
