import { execFileSync } from "node:child_process";

/** Tests in Node run the built commands and the production bundle. */
export default function buildFirst({ vitest }) {
  if (/^(slow-)?workerd$/.test(vitest.config.project.join())) return;
  execFileSync(process.execPath, ["scripts/prepare.js"], { stdio: "inherit" });
}
