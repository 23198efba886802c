import { bundleForNode } from "./bundle.js";

export function buildCommands(outdir) {
  return bundleForNode({
    entryPoints: { cli: "src/cli/main.ts", host: "src/cli/serve/host.ts" },
    outdir,
    minify: true,
    // Bundled CommonJS libraries require Node's own modules.
    banner: { js: 'import { createRequire } from "node:module"; const require = createRequire(import.meta.url);' },
  });
}
