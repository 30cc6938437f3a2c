import { Interruption, OutOfReachError } from "@sojourn/bdd";
import { type Constants, InputError, type Model, type StateSpace } from "@sojourn/models";
import type { Explanation, LaplacePoint, Progress, SamplerOptions, Workspace } from "@sojourn/solvers";
import {
  checkSettings,
  type Draft,
  isSimulated,
  narrowed,
  type Row,
  type Settings,
  SolverSettings,
} from "../core/index.js";
import {
  type Distribution,
  evaluatePoints,
  type InitialDistribution,
  type KnownPoint,
  missingPoints,
  type PassageQuestion,
} from "../measures/index.js";
import { refusalWithSimulation, rowWithSimulation } from "./alternatives.js";
import { Builder } from "./builder.js";
import { Chains } from "./chains.js";
import type { Session } from "./properties.js";
import { distributionsOf, draftsOf, familiesOf, type Question, takesStart } from "./question.js";
import { simulatedRows } from "./simulation.js";
import { Supervisor } from "./supervisor.js";
import { type TraceQuestion, type TraceStep, traceSteps } from "./trace.js";

export interface AnalysisOptions {
  /** It is borrowed, and stays open when the analysis is disposed of. */
  readonly workspace: Workspace;
  /** What to do with an update that leaves its variable's range. Default: `error`. */
  readonly outOfRange?: "error" | "drop";
  /** With it, a probability or a reward is the mean over its states. `performability` refuses it. */
  readonly initial?: InitialDistribution;
  /** Bytes for the diagrams. */
  readonly maxMemory?: number;
  readonly onProgress?: (progress: Progress) => void;
  /** Hears of each choice of a method, and of what was proved. */
  readonly onExplain?: (explanation: Explanation) => void;
  /** Hears, after the last row of an answer, of each setting that had no effect on it. */
  readonly onWarning?: (message: string) => void;
}

export interface Summary {
  readonly type: Model["type"];
  readonly states: bigint;
  /** Pairs of states, self-loops included, and one for each deadlock. */
  readonly transitions: bigint;
  readonly initialStates: bigint;
  readonly deadlocks: bigint;
  readonly stateBits: number;
  /** The sizes of the diagrams of the reachable states and of the rates; the latter is 0 if it is not needed. */
  readonly stateNodes: number;
  readonly rateNodes: number;
  readonly warnings: readonly string[];
}

/** Answers questions about one model. The state space is built when it is first needed, and then kept. */
export class Analysis implements Disposable {
  readonly model: Model;
  private readonly builder: Builder;
  /** The answers that are being read. Their diagrams must not be collected. */
  private running = 0;
  /** Of the latest question. */
  private supervisor: Supervisor;

  constructor(
    subject: Model | StateSpace,
    private readonly options: AnalysisOptions,
  ) {
    this.model = "manager" in subject ? subject.model : subject;
    const { outOfRange, maxMemory } = options;
    const onProgress = (progress: Progress): void => this.supervisor.progress(progress);
    this.builder = new Builder(subject, { outOfRange, maxMemory, onProgress });
    this.supervisor = this.supervise();
  }

  get space(): StateSpace {
    return this.builder.build();
  }

  /** The states to which the latest vector refers: those of `space`, or of a truncation where that is out of reach. */
  get listedSpace(): StateSpace {
    return this.builder.listed ?? this.space;
  }

  /** The same as `space`, within the time limit of the settings. */
  build({ timeLimit }: Settings): StateSpace {
    this.supervisor = this.supervise(timeLimit);
    try {
      return this.space;
    } finally {
      this.supervisor = this.supervise();
    }
  }

  get isBuilt(): boolean {
    return this.builder.built !== undefined;
  }

  /** Whether the state space was tried, and is out of reach. Questions may still have answers. */
  get isTooLarge(): boolean {
    return this.builder.hasFailed;
  }

  summary(): Summary {
    const { space } = this;
    const deadlocks = space.countStates(space.deadlocks);
    return {
      type: this.model.type,
      states: space.countStates(space.reachable),
      transitions: space.countTransitions(),
      initialStates: space.countStates(space.initial),
      deadlocks,
      stateBits: space.bits,
      stateNodes: space.manager.size(space.reachable),
      rateNodes: space.matrix ? 0 : space.manager.size(space.rates),
      warnings: space.warnings,
    };
  }

  /**
   * Yields the rows in the order of the questions, point by point. A row that has no value is a `Failure`; a fault of
   * the model or of the whole question is thrown. Diagrams of the state space's manager that are not kept are freed.
   */
  *answer(
    question: Question,
    settings: Settings = {},
    points: readonly Constants[] = [],
    division?: SamplerOptions["division"],
  ): Generator<Row> {
    let started = performance.now();
    const restart = (): void => {
      started = performance.now();
    };
    // A row's time is that since the row before it, and leaves out the build.
    const session = this.open(question.kind, settings, restart);
    const { supervisor } = this;
    const all = points.length > 0 ? points : [{}];
    const drafts = isSimulated(settings)
      ? simulatedRows(question, session, all, division)
      : this.namingSimulation(question, draftsOf(question.kind, question, session, all));
    for (const draft of this.reading(session, drafts)) {
      if ("failure" in draft) {
        session.settings.assumeUsed(familiesOf(question.kind));
        yield narrowed(draft, supervisor.interval);
        if (draft.failure.reason === "interrupted") return;
      } else {
        const { solvedStates } = session.chains;
        const stats = solvedStates === undefined ? draft.stats : { solvedStates, ...draft.stats };
        yield Object.assign(draft, { stats, seconds: (performance.now() - started) / 1000 });
      }
      supervisor.nextRow();
      restart();
    }
  }

  /** The probability of every state at each of the times, ascending; without times, in the long run. */
  *distributions(times: readonly number[] | undefined, settings: Settings = {}): Generator<Distribution> {
    const session = this.open(times ? "transient" : "steady", settings);
    yield* this.reading(session, distributionsOf(session, times));
  }

  /** The states of a random run, which goes by the setting `seed`, or of a shortest path. */
  *trace(question: TraceQuestion, settings: Settings = {}, mostSteps?: number): Generator<TraceStep> {
    const session = this.open("transient", "time" in question ? { ...settings, method: "simulation" } : settings);
    yield* this.reading(session, traceSteps(question, session, mostSteps));
  }

  /**
   * The next Laplace points that a passage needs beyond `question.known`; none if it has all. Later points depend on
   * the values of earlier ones, so ask again after each batch. `answer` evaluates whatever is still missing itself.
   */
  missingPoints(question: PassageQuestion, settings: Settings = {}): LaplacePoint[] {
    return missingPoints(question, this.open(question.kind, settings));
  }

  /** The values at any of those points. They do not depend on the batch, the threads or the machine. */
  evaluatePoints(question: PassageQuestion, points: readonly LaplacePoint[], settings: Settings = {}): KnownPoint[] {
    return evaluatePoints(question, this.open(question.kind, settings), points);
  }

  [Symbol.dispose](): void {
    this.builder.built = this.builder.listed = undefined;
  }

  private open(kind: Question["kind"], given: Settings, onBuilt?: () => void): Session & { chains: Chains } {
    const { workspace, outOfRange, maxMemory, initial } = this.options;
    checkSettings(given, familiesOf(kind));
    if (initial && !takesStart(kind)) throw new InputError(`\`initial\` is not supported for ${kind}`);
    if (this.running === 0) this.builder.built?.manager.collect();
    this.builder.listed = undefined;
    this.supervisor = this.supervise(given.timeLimit, kind === "check");
    const settings = new SolverSettings(given, this.supervisor);
    const build = (): StateSpace => {
      const { space } = this;
      onBuilt?.();
      return space;
    };
    const chains = new Chains(build, { workspace, settings, initial, maxMemory });
    const { model, builder } = this;
    return { model, workspace, outOfRange, maxMemory, settings, chains, numerics: chains.numerics, builder, initial };
  }

  /** The rows of `check` have done so by their formulas. */
  private *namingSimulation({ kind }: Question, drafts: Iterable<Draft>): Generator<Draft> {
    if (kind === "check") return yield* drafts;
    try {
      for (const draft of drafts) yield rowWithSimulation(draft, this.model);
    } catch (error) {
      if (!(error instanceof OutOfReachError)) throw error;
      throw Object.assign(error, { refusal: refusalWithSimulation(error.refusal, this.model) });
    }
  }

  private supervise(seconds?: number, isForEachRow?: boolean): Supervisor {
    const { onProgress = () => {}, onExplain = () => {} } = this.options;
    return new Supervisor({ progress: onProgress, explain: onExplain }, seconds, isForEachRow);
  }

  /** Holds off collections while an answer is being read, and then reports the settings that it did not use. */
  private *reading<Item>({ settings }: Session, items: Iterable<Item>): Generator<Item> {
    this.running++;
    try {
      yield* items;
    } catch (error) {
      throw error instanceof Interruption ? new OutOfReachError(error.message, error.refusal) : error;
    } finally {
      this.running--;
      if (this.running === 0) this.supervisor = this.supervise();
    }
    for (const warning of settings.warnings()) this.options.onWarning?.(warning);
  }
}
