import type { CookieJar } from "tough-cookie";

/** The cookies of one fetch and its redirects: a share link sets one, and the download behind it asks for it. */
export class Cookies {
  #jar: CookieJar | undefined;

  /** The jar drops a cookie that is set for another site, or for a public suffix such as `co.uk`. */
  async keep(url: URL, headers: Headers): Promise<void> {
    for (const cookie of headers.getSetCookie()) {
      // Loaded late, since its list of public suffixes is large and few feeds set a cookie.
      this.#jar ??= new (await import("tough-cookie")).CookieJar();
      this.#jar.setCookieSync(cookie, url.href, { ignoreError: true });
    }
  }

  headerFor(url: URL): Record<string, string> {
    const cookies = this.#jar?.getCookieStringSync(url.href);
    return cookies ? { Cookie: cookies } : {};
  }
}
