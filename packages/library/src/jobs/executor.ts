// Carries out jobs. This is the only place where the command line and the library meet the engine.
import { Analysis, type AnalysisOptions, type PassageQuestion, type Question, type Row } from "@sojourn/checker";
import { type Constants, exportFiles } from "@sojourn/models";
import { type Progress, Workspace } from "@sojourn/solvers";
import { faultOf } from "./faults.js";
import type { Finding, Job, Resources } from "./job.js";
import { type Binding, evaluatePoint, ModelText, without } from "./model-text.js";
import { writeVector } from "./vector.js";

/** What a process takes beside its vectors: Node, this thread, their heaps and the diagrams of a typical model. */
const PROCESS_BYTES = 128 * 2 ** 20;
const THREAD_BYTES = 12 * 2 ** 20;
/** A small model needs less than that, so a low limit still leaves it this share. */
const LEAST_SHARE = 0.25;
/** The vectors may take this share of the room. The rest is for what grows with them in the JavaScript heap. */
const VECTOR_SHARE = 0.9;

/** Where the results of an executor go. */
export interface Outlet {
  onFinding(finding: Finding): void;
  onProgress(progress: Progress): void;
  writeLines(path: string, lines: Iterable<string>): void;
}

export class Executor {
  private readonly options: AnalysisOptions;
  private job: Job | undefined;
  private text: ModelText | undefined;
  private built: { readonly key: string; readonly analysis: Analysis } | undefined;

  constructor(
    { threads = 1, maxMemory }: Resources,
    private readonly outlet: Outlet,
  ) {
    const room = maxMemory && Math.max(LEAST_SHARE * maxMemory, maxMemory - PROCESS_BYTES - threads * THREAD_BYTES);
    this.options = {
      workspace: new Workspace({ threads, maxMemory: room && Math.floor(room * VECTOR_SHARE) }),
      maxMemory: room,
      onProgress: outlet.onProgress,
      onExplain: (explanation) => this.job?.explain && outlet.onFinding({ explanation }),
      onWarning: (warning) => outlet.onFinding({ warning }),
    };
  }

  /** `outputs` are files to write: the model for a job without a question, else the distribution. */
  run(job: Job, outputs: readonly string[]): void {
    this.job = job;
    for (const finding of this.findingsOf(job, outputs)) this.outlet.onFinding(finding);
  }

  private *findingsOf(job: Job, outputs: readonly string[]): Generator<Finding> {
    try {
      const binding = this.read(job).bind(job.points[0], job.question);
      const analysis = this.build(binding, job);
      for (const warning of binding.notices) yield { warning };
      const { question } = binding;
      const laplace = question?.kind === "passage" && laplacePoints(analysis, question, job);
      if (laplace) yield laplace;
      else if (question) {
        const points = job.points.map((point) => evaluatePoint(point, binding, analysis.model));
        const own = points.map((point) => without(point, binding.constants));
        yield* withSummary(this.answer(analysis, question, job, own, outputs[0]), analysis, points[0]);
      } else {
        const files = outputs.flatMap((path) => exportFiles(analysis.space, path));
        for (const { name, lines } of files) this.outlet.writeLines(name, lines);
        yield { summary: analysis.summary() };
      }
    } catch (error) {
      const fault = faultOf(error);
      // Only faulty input is sure to have left the model as it was.
      if (fault.kind !== "input") this.forget();
      yield { fault };
    }
  }

  private *answer(
    analysis: Analysis,
    question: Question,
    job: Job,
    points: Constants[],
    vector?: string,
  ): Generator<Row> {
    const { labels, rewards } = analysis.model;
    if (!vector || labels.size + rewards.length > 0) {
      yield* analysis.answer(question, job.settings, points);
    }
    if (!vector) return;
    const times = "times" in question ? question.times : undefined;
    const solve = () => analysis.distributions(times, job.settings);
    yield* writeVector((lines) => this.outlet.writeLines(vector, lines), analysis.space, solve);
  }

  private read({ files }: Job): ModelText {
    if (this.text?.isOf(files)) return this.text;
    this.forget();
    this.text = new ModelText(files);
    return this.text;
  }

  private build(binding: Binding, { outOfRange }: Job): Analysis {
    const key = `${outOfRange} ${binding.key}`;
    if (this.built?.key === key) return this.built.analysis;
    this.forget();
    const analysis = new Analysis(binding.check(this.options.maxMemory), { ...this.options, outOfRange });
    this.built = { key, analysis };
    return analysis;
  }

  private forget(): void {
    this.built?.analysis[Symbol.dispose]();
    this.built = undefined;
  }
}

function laplacePoints(analysis: Analysis, question: PassageQuestion, { laplace, settings }: Job): Finding | undefined {
  if (laplace === undefined) return undefined;
  if (laplace !== "plan") return { known: analysis.evaluatePoints(question, laplace, settings) };
  const missing = analysis.missingPoints(question, settings);
  return missing.length > 0 ? { missing } : undefined;
}

/** The summary waits for a row that needed the state space, so that a misspelt property costs no build. */
function* withSummary(rows: Iterable<Row>, analysis: Analysis, constants: Constants): Generator<Finding> {
  let summarised = false;
  for (const row of rows) {
    if (!summarised && !("failure" in row && row.failure.kind === "input")) {
      summarised = true;
      yield { summary: analysis.isTooLarge ? { type: analysis.model.type, warnings: [] } : analysis.summary() };
    }
    yield { row: { ...row, constants: row.constants ? { ...constants, ...row.constants } : constants } };
  }
}
