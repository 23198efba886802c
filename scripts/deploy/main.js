import { domainToASCII } from "node:url";
import { Command, InvalidArgumentError } from "commander";
import { unstable_readConfig as readConfig } from "wrangler";
import { deploymentSteps } from "./steps.js";
import { DeployError } from "./wrangler.js";

function addDomain(text, earlier = []) {
  const name = text.replace(/^https?:\/\/|\.?\/?$/gi, "");
  const domain = /[/?#\\]/.test(name) ? "" : domainToASCII(name);
  if (!/^([a-z\d]([a-z\d-]*[a-z\d])?\.)+[a-z][a-z\d-]+$/.test(domain))
    throw new InvalidArgumentError("Give a host name alone, such as phonebook.example.com.");
  return [...new Set([...earlier, domain])];
}

const command = new Command("npm run deploy --")
  .description("Install or upgrade Dialbook on Cloudflare, as wrangler.toml describes it.")
  .option("--domain <name>", "add a custom domain, which later deployments keep", addDomain)
  .option("--dry-run", "check the migrations and the bundle, with no account and no network");
// Without the `--`, npm keeps a flag for itself and runs the script all the same.
if (process.env.npm_config_domain)
  command.error("npm took --domain for itself. Write: npm run deploy -- --domain NAME");
const { dryRun, domain: domains } = command.parse().opts();
const isDryRun = dryRun || process.env.npm_config_dry_run === "true";

const steps = deploymentSteps(readConfig({ config: "wrangler.toml" }), domains);
try {
  for (const [index, { title, perform, rehearse = () => console.log("Skipped in a dry run.") }] of steps.entries()) {
    console.log(`\n[${index + 1}/${steps.length}] ${title}`);
    await (isDryRun ? rehearse : perform)();
  }
  console.log(isDryRun ? "\nThe dry run passed. Nothing was deployed." : "\nDialbook is deployed.");
  if (domains && !isDryRun)
    console.log(`Publish a book, then see that old clients get through: npx dialbook check http://${domains[0]} BOOK`);
} catch (error) {
  if (!(error instanceof DeployError)) throw error;
  console.error(`${error.message}\nThe steps after it were not run. It is safe to run this again.`);
  process.exitCode = 1;
}
