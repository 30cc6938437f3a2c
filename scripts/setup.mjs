// Takes a fresh clone to a built command, with nothing but Node and npm.
import { execSync } from "node:child_process";
import { root, step } from "./steps.mjs";

await step("dependencies", { inputs: ["pnpm-lock.yaml"], outputs: ["node_modules/.modules.yaml"] }, () => {
  execSync("npx -y pnpm@10.34.9 install --frozen-lockfile --ignore-scripts --reporter=append-only", {
    cwd: root,
    // CI=true keeps pnpm from prompting, and standard output stays free for results.
    env: { ...process.env, CI: "true" },
    stdio: ["ignore", process.stderr, process.stderr],
  });
});
await import("./build.mjs");
