// `sojourn ui`: serves the page until Ctrl-C.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { InputError } from "@sojourn/models";
import { Signals } from "../commands/signals.js";
import { print } from "../files/print.js";
import { say } from "../output/messages.js";
import { FollowedModel, pageFiles } from "./content.js";
import { HOST, listenerFor } from "./requests.js";

export interface UiOptions {
  /** As they were typed, since the page shows them so. */
  readonly const?: string;
  readonly port?: number;
  readonly open: boolean;
}

/** A browser keeps work by port, so the same few are tried first. */
const USUAL_PORTS = Array.from({ length: 10 }, (_, offset) => 7465 + offset);

async function listen(server: Server, [port, ...others]: readonly number[]): Promise<number> {
  try {
    await once(server.listen(port, HOST), "listening");
    return (server.address() as AddressInfo).port;
  } catch (error) {
    if (others.length > 0) return listen(server, others);
    const { code, message } = error as NodeJS.ErrnoException;
    const cause = code === "EADDRINUSE" ? "it is in use" : code === "EACCES" ? "permission denied" : message;
    throw new InputError(`cannot listen on port ${port}: ${cause}; choose another --port, or leave it out`);
  }
}

function openBrowser(url: string): void {
  const openers: Partial<Record<NodeJS.Platform, string[]>> = { darwin: ["open"], win32: ["cmd", "/c", "start", ""] };
  const [program, ...words] = openers[process.platform] ?? ["xdg-open"];
  const fail = () => say("note: no browser could be started, so open the address yourself");
  const child = spawn(program, [...words, url], { stdio: "ignore", detached: true, windowsHide: true });
  child.on("error", fail).on("exit", (status) => status && fail());
  child.unref();
}

export async function runUi(path: string | undefined, options: UiOptions): Promise<void> {
  if (path === undefined && options.const !== undefined) throw new InputError("--const needs a model");
  const model = path === undefined ? undefined : new FollowedModel(path, options.const ?? "");
  const server = createServer(listenerFor(pageFiles(model !== undefined), model));
  using signals = new Signals();
  const ended = once(signals.interruption, "abort");
  const url = `http://${HOST}:${await listen(server, options.port === undefined ? [...USUAL_PORTS, 0] : [options.port])}/`;
  try {
    await print([`${url}\n`]);
    say(`Serving the page${path === undefined ? "" : ` with ${path}`}. Ctrl-C ends it.`);
    if (options.open) openBrowser(url);
    await ended;
  } finally {
    server.close().closeAllConnections();
  }
}
