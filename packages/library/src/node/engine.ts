// The script of an engine thread: it takes one job at a time and keeps the last model.
import { parentPort } from "node:worker_threads";
import type { Progress } from "@sojourn/solvers";
import { Executor } from "../jobs/executor.js";
import { writeLines } from "./files.js";
import type { Reply, Request } from "./threads.js";

/** Solvers report at every step, far more often than anyone can read. */
const PROGRESS_MILLISECONDS = 50;

const reply = (message: Reply) => parentPort?.postMessage(message);

function throttled(): (progress: Progress) => void {
  let due = 0;
  return (progress) => {
    const now = Date.now();
    if (now < due) return;
    due = now + PROGRESS_MILLISECONDS;
    reply({ progress });
  };
}

let executor: Executor | undefined;
parentPort?.on("message", ({ job, outputs, resources }: Request) => {
  executor ??= new Executor(resources, { onFinding: reply, onProgress: throttled(), writeLines });
  executor.run(job, outputs);
  reply({ done: true });
});
