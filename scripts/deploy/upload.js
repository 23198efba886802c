import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { inScratchFolder } from "./scratch.js";
import { converse, DeployError } from "./wrangler.js";

export const domainFlags = (domains) => domains.flatMap((domain) => ["--domain", domain]);

/** Wrangler exits with 0 when a question is answered with no, so its own record of the upload decides. */
function deploy(domains, mayAsk) {
  const events = inScratchFolder((folder) => {
    const record = join(folder, "output.json");
    converse(["deploy", ...domainFlags(domains)], { mayAsk, env: { WRANGLER_OUTPUT_FILE_PATH: record } });
    return existsSync(record) ? readFileSync(record, "utf8").trim().split("\n") : [];
  });
  if (!events.map((line) => JSON.parse(line)).some(({ type, version_id }) => type === "deploy" && version_id))
    throw new DeployError("Wrangler stopped without uploading the Worker.");
}

/**
 * Wrangler drops the custom domains that it is not given, unless it is given none. Then it leaves them alone, and turns the
 * workers.dev address on. So the deployed ones are named again, except where just that is wanted.
 */
export function uploadWorker(config, deployed, wanted) {
  const routes = config.routes ?? (config.route ? [config.route] : []);
  const isInConfig = (domain) => routes.some((route) => route.custom_domain && route.pattern === domain);
  const kept = (deployed?.domains ?? []).filter((domain) => !isInConfig(domain));
  const added = wanted.filter((domain) => !isInConfig(domain) && !kept.includes(domain));
  // An upgrade may ask nothing, since the schema has moved on and a no would leave the old code on it.
  if (deployed) deploy(deployed.isOnWorkersDev && routes.length + wanted.length === 0 ? [] : kept, false);
  // A new domain may take over a DNS record that callers use, and wrangler should ask about that.
  if (!deployed || added.length > 0) deploy([...kept, ...added], true);
}
