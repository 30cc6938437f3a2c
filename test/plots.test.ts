import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { type Browser, chromium } from "playwright-core";
import { beforeAll, describe, expect, test } from "vitest";
import { findProgram, scratch, sojourn } from "./support/command.js";
import { machine, queue } from "./support/models.js";

async function plot(file: string, args: readonly string[], files = { "queue.sm": queue, "machine.sm": machine }) {
  const cwd = scratch(files);
  const { status, stderr } = await sojourn([...args, "--plot", file], { cwd });
  return { cwd, status, stderr, path: join(cwd, file) };
}

const executablePath = findProgram("chromium", "browser tests");

describe.skipIf(!executablePath)("in a browser", () => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
    return () => browser.close();
  });

  /** Opens a file, and fails if it loads anything else or is not well formed. */
  async function open(path: string) {
    const page = await browser.newPage();
    const requests = [];
    page.on("request", (request) => requests.push(request.url()));
    await page.goto(pathToFileURL(path).href);
    expect(requests).toEqual([page.url()]);
    expect(await page.locator("parsererror, script, img").count()).toBe(0);
    return { page, texts: (label: string) => page.locator(`[aria-label="${label}"] text`).allTextContents() };
  }

  test("a sweep has titled axes, a legend, a line for each series and a log scale where it is needed", async () => {
    const { path } = await plot("sweep.html", ["steady", "queue.sm", "-c", "K=5:5:20,arrival=3,9"]);
    const { page, texts } = await open(path);
    expect(await texts("x-axis label")).toEqual(["K", "K"]);
    expect(await texts("y-axis label")).toEqual(["full (log scale)", "jobs"]);
    expect(await texts("text")).toEqual(["arrival=3", "arrival=9", "arrival=3", "arrival=9"]);
    const lines = await page.locator('[aria-label="line"] path').all();
    expect(lines).toHaveLength(4);
    for (const line of lines) expect((await line.boundingBox()).width).toBeGreaterThan(400);
    const figure = await page.locator("body > svg").boundingBox();
    for (const text of await page.locator("svg text").all()) {
      const { x, width } = await text.boundingBox();
      expect([x >= figure.x, x + width <= figure.x + figure.width]).toEqual([true, true]);
    }
    expect(await page.locator("pre").textContent()).toMatch(/^K +arrival +full/m);
  });

  test.each(["svg", "html"])("a user's text stays text in %s", async (format) => {
    const name = "<img src=x onerror=alert(1)>&amp;.sm";
    const property = "P=? [ F<=T (1<2)&!up ] // </title></pre></svg><script>alert(1)</script>";
    const { path } = await plot(`p.${format}`, ["check", name, "-p", property, "-c", "T=1:3"], { [name]: machine });
    const { page, texts } = await open(path);
    expect(await page.locator("svg text").first().textContent()).toBe(name);
    expect(await texts("y-axis label")).toEqual(["P=? [ F<=T (1<2)&!up ]"]);
  });
});

test("a transient curve runs along the time", async () => {
  const { path } = await plot("curve.svg", ["transient", "queue.sm", "-c", "K=2,3,arrival=5", "--time", "0:0.5:2"]);
  expect(readFileSync(path, "utf8")).toMatch(/aria-label="x-axis label".*?>time<.*>K=3</s);
});

const labelsOf = (path: string, name: string) => {
  const [group = ""] = new RegExp(`aria-label="${name}".*?</g>`, "s").exec(readFileSync(path, "utf8")) ?? [];
  return [...group.matchAll(/>([^<]+)<\/text>/g)].map(([, text]) => text);
};

test("long labels get room, a lone line no legend, and an availability its nines", async () => {
  const args = ["check", "machine.sm", "-p", "1-1/T", "-c", "T=100,1e5:1e5:9e5"];
  const { path } = await plot("nines.svg", args);
  expect(labelsOf(path, "x-axis tick label")).toEqual(["200000", "400000", "600000", "800000"]);
  expect(labelsOf(path, "y-axis tick label")).toEqual(expect.arrayContaining(["0.99", "0.999", "0.999999"]));
  expect(labelsOf(path, "text")).toEqual([]);
});

test("a distribution function starts at 0", async () => {
  const { path } = await plot("cdf.svg", ["passage", "machine.sm", "--to", "!up", "--time", "2,3"]);
  expect(labelsOf(path, "y-axis tick label")[0]).toBe("0");
});

test.each([
  ["plot.png", ["transient", "machine.sm", "--time", "1,2"], /\.svg or \.html/],
  ["plot.svg", ["steady", "machine.sm"], /something that varies/],
  ["plot.svg", ["check", "machine.sm", "-p", "T+down", "-c", "T=1,2"], /no curve/],
])("no file is left of %s for %j", async (file, args, message) => {
  const { cwd, status, stderr } = await plot(file, args);
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  expect(readdirSync(cwd).sort()).toEqual(["machine.sm", "queue.sm"]);
});
