// Imports nothing of ours, so that the command can start a thread before it loads anything else.
import { existsSync } from "node:fs";
import { type ResourceLimits, Worker } from "node:worker_threads";

/** Diagram operations recurse once for each state bit, and models can have tens of thousands. */
const STACK_MEGABYTES = 64;

/** The thread does not keep the process alive until it is given a job. */
export function startEngine(resourceLimits: ResourceLimits = {}): Worker {
  const script = import.meta.url && new URL("engine.cjs", import.meta.url);
  if (!script || !existsSync(script)) {
    throw new Error(
      "Sojourn starts a thread from a file of its own, so it cannot be bundled: mark it external, as with esbuild's --external:sojourn",
    );
  }
  const thread = new Worker(script, {
    resourceLimits: { stackSizeMb: STACK_MEGABYTES, ...resourceLimits },
    // A thread refuses the flags that describe the host's own script.
    execArgv: process.execArgv.some((flag) => flag.startsWith("--input-type")) ? [] : undefined,
  });
  thread.unref();
  return thread;
}
