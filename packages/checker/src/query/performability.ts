// The `performability` question: the distribution of accumulated reward, its quantiles, and its mean and variance.
import { checkStates, InputError, type Model, type StateSpace, suggest } from "@sojourn/models";
import {
  type Accuracy,
  accuracyFor,
  type ErrorKind,
  momentsOf,
  type Provenance,
  Quantiles,
  solvePerformability,
  type ValuesByStart,
  weakest,
} from "@sojourn/solvers";
import type { Inquiry } from "./analysis.js";
import type { Reading } from "./quantity.js";
import { once } from "./quantity.js";
import type { Question, Row, RowHead, Settings } from "./question.js";
import { type Earnings, performabilityOptions, performabilityProblem } from "./rewarded-chain.js";
import { rowsOf, type Task } from "./rows.js";
import { checkAll, checkLists } from "./settings.js";

type PerformabilityQuestion = Extract<Question, { kind: "performability" }>;

interface Answer extends Provenance {
  readonly readings: readonly Reading[];
  readonly kind: ErrorKind;
  readonly accuracy: Accuracy;
}

/** Who fixes the grid or the path weight has asked for that method's value, whatever its error. */
const ANY_ERROR: Accuracy = { epsilon: Infinity, absolute: true };

export function* answerPerformability(question: PerformabilityQuestion, inquiry: Inquiry): Generator<Row> {
  const { model, settings } = inquiry;
  const { times, bounds = [], quantiles: levels = [] } = question;
  checkQuestion(question, model, settings);
  const earningsIn = earningsNamed(question.reward, model);
  const final = question.in === undefined ? undefined : checkStates({ name: "--in", text: question.in }, model);

  const numerics = inquiry.numerics();
  const { space, accuracy } = numerics;
  const earnings = earningsIn(space);
  using part = numerics.subChain(space.reachable);
  const problem = performabilityProblem(part, earnings, part.numbersOf(space.initial), final && space.evaluate(final));
  const options = performabilityOptions(numerics, accuracy);
  const isFixed = settings.step !== undefined || settings.pathWeight !== undefined;
  const distribution = solvePerformability(problem, { times, bounds }, options);
  const moments = once(() => momentsOf(problem, times, options));
  const quantiles = once(() => new Quantiles(problem, times, levels, moments(), options));

  const cdf = (time: number, bound: number): Answer => {
    const evaluation = distribution(time, bound);
    return answerOf(evaluation, isFixed ? ANY_ERROR : accuracyFor(evaluation.kind, accuracy));
  };
  const quantile = (at: number, level: number): Answer => {
    const { ends, ...provenance } = quantiles().find(at, level);
    const readings = ends.map(({ value, error }) => ({ value, error: error.size }));
    const kind = weakest(...ends.map(({ error }) => error.kind));
    return { ...provenance, readings, kind, accuracy: isFixed ? ANY_ERROR : accuracy };
  };
  const mean = (at: number): Answer => {
    // Gains and losses may cancel, and then the spread is the only scale there is.
    const { mean, variance } = moments()[at];
    const spread = Math.sqrt(variance.values[0]);
    const cancels = !accuracy.absolute && mean.values.some((value) => Math.abs(value) < accuracy.epsilon * spread);
    return answerOf(mean, cancels ? { epsilon: accuracy.epsilon * spread, absolute: true } : accuracy);
  };
  const tasks = [
    ...times.flatMap((time) => bounds.map((bound) => task({ measure: "cdf", time, bound }, () => cdf(time, bound)))),
    ...times.flatMap((time, at) =>
      levels.map((level) => task({ measure: "quantile", time, level }, () => quantile(at, level))),
    ),
    ...times.flatMap((time, at) => [
      task({ measure: "mean", time }, () => mean(at)),
      task({ measure: "variance", time }, () => answerOf(moments()[at].variance, accuracy)),
    ]),
  ];
  yield* rowsOf(tasks, inquiry.numerics);
}

function task(head: RowHead, answer: () => Answer): Task {
  return {
    head,
    prepare:
      ({ trace }) =>
      () => {
        const { readings, kind, accuracy, method, stats } = answer();
        trace.record({ method, stats }, kind);
        // The methods refine by themselves.
        trace.atLimit = true;
        return { readings, accuracy };
      },
  };
}

/** The value from the one start, or the range over several. */
function answerOf({ values, errors, ...rest }: ValuesByStart, accuracy: Accuracy): Answer {
  const ends = values.length > 1 ? [Math.min, Math.max] : [Math.min];
  const readings = ends.map((end) => {
    const value = values.reduce((a, b) => end(a, b));
    // A start that is not the extreme one adds only the part of its error that reaches past the extreme.
    const reach = errors.reduce((most, own, at) => Math.max(most, own - Math.abs(values[at] - value)), 0);
    return { value, error: reach };
  });
  return { ...rest, readings, accuracy };
}

function checkQuestion({ times, bounds, quantiles }: PerformabilityQuestion, model: Model, settings: Settings): void {
  if (model.type !== "ctmc") throw new InputError("performability is not supported for an smp, only for a ctmc");
  checkLists({ times, quantiles });
  checkAll(bounds, Number.isFinite, "a bound must be finite");
  const { method = "auto", step, pathWeight } = settings;
  if (step !== undefined && !["picard", "discretisation", "markovian"].includes(method)) {
    throw new InputError(`--step needs --method picard, discretisation or markovian, but the method is ${method}`);
  }
  if (pathWeight !== undefined && method !== "paths") {
    throw new InputError(`--path-weight needs --method paths, but the method is ${method}`);
  }
}

/** A label earns 1 per time unit. Where a reward structure has the same name, that is meant. */
function earningsNamed(name: string, { rewards, labels }: Model): (space: StateSpace) => Earnings {
  const bare = name.replace(/^"(.*)"$/, "$1");
  const label = labels.get(bare);
  const structure = rewards.find((each) => each.name === bare) ?? (label ? undefined : rewards[Number(bare) - 1]);
  if (structure) {
    return (space) => {
      const { state, impulses } = space.rewards(structure);
      return { state, impulses: impulses() };
    };
  }
  if (label) return (space) => ({ state: space.evaluate(label), impulses: [] });
  const known = [...rewards.map((each, position) => each.name ?? `${position + 1}`), ...labels.keys()];
  const advice = known.length > 0 ? suggest(bare, known, '"') : "; the model has neither";
  throw new InputError(`unknown reward structure or label "${bare}"${advice}`);
}
