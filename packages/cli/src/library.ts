import type { Question, Result, Settings, Summary } from "@sojourn/checker";
import type { Constants, Source } from "@sojourn/models";
import type { Progress } from "@sojourn/solvers";
import { unlessAborted } from "./jobs/abort.js";
import { errorOf, faultsIn } from "./jobs/faults.js";
import type { Finding, Job, Resources } from "./jobs/job.js";
import { checkJob, checkResources } from "./jobs/schema.js";
import { ThreadRunner } from "./jobs/threads.js";
import { filesOf, type MatrixOptions, type RateMatrix } from "./matrix.js";

export interface LoadOptions extends Resources {
  /** The file name that messages use. */
  readonly name?: string;
  /** Values for the constants that the model leaves open. */
  readonly constants?: Constants;
  /** `drop` leaves out an update that takes a variable out of its range. By default that is an error. */
  readonly outOfRange?: "error" | "drop";
}

export interface AskOptions extends Settings {
  /** Those of the properties, and other values for the model's. Only the latter make it build again. */
  readonly constants?: Constants;
  /** Stops the work at once. The call then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
  /** Gets each result as it is found, also when the call later rejects. */
  readonly onResult?: (result: Result) => void;
}

type Asked<Kind extends Question["kind"]> = Omit<Extract<Question, { kind: Kind }>, "kind" | "known">;

/**
 * Every method rejects with an `InputError` if the model or the question is at fault, and with an `OutOfReachError`
 * if the answer cannot be computed. Calls on one model run one after another, off the main thread.
 */
export interface Model extends AsyncDisposable {
  /** The size of the state space. */
  info(options?: AskOptions): Promise<Summary>;
  /** A result for each property of a text in the form of a property file. */
  check(properties: string, options?: AskOptions): Promise<Result[]>;
  /** Every label and reward structure, in the long run. */
  steady(options?: AskOptions): Promise<Result[]>;
  /** Every label and reward structure, at each of the times. */
  transient(times: readonly number[], options?: AskOptions): Promise<Result[]>;
  /** The distribution of the reward that is accumulated by each of the times. */
  performability(question: Asked<"performability">, options?: AskOptions): Promise<Result[]>;
  /** The distribution of the time to get from some states to others. */
  passage(question: Asked<"passage">, options?: AskOptions): Promise<Result[]>;
}

/** An idle model gives its thread and memory back after this many times the time that it took to a first answer. */
const LINGER_FACTOR = 10;
const LONGEST_LINGER_MILLISECONDS = 600_000;

class LoadedModel implements Model {
  private readonly runner: ThreadRunner;
  private turn: Promise<unknown> = Promise.resolve();
  private release: NodeJS.Timeout | undefined;
  private slowestStart = 0;

  constructor(
    private readonly files: readonly Source[],
    private readonly options: LoadOptions,
  ) {
    this.runner = new ThreadRunner(checkResources(options));
  }

  async info(options?: AskOptions): Promise<Summary> {
    return (await this.ask(undefined, options)).flatMap((finding) =>
      "summary" in finding && finding.summary.states !== undefined ? finding.summary : [],
    )[0];
  }

  check(properties: string, options?: AskOptions): Promise<Result[]> {
    return this.answer({ kind: "check", properties: [{ name: "properties", text: properties }] }, options);
  }

  steady(options?: AskOptions): Promise<Result[]> {
    return this.answer({ kind: "steady" }, options);
  }

  transient(times: readonly number[], options?: AskOptions): Promise<Result[]> {
    return this.answer({ kind: "transient", times }, options);
  }

  performability(question: Asked<"performability">, options?: AskOptions): Promise<Result[]> {
    return this.answer({ ...question, kind: "performability" }, options);
  }

  passage(question: Asked<"passage">, options?: AskOptions): Promise<Result[]> {
    return this.answer({ ...question, kind: "passage" }, options);
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.turn;
    await this.runner[Symbol.asyncDispose]();
  }

  private async answer(question: Question, options?: AskOptions): Promise<Result[]> {
    return (await this.ask(question, options)).flatMap(resultsIn);
  }

  private async ask(question: Question | undefined, options: AskOptions = {}): Promise<Finding[]> {
    const { constants, signal = new AbortController().signal, onProgress, onResult, ...settings } = options;
    const points = [{ ...this.options.constants, ...constants }];
    const job = checkJob({ files: this.files, outOfRange: this.options.outOfRange, points, question, settings });
    const work = this.turn.then(() => this.run(job, signal, { onProgress, onResult }));
    this.turn = work.catch(() => {});
    return unlessAborted(work, signal);
  }

  private async run(job: Job, signal: AbortSignal, { onProgress, onResult }: AskOptions): Promise<Finding[]> {
    clearTimeout(this.release);
    const started = Date.now();
    const findings: Finding[] = [];
    const onFinding = (finding: Finding) => {
      if (findings.push(finding) === 1) this.slowestStart = Math.max(this.slowestStart, Date.now() - started);
      for (const result of resultsIn(finding)) onResult?.(result);
    };
    try {
      await this.runner.run(job, { signal, onFinding, onProgress: (progress) => onProgress?.(progress) });
    } finally {
      const linger = Math.min(LINGER_FACTOR * this.slowestStart, LONGEST_LINGER_MILLISECONDS);
      this.release = setTimeout(() => this.runner[Symbol.asyncDispose](), linger).unref();
    }
    const [fault] = findings.flatMap(faultsIn);
    if (fault) throw errorOf(fault);
    return findings;
  }
}

function resultsIn(finding: Finding): Result[] {
  return "row" in finding && "value" in finding.row ? [finding.row] : [];
}

/** A model in the PRISM language. It is read and built when the first question is asked. */
export function loadModel(text: string, options: LoadOptions = {}): Model {
  return new LoadedModel([{ name: options.name ?? "model", text }], options);
}

/** A chain from its rates. In properties, the variable `x` is the number of the state. */
export function loadMatrix(matrix: RateMatrix, options: MatrixOptions & Resources = {}): Model {
  return new LoadedModel(filesOf(matrix, options), options);
}
