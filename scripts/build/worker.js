import { execFile } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { promisify } from "node:util";
import { unstable_readConfig as readConfig } from "wrangler";

/** Has wrangler make the bundle, so that `dialbook serve` runs just what a deployment does. Gives the files that went in. */
export async function buildWorker(dist) {
  const out = `${dist}/worker`;
  const env = { ...process.env, WRANGLER_SEND_METRICS: "false", WRANGLER_HIDE_BANNER: "true" };
  const args = ["node_modules/wrangler/bin/wrangler.js", "deploy", "--dry-run", "--outdir", out, "--metafile"];
  await promisify(execFile)(process.execPath, args, { env });
  const { inputs } = JSON.parse(readFileSync(`${out}/bundle-meta.json`, "utf8"));
  for (const name of ["README.md", "bundle-meta.json", "worker.js.map"]) rmSync(`${out}/${name}`, { force: true });
  const config = readConfig({ config: "wrangler.toml" });
  const runtime = {
    compatibilityDate: config.compatibility_date,
    compatibilityFlags: config.compatibility_flags,
    crons: config.triggers.crons ?? [],
    durableObjects: Object.fromEntries(
      config.durable_objects.bindings.map(({ name, class_name }) => [name, { className: class_name, useSQLite: true }]),
    ),
  };
  writeFileSync(`${out}/runtime.json`, JSON.stringify(runtime));
  return Object.keys(inputs);
}
