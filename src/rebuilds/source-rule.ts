import { Buffer } from "node:buffer";
import { unescape as percentDecode } from "node:querystring";

/** Last labels that only a private network resolves. */
const PRIVATE_NAME = /(^|\.)(localhost|localdomain|local|internal|intranet|private|corp|home|lan|arpa|onion)$/;
/** The URL parser has already turned every spelling of an address into dotted decimals, or put it in brackets. */
const ADDRESS = /^[\d.]+$|^\[/;
const REMEDY = "To allow it, list the host in DIALBOOK_SOURCE_HOSTS on the server.";
const ADDRESS_REMEDY =
  "Give the host a name: a Worker on Cloudflare cannot fetch an IP address. Under `dialbook serve` you can also list it in DIALBOOK_SOURCE_HOSTS.";

function hostOf(url: URL): string {
  return url.hostname.replace(/\.+$/, "");
}

function isListed(host: string, listedHosts: string): boolean {
  return listedHosts.split(/[\s,]+/).some((entry) => {
    const url = URL.parse(`http://${entry}`) ?? URL.parse(`http://[${entry}]`);
    return url !== null && hostOf(url) === host;
  });
}

/** Why the server may not call this address, if it may not. It never repeats the path, which can hold a key. */
export function sourceFault(
  address: string,
  listedHosts = "",
  what: "source" | "webhook" = "source",
): string | undefined {
  const url = URL.parse(address);
  if (url?.protocol !== "https:" && url?.protocol !== "http:") return `A ${what} is a URL that starts with https://.`;
  const host = hostOf(url);
  if (isListed(host, listedHosts)) return undefined;
  if (ADDRESS.test(host)) return `A ${what} needs a public name, and ${host} is an IP address. ${ADDRESS_REMEDY}`;
  if (!host.includes(".") || PRIVATE_NAME.test(host))
    return `A ${what} needs a public name, and ${host} is a private one. ${REMEDY}`;
  if (url.protocol !== "https:") return `A ${what} needs HTTPS, and ${url.origin} is plain HTTP. ${REMEDY}`;
  if (url.port) return `A ${what} needs the standard port, and ${url.origin} names another. ${REMEDY}`;
  return undefined;
}

/** `fetch` takes no credentials in a URL, so they become a header. */
export function splitCredentials(url: URL): { address: string; authorization: Record<string, string> } {
  const address = url.origin + url.pathname + url.search;
  if (!url.username && !url.password) return { address, authorization: {} };
  const credentials = Buffer.from(percentDecode(`${url.username}:${url.password}`)).toString("base64");
  return { address, authorization: { Authorization: `Basic ${credentials}` } };
}
