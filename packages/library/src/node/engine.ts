// The script of an engine thread: it takes one job at a time and keeps the last model.

import { parentPort } from "node:worker_threads";
import { Interruption } from "@sojourn/bdd";
import type { Progress } from "@sojourn/solvers";
import { Executor } from "../jobs/executor.js";
import { faultOf } from "../jobs/faults.js";
import type { Finding } from "../jobs/job.js";
import { chunksOf, writeLines } from "./files.js";
import type { Reply, Request } from "./threads.js";

/** Solvers report at every step, far more often than anyone can read. */
const PROGRESS_MILLISECONDS = 50;
/** A message costs more than a row, so rows wait until they are this share of those sent, or until work is reported. */
const WAITING_SHARE = 1 / 64;

const reply = (message: Reply) => parentPort?.postMessage(message);
const waiting: Finding[] = [];
let sent = 0;
let due = 0;
let interruption: Request["interruption"];

function flush(): void {
  sent += waiting.length;
  if (waiting.length > 0) reply({ findings: waiting.splice(0) });
}

function onFinding(finding: Finding): void {
  if (waiting.push(finding) > WAITING_SHARE * sent || !("row" in finding)) flush();
}

function onProgress(progress: Progress): void {
  if (Atomics.load(interruption, 0)) throw new Interruption("The work was interrupted.", "interrupted");
  const now = Date.now();
  if (now < due) return;
  due = now + PROGRESS_MILLISECONDS;
  flush();
  reply({ progress });
}

let executor: Executor | undefined;
parentPort?.on("message", (request: Request) => {
  const { job, outputs, resources } = request;
  interruption = request.interruption;
  sent = 0;
  try {
    executor ??= new Executor(resources, { onFinding, onProgress, chunksOf, writeLines });
    executor.run(job, outputs);
  } catch (error) {
    // An error that left the thread would lose its class.
    onFinding({ fault: faultOf(error) });
  }
  reply({ findings: waiting.splice(0), done: true });
});
