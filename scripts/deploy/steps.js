import { randomBytes } from "node:crypto";
import { createInterface } from "node:readline/promises";
import { readDeployedWorker } from "./account.js";
import { inScratchFolder } from "./scratch.js";
import { domainFlags, uploadWorker } from "./upload.js";
import { converse, DeployError, listNames, run } from "./wrangler.js";

const TOKEN_SECRET = "DIALBOOK_ADMIN_TOKEN";
// Declining wrangler's question would skip the migrations and still count as success.
const MIGRATE = ["d1", "migrations", "apply", "DB", "--force"];

function createDatabase({ database_name: name, database_id: id, jurisdiction }) {
  if (id || listNames("d1", "list", "--json").includes(name)) return console.log("It exists.");
  run(["d1", "create", name, ...(jurisdiction ? ["--jurisdiction", jurisdiction] : [])]);
  console.log("Created.");
}

function migrateScratchDatabase() {
  inScratchFolder((folder) => run([...MIGRATE, "--local", "--persist-to", folder]));
  console.log("They apply to an empty local database.");
}

function createAdminToken() {
  if (listNames("secret", "list", "--format", "json").includes(TOKEN_SECRET))
    return console.log(`It exists, and is kept. To replace it: npx wrangler secret put ${TOKEN_SECRET}`);
  const token = `dialbook_${randomBytes(32).toString("base64url")}`;
  run(["secret", "put", TOKEN_SECRET], token);
  console.log(`Save this token now. It is stored nowhere that it can be read from.\n\n  ${token}\n`);
  console.log("Sign in with it at /admin/ on the address above, or give it to commands as DIALBOOK_TOKEN.");
}

async function confirm(consequence) {
  console.log(consequence);
  // As wrangler does: a script has nobody to ask.
  if (!process.stdin.isTTY || process.env.CI) return;
  const terminal = createInterface({ input: process.stdin, output: process.stdout });
  const answer = await terminal.question("Go on? [y/N] ").catch(() => "");
  terminal.close();
  if (!/^y(es)?$/i.test(answer.trim())) throw new DeployError("Nothing was changed.");
}

/**
 * Each step can be repeated, so a failed deployment is cured by running it again. Whether to go on is settled before
 * anything changes. The schema goes before the code that needs it. The token goes last, so that no later failure can keep
 * it from being shown; until then the admin API is closed.
 */
export function deploymentSteps(config, domains = []) {
  const database = config.d1_databases.find(({ binding }) => binding === "DB");
  let deployed;
  return [
    {
      title: "See what is deployed",
      async perform() {
        deployed = await readDeployedWorker(config);
        if (!deployed) return console.log("Nothing yet.");
        console.log(`This is an upgrade. Custom domains, which are kept: ${deployed.domains.join(", ") || "none"}.`);
        if (deployed.edits)
          await confirm(
            `The Worker ${config.name} ${deployed.edits}. Deploying replaces that with this checkout's code and wrangler.toml.`,
          );
        if (deployed.isOnWorkersDev && domains.length > 0 && !config.workers_dev)
          await confirm(
            "--domain turns off the workers.dev address, which profiles may name. `workers_dev = true` in wrangler.toml keeps it.",
          );
      },
    },
    {
      title: `Create the database ${database.database_name}, if it is missing`,
      perform: () => createDatabase(database),
    },
    {
      title: "Apply new migrations",
      perform: () => converse([...MIGRATE, "--remote"]),
      rehearse: migrateScratchDatabase,
    },
    {
      title: `Upload the Worker ${config.name}, and create its bucket if that is missing`,
      perform: () => uploadWorker(config, deployed, domains),
      rehearse: () => converse(["deploy", "--dry-run", ...domainFlags(domains)]),
    },
    { title: "Create the admin token, if there is none", perform: createAdminToken },
  ];
}
