import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const packages = fileURLToPath(new URL("packages", import.meta.url));

export default defineConfig({
  resolve: { alias: [{ find: /^@sojourn\/(\w+)$/, replacement: `${packages}/$1/src/index.ts` }] },
  // Node 20 does not know `using`, so it has to be compiled away.
  oxc: { target: "node20" },
  test: {
    include: ["packages/*/test/**/*.test.ts", "test/**/*.test.ts"],
    // One more than the cores, since the tests of the page and the cluster mostly wait.
    maxWorkers: availableParallelism() + 1,
    setupFiles: ["test/seed.ts"],
    // A guard against hangs only: speed is measured in bench/.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
