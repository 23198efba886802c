import { relative } from "node:path";
import type { DataFolder } from "./data-folder.ts";
import { packageFile } from "./package-files.ts";

interface RunningServer {
  url: string;
  tlsUrl: string | undefined;
  signInLink: string | undefined;
  data: DataFolder;
  backupFolder: string | undefined;
  /** A book with a release, if there is one. */
  book: string | undefined;
}

/** Never holds the token: this text ends up in logs. */
export function describeServer({ url, tlsUrl, signInLink, data, backupFolder, book }: RunningServer): string {
  const importing = [
    `npx dialbook import acme ${relative(".", packageFile("examples/pops.csv"))}`,
    "npx dialbook publish acme",
  ];
  const asClient = [
    `npx dialbook sync ${book} --dir client`,
    `curl -o update.cab "${url}/pbserver/pbserver.dll?pb=${book}&pbver=0"`,
  ];
  return [
    `Dialbook is serving at ${url}`,
    "",
    `  Console      ${signInLink ?? `${url}/admin/`}`,
    signInLink &&
      "               This link signs you in once, within ten minutes. `npx dialbook console` prints another.",
    tlsUrl && `  HTTPS        ${tlsUrl}/admin/`,
    `  Clients      ${url}/pbserver/pbserver.dll`,
    `  Data         ${data.path}`,
    backupFolder && `  Backups      ${backupFolder}`,
    `  Admin token  ${data.tokenFile ?? "from DIALBOOK_ADMIN_TOKEN"}`,
    "",
    "Try, in another terminal:",
    ...[...(book ? asClient : []), ...importing].map((command) => `  ${command}`),
    "",
    "Ctrl-C stops the server.",
  ]
    .filter((line) => line !== undefined)
    .join("\n");
}
