// Drives the page in Chromium, by the names and roles that a user meets.
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import Papa from "papaparse";
import { type Browser, type BrowserContext, chromium, type Page } from "playwright-core";
import { expect, onTestFinished, vi } from "vitest";
import { findProgram, start } from "./command.js";

export const executablePath = findProgram("chromium", "tests of the page");

/** A guard against hangs only. */
const PATIENCE = { timeout: 40_000, interval: 50 };
export const eventually = (check: () => unknown) => vi.waitFor(check, PATIENCE);

export const launchBrowser = () => chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });

/** `sojourn ui` on a free port, until the end of the test. */
export async function startUi(words: readonly string[] = [], options = {}) {
  const ui = start(["ui", "--port", "0", ...(options.env ? [] : ["--no-open"]), ...words], options);
  onTestFinished(() => void ui.child.kill());
  await eventually(() => expect(ui.output.stdout, ui.output.stderr).toMatch(/\n$/));
  return { ...ui, url: ui.output.stdout.trim() };
}

const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml" };

/** A plain file host, which has the folder under a path and sends no header of its own. */
export async function hostFiles(folder: string): Promise<{ url: string }> {
  const base = "/some/where/";
  const server = createServer(({ url }, response) => {
    const file = join(folder, url.slice(base.length) || "index.html");
    if (!url.startsWith(base) || !existsSync(file)) response.writeHead(404).end();
    else response.writeHead(200, { "Content-Type": TYPES[extname(file)] }).end(readFileSync(file));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  return { url: `http://127.0.0.1:${server.address().port}${base}` };
}

export class Tab {
  /** Of the scripts, in the order of their start. */
  readonly workers: string[] = [];

  constructor(readonly page: Page) {
    page.setDefaultTimeout(PATIENCE.timeout);
    page.on("worker", (worker) => this.workers.push(worker.url().split("/").at(-1)));
  }

  /** The test fails if the page throws, has its policy broken, misses a file or asks another origin. */
  static async open(within: Browser | BrowserContext, url: string): Promise<Tab> {
    const context = "newContext" in within ? await within.newContext() : within;
    const page = await context.newPage();
    const faults: string[] = [];
    page.on("pageerror", (error) => faults.push(error.stack));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on(
      "request",
      (request) => new URL(request.url()).origin !== new URL(url).origin && faults.push(request.url()),
    );
    onTestFinished(async () => {
      const seen = [...faults];
      await context.close();
      expect(seen).toEqual([]);
    });
    const tab = new Tab(page);
    await page.goto(url);
    return tab;
  }

  button = (name: string) => this.page.getByRole("button", { name, exact: true });
  field = (name: string) => this.page.getByLabel(name, { exact: true }).and(this.page.locator("input, select"));
  editor = (name: "Model" | "Properties" = "Model") => this.page.getByRole("textbox", { name, exact: true });
  choose = (name: string) => this.page.getByRole("tab", { name }).click();
  shows = (selector: string, expected: string | RegExp) =>
    eventually(async () => expect((await this.page.locator(selector).allTextContents()).join("\n")).toMatch(expected));

  async pick(menu: string, name: string): Promise<void> {
    await this.button(menu).click();
    await this.page.getByRole("menuitem", { name }).first().click();
  }

  async drop(files: Record<string, string | Buffer>): Promise<void> {
    const bytes = Object.entries(files).map(([name, content]) => [name, [...Buffer.from(content)]]);
    const dataTransfer = await this.page.evaluateHandle((files) => {
      const transfer = new DataTransfer();
      for (const [name, bytes] of files) transfer.items.add(new File([Uint8Array.from(bytes)], name));
      return transfer;
    }, bytes);
    await this.editor().dispatchEvent("drop", { dataTransfer });
  }

  /** The cells of the tables, line by line. */
  lines(): Promise<string[][]> {
    const rows = this.page.locator(".answer tbody tr");
    return rows.evaluateAll((rows) => rows.map((row) => [...row.cells].map((cell) => cell.textContent)));
  }

  /** Waits for the line that starts with `side` to go on with about this value. */
  showsValue(side: readonly string[], value: number): Promise<unknown> {
    return eventually(async () => {
      const line = (await this.lines()).find((cells) => side.every((cell, at) => cells[at] === cell));
      expect(Number(line?.[side.length]) / value).toBeCloseTo(1, 5);
    });
  }

  /** On a busy machine no answer is quick, and so none follows an edit unasked. */
  solve = () => this.page.keyboard.press("Control+Enter");

  async saved(button: string): Promise<string> {
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.button(button).click()]);
    return readFileSync(await download.path(), "utf8");
  }
}

export const rowsOfCsv = (text: string) => Papa.parse(text.trim(), { header: true, dynamicTyping: true }).data;
