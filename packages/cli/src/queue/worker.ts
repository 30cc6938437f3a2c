// Serves the jobs of a queue, one at a time.
import { hostname } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import type { Finding, Job, Runner } from "@sojourn/library";
import { checkJob, errorOf, unlessAborted } from "@sojourn/library";
import { formatDuration } from "@sojourn/report";
import { type Job as QueuedJob, UnrecoverableError, WaitingError, Worker } from "bullmq";
import { say } from "../output/messages.js";
import { version } from "../version.js";
import {
  type Connection,
  decode,
  encode,
  PREFIX,
  QUEUE_NAME,
  RESULT_SECONDS,
  resultKey,
  within,
} from "./connection.js";
import { isPassing, refusalOf } from "./replies.js";

/** A dead worker's job is free again when its lock has run out and two checks have seen that: within 20 s. */
const LOCK_MILLISECONDS = 10_000;
const STALL_CHECK_MILLISECONDS = 3000;
/** A job that has lost one worker more than this probably kills them, and fails. */
const MOST_STALLS = 2;
/** Time to put a job back. If that fails, the job waits for its lock to run out. */
const FAREWELL_MILLISECONDS = 3000;

/** Whoever can write to Redis can post anything. A refusal is final, since another try would meet the same. */
function accept({ data }: QueuedJob): Job {
  const who = `the worker on ${hostname()}`;
  if (data?.version !== version) {
    throw new UnrecoverableError(`${who} runs sojourn ${version} and refuses a job of sojourn ${data?.version}`);
  }
  try {
    return checkJob(decode(data.job));
  } catch (error) {
    throw new UnrecoverableError(`${who} refuses the job: ${(error as Error).message}`);
  }
}

/** Returns when the signal fires, and throws when Redis refuses for good. A job that is under way then goes back to the queue. */
export async function serve({ redis, address }: Connection, runner: Runner, signal: AbortSignal): Promise<void> {
  const work = async (queued: QueuedJob, token?: string) => {
    const job = accept(queued);
    const started = Date.now();
    const findings: Finding[] = [];
    const name = `job ${queued.id?.slice(0, 8)} (${job.files[0].name})`;
    say(`${name}: started`);
    try {
      await runner.run(job, { signal, onFinding: (finding) => findings.push(finding), onProgress: () => {} });
    } catch {
      await queued.moveToWait(token);
      throw new WaitingError();
    }
    // Faulty input is an answer, but a crash may be this machine's, so the queue tries again.
    for (const finding of findings)
      if ("fault" in finding && finding.fault.kind === "bug") throw errorOf(finding.fault);
    await redis.set(resultKey(queued.id ?? ""), encode(findings), "EX", RESULT_SECONDS).catch((error) => {
      throw refusalOf(error, address) ?? error;
    });
    say(`${name}: done in ${formatDuration((Date.now() - started) / 1000)}`);
  };
  const worker = new Worker(QUEUE_NAME, work, {
    connection: redis,
    prefix: PREFIX,
    lockDuration: LOCK_MILLISECONDS,
    stalledInterval: STALL_CHECK_MILLISECONDS,
    maxStalledCount: MOST_STALLS,
    runRetryDelay: STALL_CHECK_MILLISECONDS,
  });
  worker.on("failed", (queued, error) => say(`job ${queued?.id?.slice(0, 8)}: ${error.message}`));
  const refused = new AbortController();
  let said = "";
  worker.on("error", (error) => {
    // The connection reports its own loss, once.
    if (redis.status !== "ready") return;
    const refusal = refusalOf(error, address);
    if (refusal && !isPassing(error)) return refused.abort(refusal);
    const { message } = refusal ?? error;
    if (message !== said) say(`warning: ${message}`);
    said = message;
    if (refusal) rest(worker);
  });
  const ended = AbortSignal.any([signal, refused.signal]);
  try {
    await unlessAborted(worker.waitUntilReady(), ended);
    say(`sojourn ${version} serves the queue at ${address}`);
    await unlessAborted(new Promise(() => {}), ended);
  } catch (error) {
    if (!signal.aborted) throw refusalOf(error, address) ?? error;
  } finally {
    await within(FAREWELL_MILLISECONDS, worker.close());
    redis.disconnect();
  }
}

/** After an error from the server, BullMQ asks it for the next job again at once. */
function rest(worker: Worker): void {
  if (worker.isPaused()) return;
  Promise.all([worker.pause(true), sleep(STALL_CHECK_MILLISECONDS)])
    .then(() => worker.resume())
    .catch(() => {});
}
