import type { Question, Result, Settings, Summary, TraceQuestion, TraceStep } from "@sojourn/checker";
import type { GivenConstants } from "@sojourn/models";
import type { Explanation, Progress } from "@sojourn/solvers";
import { unlessAborted } from "./jobs/abort.js";
import { errorOf, faultsIn } from "./jobs/faults.js";
import type { Finding, Job, ModelFile, Resources, Runner } from "./jobs/job.js";
import { checkJob } from "./jobs/schema.js";
import type { Distribution } from "./jobs/vector.js";

export interface LoadOptions extends Resources {
  /** The file name that messages use. */
  readonly name?: string;
  /** Values for the constants that the model leaves open, or in place of its own. A string is an expression. */
  readonly constants?: GivenConstants;
  /** `drop` leaves out an update that takes a variable out of its range. By default that is an error. */
  readonly outOfRange?: "error" | "drop";
  /** For a matrix that could be either. By default it is a ctmc, unless it cannot be one. */
  readonly type?: "ctmc" | "dtmc";
}

export interface AskOptions extends Settings {
  /** Those of the properties, and other values for the model's. Only the latter make it build again. */
  readonly constants?: GivenConstants;
  /** Stops the work at once. The call then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
  /** Hears of each choice of a method, and of what was proved. */
  readonly onExplain?: (explanation: Explanation) => void;
  /** Gets each result as it is found, also when the call later rejects. */
  readonly onResult?: (result: Result) => void;
}

type TransientOptions = AskOptions & { readonly cumulative?: boolean };

type Asked<Kind extends Question["kind"]> = Omit<Extract<Question, { kind: Kind }>, "kind" | "known">;

/**
 * Every method rejects with an `InputError` if the model or the question is at fault, and with an `OutOfReachError`
 * if the answer cannot be computed. Calls on one model run one after another, off the main thread.
 */
export interface Model extends AsyncDisposable {
  /** The size of the state space. */
  info(options?: AskOptions): Promise<Summary>;
  /** A result for each property of a text in the form of a property file; without one, for those of a JANI model. */
  check(properties?: string, options?: AskOptions): Promise<Result[]>;
  /** Every label and reward structure, in the long run. */
  steady(options?: AskOptions): Promise<Result[]>;
  /** Every label and reward structure, at each of the times; if `cumulative`, what is earned up to each. */
  transient(times: readonly number[], options?: TransientOptions): Promise<Result[]>;
  /** The probability of every state at the time, or without one in the long run. */
  distribution(options?: AskOptions): Promise<Distribution>;
  distribution(time: number | undefined, options?: AskOptions): Promise<Distribution>;
  /** The distribution of the reward that is accumulated by each of the times. */
  performability(question: Asked<"performability">, options?: AskOptions): Promise<Result[]>;
  /** The distribution of the time to get from some states to others. */
  passage(question: Asked<"passage">, options?: AskOptions): Promise<Result[]>;
  /** A random run up to a `time`, or a shortest path `to` some states. */
  trace(question: TraceQuestion, options?: AskOptions): Promise<TraceStep[]>;
}

/** What a model needs of the platform. */
export interface Host {
  readonly runner: Runner;
  warn(message: string): void;
}

export class LoadedModel implements Model {
  private turn: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly files: readonly ModelFile[],
    private readonly options: LoadOptions,
    private readonly host: Host,
  ) {}

  async info(options?: AskOptions): Promise<Summary> {
    return (await this.ask({}, options)).flatMap((finding) =>
      "summary" in finding && finding.summary.states !== undefined ? finding.summary : [],
    )[0];
  }

  check(text?: string, options?: AskOptions): Promise<Result[]> {
    return this.answer(
      { kind: "check", properties: text === undefined ? [] : [{ name: "properties", text }] },
      options,
    );
  }

  steady(options?: AskOptions): Promise<Result[]> {
    return this.answer({ kind: "steady" }, options);
  }

  transient(times: readonly number[], { cumulative, ...options }: TransientOptions = {}): Promise<Result[]> {
    return this.answer({ kind: "transient", times, cumulative }, options);
  }

  async distribution(first?: number | AskOptions, second?: AskOptions): Promise<Distribution> {
    const [time, options] = typeof first === "object" && !Array.isArray(first) ? [undefined, first] : [first, second];
    const question: Question = time === undefined ? { kind: "steady" } : { kind: "transient", times: [time as number] };
    const findings = await this.ask({ question, distribution: true }, options);
    return findings.flatMap((finding) => ("distribution" in finding ? finding.distribution : []))[0];
  }

  performability(question: Asked<"performability">, options?: AskOptions): Promise<Result[]> {
    return this.answer({ ...question, kind: "performability" }, options);
  }

  passage(question: Asked<"passage">, options?: AskOptions): Promise<Result[]> {
    return this.answer({ ...question, kind: "passage" }, options);
  }

  async trace(trace: TraceQuestion, options?: AskOptions): Promise<TraceStep[]> {
    return (await this.ask({ trace }, options)).flatMap((finding) => ("trace" in finding ? finding.trace : []));
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.turn;
    await this.host.runner[Symbol.asyncDispose]();
  }

  private async answer(question: Question, options?: AskOptions): Promise<Result[]> {
    return (await this.ask({ question }, options)).flatMap(resultsIn);
  }

  private async ask(
    { distribution, ...asked }: Pick<Job, "question" | "trace" | "distribution">,
    options: AskOptions = {},
  ): Promise<Finding[]> {
    const { constants, signal = new AbortController().signal, onProgress, onExplain, onResult, ...settings } = options;
    const points = [{ ...this.options.constants, ...constants }];
    const { outOfRange, type } = this.options;
    const job = checkJob({ outOfRange, type, points, ...asked, settings, explain: Boolean(onExplain) }, this.files);
    const work = this.turn.then(() => this.run({ ...job, distribution }, signal, { onProgress, onExplain, onResult }));
    this.turn = work.catch(() => {});
    return unlessAborted(work, signal);
  }

  private async run(job: Job, signal: AbortSignal, listeners: AskOptions): Promise<Finding[]> {
    const { onProgress = () => {}, onExplain, onResult } = listeners;
    const findings: Finding[] = [];
    const onFinding = (finding: Finding) => {
      findings.push(finding);
      if ("warning" in finding) this.host.warn(finding.warning);
      if ("explanation" in finding) onExplain?.(finding.explanation);
      for (const result of resultsIn(finding)) onResult?.(result);
    };
    await this.host.runner.run(job, { signal, onFinding, onProgress });
    const [fault] = findings.flatMap(faultsIn);
    if (fault) throw errorOf(fault);
    return findings;
  }
}

function resultsIn(finding: Finding): Result[] {
  return "row" in finding && "value" in finding.row ? [finding.row] : [];
}
