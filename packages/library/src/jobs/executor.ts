// Carries out jobs. This is the only place where the command line and the library meet the engine.
import {
  Analysis,
  type AnalysisOptions,
  type PassageQuestion,
  type Question,
  type Row,
  type TraceQuestion,
  type TraceStep,
} from "@sojourn/checker";
import { type Constants, exportFiles, exportModel } from "@sojourn/models";
import { type Host, type Pending, type Progress, Workspace } from "@sojourn/solvers";
import { faultOf } from "./faults.js";
import { readInitial } from "./initial.js";
import type { Finding, Job, Outline, Share } from "./job.js";
import { type Binding, evaluatePoint, ModelText, without } from "./model-text.js";
import { distributionLines, propertyLines, withStates } from "./vector.js";

/** What a process takes beside its vectors: Node, this thread, their heaps and the diagrams of a typical model. */
const PROCESS_BYTES = 128 * 2 ** 20;
const THREAD_BYTES = 12 * 2 ** 20;
/** A small model needs less than that, so a low limit still leaves it this share. */
const LEAST_SHARE = 0.25;
/** The vectors may take this share of the room. The rest is for what grows with them in the JavaScript heap. */
const VECTOR_SHARE = 0.9;
/** Acceleration may fill the process to this share of its limit. The rest is for the layout and the indices of a proof. */
const RESIDENT_SHARE = 0.94;

/** Where an executor's files come from, and where its results go. */
export interface Surroundings {
  /** Node by default. */
  readonly host?: Host;
  chunksOf(path: string): Iterable<Uint8Array>;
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
    { threads = 1, maxMemory, processMemory }: Share,
    private readonly surroundings: Surroundings,
  ) {
    const room = maxMemory && Math.max(LEAST_SHARE * maxMemory, maxMemory - PROCESS_BYTES - threads * THREAD_BYTES);
    const limits = {
      maxMemory: room && Math.floor(room * VECTOR_SHARE),
      mostResident: processMemory && processMemory * RESIDENT_SHARE,
    };
    this.options = {
      workspace: new Workspace({ threads, ...limits }, surroundings.host),
      maxMemory: room,
      onProgress: surroundings.onProgress,
      onExplain: (explanation) => this.job?.explain && surroundings.onFinding({ explanation }),
      onWarning: (warning) => surroundings.onFinding({ warning }),
    };
  }

  /** `outputs` are files to write: the model for a job without a question, else the values by state. */
  run(job: Job, outputs: readonly string[]): void {
    const { onFinding } = this.surroundings;
    this.job = job;
    try {
      const binding = this.read(job).bind(job.points[0], job.question);
      const analysis = this.build(binding, job);
      for (const warning of binding.notices) onFinding({ warning });
      const { question } = binding;
      if (job.trace) this.trace(analysis, job.trace, job);
      else if (!question) {
        const build = () => analysis.build(job.settings);
        if (outputs.length === 0) build();
        const files = outputs.flatMap((path) => exportModel(analysis.model, path) ?? exportFiles(build(), path));
        for (const { name, lines } of files) this.surroundings.writeLines(name, lines);
        onFinding({ summary: outlineOf(analysis) });
      } else if (job.distribution) {
        for (const solved of analysis.distributions(timesOf(question), job.settings)) {
          onFinding({ distribution: withStates(solved, analysis.listedSpace) });
        }
      } else {
        const laplace = question.kind === "passage" && laplacePoints(analysis, question, job);
        if (laplace) onFinding(laplace);
        else this.answer(analysis, question, job, binding, outputs[0]);
      }
    } catch (error) {
      const fault = faultOf(error);
      // Only faulty input is sure to have left the model as it was.
      if (fault.kind !== "input") this.forget();
      onFinding({ fault });
    }
  }

  private answer(analysis: Analysis, question: Question, job: Job, binding: Binding, vector?: string): void {
    const points = job.points.map((point) => evaluatePoint(point, binding, analysis.model));
    const own = points.map((point) => without(point, binding.constants));
    const { onFinding } = this.surroundings;
    const onRow = withSummary(analysis, points[0], onFinding);
    if (vector && question.kind === "check") {
      const rows = analysis.answer({ ...question, everyState: true }, job.settings, own);
      const swept = Object.keys(own[0]).filter((name) => own.some((point) => point[name] !== own[0][name]));
      this.surroundings.writeLines(
        vector,
        propertyLines(() => analysis.listedSpace, rows, swept, onRow),
      );
      return;
    }
    const { labels, rewards } = analysis.model;
    const division = job.division && { ...job.division, onPending: (pending: Pending) => onFinding({ pending }) };
    if (!vector || labels.size + rewards.length > 0)
      for (const row of analysis.answer(question, job.settings, own, division)) onRow(row);
    if (!vector) return;
    const distributions = analysis.distributions(timesOf(question), job.settings);
    this.surroundings.writeLines(
      vector,
      distributionLines(() => analysis.listedSpace, distributions, onRow),
    );
  }

  /** The states before a fault are what explains it, so they are kept. */
  private trace(analysis: Analysis, question: TraceQuestion, { settings, mostSteps }: Job): void {
    const { onFinding } = this.surroundings;
    const trace: TraceStep[] = [];
    try {
      for (const step of analysis.trace(question, settings, mostSteps)) trace.push(step);
    } finally {
      if (trace.length > 0) for (const finding of [{ summary: outlineOf(analysis) }, { trace }]) onFinding(finding);
    }
  }

  private read({ files }: Job): ModelText {
    if (this.text?.isOf(files)) return this.text;
    this.forget();
    this.text = new ModelText(files);
    return this.text;
  }

  private build(binding: Binding, job: Job): Analysis {
    // A path may lead to the very state in which an update leaves its range.
    const { transpose, type, initial, outOfRange = job.trace && "to" in job.trace ? "drop" : undefined } = job;
    const key = JSON.stringify([outOfRange, transpose, type, initial, binding.key]);
    if (this.built?.key === key) return this.built.analysis;
    this.forget();
    const subject = binding.check({
      maxMemory: this.options.maxMemory,
      transpose,
      type,
      chunksOf: this.surroundings.chunksOf,
    });
    const start = initial && readInitial(initial, ("model" in subject ? subject.model : subject).variables);
    const analysis = new Analysis(subject, { ...this.options, outOfRange, initial: start });
    this.built = { key, analysis };
    return analysis;
  }

  private forget(): void {
    this.built?.analysis[Symbol.dispose]();
    this.built = undefined;
  }
}

const outlineOf = (analysis: Analysis): Outline =>
  analysis.isBuilt ? analysis.summary() : { type: analysis.model.type, warnings: [] };

const timesOf = (question: Question) => (question.kind === "transient" ? question.times : undefined);

function laplacePoints(analysis: Analysis, question: PassageQuestion, { laplace, settings }: Job): Finding | undefined {
  if (laplace === undefined) return undefined;
  if (laplace !== "plan") return { known: analysis.evaluatePoints(question, laplace, settings) };
  const missing = analysis.missingPoints(question, settings);
  return missing.length > 0 ? { missing } : undefined;
}

/** The summary waits for a row that needed the state space, so that a misspelt property costs no build. */
function withSummary(
  analysis: Analysis,
  constants: Constants,
  onFinding: Surroundings["onFinding"],
): (row: Row) => void {
  let summarised = false;
  return (row) => {
    if (!summarised && !("failure" in row && row.failure.kind === "input")) {
      summarised = true;
      onFinding({ summary: outlineOf(analysis) });
    }
    onFinding({
      row: Object.assign(row, { constants: row.constants ? { ...constants, ...row.constants } : constants }),
    });
  };
}
