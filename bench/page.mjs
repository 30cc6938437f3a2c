// The page in Chromium: its download, the time from opening it to the first result, and a large solve beside the command.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { gzipSync } from "node:zlib";
import { chromium } from "playwright-core";
import { root } from "../scripts/steps.mjs";
import { median } from "./support/bench.mjs";

const ROUNDS = 3;

/** Runs in the page, whose clock starts with the navigation. */
function watchForResult() {
  globalThis.resultTime = new Promise((resolve) => {
    const hasEnded = () =>
      document.querySelector('[role="status"]')?.textContent.startsWith("Finished") || document.querySelector(".input");
    const look = () => hasEnded() && resolve(performance.now());
    new MutationObserver(look).observe(document, { childList: true, characterData: true, subtree: true });
  });
}

/** The seconds from opening `sojourn ui` to its finished table, each time with an empty cache. */
async function openings(bench, browser, words) {
  const options = { cwd: bench.models, stdio: ["ignore", "pipe", "ignore"] };
  const server = spawn(process.execPath, [bench.command, "ui", "--no-open", "--port", "0", ...words], options);
  try {
    const [address] = await once(server.stdout, "data");
    const times = [];
    for (let round = 0; round < ROUNDS; round++) {
      const page = await browser.newPage();
      await page.addInitScript(watchForResult);
      await page.goto(String(address).trim());
      times.push((await page.evaluate(() => globalThis.resultTime)) / 1000);
      if ((await page.locator(".answer td").count()) === 0) throw new Error(await page.textContent(".remarks"));
      await page.close();
    }
    return times;
  } finally {
    server.kill();
  }
}

export default async function page(bench) {
  const folder = join(root, "dist/page");
  const files = readdirSync(folder).filter((name) => !name.endsWith(".txt"));
  const kilobytes = (pack) =>
    files.reduce((sum, name) => sum + pack(readFileSync(join(folder, name))).length, 0) / 1000;
  bench.table("The page's download, with all that it loads on demand", [
    { Files: files.length, kB: kilobytes((bytes) => bytes), "With gzip, kB": kilobytes(gzipSync) },
  ]);

  const places = process.env.PATH.split(delimiter).map((place) => join(place, "chromium"));
  const executablePath = places.find(existsSync);
  if (!executablePath) return console.log("\nThe page's times need chromium.");
  const browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
  const { aggregated, steady } = bench.suite;
  const large = aggregated.find(({ name }) => name === "fms n=6") ?? steady[0];
  const cases = [
    ["the first example", [], [join(root, "examples/datacenter.sm")]],
    [large.name, [large.file, "-c", large.constants]],
  ];
  const rows = [];
  try {
    for (const [name, words, asked = words] of cases) {
      const inPage = median(await openings(bench, browser, words));
      const command = median(Array.from({ length: ROUNDS }, () => bench.sojourn(["steady", ...asked]).seconds));
      rows.push({ "Long run of": name, "Page, s": inPage, "Command, s": command, "Page / command": inPage / command });
    }
  } finally {
    await browser.close();
  }
  bench.table(`From opening the page to its answer, median of ${ROUNDS}`, rows);
}
