// One worker against two, and what a job costs the parts of a cluster that all workers share.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { join } from "node:path";
import { Redis } from "ioredis";
import { root } from "../scripts/steps.mjs";

const model = join(root, "examples/queue.sm");
const POINTS = 20;
const SMALL_JOBS = 2000;
const REPORT_CPU = 'data:text/javascript,process.on("exit",()=>console.error(JSON.stringify(process.cpuUsage())))';

/** Resolves when the process has printed `ready`. Its further output is dropped, so that it never waits for us. */
async function launch(program, args, ready) {
  const child = spawn("sh", ["-c", 'exec "$@" 2>&1', "sh", program, ...args]);
  const failed = once(child, "exit").then(() => Promise.reject(new Error(`${program} did not start`)));
  await Promise.race([
    failed,
    new Promise((seen) => child.stdout.on("data", (text) => text.includes(ready) && seen())),
  ]);
  return child;
}

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** Runs `measure` with a fresh server, so that no result is reused. */
async function withCluster(bench, workers, measure) {
  const port = await freePort();
  const url = `redis://127.0.0.1:${port}`;
  const children = [await launch("redis-server", ["--bind", "127.0.0.1", "--port", port, "--save", ""], "Ready")];
  const redis = new Redis(url);
  try {
    const worker = [bench.command, "worker", "--threads", "1", "--queue", url];
    while (children.length <= workers) children.push(await launch(process.execPath, worker, "serves"));
    /** Asynchronous, because the workers' output has to be read meanwhile. */
    const client = async (args) => {
      const start = performance.now();
      const child = spawn(process.execPath, ["--import", REPORT_CPU, bench.command, ...args, "--queue", url]);
      child.stdout.resume();
      const [stderr, [status]] = await Promise.all([child.stderr.toArray(), once(child, "close")]);
      if (status !== 0) throw new Error(stderr.join(""));
      const { user, system } = JSON.parse(stderr.join("").trim().split("\n").at(-1));
      return { seconds: (performance.now() - start) / 1000, cpuMilliseconds: (user + system) / 1000 };
    };
    return await measure(client, redis);
  } finally {
    redis.disconnect();
    for (const child of children) child.kill("SIGKILL");
  }
}

const curve = (time, arrivals) => [
  "transient",
  model,
  "--method",
  "su",
  "--time",
  time,
  "-c",
  `K=3999,arrival=${arrivals}`,
];

/** A horizon at which one point takes about a second on this machine. */
function calibrate(bench) {
  let time = 1000;
  for (let round = 0; round < 3; round++) {
    const { results } = bench.sojourn([...curve(time, 10), "--threads", "1"]);
    time = Math.round(time / results.reduce((sum, { seconds }) => sum + seconds, 0));
  }
  return time;
}

async function costPerJob(client, redis) {
  const usage = async () => {
    const info = await redis.info();
    const field = (name) => Number(new RegExp(`^${name}:(.*)`, "m").exec(info)[1]);
    return {
      cpu: 1000 * (field("used_cpu_sys") + field("used_cpu_user")),
      traffic: (field("total_net_input_bytes") + field("total_net_output_bytes")) / 1024,
      memory: field("used_memory") / 1024,
    };
  };
  const sweep = (first, last) => client(["steady", model, "-c", `K=2,arrival=${first}:${last}`]);
  const empty = await sweep(1, 2);
  const before = await usage();
  const full = await sweep(3, 2 + SMALL_JOBS);
  const after = await usage();
  return {
    "Redis CPU, ms": (after.cpu - before.cpu) / SMALL_JOBS,
    "client CPU, ms": (full.cpuMilliseconds - empty.cpuMilliseconds) / SMALL_JOBS,
    "one worker, ms": (1000 * (full.seconds - empty.seconds)) / SMALL_JOBS,
    "traffic, KiB": (after.traffic - before.traffic) / SMALL_JOBS,
    "kept in Redis, KiB": (after.memory - before.memory) / SMALL_JOBS,
  };
}

export default async function cluster(bench) {
  if (spawnSync("redis-server", ["--version"]).error) return console.log("\nSkipped the cluster: no redis-server.");
  const sweep = curve(calibrate(bench), `10:0.001:${10 + (POINTS - 1) / 1000}`);
  const rows = [];
  for (const workers of [1, 2]) {
    const { seconds } = await withCluster(bench, workers, (client) => client(sweep));
    rows.push({ workers, seconds, "speed-up": (rows[0]?.seconds ?? seconds) / seconds });
  }
  bench.table(`A sweep of ${POINTS} points on workers of one thread`, rows);
  bench.table(`The cost of one job, over ${SMALL_JOBS} jobs of three states`, [
    await withCluster(bench, 1, costPerJob),
  ]);
}
