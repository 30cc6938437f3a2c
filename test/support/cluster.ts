// A real Redis server on loopback, with workers, for the length of one test.
import { once } from "node:events";
import { createServer } from "node:net";
import { Redis } from "ioredis";
import { vi } from "vitest";
import { launch, scratch, start } from "./command.js";

export const until = <Value>(condition: () => Value | Promise<Value>) =>
  vi.waitUntil(condition, { timeout: 60_000, interval: 20 });

async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** `flags` gets the port and returns further arguments of the server. */
export async function startCluster({ onTestFinished }, files = {}, flags = (_port: number): string[] => []) {
  const cwd = scratch(files, onTestFinished);
  const port = await freePort();
  const url = `redis://127.0.0.1:${port}`;
  const own = (running: ReturnType<typeof launch>) => {
    const kill = async () => {
      running.child.kill("SIGKILL");
      await running.ended;
    };
    onTestFinished(kill);
    return { ...running, kill };
  };
  const startRedis = async () => {
    const args = ["--bind", "127.0.0.1", "--port", `${port}`, "--save", "", ...flags(port)];
    const server = own(launch("redis-server", args, { cwd }));
    await until(() => server.output.stdout.includes("Ready to accept"));
    return server;
  };
  return {
    cwd,
    port,
    url,
    startRedis,
    server: await startRedis(),
    /** Workers stand in an empty folder, so they cannot have read the model from disk. */
    async startWorker(args = ["--queue", url], env = {}) {
      const worker = own(start(["worker", "--threads", "1", ...args], { cwd: scratch({}, onTestFinished), env }));
      await until(() => worker.output.stderr.includes("serves the queue"));
      return { ...worker, count: (word: string) => worker.output.stderr.split(`: ${word}`).length - 1 };
    },
    run: (args: readonly string[], env = {}) => own(start(args, { cwd, env })),
    inspect() {
      const redis = new Redis(url, { maxRetriesPerRequest: null }).on("error", () => {});
      onTestFinished(() => redis.disconnect());
      return redis;
    },
  };
}
