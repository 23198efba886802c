import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "./cli.ts";

export const NAME = "phonebook.example.com";

/** A self-signed certificate for NAME and 127.0.0.1: the paths of its two files, and its `pem`. */
export function makeCertificate(...keyFlags) {
  const folder = scratchFolder();
  const [cert, key] = ["cert.pem", "key.pem"].map((name) => join(folder, name));
  const flags = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -days 2 -subj /CN=${NAME}`.split(" ");
  const names = ["-addext", `subjectAltName=DNS:${NAME},IP:127.0.0.1`];
  const protection = keyFlags.length > 0 ? keyFlags : ["-nodes"];
  execFileSync("openssl", [...flags, ...names, ...protection, "-out", cert, "-keyout", key], { stdio: "pipe" });
  return { cert, key, pem: readFileSync(cert) };
}
