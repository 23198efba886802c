import { cloudflareTest, readD1Migrations } from "@cloudflare/vitest-plugin";
import { defineConfig } from "vitest/config";

// Keeps the tests off the network.
process.env.CLOUDFLARE_CF_FETCH_ENABLED = "false";
process.env.WRANGLER_SEND_METRICS = "false";

// Generous, because no test is about speed: that belongs to the benchmark.
const patience = { testTimeout: 180_000, hookTimeout: 180_000 };
const SLOW = ["test/**/*.slow.test.ts", "test/**/*.slow.node.test.ts"];

const inNode = (name: string, files = {}) => ({
  test: { name, include: [`test/**/*.${name}.test.ts`], ...files, ...patience },
});

const inWorkerd = (name: string, files: object) => ({
  plugins: [
    cloudflareTest(async () => ({
      miniflare: {
        compatibilityDate: "2026-12-01",
        compatibilityFlags: ["nodejs_compat"],
        d1Databases: ["DB"],
        r2Buckets: ["PACKAGES"],
        bindings: {
          MIGRATIONS: await readD1Migrations("migrations"),
          DIALBOOK_FUZZ_RUNS: process.env.DIALBOOK_FUZZ_RUNS ?? "",
        },
      },
    })),
  ],
  // Starting a runtime for each file would take longer than the tests. Each test empties the storage itself.
  test: { name, isolate: false, ...files, ...patience },
});

export default defineConfig({
  test: {
    globalSetup: "test/support/build-first.ts",
    // The default leaves a core idle, which on two cores is half of them.
    maxWorkers: "100%",
    // Many tests provoke errors, which the Worker logs.
    silent: "passed-only",
    // Or every test that starts a command would be listed.
    slowTestThreshold: 60_000,
    projects: [
      inWorkerd("workerd", {
        include: ["test/**/*.test.ts"],
        exclude: ["test/**/*.{node,corpus,interop,browser,install}.test.ts", ...SLOW],
      }),
      inNode("node", { exclude: SLOW }),
      inWorkerd("slow-workerd", { include: [SLOW[0]] }),
      inNode("slow-node", { include: [SLOW[1]] }),
      inNode("corpus"),
      inNode("interop"),
      inNode("browser"),
      // These wait for npm and its registry.
      { test: { ...inNode("install").test, testTimeout: 600_000, hookTimeout: 600_000 } },
    ],
  },
});
