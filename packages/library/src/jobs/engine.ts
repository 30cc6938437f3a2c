// What an engine thread does on any platform: it takes one job at a time, keeps the last model, and replies in batches.
import { Interruption } from "@sojourn/bdd";
import type { Progress } from "@sojourn/solvers";
import { Executor, type Surroundings } from "./executor.js";
import { faultOf } from "./faults.js";
import type { Finding, Job, Share } from "./job.js";

export interface Request {
  readonly job: Job;
  /** The same in every request to one thread. */
  readonly resources: Share;
  readonly outputs: readonly string[];
  /** Its one element is set to interrupt the job. A busy thread hears no message. */
  readonly interruption?: Int32Array;
}

export type Reply = { readonly findings: readonly Finding[]; readonly done?: true } | { readonly progress: Progress };

/** Solvers report at every step, far more often than anyone can read. */
const PROGRESS_MILLISECONDS = 50;
/** A message costs more than a row, so rows wait until they are this share of those sent, or until work is reported. */
const WAITING_SHARE = 1 / 64;

/** Gives the function that takes the requests. */
export function engineWith(
  reply: (message: Reply) => void,
  platform: Omit<Surroundings, "onFinding" | "onProgress">,
): (request: Request) => Promise<void> {
  const waiting: Finding[] = [];
  let sent = 0;
  let due = 0;
  let interruption: Request["interruption"];
  let executor: Executor | undefined;

  function flush(): void {
    sent += waiting.length;
    if (waiting.length > 0) reply({ findings: waiting.splice(0) });
  }

  function onFinding(finding: Finding): void {
    if (waiting.push(finding) > WAITING_SHARE * sent || !("row" in finding)) flush();
  }

  function onProgress(progress: Progress): void {
    if (interruption && Atomics.load(interruption, 0))
      throw new Interruption("The work was interrupted.", "interrupted");
    const now = Date.now();
    if (now < due) return;
    due = now + PROGRESS_MILLISECONDS;
    flush();
    reply({ progress });
  }

  return async (request) => {
    interruption = request.interruption;
    sent = 0;
    try {
      executor ??= new Executor(request.resources, { ...platform, onFinding, onProgress });
      await executor.run(request.job, request.outputs);
    } catch (error) {
      // An error that left the thread would lose its class.
      onFinding({ fault: faultOf(error) });
    }
    reply({ findings: waiting.splice(0), done: true });
  };
}
