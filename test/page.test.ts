import { readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import type { Browser } from "playwright-core";
import { beforeAll, describe, expect, test } from "vitest";
import { inShell, root, scratch } from "./support/command.js";
import { ENDLESS_SPEED, machine, machineUpAt, queue, queueProbability, ring } from "./support/models.js";
import { eventually, executablePath, hostFiles, launchBrowser, rowsOfCsv, startUi, Tab } from "./support/page.js";
import { stepsOfExample } from "./support/transcript.js";

const hostPage = () => hostFiles(join(root, "dist/page"));

describe.skipIf(!executablePath)("the page", () => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchBrowser();
    return () => browser.close();
  });

  describe.for([
    ["from sojourn ui, isolated", true, () => startUi()],
    ["from a file host, not isolated", false, hostPage],
  ])("%s", ([, isIsolated, serve]) => {
    test("opens solved, shows an error, sweeps, and comes back after a reload and from a link", async () => {
      const tab = await Tab.open(browser, (await serve()).url);
      const { page } = tab;
      await tab.showsValue(["available"], 0.9999078271);
      expect(await page.evaluate(() => crossOriginIsolated)).toBe(isIsolated);

      await tab.editor().fill(queue.replace("-> arrival", "-> arival").trimEnd());
      await tab.shows(".remark", "Give K and arrival a value");
      await tab.field("K").fill("2:4");
      await tab.field("arrival").fill("5");
      await tab.shows(".cm-lintRange-error", /^arival$/);
      await tab.shows(".remark", /datacenter.sm:6:15 unknown name 'arival'; did you mean 'arrival'/);
      await tab.button("datacenter.sm:6:15").click();
      for (const key of ["Shift+Control+ArrowRight", "a", "r", "r"]) await page.keyboard.press(key);
      await page.getByRole("option", { name: "arrival" }).click();
      await tab.solve();
      await tab.showsValue(["4"], queueProbability(4, 4, 5));
      expect(await page.locator(".cm-lintRange-error, .remark").count()).toBe(0);

      await page.locator('.chart [aria-label="dot"] circle').nth(1).hover();
      await tab.shows('[aria-label="tip"]', /K = 3.*full = 0\.06666666.*error ≤/);
      const full = rowsOfCsv(await tab.saved("Save CSV")).filter(({ measure }) => measure === "full");
      expect(full.map(({ value }) => value)).toEqual(
        [2, 3, 4].map((K) => expect.closeTo(queueProbability(K, K, 5), 9)),
      );
      expect(await tab.saved("Save SVG")).toMatch(/^<svg xmlns=.*>full<.*>jobs</s);

      await tab.field("arrival").fill("6");
      await page.reload();
      await tab.showsValue(["3"], queueProbability(3, 3, 6));

      await tab.choose("Properties");
      await tab.editor("Properties").fill('"empty": S=? [ n=0 ]');
      await tab.button("Share").click();
      await eventually(() => expect(page.url()).toMatch(/#work=[\w-]+$/));
      const other = await Tab.open(browser, page.url());
      await other.showsValue(["2"], queueProbability(0, 2, 6));
    });

    test("takes keys during a long solve, stops it, and solves again", async () => {
      const tab = await Tab.open(browser, (await serve()).url);
      // The idle machines make the chain large enough to share among threads.
      const idle = [..."abcd"].map(
        (name) => `module ${name} ${name}1:bool; []true->1:(${name}1'=!${name}1); endmodule`,
      );
      await tab.drop({ "ring.sm": ring + idle.join("\n") });
      await tab.choose("Over time");
      await tab.field("Times").fill("1");
      await tab.button("Options").click();
      await tab.field("--method").fill("su");
      await tab.field("--reduce").selectOption("no");
      await tab.field("speed").fill(`1,${ENDLESS_SPEED / 2 ** idle.length}`);
      await tab.showsValue(["1", "1"], Math.exp(-1));
      await tab.shows(".progress", /1\/2/);
      const hasThreads = isIsolated && (await tab.page.evaluate(() => navigator.hardwareConcurrency > 1));
      await eventually(() => expect(tab.workers.includes("thread.js")).toBe(hasThreads));

      await tab.editor().press("Control+End");
      await tab.page.keyboard.insertText("\nformula f = nothing;");
      await tab.shows(".cm-lintRange-error", /^nothing$/);
      await tab.editor().press("Control+z");
      await tab.button("Stop").click();
      await eventually(async () => expect(await tab.button("Stop").isEnabled()).toBe(false));
      expect(await tab.lines()).toHaveLength(1);

      await tab.field("speed").fill("2");
      await tab.field("Times").fill("2");
      await tab.solve();
      await tab.showsValue(["2"], Math.exp(-2));
    });

    test("shows hostile names as text, in every view and file", async () => {
      const label = "</svg><img src=x onerror=alert(1)>";
      const name = "<script>alert(1)&amp;'.sm";
      const tab = await Tab.open(browser, (await serve()).url);
      await tab.drop({ [name]: `${machine}label "${label}" = up;\nlabel "=1+1" = !up;` });
      await tab.showsValue([label], 0.75);
      await tab.choose("Over time");
      await tab.solve();
      await tab.shows('[aria-label="y-axis label"]', label);
      await tab.shows("th", label);
      await tab.shows(".heading", name);
      expect(await tab.saved("Save CSV")).toContain(`"'=1+1"`);
      const svg = await tab.saved("Save SVG");
      expect([svg.includes("&lt;/svg&gt;&lt;img"), /<(img|script)/.test(svg)]).toEqual([true, false]);
      await tab.choose("Properties");
      await tab.editor("Properties").fill('S=? [ "<b>" ]');
      await tab.solve();
      await tab.shows(".remark", /unknown label "<b>".*<img src=x/);
      expect(await tab.page.locator("body :is(img, script, b)").count()).toBe(0);
    });
  });

  test("each example gives the values of its command", async () => {
    const tab = await Tab.open(browser, (await hostPage()).url);
    const names = readdirSync(join(root, "examples")).filter((name) => !/\.(mjs|csl|pctl|props)$/.test(name));
    expect(names.length).toBeGreaterThan(5);
    for (const name of names) {
      const text = readFileSync(join(root, "examples", name), "utf8");
      const line = name.endsWith(".jani")
        ? JSON.parse(text).comment.slice(2)
        : stepsOfExample(text.split("\n"))[0].command;
      const command = inShell(`${line} --csv`);
      await tab.pick("Examples", name);
      await tab.shows(".heading", name);
      await tab.shows('[role="status"]', "Finished");
      const expected = rowsOfCsv((await command).stdout).map(({ value, error, seconds, method, ...place }) => {
        const isClose = (shown) => shown === value || Math.abs(shown - value) <= 2 * error;
        return { ...place, ...(value !== undefined && { value: expect.toSatisfy(isClose, `${value} ± ${error}`) }) };
      });
      expect([name, (await command).status, expected.length > 0]).toEqual([name, 0, true]);
      expect(rowsOfCsv(await tab.saved("Save CSV")), name).toMatchObject(expected);
    }
  });

  test("has a form for every question, and shows the chain, its size and the choices", async () => {
    const tab = await Tab.open(browser, (await hostPage()).url);
    await tab.drop({ "machine.sm.gz": gzipSync(machine), "machine.csl": '"later": P=? [ F=1 "up" ]\r\n' });
    await tab.showsValue(["later"], machineUpAt(1));
    const ask = async (kind: string, fields: Record<string, string>) => {
      await tab.choose(kind);
      for (const [name, text] of Object.entries(fields)) await tab.field(name).fill(text);
      await tab.solve();
    };
    await ask("Accumulated reward", { Times: "2" });
    await tab.showsValue(["2"], 0.75 * 2 + (1 - Math.exp(-8)) / 16);
    await ask("Passage time", { To: "!up", Times: "0.5" });
    await tab.showsValue(["0.5"], 1 - Math.exp(-0.5));
    await ask("Over time", { Times: "1:x" });
    await tab.shows(".remark", 'Times: "x" is not a number');
    await ask("Simulated run", { Time: "50", Seed: "7" });
    await tab.shows("th", /^time\nup$/);
    const line = await tab.page.locator("footer code").textContent();
    const cwd = scratch({ "machine.sm.gz": gzipSync(machine) });
    // Engines differ in the last bit of a logarithm.
    const run = rowsOfCsv((await inShell(`${line} --csv`, cwd)).stdout);
    expect(rowsOfCsv(await tab.saved("Save CSV"))).toEqual(
      run.map(({ time, up }) => ({ time: expect.closeTo(time, 9), up })),
    );

    await ask("Simulated run", { Time: "1e6" });
    await tab.shows(".remark", /more than 20,?000 states/);
    await ask("Simulated run", { Time: "1" });

    await tab.choose("State space");
    await eventually(async () => expect(await tab.lines()).toContainEqual(["transitions", "2"]));
    await tab.choose("Graph");
    await tab.shows(".graph text", /^1\n3\n\(true\)\n\(false\)$/);
    await ask("Long run", {});
    await tab.choose("Explanation");
    await tab.shows(".explanations", "chose gth");

    await tab.drop({ "coin.pm": "dtmc module m heads:bool; []true->0.5:(heads'=true)+0.5:(heads'=false); endmodule" });
    await ask("Passage time", { To: "heads", Steps: "2" });
    await tab.choose("Results");
    await tab.showsValue(["2"], 0.75);
  });

  test("refuses what is too large, with the command line, and what cannot be opened", async () => {
    const { url } = await hostPage();
    const tab = await Tab.open(browser, `${url}#work=eJyrVspIzcnJV7JSKs8v`);
    await tab.shows('[role="alert"]', "The link cannot be opened: it is damaged or cut short");
    await tab.showsValue(["available"], 0.9999078271);
    await tab.drop({ "a.sm": machine, "b.sm": machine });
    await tab.shows('[role="alert"]', "b.sm cannot be opened with a.sm");

    const bits = Array.from({ length: 40 }, (_, at) => `b${at}`);
    const modules = bits.map((bit, at) => `module m${at} ${bit}:bool; []true->${at + 1}:(${bit}'=!${bit}); endmodule`);
    await tab.drop({ "large.sm": `ctmc ${modules.join("\n")} label "all" = ${bits.join("&")};` });
    await tab.shows("footer", "large.sm");
    await tab.button("Options").click();
    await tab.field("--reduce").selectOption("no");
    await tab.solve();
    await tab.shows(".remark", /Out of reach.*1,099,511,627,776 states.*\n.*sojourn steady large\.sm --no-reduce/);
    await tab.choose("Graph");
    await tab.shows(".answer", "A graph is drawn for up to 100 states");
  });

  test("opens on the given model and follows its file, but loses no edit", async () => {
    const cwd = scratch({ "queue.sm": queue });
    const ui = await startUi(["queue.sm", "-c", "K=2", "-c", "arrival=5"], { cwd });
    const tab = await Tab.open(browser, ui.url);
    await tab.showsValue(["full"], queueProbability(2, 2, 5));
    await tab.editor().fill(queue.replace('"full"', '"mine"'));
    // Many editors save by renaming.
    writeFileSync(join(cwd, "next"), queue.replace("n = K", "n = 0"));
    renameSync(join(cwd, "next"), join(cwd, "queue.sm"));
    await tab.shows('[role="alert"]', "queue.sm has changed");
    await tab.solve();
    await tab.showsValue(["full"], queueProbability(0, 2, 5));
    await tab.button("Examples").click();
    await tab.page.getByRole("group", { name: "Your work" }).getByRole("menuitem").first().click();
    await tab.showsValue(["mine"], queueProbability(2, 2, 5));
  });
});
