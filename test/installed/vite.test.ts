// The library in a browser project that has the package installed.
import { cpSync } from "node:fs";
import { join } from "node:path";
import { build, createServer } from "vite";
import { onTestFinished, test } from "vitest";
import { root, scratch } from "../support/command.js";
import { ENDLESS_SPEED, machine, ring } from "../support/models.js";
import { executablePath, hostFiles, launchBrowser, Tab } from "../support/page.js";

const program = `
import { InputError, loadModel } from "sojourn";
const [{ value }] = await loadModel(${JSON.stringify(machine)}).steady();
const error = await loadModel("ctmc module").steady().catch((error) => error);
const stop = new AbortController();
const stopped = await loadModel(${JSON.stringify(ring)}, { constants: { speed: ${ENDLESS_SPEED} } })
  .transient([1], { method: "su", signal: stop.signal, onProgress: () => stop.abort("stopped") })
  .catch((reason) => reason);
document.body.textContent = [value.toFixed(6), error instanceof InputError, error.location.column, stopped].join(" ");
`;

test.skipIf(!executablePath)("loadModel works in Vite's build and under its server", async () => {
  const html = '<!doctype html><link rel="icon" href="data:,"><script type="module" src="main.js"></script>';
  const project = scratch({ "index.html": html, "main.js": program });
  for (const path of ["package.json", "dist/browser"])
    cpSync(join(root, path), join(project, "node_modules/sojourn", path), { recursive: true });
  const browser = await launchBrowser();
  onTestFinished(() => browser.close());
  const config = { root: project, configFile: false, logLevel: "error" } as const;

  await build({ ...config, base: "./" });
  const server = await createServer({ ...config, server: { host: "127.0.0.1", port: 0, watch: null } });
  onTestFinished(() => server.close());
  await server.listen();
  for (const url of [(await hostFiles(join(project, "dist"))).url, server.resolvedUrls.local[0]]) {
    await (await Tab.open(browser, url)).shows("body", "0.750000 true 12 stopped");
  }
});
