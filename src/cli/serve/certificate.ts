import { createPrivateKey, type KeyObject, X509Certificate } from "node:crypto";
import { readFileSync } from "node:fs";
import { createSecureContext } from "node:tls";
import { describeFailure } from "../failure.ts";

export interface CertificateFiles {
  cert: string;
  key: string;
}

export interface Certificate {
  pem: { cert: string; key: string };
  /** The first name that it is for, unless that is a wildcard. */
  hostName: string | undefined;
  expiresAt: Date;
}

function readPem(flag: string, path: string): string {
  try {
    return readFileSync(path, "utf8");
  } catch (error) {
    throw new Error(`${flag} ${describeFailure(Object.assign(error as Error, { path })).detail}`);
  }
}

function parseCertificate(path: string, pem: string): X509Certificate {
  try {
    return new X509Certificate(pem);
  } catch {
    const hint = pem.includes("PRIVATE KEY") ? " It holds a key: are --tls-cert and --tls-key swapped?" : "";
    throw new Error(`--tls-cert ${path}: This is not a certificate in PEM form.${hint}`);
  }
}

function parseKey(path: string, pem: string): KeyObject {
  if (pem.includes("ENCRYPTED"))
    throw new Error(`--tls-key ${path}: The key has a passphrase. \`openssl pkey\` writes a copy without one.`);
  try {
    return createPrivateKey(pem);
  } catch {
    throw new Error(`--tls-key ${path}: This is not a private key in PEM form.`);
  }
}

/** Gives `known` itself if the files still hold it. Throws an error that names the file at fault. */
export function readCertificate(files: CertificateFiles, known?: Certificate): Certificate {
  const pem = { cert: readPem("--tls-cert", files.cert), key: readPem("--tls-key", files.key) };
  if (known?.pem.cert === pem.cert && known.pem.key === pem.key) return known;
  const certificate = parseCertificate(files.cert, pem.cert);
  if (!certificate.checkPrivateKey(parseKey(files.key, pem.key)))
    throw new Error(`--tls-key ${files.key}: This key does not match the first certificate in ${files.cert}.`);
  try {
    createSecureContext(pem);
  } catch (error) {
    throw new Error(
      `--tls-cert ${files.cert}: The certificate or its chain cannot be used: ${(error as Error).message}`,
    );
  }
  const hostName = /DNS:([\w.-]+)/.exec(certificate.subjectAltName ?? "")?.[1];
  return { pem, hostName, expiresAt: new Date(certificate.validTo) };
}
