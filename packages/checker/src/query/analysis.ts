import { OutOfReachError } from "@sojourn/bdd";
import { buildStateSpace, type Constants, type Model, type StateSpace } from "@sojourn/models";
import type { Explanation, Family, LaplacePoint, Monitor, Progress, Workspace } from "@sojourn/solvers";
import { checkTasks } from "./check.js";
import type { ExploringOptions } from "./explored-measures.js";
import { Numerics } from "./numerics.js";
import { onTheFly } from "./on-the-fly.js";
import { steadyTasks, transientTasks } from "./overview.js";
import { passageRows } from "./passage.js";
import { evaluatePoints, missingPoints } from "./passage-points.js";
import { answerPerformability } from "./performability.js";
import { type Deferred, once } from "./quantity.js";
import type { KnownPoint, PassageQuestion, Question, Row, Settings } from "./question.js";
import { type Rescue, rowsOf } from "./rows.js";
import { checkSettings } from "./settings.js";

export interface AnalysisOptions {
  /** It is borrowed, and stays open when the analysis is disposed of. */
  readonly workspace: Workspace;
  /** What to do with an update that leaves its variable's range. Default: `error`. */
  readonly outOfRange?: "error" | "drop";
  /** Bytes for the diagrams. */
  readonly maxMemory?: number;
  readonly onProgress?: (progress: Progress) => void;
  /** Hears of each choice of a method, and of what was proved. */
  readonly onExplain?: (explanation: Explanation) => void;
  /** Hears, after the last row of an answer, of each setting that had no effect on it. */
  readonly onWarning?: (message: string) => void;
}

export function monitorOf({ onProgress, onExplain }: AnalysisOptions): Monitor {
  return { progress: (progress) => onProgress?.(progress), explain: (explanation) => onExplain?.(explanation) };
}

export interface Summary {
  readonly type: Model["type"];
  readonly states: bigint;
  /** Pairs of states, self-loops included, and one for each deadlock. */
  readonly transitions: bigint;
  readonly initialStates: bigint;
  readonly deadlocks: bigint;
  readonly stateBits: number;
  /** The sizes of the diagrams of the reachable states and of the rates. */
  readonly stateNodes: number;
  readonly rateNodes: number;
  readonly warnings: readonly string[];
}

/** What a question is answered with. */
export interface Inquiry {
  readonly model: Model;
  readonly settings: Settings;
  /** The values of the constants that only properties use: one record for each point of a sweep. */
  readonly points: readonly Constants[];
  /** Builds the state space, so a question checks its own input first. */
  readonly numerics: Deferred<Numerics>;
  /** The way out for time-bounded questions, if the state space is too large. */
  readonly rescue: (options: Pick<ExploringOptions, "signed" | "times">) => Rescue;
}

type Answerers = {
  readonly [Kind in Question["kind"]]: {
    readonly families: readonly Family[];
    answer(question: Extract<Question, { kind: Kind }>, inquiry: Inquiry): Iterable<Row>;
  };
};

const answerers: Answerers = {
  check: {
    families: ["steady", "transient", "performability", "passage"],
    answer: ({ properties }, { model, points, numerics, rescue }) =>
      rowsOf(checkTasks(model, properties, points), numerics, rescue({ signed: false, times: points.length })),
  },
  steady: {
    families: ["steady"],
    answer: (_, { model, numerics }) => rowsOf(steadyTasks(model), numerics),
  },
  transient: {
    families: ["transient"],
    answer: ({ times }, { model, numerics, rescue }) =>
      rowsOf(transientTasks(model, times), numerics, rescue({ signed: true, times: times.length })),
  },
  performability: { families: ["performability"], answer: answerPerformability },
  passage: { families: ["passage"], answer: passageRows },
};

function answerOf<Kind extends Question["kind"]>(
  kind: Kind,
  question: Extract<Question, { kind: Kind }>,
  inquiry: Inquiry,
): Iterable<Row> {
  return answerers[kind].answer(question, inquiry);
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
      rateNodes: space.manager.size(space.rates),
      warnings: space.warnings,
    };
  }

  /**
   * Yields the rows in the order of the questions, point by point. A row that has no value is a `Failure`; a fault of
   * the model or of the whole question is thrown. Diagrams of the state space's manager that are not kept are freed.
   */
  *answer(question: Question, settings: Settings = {}, points: readonly Constants[] = []): Generator<Row> {
    const inquiry = this.inquiry(question, settings, points);
    this.running++;
    try {
      yield* answerOf(question.kind, question, inquiry);
    } finally {
      this.running--;
    }
  }

  /**
   * The next Laplace points that a passage needs beyond `question.known`; none if it has all. Later points depend on
   * the values of earlier ones, so ask again after each batch. `answer` evaluates whatever is still missing itself.
   */
  missingPoints(question: PassageQuestion, settings: Settings = {}): LaplacePoint[] {
    return missingPoints(question, this.inquiry(question, settings));
  }

  /** The values at any of those points. They do not depend on the batch, the threads or the machine. */
  evaluatePoints(question: PassageQuestion, points: readonly LaplacePoint[], settings: Settings = {}): KnownPoint[] {
    return evaluatePoints(question, this.inquiry(question, settings), points);
  }

  [Symbol.dispose](): void {
    this.built = undefined;
  }

  private inquiry({ kind }: Question, settings: Settings, points: readonly Constants[] = []): Inquiry {
    const { workspace } = this.options;
    const monitor = monitorOf(this.options);
    checkSettings(settings, familiesOf(kind));
    if (this.running === 0) this.built?.manager.collect();
    const numerics = once(() => new Numerics(this.space, workspace, settings, monitor));
    const rescue: Inquiry["rescue"] = (own) =>
      onTheFly({ ...this.options, ...own, monitor, model: this.model }, settings);
    return { model: this.model, settings, points: points.length > 0 ? points : [{}], numerics, rescue };
  }
}

/** The families whose methods a kind of question may use. */
export function familiesOf(kind: Question["kind"]): readonly Family[] {
  return answerers[kind].families;
}
