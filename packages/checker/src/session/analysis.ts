import { OutOfReachError } from "@sojourn/bdd";
import { buildStateSpace, type Constants, InputError, type Model, type StateSpace } from "@sojourn/models";
import type { Explanation, LaplacePoint, Progress, Workspace } from "@sojourn/solvers";
import { Numerics } from "../backends/index.js";
import { checkSettings, once, type Row, type Settings, SolverSettings } from "../core/index.js";
import {
  type Distribution,
  distributions,
  evaluatePoints,
  type InitialDistribution,
  initialDiagram,
  type KnownPoint,
  missingPoints,
  type PassageQuestion,
} from "../measures/index.js";
import type { Session } from "./properties.js";
import { draftsOf, familiesOf, type Question, takesStart } from "./question.js";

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
  private built: StateSpace | undefined;
  private refusal: OutOfReachError | undefined;
  /** The answers that are being read. Their diagrams must not be collected. */
  private running = 0;

  constructor(
    subject: Model | StateSpace,
    private readonly options: AnalysisOptions,
  ) {
    this.model = "manager" in subject ? subject.model : subject;
    this.built = "manager" in subject ? subject : undefined;
  }

  get space(): StateSpace {
    const { outOfRange, maxMemory, onProgress } = this.options;
    if (this.refusal) throw this.refusal;
    try {
      this.built ??= buildStateSpace(this.model, { outOfRange, maxMemory, onProgress });
    } catch (error) {
      if (error instanceof OutOfReachError) this.refusal = error;
      throw error;
    }
    return this.built;
  }

  /** Whether the state space was tried, and is out of reach. Time-bounded questions may still have answers. */
  get isTooLarge(): boolean {
    return this.refusal !== undefined;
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
  *answer(question: Question, settings: Settings = {}, points: readonly Constants[] = []): Generator<Row> {
    let started = performance.now();
    const restart = (): void => {
      started = performance.now();
    };
    // A row's time is that since the row before it, and leaves out the build.
    const session = this.open(question.kind, settings, restart);
    for (const draft of this.reading(
      session,
      draftsOf(question.kind, question, session, points.length > 0 ? points : [{}]),
    )) {
      if ("failure" in draft) session.settings.assumeUsed(familiesOf(question.kind));
      yield "failure" in draft ? draft : Object.assign(draft, { seconds: (performance.now() - started) / 1000 });
      restart();
    }
  }

  /** The probability of every state at each of the times, ascending; without times, in the long run. */
  *distributions(times: readonly number[] | undefined, settings: Settings = {}): Generator<Distribution> {
    const session = this.open(times ? "transient" : "steady", settings);
    yield* this.reading(session, distributions(session.numerics(), times));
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
    this.built = undefined;
  }

  private open(kind: Question["kind"], given: Settings, onBuilt?: () => void): Session {
    const { workspace, outOfRange, maxMemory, initial, onProgress = () => {}, onExplain = () => {} } = this.options;
    checkSettings(given, familiesOf(kind));
    if (initial && !takesStart(kind)) throw new InputError(`\`initial\` is not supported for ${kind}`);
    if (this.running === 0) this.built?.manager.collect();
    const settings = new SolverSettings(given, { progress: onProgress, explain: onExplain });
    const numerics = once(() => {
      const { space } = this;
      const figures = { states: Number(space.countStates(space.reachable)) };
      onExplain({ event: "chose", subject: "diagrams", reason: "they hold the whole state space", figures });
      const start = initial && initialDiagram(space, initial);
      onBuilt?.();
      return new Numerics(space, workspace, settings, start);
    });
    return { model: this.model, outOfRange, maxMemory, settings, numerics, hasStart: initial !== undefined };
  }

  /** Holds off collections while an answer is being read, and then reports the settings that it did not use. */
  private *reading<Item>({ settings }: Session, items: Iterable<Item>): Generator<Item> {
    this.running++;
    try {
      yield* items;
    } finally {
      this.running--;
    }
    for (const warning of settings.warnings()) this.options.onWarning?.(warning);
  }
}
