// What every command does with its question: plan the jobs, run them, and print what they found.

import type { Worker } from "node:worker_threads";
import { familiesOf, type Question, type TraceQuestion } from "@sojourn/checker";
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
import { formatBytes, machineLimits } from "@sojourn/solvers";
import { isStandardOutput, Outputs } from "../files/outputs.js";
import { print } from "../files/print.js";
import { WritingRunner } from "../files/writing.js";
import { formatJson } from "../output/json.js";
import { exitStatus, Messenger, say, sayFault } from "../output/messages.js";
import { ProgressLine } from "../output/progress.js";
import { formatSizes, formatTables } from "../output/table.js";
import { TablePrinter } from "../output/table-printer.js";
import { type Options, settingsIn } from "./options.js";
import { Signals } from "./signals.js";

/** With fewer rows, waiting for the threads to end would cost more than it saves. */
const MANY_ROWS = 10_000;

interface Asking {
  readonly model: string;
  readonly question?: Question;
  readonly trace?: TraceQuestion;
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

function planOf({ model, question, trace, inputs = [], exports = [] }: Asking, options: Options): Planned {
  const { const: sweep = new Map() as Sweep, outOfRange, transpose, type, explain, vector } = options;
  const settings = {
    ...settingsIn(options, question ? familiesOf(question.kind) : ["simulation"]),
    method: options.method,
  };
  const targets = vector === undefined ? exports : [vector];
  const files = readModel(model, options.queue !== undefined && targets.length === 0);
  const initial = options.initial === undefined ? undefined : readSource(options.initial);
  const { plan, head } = planReport(
    { files, transpose, type, initial, outOfRange, question, trace, settings, explain },
    sweep,
  );
  const { memory } = machineLimits();
  const isContained = !options.queue && memory <= (options.maxMemory ?? Number.MAX_VALUE);
  return {
    plan,
    head: { ...head, fixedMemory: isContained ? `The container has only ${formatBytes(memory)}.` : undefined },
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
async function gather(
  plan: Plan,
  runner: Runner,
  head: ReportHead,
  { signal, interruption }: Signals,
  tables?: TablePrinter,
) {
  using line = new ProgressLine(process.stderr, plan.size, head.epsilon);
  const messenger = new Messenger(head, () => line.clear());
  const outcomes: Outcome[] = [];
  const faults: Fault[] = [];
  using _early = tables?.follow(outcomes, plan.size, () => line.clear());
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

function format(
  report: Report,
  { question, trace, exports }: Asking,
  { json, csv }: Options,
  runner: Runner,
  tables: TablePrinter,
) {
  if (json) return formatJson(report);
  if (exports && runner instanceof WritingRunner)
    return runner.written.map(
      (path) => `${path}
`,
    );
  if (question) return csv ? formatCsv(report) : tables.rest(report);
  // Without any result, the messages have said all there is to say.
  if (trace) return report.trace ? (csv ? formatCsv : formatTables)(report) : [];
  if (csv) return formatSizesCsv(report);
  return report.models.length > 0 ? formatSizes(report) : [];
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
  using plot = plotting && new plotting.PlotFile(options.plot ?? "", asking, head, outputs);
  const tables = new TablePrinter(head);
  const printsTables = !(options.json || options.csv || isOutputTaken);
  const { outcomes, faults } = await gather(plan, runner, head, signals, printsTables ? tables : undefined);
  // The report of a long curve needs the memory that the threads hold.
  if (runner instanceof ThreadRunner && outcomes.some(({ rows }) => rows.length > MANY_ROWS))
    await runner[Symbol.asyncDispose]();
  const report = reportOf(outcomes, head);

  // One output that cannot be written does not lose the other.
  const keep = (error: unknown) => faults.push(faultOf(error));
  const text = format(report, asking, options, runner, tables);
  if (!isOutputTaken) await print(text).catch(keep);
  else if (asking.question || asking.trace) say([...text].join(""));
  if (!signals.interruption.aborted) await plot?.write(report).catch(keep);
  faults.forEach(sayFault);
  if (signals.interruption.aborted) say("interrupted");
  process.exitCode = signals.interruption.aborted ? exitStatus.interrupted : statusOf(report, faults);
}
