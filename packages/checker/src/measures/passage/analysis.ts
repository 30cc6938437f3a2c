import { type Diagram, OutOfReachError, ZERO } from "@sojourn/bdd";
import { checkStates, InputError } from "@sojourn/models";
import {
  type Accuracy,
  type Approximation,
  type Curve,
  type Evaluation,
  type LaplacePoint,
  type Passage,
  type PointSource,
  quantileOf,
  SHOWN_SHARE,
  type Solved,
  type Start,
  timesUpTo,
  weakest,
} from "@sojourn/solvers";
import { type Numerics, openPassage } from "../../backends/index.js";
import { once } from "../../core/index.js";
import { checkLists, type QuestionContext } from "../context.js";
import { type Sources, startIn, weighSources } from "./sources.js";

export interface PassageQuestion {
  readonly kind: "passage";
  readonly from?: string;
  readonly to: string;
  readonly times?: readonly number[];
  readonly quantiles?: readonly number[];
  /** From `Analysis.evaluatePoints`, for the same model, sets and settings. They change no digit of the answer. */
  readonly known?: readonly KnownPoint[];
}

export interface KnownPoint {
  readonly point: LaplacePoint;
  readonly value: Evaluation;
}

/** Enough to place the end of the default range, and the first guess of a search. */
const ROUGH = { epsilon: 0.01, absolute: false };
/** A passage that is rarer than this has no curve to speak of; its range is a multiple of the mean stay instead. */
const LEAST_SHOWN_PROBABILITY = 1e-5;
const MEAN_STAYS_SHOWN = 5;
/** A level that is within this share of the probability of arriving is taken to mean that probability. */
const SAME_LEVEL = 1e-7;

const byGraph = (value: number): Solved => ({ value, error: { kind: "bound", size: 0 }, method: "graph", stats: {} });

/** The curve of a passage that never arrives. */
const NEVER: Curve = {
  read: (times) => times.map(() => ({ cdf: byGraph(0), density: byGraph(0) })),
  jumpsUpTo: () => ({ jumps: [], missingMass: 0 }),
  provenance: { method: "graph", stats: {} },
};

/** The parts of the answer to one passage question. Each is computed when it is first asked for. */
export class PassageAnalysis implements Disposable {
  readonly numerics: Numerics;
  readonly sources: Sources;
  private readonly route: { readonly passage: Passage; readonly start: Start } | undefined;

  /** The question's own input is checked before the state space is built. */
  constructor(
    question: PassageQuestion,
    context: QuestionContext,
    private readonly source: PointSource,
  ) {
    checkLists(question);
    const to = statesOf("to", question.to, context);
    const from = question.from === undefined ? undefined : statesOf("from", question.from, context);
    this.numerics = context.numerics();
    const { space } = this.numerics;
    const target = to();
    this.sources = weighSources(this.numerics, from?.() ?? space.initial);
    const passage = openPassage(this.numerics, this.sources.states, space.reachable, target);
    this.route = passage && { passage, start: startIn(space, passage.region, this.sources) };
  }

  get usesTransform(): boolean {
    return this.route?.passage.usesTransform ?? false;
  }

  /** What the distribution function cannot exceed. It is known even if the probability is out of reach. */
  get ceiling(): Approximation {
    try {
      return this.probability();
    } catch (error) {
      if (error instanceof OutOfReachError) return byGraph(1);
      throw error;
    }
  }

  readonly probability = once((): Solved => {
    const { route, numerics } = this;
    if (!route) return byGraph(0);
    if (this.isCertain) return byGraph(1);
    const found = this.doubted(route.passage.probability(route.start, numerics.linearOptions(this.sharper)));
    return { ...found, value: Math.min(found.value, 1) };
  });

  /** Once it has been asked for. */
  private finiteMean: number | undefined;

  readonly moments = once((): { mean: Solved; variance: Solved } => {
    const { route, numerics } = this;
    if (!route || !this.isCertain) return { mean: byGraph(Infinity), variance: byGraph(Infinity) };
    const { mean, variance } = route.passage.moments(route.start, numerics.linearOptions(numerics.accuracy));
    this.finiteMean = mean.value;
    return { mean: this.doubted(mean), variance: this.doubted(variance) };
  });

  /** A typical time, for a search to begin at. The points of a transform must not depend on what was asked before. */
  private readonly scale = once(() => {
    const known = this.usesTransform ? undefined : this.finiteMean;
    return known || this.route?.passage.meanStay(this.route.start, this.numerics.linearOptions(ROUGH)).value || 1;
  });

  curve(use: "table" | "search"): Curve {
    const { route, source, numerics } = this;
    const isSearch = use === "search";
    return (
      route?.passage.curve(route.start, { isSearch, absolute: isSearch || numerics.accuracy.absolute, source }) ?? NEVER
    );
  }

  quantile(curve: Curve, level: number, accuracy: Accuracy): Solved {
    const { value: probability, error } = this.probability();
    if (level > probability + error.size) {
      return { ...this.probability(), value: Infinity, error: { ...error, size: 0 } };
    }
    if (level >= probability - error.size) {
      // The level is reached only when all have arrived.
      const { route } = this;
      if (route && error.size <= SAME_LEVEL * level) return byGraph(route.passage.latestArrival(route.start));
      throw new OutOfReachError(`The level cannot be told from the probability of arriving, ${probability}.`, {
        reason: "undecided",
      });
    }
    const found = quantileOf(curve, { level, probability, scale: this.scale(), doubt: this.sources.error }, accuracy);
    if (!Number.isFinite(found.error.size)) {
      throw new OutOfReachError(
        "The distribution function is not known well enough to tell where it reaches this level.",
        { reason: "accuracy" },
      );
    }
    return { ...found, ...curve.provenance };
  }

  /** A range of times that shows the curve. */
  range(curve: Curve): number[] {
    const { value } = this.probability();
    if (value === 0) return [];
    const end = value >= LEAST_SHOWN_PROBABILITY && this.quantile(curve, SHOWN_SHARE * value, ROUGH).value;
    return timesUpTo(end && end < Infinity ? end : MEAN_STAYS_SHOWN * this.scale());
  }

  evaluate(points: readonly LaplacePoint[]): Evaluation[] {
    if (!this.route) throw new InputError("this passage never arrives, so it has no transform to evaluate");
    return this.route.passage.transform(this.route.start).at(points);
  }

  /** Adds the error that the weights of the sources pass on. */
  doubted<Value extends Approximation>(found: Value): Value {
    const { error, isExact } = this.sources;
    const kind = weakest(found.error.kind, isExact ? "bound" : "estimate");
    return { ...found, error: { kind, size: found.error.size + error * Math.abs(found.value) } };
  }

  [Symbol.dispose](): void {
    this.route?.passage[Symbol.dispose]();
  }

  private get isCertain(): boolean {
    const { route, sources } = this;
    return route?.start.states.length === sources.weights.length && route.passage.losesNothing;
  }

  /** The probability also caps the distribution function and decides which quantiles exist. */
  private get sharper(): Accuracy {
    const { epsilon } = this.numerics.accuracy;
    return { epsilon: Math.min(epsilon, Math.max(epsilon * ROUGH.epsilon, 1e-13)), absolute: false };
  }
}

function statesOf(field: "from" | "to", text: string, { model, numerics }: QuestionContext): () => Diagram {
  const name = `\`${field}\``;
  const expression = checkStates({ name, text }, model);
  return () => {
    const states = numerics().space.evaluate(expression);
    if (states !== ZERO) return states;
    const role = field === "to" ? "target" : "source";
    throw new InputError(`the ${role} set is empty: no reachable state satisfies ${name} ${text}`);
  };
}
