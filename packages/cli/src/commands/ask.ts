// What every command does with its question: plan the jobs, run them, and print what they found.
import type { Worker } from "node:worker_threads";
import { accuracyOf, familiesOf, type Question } from "@sojourn/checker";
import type { Fault, Runner } from "@sojourn/library";
import {
  checkJob,
  faultOf,
  type Outcome,
  type Plan,
  planSweep,
  pointsOf,
  readModel,
  runSweep,
  type Sweep,
  ThreadRunner,
} from "@sojourn/library";
import { InputError } from "@sojourn/models";
import { formatJson } from "../output/json.js";
import { exitStatus, Messenger, say, sayFault } from "../output/messages.js";
import { ProgressLine } from "../output/progress.js";
import { type Report, type ReportHead, reportOf } from "../output/report.js";
import { formatSizes, formatTables } from "../output/table.js";
import { WritingRunner } from "../output/writing.js";
import { Interruption } from "./interruption.js";
import { type Options, settingsIn } from "./options.js";

interface Asking {
  readonly model: string;
  readonly question?: Question;
  /** Files to export the model to. */
  readonly exports?: readonly string[];
}

export type Ask = (asking: Asking, options: Options) => Promise<void>;

function planOf({ model, question }: Asking, options: Options): { plan: Plan; head: ReportHead } {
  const { const: sweep = new Map() as Sweep, outOfRange, explain } = options;
  const families = question ? familiesOf(question.kind) : [];
  const settings = settingsIn(options, families);
  const methods = [...new Set(options.method?.split(",").map((name) => name.trim()) ?? [undefined])];
  const [first] = pointsOf(sweep);
  const template = { files: readModel(model), outOfRange, question, settings, explain };
  for (const method of methods) checkJob({ ...template, points: [first], settings: { ...settings, method } });
  const swept = [...sweep].filter(([, values]) => values.length > 1).map(([name]) => name);
  const { epsilon } = accuracyOf(settings);
  return {
    plan: planSweep(template, sweep, methods),
    head: { name: model, swept, compared: methods.length > 1, epsilon, settings, families },
  };
}

async function runnerFor(
  { exports, question }: Asking,
  plan: Plan,
  head: ReportHead,
  options: Options,
  engine: Worker,
): Promise<Runner> {
  const outputs = options.vector === undefined ? exports : [options.vector];
  const threads = new ThreadRunner(options, plan.size, engine);
  if (outputs) {
    if (head.compared) throw new InputError("--vector takes one method at a time");
    if (options.queue) say("note: workers write no files, so this command runs here");
    return new WritingRunner(threads, outputs, head.swept);
  }
  if (!options.queue) return threads;
  const { connectRunner } = await import("../queue/client.js");
  return connectRunner(options.queue, question, plan.size);
}

/** What was finished, and the fault that kept the rest from being so. */
async function gather(plan: Plan, runner: Runner, head: ReportHead, signal: AbortSignal) {
  using line = new ProgressLine(process.stderr, plan.size, head.epsilon);
  const messenger = new Messenger(head, () => line.clear());
  const outcomes: Outcome[] = [];
  let fault: Fault | undefined;
  try {
    await runSweep(plan, runner, {
      signal,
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
    if (!signal.aborted) fault = faultOf(error);
  }
  return { report: reportOf(outcomes, head), fault };
}

async function format(report: Report, { question }: Asking, { json, csv }: Options): Promise<string> {
  if (json) return formatJson(report);
  if (csv) return (await import("../output/csv.js"))[question ? "formatCsv" : "formatSizesCsv"](report);
  // The messages have said all there is to say.
  if (question ? !report.entries.some((entry) => "value" in entry) : report.models.length === 0) return "";
  return question ? formatTables(report) : formatSizes(report);
}

/** That of the gravest fault. */
function statusOf({ entries }: Report, last: Fault | undefined): number {
  const kinds = new Set([last?.kind, ...entries.map((entry) => "failure" in entry && entry.failure.kind)]);
  const gravest = (["bug", "input", "out-of-reach"] as const).find((kind) => kinds.has(kind));
  return gravest ? exitStatus[gravest] : 0;
}

export async function ask(asking: Asking, options: Options, engine: Worker): Promise<void> {
  const { plan, head } = planOf(asking, options);
  const plotting = options.plot === undefined ? undefined : await import("../plot/plot-file.js");
  await using runner = await runnerFor(asking, plan, head, options, engine);
  using interruption = new Interruption();
  using plot = plotting && new plotting.PlotFile(options.plot ?? "", asking.question, head);
  const { report, fault } = await gather(plan, runner, head, interruption.signal);

  if (!asking.exports || options.json) process.stdout.write(await format(report, asking, options));
  else if (runner instanceof WritingRunner) process.stdout.write(runner.written.map((path) => `${path}\n`).join(""));
  if (fault) sayFault(fault);
  if (interruption.signal.aborted) {
    say("interrupted");
    process.exitCode = exitStatus.interrupted;
    return;
  }
  plot?.write(report);
  process.exitCode = statusOf(report, fault);
}
