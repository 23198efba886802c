// Reads what wrangler has no command for. It changes nothing, and signs in as wrangler does.
// Importing wrangler, as main.js does, also sends `fetch` through any proxy that the environment names.

import { DeployError, run } from "./wrangler.js";

const NO_SUCH_WORKER = [10007, 10090];

function signInHeaders() {
  const { token, key, email } = JSON.parse(run(["auth", "token", "--json"], "", { isSecret: true }));
  return token ? { Authorization: `Bearer ${token}` } : { "X-Auth-Key": key, "X-Auth-Email": email };
}

function findAccountId(config) {
  const chosen = config.account_id || process.env.CLOUDFLARE_ACCOUNT_ID;
  if (chosen) return chosen;
  const { accounts } = JSON.parse(run(["whoami", "--json"]));
  if (accounts.length === 1) return accounts[0].id;
  const listed = accounts.map(({ id, name }) => `\n  ${id}  ${name}`).join("");
  throw new DeployError(`Set CLOUDFLARE_ACCOUNT_ID to the account that is meant:${listed}`);
}

/** Gives a function that reads a path below the account's `workers/`, or nothing if there is no such Worker. */
function openAccount(config) {
  const headers = signInHeaders();
  const api = process.env.CLOUDFLARE_API_BASE_URL ?? "https://api.cloudflare.com/client/v4";
  const base = `${api}/accounts/${findAccountId(config)}/workers`;
  return async (path) => {
    const { success, result, errors } = await fetch(`${base}/${path}`, { headers, signal: AbortSignal.timeout(60_000) })
      .then((reply) => reply.json())
      .catch((error) => ({ errors: [error.cause ?? error] }));
    if (success) return result;
    if (errors?.some(({ code }) => NO_SUCH_WORKER.includes(code))) return undefined;
    throw new DeployError(`Cloudflare did not tell its workers/${path}: ${errors?.[0]?.message}`);
  };
}

function describeEdits(script, latestDeployment) {
  if (script.last_deployed_from === "dash") return "was last changed in Cloudflare's dashboard";
  if (script.last_deployed_from === "api") return "was last changed through Cloudflare's API";
  if (latestDeployment?.versions.length > 1) return "has its traffic split between versions";
  return undefined;
}

/**
 * The Worker as it is deployed, or nothing before its first deployment. `edits` says what an upload would overwrite.
 * Cloudflare is the only record of the `domains`, so a fresh clone finds them too.
 */
export async function readDeployedWorker(config) {
  const read = openAccount(config);
  const script = (await read(`services/${config.name}`))?.default_environment.script;
  if (!script) return undefined;
  const [domains, worker, history] = await Promise.all([
    read(`domains/records?service=${config.name}&environment=production&per_page=100`),
    read(`workers/${config.name}`),
    read(`scripts/${config.name}/deployments`),
  ]);
  return {
    domains: domains.map(({ hostname }) => hostname),
    isOnWorkersDev: Boolean(worker?.subdomain.enabled),
    edits: describeEdits(script, history?.deployments[0]),
  };
}
