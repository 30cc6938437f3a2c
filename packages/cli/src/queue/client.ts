// Runs jobs on the workers of a BullMQ queue. Redis holds the truth; events only say when to look.
import { createHash } from "node:crypto";
import { setMaxListeners } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { OutOfReachError } from "@sojourn/bdd";
import type { Question } from "@sojourn/checker";
import type { Finding, Job, Observer, Runner } from "@sojourn/library";
import { faultsIn, unlessAborted } from "@sojourn/library";
import { Queue, QueueEvents } from "bullmq";
import { version } from "../version.js";
import { type Connection, connect, decode, encode, PREFIX, QUEUE_NAME, resultKey, within } from "./connection.js";
import { refusalOf } from "./replies.js";
import { SpreadingRunner } from "./spreading.js";

/** Jobs in Redis at a time: several for each worker of a large cluster, and a bounded number of copies of the model. */
const WINDOW = 500;
const ATTEMPTS = 3;
/** A failed job stays long enough for its client to read the cause. */
const FAILED_SECONDS = 3600;
/** How often a job is looked at without an event, for those that a restart of Redis has lost. */
const LOOK_MILLISECONDS = 3000;
const WATCH_MILLISECONDS = 1000;
/** How long to wait for a first worker, and then for workers or a server that have gone away. */
const FIRST_PATIENCE_MILLISECONDS = 2500;
const LATER_PATIENCE_MILLISECONDS = 60_000;
/** Ctrl-C has to end the command within a second. */
const FAREWELL_MILLISECONDS = 500;
/** A longer sweep keeps the workers busy with whole points, and then each model is built only once. */
const MOST_SPREAD_JOBS = 4;

class QueueRunner implements Runner {
  readonly capacity = WINDOW;
  private readonly queue: Queue;
  private readonly events: QueueEvents;
  /** The jobs that are waited for, each with a way to end the present wait. */
  private readonly pending = new Map<string, () => void>();
  private readonly ended = new AbortController();

  constructor(private readonly connection: Connection) {
    const options = { connection: connection.redis, prefix: PREFIX };
    // The watch reports what lasts; passing errors are those of a reconnection.
    this.queue = new Queue(QUEUE_NAME, options).on("error", () => {});
    this.events = new QueueEvents(QUEUE_NAME, options).on("error", () => {});
    for (const event of ["completed", "failed"] as const) {
      this.events.on(event, ({ jobId }: { jobId: string }) => this.pending.get(jobId)?.());
    }
    setMaxListeners(0, this.ended.signal);
    this.watch().catch((error) => this.ended.abort(error));
  }

  async run(job: Job, { signal, onFinding, onProgress }: Observer): Promise<void> {
    const data = { version, job: encode(job) };
    // Equal jobs have equal ids, which is how a rerun finds its finished points.
    const id = createHash("sha256").update(JSON.stringify(data)).digest("hex");
    onProgress({ phase: `on the workers of ${this.connection.address}` });
    // A command to a server that is away neither ends nor fails.
    const findings = await unlessAborted(this.findingsOf(id, data), signal, this.ended.signal).catch((error) => {
      throw refusalOf(error, this.connection.address) ?? error;
    });
    this.pending.delete(id);
    for (const finding of findings) onFinding(finding);
  }

  /** Withdraws the jobs that no worker has begun. Those that are running finish, and a rerun finds them. */
  async [Symbol.asyncDispose](): Promise<void> {
    this.ended.abort();
    await within(
      FAREWELL_MILLISECONDS,
      this.events.close(),
      ...[...this.pending.keys()].map((id) => this.queue.remove(id)),
    );
    this.connection.redis.disconnect();
  }

  private async findingsOf(id: string, data: object): Promise<Finding[]> {
    for (;;) {
      const woken = new Promise<void>((wake) => this.pending.set(id, wake));
      const findings = (await this.stored(id)) ?? (await this.advance(id, data));
      if (findings) return findings;
      await Promise.race([woken, sleep(LOOK_MILLISECONDS, undefined, { ref: false })]);
      this.ended.signal.throwIfAborted();
    }
  }

  private async stored(id: string): Promise<Finding[] | undefined> {
    const { redis } = this.connection;
    const text = await redis.get(resultKey(id));
    if (text === null) return undefined;
    const findings = decode(text) as Finding[];
    // What was out of one worker's reach may be within that of a larger one, so a rerun tries again.
    if (findings.flatMap(faultsIn).some(({ kind }) => kind === "out-of-reach")) await redis.del(resultKey(id));
    return findings;
  }

  /** For a job without a result: posts it if Redis does not know it, or ends it if it has failed for good. */
  private async advance(id: string, data: object): Promise<Finding[] | undefined> {
    const state = await this.queue.getJobState(id);
    if (state === "failed") {
      const cause = (await this.queue.getJob(id))?.failedReason;
      await this.queue.remove(id);
      return [{ fault: { kind: "out-of-reach", reason: "cluster", message: `the job failed on the queue: ${cause}` } }];
    }
    if (state !== "unknown") return undefined;
    // It may have finished since the last look.
    const findings = await this.stored(id);
    const options = { jobId: id, attempts: ATTEMPTS, removeOnComplete: true, removeOnFail: { age: FAILED_SECONDS } };
    if (!findings) await this.queue.add("job", data, options);
    return findings;
  }

  /** Throws once jobs have waited too long without a server or without any worker. */
  private async watch(): Promise<void> {
    const { address } = this.connection;
    let deadline = Date.now() + FIRST_PATIENCE_MILLISECONDS;
    for (;;) {
      const served = await unlessAborted(this.isServed(), AbortSignal.timeout(LATER_PATIENCE_MILLISECONDS)).catch(
        () => {
          throw new OutOfReachError(`Redis at ${address} no longer answers`, { reason: "cluster" });
        },
      );
      if (served) deadline = Date.now() + LATER_PATIENCE_MILLISECONDS;
      else if (Date.now() > deadline && this.pending.size > 0) {
        throw new OutOfReachError(
          `no worker serves the queue at ${address}; start one with: sojourn worker --queue URL`,
          { reason: "cluster" },
        );
      }
      await sleep(WATCH_MILLISECONDS, undefined, { signal: this.ended.signal });
    }
  }

  /** Redis lists the clients of all its databases. Where it will not list them, workers are taken to be there. */
  private async isServed(): Promise<boolean> {
    const own = String(this.connection.redis.options.db);
    return this.queue.getWorkers().then(
      (workers) => workers.some(({ db = own }) => db === own),
      () => true,
    );
  }
}

export async function connectRunner(url: string | true, question: Question | undefined, jobs: number): Promise<Runner> {
  const runner = new QueueRunner(await connect(url));
  // Passages take one model at a time, so that the workers keep it.
  return jobs <= MOST_SPREAD_JOBS ? new SpreadingRunner(runner, question?.kind === "passage" ? 1 : jobs) : runner;
}
