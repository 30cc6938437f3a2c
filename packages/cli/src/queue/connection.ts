// What clients and workers share: the server, the names on it, and the form of what is stored.
import { once } from "node:events";
import { isIP } from "node:net";
import { unescape as percentDecode } from "node:querystring";
import { setTimeout as sleep } from "node:timers/promises";
import { OutOfReachError } from "@sojourn/bdd";
import type { Finding, Job } from "@sojourn/library";
import { InputError } from "@sojourn/models";
import { Redis } from "ioredis";
import { say } from "../output/messages.js";
import { refusalOf } from "./replies.js";

export const QUEUE_NAME = "jobs";
export const PREFIX = "sojourn";
/** How long a rerun can reuse a finished point. */
export const RESULT_SECONDS = 24 * 3600;
const CONNECT_MILLISECONDS = 4000;
const RECONNECT_MILLISECONDS = 500;

/** Results lie under keys of their own, since Redis expires those by itself, while BullMQ prunes only as it works. */
export const resultKey = (jobId: string) => `${PREFIX}:result:${jobId}`;

/** JSON has no infinity and no large integers, and jobs and findings do. */
export function encode(data: Job | readonly Finding[]): string {
  return JSON.stringify(data, (_key, value) => {
    if (typeof value === "bigint") return { $bigint: String(value) };
    return typeof value === "number" && !Number.isFinite(value) ? { $number: String(value) } : value;
  });
}

export function decode(text: string): unknown {
  return JSON.parse(text, (_key, value) => {
    return value?.$bigint ? BigInt(value.$bigint) : value?.$number ? Number(value.$number) : value;
  });
}

export interface Connection {
  readonly redis: Redis;
  /** Host and port, for messages. */
  readonly address: string;
}

/** No message repeats the text, which may hold a password. */
function urlOf(option: string | true | undefined): URL {
  const text = typeof option === "string" ? option : process.env.SOJOURN_QUEUE;
  if (!text) throw new InputError("name the queue with --queue redis://HOST:PORT, or in the variable SOJOURN_QUEUE");
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.hostname && /^rediss?:$/.test(url.protocol) && /^\/?\d*$/.test(url.pathname) && !url.search && !url.hash) {
    return url;
  }
  throw new InputError(
    "a queue is written redis://HOST:PORT, or rediss:// for TLS; a password goes before the host, percent-encoded",
  );
}

/** Fails within seconds at first. Once it has connected, it reconnects for ever and holds commands back meanwhile. */
export async function connect(option: string | true | undefined): Promise<Connection> {
  const url = urlOf(option);
  const address = url.host;
  const host = url.hostname.replace(/^\[|\]$/g, "");
  const redis = new Redis({
    host,
    port: Number(url.port) || undefined,
    db: Number(url.pathname.slice(1)),
    username: percentDecode(url.username) || undefined,
    password: percentDecode(url.password) || undefined,
    tls: url.protocol === "rediss:" ? { servername: isIP(host) ? undefined : host } : undefined,
    maxRetriesPerRequest: null,
    retryStrategy: () => RECONNECT_MILLISECONDS,
    disconnectTimeout: 0,
  });
  redis.on("error", () => {});
  try {
    await once(redis, "ready", { signal: AbortSignal.timeout(CONNECT_MILLISECONDS) });
  } catch (error) {
    redis.disconnect();
    const { name, message, code } = error as NodeJS.ErrnoException;
    const cause = name === "AbortError" ? "it does not answer" : message || code;
    throw (
      refusalOf(error, address) ??
      new OutOfReachError(`cannot reach Redis at ${address}: ${cause}`, { reason: "cluster" })
    );
  }
  let lost = false;
  redis.on("reconnecting", () => {
    if (!lost) say(`warning: lost Redis at ${address}; trying again`);
    lost = true;
  });
  redis.on("ready", () => {
    lost = false;
  });
  return { redis, address };
}

/** For last commands: leaving must not wait for a server that has stopped answering. */
export async function within(milliseconds: number, ...commands: readonly Promise<unknown>[]): Promise<void> {
  await Promise.race([Promise.allSettled(commands), sleep(milliseconds)]);
}
