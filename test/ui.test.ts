// The server of `sojourn ui`. Every request here goes to the one that the test has started.
import { once } from "node:events";
import { chmodSync, existsSync, readFileSync, rmSync } from "node:fs";
import { request } from "node:http";
import { delimiter, join } from "node:path";
import { text } from "node:stream/consumers";
import { expect, test } from "vitest";
import { scratch, sojourn } from "./support/command.js";
import { machine } from "./support/models.js";
import { eventually, startUi } from "./support/page.js";

async function send(url: string, path: string, headers = {}, method = "GET") {
  const [response] = await once(request(url, { path, headers, method }).end(), "response");
  return { status: response.statusCode, headers: response.headers, body: await text(response) };
}

test("it serves the page and the model, nothing else, and only to itself", async () => {
  const cwd = scratch({ "machine.sm": machine, "other.sm": "not to be served" });
  const { url, child, ended } = await startUi(["machine.sm"], { cwd });
  const { host, port } = new URL(url);
  expect(host).toBe(`127.0.0.1:${port}`);
  const statusOf = async (...given) => (await send(url, ...given)).status;

  const model = await send(url, "/model");
  expect(JSON.parse(model.body).files).toEqual([{ name: "machine.sm", text: machine }]);
  expect(Object.keys(model.headers).filter((name) => name.startsWith("access-control"))).toEqual([]);
  expect(await statusOf("/model", { "If-None-Match": model.headers.etag })).toBe(304);
  expect(await statusOf("/model", { Host: `localhost:${port}`, Origin: `http://localhost:${port}` })).toBe(200);
  expect(await statusOf("/", { "Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "document" })).toBe(200);

  for (const path of ["/other.sm", "/model/../other.sm", "/../sojourn.js", "/%2e%2e/sojourn.js", `/${cwd}/other.sm`])
    expect(await statusOf(path), path).toBe(404);
  for (const headers of [
    { Host: `other.example:${port}` },
    { Host: `127.0.0.1.other.example:${port}` },
    { Host: "127.0.0.1" },
    { Origin: "http://other.example" },
    { Origin: "null" },
    { "Sec-Fetch-Site": "same-site" },
    { "Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "document" },
  ])
    expect(await statusOf("/model", headers), JSON.stringify(headers)).toBe(403);
  expect(await statusOf("/model", {}, "PUT")).toBe(405);

  rmSync(join(cwd, "machine.sm"));
  expect(await send(url, "/model")).toMatchObject({ status: 503, body: expect.stringMatching(/^cannot read machine/) });
  const second = await sojourn(["ui", "--no-open", "--port", port]);
  expect([second.status, second.stderr]).toEqual([2, expect.stringMatching(/port \d+: it is in use/)]);
  child.kill("SIGINT");
  expect((await ended).status).toBe(0);
});

test.runIf(process.platform === "linux")("it hands its address to the system's opener", async () => {
  const cwd = scratch({ "xdg-open": '#!/bin/sh\necho "$1" > opening && mv opening opened' });
  chmodSync(join(cwd, "xdg-open"), 0o755);
  const { url } = await startUi([], { cwd, env: { PATH: cwd + delimiter + process.env.PATH } });
  await eventually(() => expect(existsSync(join(cwd, "opened"))).toBe(true));
  expect(readFileSync(join(cwd, "opened"), "utf8")).toBe(`${url}\n`);
});

test.each([
  [["absent.sm"], /cannot read absent\.sm/],
  [["examples"], /not a regular file/],
  [["examples/queue.sm", "-c", "K=3:1"], /never get from 3 to 1/],
  [["-c", "K=1"], /needs a model/],
  [["--port", "70000"], /from 0 to 65535/],
])("it refuses %j", async (words, message) => {
  const { status, stderr } = await sojourn(["ui", "--no-open", ...words]);
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});
