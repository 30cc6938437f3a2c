// Runs one question at a time in a worker, and shows its answer as it grows.
import { signal } from "@preact/signals";
import { OutOfReachError } from "@sojourn/bdd";
import { roundedOutwards } from "@sojourn/checker";
import { faultOf, type Job, type Outcome, runSweep, type Sweep, WorkerRunner } from "@sojourn/library";
import {
  Commentator,
  formatCount,
  ProgressMeter,
  type ProgressReading,
  planReport,
  type Remark,
  type Report,
  remarkOn,
  reportOf,
} from "@sojourn/report";
import type { Progress } from "@sojourn/solvers";
import { MOST_POINTS } from "../work/asking.js";
import type { Work } from "../work/work.js";

export interface Answer {
  readonly work: Work;
  readonly question?: Job["question"];
  /** Absent if the question could not be asked. */
  readonly report?: Report;
  readonly remarks: readonly Remark[];
  readonly state: "running" | "ended" | "stopped";
  readonly seconds: number;
}

interface Run {
  readonly asking: AbortController;
  readonly killing: AbortController;
  show(state: Answer["state"]): void;
}

/** How long work that is stopped may take to hand over what it has found. */
const GRACE_MILLISECONDS = 500;
const REFRESH_MILLISECONDS = 100;
/** Showing an unfinished answer may take this share of the page's time. */
const SHOWING_SHARE = 0.1;
/** A question with few points can still have very many measures. */
const MOST_ROWS = 100_000;

function refuseLong({ question }: Pick<Job, "question">, sweep: Sweep): void {
  const { times = [], bounds = [], quantiles = [] }: Record<string, unknown[]> = Object(question);
  const curve = Math.max(times.length, 1) * Math.max(bounds.length + quantiles.length, 1);
  const points = [...sweep.values()].reduce((count, { length }) => count * length, curve);
  if (points <= MOST_POINTS) return;
  const [asked, most] = [points, MOST_POINTS].map((count) => formatCount(BigInt(count)));
  throw new OutOfReachError(`The question has ${asked} points, and the page takes ${most}.`, { reason: "work" });
}

function remarkOnStop(interval: readonly [number, number]): Remark {
  const [low, high] = roundedOutwards(interval);
  return { kind: "warning", message: `At the stop, the next value was proved to lie in [${low}, ${high}].`, about: "" };
}

const sleep = (milliseconds: number) => new Promise((resolve) => setTimeout(resolve, milliseconds));

export class Solver {
  readonly answer = signal<Answer | undefined>(undefined);
  readonly progress = signal<ProgressReading | undefined>(undefined);
  readonly isRunning = signal(false);
  readonly runner = new WorkerRunner();
  private current: Run | undefined;

  /** It replaces a run that is under way. What `ask` throws is the answer. */
  async solve(work: Work, ask: () => [job: Omit<Job, "points">, sweep: Sweep]): Promise<void> {
    this.current?.killing.abort();
    const started = performance.now();
    const outcomes: Outcome[] = [];
    const remarks: Remark[] = [];
    let interval: Progress["interval"];
    let describe = (): Pick<Answer, "question" | "report"> => ({});
    const show = (state: Answer["state"]) => {
      const seconds = (performance.now() - started) / 1000;
      this.answer.value = { work, ...describe(), remarks: [...remarks], state, seconds };
    };
    const run: Run = { asking: new AbortController(), killing: new AbortController(), show };
    const { signal: interruption } = run.asking;
    this.current = run;
    this.isRunning.value = true;
    try {
      const [job, sweep] = ask();
      refuseLong(job, sweep);
      const { plan, head: planned } = planReport(job, sweep);
      const head = { ...planned, fixedMemory: "A tab is given no more." };
      describe = () => ({ question: job.question, report: reportOf(outcomes, head) });
      const meter = new ProgressMeter(plan.size, head.epsilon);
      const commentator = new Commentator(head, (remark) => {
        const isStop = interruption.aborted && remark.kind === "out-of-reach";
        remarks.push(isStop ? { ...remark, kind: "warning" } : remark);
      });
      const size = () => outcomes.reduce((sum, { rows }) => sum + rows.length, 0);
      void this.refresh(run, meter, size, remarks);
      await runSweep(plan, this.runner, {
        signal: run.killing.signal,
        interruption,
        onStart: (outcome) => outcomes.push(outcome),
        onProgress(progress) {
          meter.update(progress);
          interval = progress.interval;
        },
        onExplain: (explanation, outcome) => commentator.explain(explanation, outcome),
        onEnd(outcome) {
          meter.finishJob();
          interval = undefined;
          commentator.report(outcome);
        },
      }).finally(() => {
        for (const outcome of outcomes) if (!outcome.hasEnded) commentator.report(outcome);
      });
    } catch (error) {
      if (!run.killing.signal.aborted) remarks.push(remarkOn(faultOf(error)));
      else if (interval) remarks.push(remarkOnStop(interval));
    }
    if (this.current !== run) return;
    show(interruption.aborted ? "stopped" : "ended");
    this.current = undefined;
    this.showIdle();
  }

  /** What was finished stays. Only through shared memory can a busy worker be asked for what it has. */
  stop(): void {
    const run = this.current;
    if (!run) return;
    run.asking.abort();
    run.show("stopped");
    this.showIdle();
    setTimeout(() => run.killing.abort(), crossOriginIsolated ? GRACE_MILLISECONDS : 0);
  }

  /** Ends the run, frees the worker's memory, and forgets the answer. */
  clear(): void {
    this.current?.killing.abort();
    this.answer.value = undefined;
    this.current = undefined;
    this.showIdle();
    void this.runner[Symbol.asyncDispose]();
  }

  private showIdle(): void {
    this.progress.value = undefined;
    this.isRunning.value = false;
  }

  /** The answer before stays while work is short, so that nothing flickers. */
  private async refresh(run: Run, meter: ProgressMeter, size: () => number, remarks: Remark[]) {
    let shown = -1;
    for (let due = 0; ; ) {
      await sleep(REFRESH_MILLISECONDS);
      if (this.current !== run || run.asking.signal.aborted) return;
      if (size() > MOST_ROWS) {
        const message = `The answer has passed the ${formatCount(BigInt(MOST_ROWS))} rows that the page takes.`;
        remarks.push({ kind: "out-of-reach", message, about: "" });
        return this.stop();
      }
      this.progress.value = meter.read();
      const started = performance.now();
      if (!this.progress.value || size() + remarks.length === shown || started < due) continue;
      shown = size() + remarks.length;
      run.show("running");
      await sleep(0);
      due = started + (performance.now() - started) / SHOWING_SHARE;
    }
  }
}
