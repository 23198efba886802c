import { mkdir } from "node:fs/promises";
import { join } from "node:path";
import type { Command } from "commander";
import { defineCommand, run } from "../define.ts";
import { bytesOf, writeWhole } from "../files.ts";
import type { Invocation } from "../invocation.ts";
import { alignColumns } from "../text.ts";

interface Profile {
  name: string;
  version: number;
  files: string[];
  server: string;
  pbUrl: string;
}

/** The steps of docs/guides/windows.md, for one book. */
function describeSteps({ name, version, files, server, pbUrl }: Profile): string[] {
  const entries = [
    ["Phone book file", files[0]],
    ["Phone book name", name],
    ["Connection Point Services server", server],
    ["PBURL", pbUrl],
  ];
  return [
    `Wrote version ${version} to ${files.join(" and ")}. Keep the two together.`,
    "These steps follow Microsoft's documentation, and are untried on Windows:",
    "",
    "1. Get the Connection Manager Administration Kit (CMAK). In PowerShell, as an administrator:",
    "     Add-WindowsCapability -Online -Name RasCMAK.Client~~~~0.0.1.0",
    "2. Run its wizard. Give the profile a file name of at most 8 characters (PROFILE below), choose to",
    "   download phone book updates automatically, and enter:",
    ...alignColumns(entries).map((line) => `     ${line}`),
    "3. Install the profile: run the PROFILE.exe that the wizard builds, or `cmstp.exe /s PROFILE.inf`.",
    "4. To make one client fetch the whole book, set Version=0 under [Connection Manager] in its PROFILE.cms.",
    "5. Connect, leave the line idle for a minute, and hang up. An update is installed after hanging up, and",
    `   shows at the next use. \`dialbook stats ${name}\` shows that it was sent.`,
  ];
}

async function writeProfile(cli: Invocation, name: string, flags: { dir: string; server?: string }): Promise<void> {
  const book = await cli.api("GET /phonebooks/{name}", { name });
  const files: string[] = [];
  for (const format of ["pbk", "pbr"] as const) {
    const bytes = await bytesOf(
      await cli.api("GET /phonebooks/{name}/export", { name, query: { format, version: book.version || "latest" } }),
    );
    const path = join(flags.dir, `${book.name}.${format}`);
    await mkdir(flags.dir, { recursive: true });
    await writeWhole(path, bytes);
    files.push(path);
  }
  const server = flags.server?.replace(/^\w+:\/\/|\/.*$/g, "") ?? new URL(cli.server.url).host;
  // Plain HTTP whatever the admin API uses, since old clients cannot speak today's TLS.
  const pbUrl = `http://${server}/pbserver/pbserver.dll`;
  if (/^(localhost|127\.|\[::1\])/.test(server))
    cli.note(`Clients cannot reach ${server}. Give the name that they will use with --server.`);
  const profile = { name: book.name, version: book.version, files, server, pbUrl };
  cli.show(profile, () => describeSteps(profile));
}

export function addProfileCommand(program: Command): void {
  defineCommand(
    program,
    "profile <book>",
    "write the files, and print the steps, for a Connection Manager profile",
    "profile acme --server phonebook.example.com",
  )
    .option("--dir <folder>", "where to write the files", ".")
    .option("--server <host>", "the name by which clients reach this server")
    .action(run(writeProfile));
}
