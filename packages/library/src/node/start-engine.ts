// Imports nothing of ours, so that the command can start a thread before it loads anything else.
import { Worker } from "node:worker_threads";

/** Diagram operations recurse once for each state bit, and models can have tens of thousands. */
const STACK_MEGABYTES = 64;

/** The thread does not keep the process alive until it is given a job. */
export function startEngine(): Worker {
  const thread = new Worker(new URL("engine.cjs", import.meta.url), {
    resourceLimits: { stackSizeMb: STACK_MEGABYTES },
    // A thread refuses the flags that describe the host's own script.
    execArgv: process.execArgv.some((flag) => flag.startsWith("--input-type")) ? [] : undefined,
  });
  thread.unref();
  return thread;
}
