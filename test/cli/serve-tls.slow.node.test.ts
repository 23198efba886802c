import { once } from "node:events";
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { request } from "node:https";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { makeCertificate, NAME } from "../support/certificate.ts";
import { dialbook, scratchFolder } from "../support/cli.ts";
import { serve } from "../support/serve.ts";

describe("a server with a certificate", () => {
  const first = makeCertificate();
  let server;
  let tlsUrl;
  beforeAll(async () => {
    server = await serve({ args: ["--tls-cert", first.cert, "--tls-key", first.key, "--tls-port", 0] });
    await vi.waitFor(() => expect(server.output()).toContain("HTTPS"), 30_000);
    [tlsUrl] = /https:\/\/[\d.:]+/.exec(server.output());
  });
  afterAll(() => server.stop());

  /** Over loopback, but under the certificate's name, as from another machine. */
  async function ask(path, { pem }) {
    const headers = { Host: NAME, Authorization: `Bearer ${server.token}` };
    const [response] = await once(request(tlsUrl + path, { ca: pem, agent: false, headers }).end(), "response");
    return { status: response.statusCode, body: await text(response) };
  }

  test("serves the console and takes tokens over HTTPS, under any name", async () => {
    expect(await ask("/admin/", first)).toMatchObject({ status: 200, body: expect.stringContaining("<script") });
    expect(await ask("/api/v1/phonebooks", first)).toMatchObject({ status: 200 });
  });

  test("takes an upload over HTTPS, and serves callers on the plain port", async () => {
    const env = { DIALBOOK_URL: tlsUrl, DIALBOOK_TOKEN: server.token, NODE_EXTRA_CA_CERTS: first.cert };
    const input = readFileSync("examples/pops.csv");
    expect(await dialbook(["import", "acme", "-"], { env, input })).toMatchObject({ status: 0 });
    expect(await dialbook(["publish", "acme"], { env })).toMatchObject({ status: 0 });
    expect((await server.fetch("/pbserver/pbserver.dll?pb=acme")).status).toBe(200);
  });

  test("is not taken for a dead server by a command that does not trust it", async () => {
    const { stderr } = await dialbook(["books"], { env: { DIALBOOK_URL: tlsUrl, DIALBOOK_TOKEN: server.token } });
    expect(stderr).toMatch(/certificate is not accepted: self-signed.*NODE_EXTRA_CA_CERTS/);
  });

  test("outlives plain HTTP sent to the TLS port", async () => {
    await expect(fetch(tlsUrl.replace("https", "http"))).rejects.toThrow();
    expect((await ask("/health", first)).status).toBe(200);
  });

  test("takes up a renewed certificate once both of its files are there", async () => {
    const renewed = makeCertificate();
    copyFileSync(renewed.cert, first.cert);
    expect((await ask("/health", first)).status).toBe(200);
    await expect.poll(server.output, { timeout: 30_000 }).toContain("The last good certificate stays in use");
    copyFileSync(renewed.key, first.key);
    expect((await ask("/health", renewed)).status).toBe(200);
    await expect(ask("/health", first)).rejects.toThrow("self-signed");
  });
});

describe("a bad file is named at the start", () => {
  const [good, other, locked] = [makeCertificate(), makeCertificate(), makeCertificate("-passout", "pass:secret")];
  const junk = join(scratchFolder(), "junk.pem");
  writeFileSync(junk, "junk");
  const start = (...flags) => dialbook(["serve", "--port", 0, "--data", scratchFolder(), ...flags]);

  test.each([
    ["missing", `${junk}.gone`, good.key, `--tls-cert ${junk}.gone: There is no such file`],
    ["no certificate", junk, good.key, `--tls-cert ${junk}: This is not a certificate`],
    ["no key", good.cert, junk, `--tls-key ${junk}: This is not a private key`],
    ["swapped", good.key, good.cert, "swapped?"],
    ["mismatched", good.cert, other.key, `--tls-key ${other.key}: This key does not match`],
    ["with a passphrase", locked.cert, locked.key, `--tls-key ${locked.key}: The key has a passphrase`],
  ])("%s", async (_, cert, key, message) => {
    const result = await start("--tls-cert", cert, "--tls-key", key, "--tls-port", 0);
    expect(result).toMatchObject({ status: 1, stdout: "", stderr: expect.stringContaining(message) });
  });

  test("and half of the flags are wrong usage", async () => {
    expect(await start("--tls-port", 0)).toMatchObject({ status: 2, stderr: expect.stringContaining("--tls-key") });
  });
});
