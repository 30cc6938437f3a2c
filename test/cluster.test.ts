import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Queue, Worker } from "bullmq";
import { describe, test } from "vitest";
import { startCluster, until } from "./support/cluster.js";
import { findProgram, root, scratch } from "./support/command.js";
import { ENDLESS_SPEED, queue, ring } from "./support/models.js";

const files = { "queue.sm": queue, "ring.sm": ring };
const { version } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
const sweep = ["steady", "queue.sm", "-c", "K=-1:3,arrival=2,5"];
const onRing = (speeds) => ["transient", "ring.sm", "--time", "1", "--method", "su", "-c", `speed=${speeds}`, "--json"];
const valuesOf = ({ stdout }) => JSON.parse(stdout).results.map(({ value }) => value);

describe.skipIf(!findProgram("redis-server", "cluster tests")).concurrent("a cluster", { timeout: 300_000 }, () => {
  test("prints what a local run prints, and lets its results expire", async ({ expect, onTestFinished }) => {
    const { url, run, startWorker, inspect } = await startCluster({ onTestFinished }, files);
    await Promise.all([startWorker(), startWorker()]);
    const infinite = ["check", "queue.sm", "-c", "K=2,arrival=1", "-p", 'R{"jobs"}=? [ F false ]'];
    for (const args of [sweep, infinite, ["info", "queue.sm", "-c", "K=1:3,arrival=1", "--json"]]) {
      const [local, remote] = await Promise.all([run(args).ended, run([...args, "--queue", url]).ended]);
      expect(local.stdout).not.toBe("");
      expect([remote.stdout, remote.status]).toEqual([local.stdout, local.status]);
    }
    const redis = inspect();
    const keys = await redis.keys("sojourn:result:*");
    expect(keys).toHaveLength(14);
    for (const key of keys) expect(await redis.ttl(key)).toBeGreaterThan(0);
  });

  test("spreads the Laplace points of a passage, and changes no digit", async ({ expect, onTestFinished }) => {
    const { url, run, startWorker } = await startCluster({ onTestFinished });
    const worker = await startWorker();
    const model = join(root, "examples/request.smp");
    const args = ["passage", model, "--to", '"answered"', "--time", "0.5,1.5", "--quantile", "0.9", "--json"];
    const [local, remote] = await Promise.all([run(args).ended, run([...args, "--queue", url]).ended]);
    expect(valuesOf(remote)).toEqual(valuesOf(local));
    expect(worker.count("done")).toBeGreaterThan(5);
  });

  test("hands a killed worker's job to another", async ({ expect, onTestFinished }) => {
    const { url, run, startWorker } = await startCluster({ onTestFinished }, files);
    const workers = await Promise.all([startWorker(), startWorker()]);
    const client = run([...onRing(2e5), "--queue", url]);
    const doomed = await until(() => workers.find((worker) => worker.count("started") > 0));
    await doomed.kill();
    expect(doomed.count("done")).toBe(0);
    expect(valuesOf(await client.ended)).toEqual(valuesOf(await run(onRing(2e5)).ended));
  });

  test("renews the lock of a long solve, and gives the job back when stopped", async ({ expect, onTestFinished }) => {
    const { url, run, startWorker, inspect } = await startCluster({ onTestFinished }, files);
    const worker = await startWorker();
    run([...onRing(ENDLESS_SPEED), "--queue", url]);
    const redis = inspect();
    const lock = await until(async () => (await redis.keys("sojourn:jobs:*:lock"))[0]);
    const expiry = async () => Date.now() + (await redis.pttl(lock));
    const first = await expiry();
    await until(async () => (await expiry()) > first + 2000);
    worker.child.kill("SIGTERM");
    expect((await worker.ended).status).toBe(0);
    expect(await redis.llen("sojourn:jobs:wait")).toBe(1);
  });

  test("outlasts a restart of Redis that loses everything", async ({ expect, onTestFinished }) => {
    const { url, run, startWorker, server, startRedis } = await startCluster({ onTestFinished }, files);
    const worker = await startWorker();
    const client = run([...onRing("50000:50005"), "--queue", url]);
    await until(() => worker.count("started") > 1);
    await server.kill();
    await until(() => client.output.stderr.includes("lost Redis"));
    await startRedis();
    expect(valuesOf(await client.ended)).toEqual(valuesOf(await run(onRing("50000:50005")).ended));
  });

  test("resumes an interrupted command", async ({ expect, onTestFinished }) => {
    const { url, run, startWorker } = await startCluster({ onTestFinished }, files);
    const worker = await startWorker();
    const args = [...onRing("50000:50007"), "--queue", url];
    const client = run(args);
    await until(() => worker.count("done") >= 2);
    client.child.kill("SIGINT");
    const interrupted = await client.ended;
    expect(interrupted.status).toBe(130);
    expect(valuesOf(interrupted).length).toBeLessThan(8);
    expect(valuesOf(await run(args).ended)).toHaveLength(8);
    expect(worker.count("started")).toBe(8);
    await worker.kill();
    expect(valuesOf(await run(args).ended)).toHaveLength(8);
  });

  test("refuses a job of another version, and one that is not a job", async ({ expect, onTestFinished }) => {
    const { startWorker, inspect } = await startCluster({ onTestFinished });
    await startWorker();
    const jobs = new Queue("jobs", { connection: inspect(), prefix: "sojourn" }).on("error", () => {});
    const refusal = async (data) => {
      const { id } = await jobs.add("job", { ...data, job: JSON.stringify(data.job) });
      return until(async () => (await jobs.getJob(id)).failedReason);
    };
    const job = { files: [{ name: "queue.sm", text: queue }], points: [{}], settings: {} };
    expect(await refusal({ version: "0.0.1", job })).toContain(`${version} and refuses a job of sojourn 0.0.1`);
    expect(await refusal({ version, job: { ...job, outputs: ["out.tra"] } })).toContain("outputs is not known");
    expect(await refusal({ version, job: { ...job, files: [{ name: "queue.sm" }] } })).toContain("text is missing");
  });

  test("carries a matrix, a start, explanations and a refusal's reason", async ({ expect, onTestFinished }) => {
    const given = { "q.csv": "-1,3\n1,-3\n", "start.csv": "x,probability\n1,1\n" };
    const { url, run, startWorker } = await startCluster({ onTestFinished }, given);
    await startWorker();
    const properties = ["-p", "P=? [ F=0.5 x=1 ]", "-p", "S>0.25 [ x=1 ]"];
    const args = ["check", "q.csv", "--transpose", "--initial", "start.csv", ...properties, "--explain", "--json"];
    const { stdout, stderr } = await run([...args, "--queue", url]).ended;
    expect(JSON.parse(stdout).results).toMatchObject([
      { value: expect.closeTo(0.25 + 0.75 * Math.exp(-2), 5) },
      { failure: { reason: "undecided" } },
    ]);
    expect(stderr).toMatch(/^explain: chose /m);
  });

  test("says what a server means that is full or denies a command", async ({ expect, onTestFinished }) => {
    const { url, run, inspect } = await startCluster({ onTestFinished }, files);
    const redis = inspect();
    const refuses = async (args, message) => {
      const { status, stderr } = await run([...args, "--queue", url]).ended;
      expect([status, stderr]).toEqual([3, expect.stringMatching(message)]);
    };
    await redis.config("SET", "maxmemory", "1");
    await refuses(sweep, /^error: Redis at \S+ is full; .*\(OOM .*\n$/);
    await redis.config("SET", "maxmemory", "0");
    await redis.acl("SETUSER", "default", "-@scripting");
    await Promise.all([sweep, ["worker"]].map((args) => refuses(args, /^error: Redis at \S+ denies a command/m)));
  });

  test("makes a failed row of a job that keeps failing", async ({ expect, onTestFinished }) => {
    const { url, run, inspect } = await startCluster({ onTestFinished }, files);
    let attempts = 0;
    const crash = async () => {
      throw new Error(`crash ${++attempts}`);
    };
    const worker = new Worker("jobs", crash, { connection: inspect(), prefix: "sojourn" }).on("error", () => {});
    onTestFinished(() => worker.close(true));
    const { status, stdout } = await run([...onRing(1), "--queue", url]).ended;
    expect(status).toBe(3);
    expect(JSON.parse(stdout).results).toMatchObject([{ failure: { message: expect.stringContaining("crash 3") } }]);
  });

  test("says what is missing, and never the password", async ({ expect, onTestFinished }) => {
    const secret = "s3cr/et";
    const { port, run, server } = await startCluster({ onTestFinished }, files, () => ["--requirepass", secret]);
    const urlWith = (password) => `redis://:${encodeURIComponent(password)}@127.0.0.1:${port}`;
    const refuses = async (args, status, message) => {
      const ended = await run(args).ended;
      expect(ended).toMatchObject({ status, stderr: expect.stringMatching(message) });
      expect(ended.stderr + ended.stdout).not.toContain("s3cr");
    };
    await refuses([...sweep, "--queue", urlWith(secret)], 3, /no worker/);
    await refuses([...sweep, "--queue", urlWith("s3cr-wrong")], 2, /refused the password/);
    await refuses(["worker", "--queue", `redis://127.0.0.1:${port}`], 2, /needs a password/);
    await refuses(["worker"], 2, /SOJOURN_QUEUE/);
    await refuses(["worker", `--queu=${urlWith(secret)}`], 2, /unknown option/);
    await refuses([...sweep, "--queue", `redis://:${secret}@127.0.0.1:${port}`], 2, /percent-encoded/);
    await server.kill();
    await refuses([...sweep, "--queue", urlWith(secret)], 3, /cannot reach Redis at 127\.0\.0\.1/);
  });

  const hasOpenssl = findProgram("openssl", "TLS test");
  test.skipIf(!hasOpenssl)("works over TLS with a URL from the environment", async ({ expect, onTestFinished }) => {
    const folder = scratch({}, onTestFinished);
    const [key, certificate] = [join(folder, "key.pem"), join(folder, "certificate.pem")];
    const request = "req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1".split(" ");
    execFileSync("openssl", [...request, "-keyout", key, "-out", certificate], { stdio: "ignore" });
    const { port, run, startWorker } = await startCluster({ onTestFinished }, files, (port) => [
      ...`--port 0 --tls-port ${port} --tls-auth-clients no --requirepass secret`.split(" "),
      ...["--tls-key-file", key, "--tls-cert-file", certificate],
    ]);
    const env = { SOJOURN_QUEUE: `rediss://:secret@127.0.0.1:${port}`, NODE_EXTRA_CA_CERTS: certificate };
    await startWorker([], env);
    expect((await run([...sweep, "--queue"], env).ended).stdout).toBe((await run(sweep).ended).stdout);
    const untrusting = await run([...sweep, "--queue"], { ...env, NODE_EXTRA_CA_CERTS: "" }).ended;
    expect(untrusting.stderr).toMatch(/self.signed/);
  });
});
