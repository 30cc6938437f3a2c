// What every command does with its question: plan the jobs, run them, and print what they found.
import type { Worker } from "node:worker_threads";
import { familiesOf, type Question } from "@sojourn/checker";
import {
  type Fault,
  faultOf,
  type Outcome,
  type Plan,
  type Runner,
  readModel,
  readSource,
  runSweep,
  type Sweep,
  ThreadRunner,
} from "@sojourn/library";
import { InputError } from "@sojourn/models";
import { formatCsv, formatSizesCsv, planReport, type Report, type ReportHead, reportOf } from "@sojourn/report";
import { machineLimits } from "@sojourn/solvers";
import { isStandardOutput, Outputs } from "../files/outputs.js";
import { print } from "../files/print.js";
import { WritingRunner } from "../files/writing.js";
import { formatJson } from "../output/json.js";
import { exitStatus, Messenger, say, sayFault } from "../output/messages.js";
import { ProgressLine } from "../output/progress.js";
import { formatSizes, formatTables } from "../output/table.js";
import { type Options, settingsIn } from "./options.js";
import { Signals } from "./signals.js";

/** With fewer rows, waiting for the threads to end would cost more than it saves. */
const MANY_ROWS = 10_000;

interface Asking {
  readonly model: string;
  readonly question?: Question;
  /** The files from which the question was read. */
  readonly inputs?: readonly string[];
  /** Files to export the model to. */
  readonly exports?: readonly string[];
}

export type Ask = (asking: Asking, options: Options) => Promise<void>;

interface Planned {
  readonly plan: Plan;
  readonly head: ReportHead;
  readonly outputs: Outputs;
  /** The files that the jobs write. */
  readonly targets: readonly string[];
}

function planOf({ model, question, inputs = [], exports = [] }: Asking, options: Options): Planned {
  const { const: sweep = new Map() as Sweep, outOfRange, transpose, explain, vector } = options;
  const settings = { ...settingsIn(options, question ? familiesOf(question.kind) : []), method: options.method };
  const targets = vector === undefined ? exports : [vector];
  const files = readModel(model, options.queue !== undefined && targets.length === 0);
  const initial = options.initial === undefined ? undefined : readSource(options.initial);
  const { plan, head } = planReport({ files, transpose, initial, outOfRange, question, settings, explain }, sweep);
  const { memory } = machineLimits();
  const container = !options.queue && memory <= (options.maxMemory ?? Number.MAX_VALUE) ? memory : undefined;
  return {
    plan,
    head: { ...head, container },
    outputs: new Outputs([...files, ...(initial ? [initial] : [])].map(({ name }) => name).concat(inputs)),
    targets,
  };
}

/** Whether a file takes standard output, which it then has to itself. */
function printsFile({ plan, targets }: Planned, { plot, json, csv }: Options): boolean {
  const isTarget = targets.some(isStandardOutput);
  if (!isTarget && !(plot !== undefined && isStandardOutput(plot))) return false;
  if (json || csv) throw new InputError(`--${json ? "json" : "csv"} and a file cannot share standard output`);
  if (isTarget && plan.size > 1) throw new InputError("a sweep writes a file for each model, so give a name for them");
  return true;
}

async function runnerFor(planned: Planned, { question }: Asking, options: Options, engine?: Worker): Promise<Runner> {
  const { plan, head, outputs, targets } = planned;
  const threads = new ThreadRunner(options, plan.size, engine);
  if (targets.length > 0) {
    if (head.compared) throw new InputError("--vector takes one method at a time");
    if (options.queue) say("note: workers write no files, so this command runs here");
    return new WritingRunner(threads, outputs, targets, head.swept);
  }
  if (!options.queue) return threads;
  const { connectRunner } = await import("../queue/client.js");
  return connectRunner(options.queue, question, plan.size);
}

/** What was finished, and the fault that kept the rest from being so. */
async function gather(plan: Plan, runner: Runner, head: ReportHead, { signal, interruption }: Signals) {
  using line = new ProgressLine(process.stderr, plan.size, head.epsilon);
  const messenger = new Messenger(head, () => line.clear());
  const outcomes: Outcome[] = [];
  const faults: Fault[] = [];
  try {
    await runSweep(plan, runner, {
      signal,
      interruption,
      onStart: (outcome) => outcomes.push(outcome),
      onProgress: (progress) => line.update(progress),
      onExplain: (explanation, outcome) => messenger.explain(explanation, outcome),
      onEnd(outcome) {
        line.finishJob();
        messenger.report(outcome);
      },
    });
  } catch (error) {
    for (const outcome of outcomes) messenger.report(outcome);
    if (!signal.aborted) faults.push(faultOf(error));
  }
  return { outcomes, faults };
}

function format(report: Report, { question, exports }: Asking, { json, csv }: Options, runner: Runner) {
  if (json) return formatJson(report);
  if (exports && runner instanceof WritingRunner) return runner.written.map((path) => `${path}\n`);
  if (csv) return question ? formatCsv(report) : formatSizesCsv(report);
  // The messages have said all there is to say.
  if (question ? !report.entries.some((entry) => "value" in entry) : report.models.length === 0) return [];
  return question ? formatTables(report) : formatSizes(report);
}

/** That of the gravest fault. */
function statusOf({ entries }: Report, faults: readonly Fault[]): number {
  const kinds = new Set(faults.map(({ kind }) => kind));
  for (const entry of entries) if ("failure" in entry) kinds.add(entry.failure.kind);
  const gravest = (["bug", "input", "out-of-reach"] as const).find((kind) => kinds.has(kind));
  return gravest ? exitStatus[gravest] : 0;
}

export async function ask(asking: Asking, options: Options, engine?: Worker): Promise<void> {
  const planned = planOf(asking, options);
  const { plan, head, outputs } = planned;
  const isOutputTaken = printsFile(planned, options);
  const plotting = options.plot === undefined ? undefined : await import("../plot/plot-file.js");
  await using runner = await runnerFor(planned, asking, options, engine);
  using signals = new Signals();
  using plot = plotting && new plotting.PlotFile(options.plot ?? "", asking.question, head, outputs);
  const { outcomes, faults } = await gather(plan, runner, head, signals);
  // The report of a long curve needs the memory that the threads hold.
  if (runner instanceof ThreadRunner && outcomes.some(({ rows }) => rows.length > MANY_ROWS))
    await runner[Symbol.asyncDispose]();
  const report = reportOf(outcomes, head);

  // One output that cannot be written does not lose the other.
  const keep = (error: unknown) => faults.push(faultOf(error));
  const text = format(report, asking, options, runner);
  if (!isOutputTaken) await print(text).catch(keep);
  else if (asking.question) say([...text].join(""));
  if (!signals.interruption.aborted) await plot?.write(report).catch(keep);
  faults.forEach(sayFault);
  if (signals.interruption.aborted) say("interrupted");
  process.exitCode = signals.interruption.aborted ? exitStatus.interrupted : statusOf(report, faults);
}
