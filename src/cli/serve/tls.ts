// The runtime cannot change its certificate without dropping callers, so TLS ends here and the bytes go on over loopback.

import { type AddressInfo, connect, isIPv6 } from "node:net";
import { pipeline } from "node:stream";
import { createServer, type Server } from "node:tls";
import { minuteOf } from "../text.ts";
import { type Certificate, type CertificateFiles, readCertificate } from "./certificate.ts";
import { listenOn } from "./port.ts";

export interface TlsOptions extends CertificateFiles {
  port: number;
}

export class TlsListener {
  readonly #options: TlsOptions;
  readonly #server: Server;
  #certificate: Certificate;
  #lastFault = "";

  /** Throws if a file is bad. */
  constructor(options: TlsOptions) {
    this.#options = options;
    this.#certificate = readCertificate(options);
    this.#server = createServer({ ...this.#certificate.pem, ALPNProtocols: ["http/1.1"], noDelay: true });
    this.#server.prependListener("connection", () => this.#takeUpRenewal());
    // Only a warning: callers use the plain port, and must not lose their server over it.
    const { expiresAt } = this.#certificate;
    if (expiresAt < new Date())
      console.error(`Warning: --tls-cert ${options.cert} expired at ${minuteOf(expiresAt.toISOString())}.`);
  }

  /** A renewal writes two files, so a pair that does not match may be half done. The last good pair stays in use. */
  #takeUpRenewal(): void {
    try {
      const renewed = readCertificate(this.#options, this.#certificate);
      this.#lastFault = "";
      if (renewed === this.#certificate) return;
      this.#server.setSecureContext(renewed.pem);
      this.#certificate = renewed;
      console.error(`Took up a new certificate, valid until ${minuteOf(renewed.expiresAt.toISOString())}.`);
    } catch (error) {
      const { message } = error as Error;
      if (message !== this.#lastFault) console.error(`The last good certificate stays in use. ${message}`);
      this.#lastFault = message;
    }
  }

  /** Passes every connection on to a loopback port, and gives the address to open. */
  async listen(host: string, runtimePort: number): Promise<string> {
    this.#server.on("secureConnection", (caller) => {
      const runtime = connect({ port: runtimePort, host: "127.0.0.1", noDelay: true });
      // Apart, so that a reply which comes before the upload's end still arrives.
      caller.pipe(runtime);
      pipeline(runtime, caller, () => caller.destroySoon());
      caller.on("close", () => runtime.destroy());
    });
    await listenOn(this.#server, host, this.#options.port, "--tls-port");
    const name = (["0.0.0.0", "::"].includes(host) && this.#certificate.hostName) || host;
    return new URL(`https://${isIPv6(name) ? `[${name}]` : name}:${(this.#server.address() as AddressInfo).port}`)
      .origin;
  }
}
