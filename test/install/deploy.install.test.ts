// The deploy script with the real wrangler, against a mock of Cloudflare's API.
import { once } from "node:events";
import { cpSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { scratchFolder } from "../support/cli.ts";
import { freshClone, shellWithNode } from "./machine.ts";
import { DATABASE_ID, deployFirstRelease, mockCloudflare } from "./mock-cloudflare.ts";

const MIGRATIONS = readdirSync("migrations").filter((name) => name.endsWith(".sql"));
const TOKEN = /dialbook_[\w-]{43}/g;

/** A new checkout, on a new machine. */
async function setUp(settings, existingAccount) {
  const [account, clone, home] = [existingAccount ?? (await mockCloudflare()), freshClone(), scratchFolder()];
  symlinkSync(resolve("node_modules"), join(clone, "node_modules"));
  cpSync("dist", join(clone, "dist"), { recursive: true });
  const refusedHosts = join(home, "refused-hosts");
  writeFileSync(refusedHosts, "");
  onTestFinished(() => expect(readFileSync(refusedHosts, "utf8")).toBe(""));
  const shell = shellWithNode(20, clone, {
    HOME: home,
    XDG_CONFIG_HOME: home,
    CLOUDFLARE_API_BASE_URL: account.url,
    CLOUDFLARE_API_TOKEN: "test",
    CLOUDFLARE_ACCOUNT_ID: "test",
    NODE_OPTIONS: `--require ${resolve("test/install/loopback-only.cjs")}`,
    REFUSED_HOSTS_FILE: refusedHosts,
    npm_config_update_notifier: "false",
    ...settings,
  });
  const deploy = async (...flags) => (await shell.run("npm", "run", "deploy", ...flags)).stdout;
  const addMigration = (sql) => writeFileSync(join(clone, "migrations/9999_later.sql"), sql);
  /** On a terminal, which `script` provides. Types `answer` at every question. */
  async function deployAnswering(answer, flags = "") {
    const words = [
      "script",
      "--quiet",
      "--return",
      "--command",
      `stty cols 200; CI= npm run deploy ${flags}`,
      "/dev/null",
    ];
    const child = shell.start(words, { stdio: "pipe" });
    let output = "";
    child.stdout.on("data", (chunk) => {
      output += chunk;
      if (/y\/n/i.test(chunk)) child.stdin.write(answer);
    });
    const [status] = await once(child, "close");
    return { status, output };
  }
  return { account, shell, deploy, deployAnswering, addMigration };
}

test("sets up an empty account, then upgrades it schema first and keeps the token", async () => {
  const { account, shell, deploy, addMigration } = await setUp();
  const shown = (await deploy()).match(TOKEN);
  expect(shown).toEqual([account.secrets.DIALBOOK_ADMIN_TOKEN]);
  expect(account).toMatchObject({
    database: "dialbook",
    buckets: ["dialbook-packages"],
    uploads: [{ migrations: MIGRATIONS }],
  });
  expect(account.uploads[0].bindings).toContainEqual(expect.objectContaining({ name: "DB", database_id: DATABASE_ID }));
  expect(account.subdomain).toEqual({ enabled: true, previews_enabled: false });
  expect((await shell.run("git", "diff")).stdout).toBe("");

  addMigration("create table later (id integer);");
  expect(await deploy()).not.toMatch(TOKEN);
  expect(account.uploads[1].migrations).toEqual([...MIGRATIONS, "9999_later.sql"]);
  expect(account.secrets).toEqual({ DIALBOOK_ADMIN_TOKEN: shown[0] });
  expect(account.buckets).toHaveLength(1);

  account.failing = /^GET .*\/secrets$/;
  await expect(deploy()).rejects.toThrow("Refused by the test");
  expect(account.secrets).toEqual({ DIALBOOK_ADMIN_TOKEN: shown[0] });
});

test("--domain edits no file, and deployments from other clones keep it and add to it", async () => {
  const { account, shell, deploy } = await setUp();
  await deploy("--", "--domain", "https://Phonebook.example.com/");
  const expected = { domains: ["phonebook.example.com"], subdomain: { enabled: false, previews_enabled: false } };
  expect(account).toMatchObject(expected);
  expect((await shell.run("git", "status", "--short", "--", ":!node_modules")).stdout).toBe("");

  const other = await setUp({}, account);
  await other.deploy();
  expect(account).toMatchObject(expected);

  account.dnsRecords = ["old.example.com"];
  const declined = await other.deployAnswering("n", "-- --domain old.example.com");
  expect(declined).toMatchObject({ status: 1, output: expect.stringContaining("DNS records that conflict") });
  expect(account).toMatchObject(expected);
  await other.deploy("--", "--domain", "old.example.com");
  expect(account.domains).toEqual(["phonebook.example.com", "old.example.com"]);
});

test("upgrades the first release, keeping its data, token and addresses", async () => {
  const { account, deploy } = await setUp();
  deployFirstRelease(account);
  account.domains = ["added-in-the-dashboard.example.com"];
  expect(await deploy()).not.toMatch(TOKEN);
  expect(account).toMatchObject({
    domains: ["added-in-the-dashboard.example.com"],
    subdomain: { enabled: true, previews_enabled: false },
    secrets: { DIALBOOK_ADMIN_TOKEN: "kept" },
    uploads: [{}, { migrations: MIGRATIONS, objects: { steps: [{ new_sqlite_classes: ["Core"] }] } }],
  });
  expect(account.sqlite.prepare("select last_version from version_counters").all()).toEqual([{ last_version: 57 }]);
});

test("asks about an edit in the dashboard, or an address that would go, before the schema changes, and only then", async () => {
  const { account, deployAnswering } = await setUp();
  deployFirstRelease(account);
  account.script.last_deployed_from = "dash";
  const declined = await deployAnswering("n\n");
  expect(declined).toMatchObject({ status: 1, output: expect.stringContaining("Nothing was changed") });
  expect(declined.output).not.toContain("is deployed.");
  expect(account.requests.filter((request) => !request.startsWith("GET"))).toEqual([]);

  account.script.last_deployed_from = "wrangler";
  const kept = await deployAnswering("n\n", "-- --domain phonebook.example.com");
  expect(kept).toMatchObject({ status: 1, output: expect.stringContaining("turns off the workers.dev address") });
  expect(account.requests.filter((request) => !request.startsWith("GET"))).toEqual([]);

  account.script.last_deployed_from = "dash";
  const accepted = await deployAnswering("y\n");
  expect(accepted).toMatchObject({ status: 0, output: expect.stringContaining("Dialbook is deployed") });
  expect(accepted.output).not.toMatch(/\(Y\/n\)/);
  expect(account.uploads[1].migrations).toEqual(MIGRATIONS);
});

test("uploads no code when a migration fails, and a dry run finds that migration", async () => {
  const { account, deploy, addMigration } = await setUp();
  addMigration("alter table absent add column x;");
  await expect(deploy("--", "--dry-run")).rejects.toThrow("no such table: absent");
  await expect(deploy()).rejects.toThrow("no such table: absent");
  expect(account.uploads).toEqual([]);
});

test("shows no token that was not stored, and finishes when run again", async () => {
  const { account, deploy } = await setUp();
  account.failing = /^PUT .*\/secrets$/;
  const failure = await deploy().catch(String);
  expect(failure).toContain("Refused by the test");
  expect(failure).not.toMatch(TOKEN);
  account.failing = undefined;
  expect((await deploy()).match(TOKEN)).toEqual([account.secrets.DIALBOOK_ADMIN_TOKEN]);
});

const SIGNED_OUT = { CLOUDFLARE_API_TOKEN: undefined, CLOUDFLARE_ACCOUNT_ID: undefined };

test("says how to sign in", async () => {
  const { deploy } = await setUp(SIGNED_OUT);
  await expect(deploy()).rejects.toThrow("npx wrangler login");
});

test.each([
  ["-- --dry-run", SIGNED_OUT],
  ["--dry-run", {}],
])("`npm run deploy %s` makes no request", async (flags, settings) => {
  const { account, deploy } = await setUp(settings);
  expect(await deploy(...flags.split(" "))).toContain("The dry run passed");
  expect(account.requests).toEqual([]);
});

test("does nothing on a mistyped flag", async () => {
  const { account, deploy } = await setUp();
  await expect(deploy("--", "--dryrun")).rejects.toThrow("unknown option");
  await expect(deploy("--", "--domain", "example.com/pbserver")).rejects.toThrow("a host name alone");
  await expect(deploy("--domain=phonebook.example.com")).rejects.toThrow("npm run deploy -- --domain NAME");
  expect(account.requests).toEqual([]);
});
