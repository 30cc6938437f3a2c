// The `passage` and `performability` questions by simulation: the distribution of a number that each run has.
import { checkStates, type Expression, timeIn } from "@sojourn/models";
import { type Accuracy, type Measure, type Prospect, roundTimes } from "@sojourn/solvers";
import { justAbove, type Queries, readingOf, type Simulated } from "../backends/index.js";
import type { Draft, RowHead } from "../core/index.js";
import { earnerNamed, type PassageQuestion, type PerformabilityQuestion } from "../measures/index.js";
import { simulatedRow } from "./simulated-row.js";

/** Without given times, the curve is shown until about this share of the passages have ended. */
const SHOWN_SHARE = 0.97;

/** Posing a row lets it share the runs of those before it. Calling the result settles it. */
type Posed = () => Draft;

class Rows {
  private readonly risk: number;

  constructor(
    private readonly queries: Queries,
    private readonly accuracy: Accuracy,
  ) {
    this.risk = 1 - queries.simulation.confidence;
  }

  mean(head: RowHead, measure: Measure, prospect: Omit<Prospect, "risk">, warning?: string): Posed {
    const estimator = this.queries.simulation.mean(measure, { ...prospect, risk: this.risk });
    const accuracy = prospect.isAbsolute ? { ...this.accuracy, absolute: true } : this.accuracy;
    return this.posed(head, { estimators: [estimator], read: () => readingOf(estimator) }, accuracy, warning);
  }

  /** As with the other methods, epsilon is absolute for a distribution function. */
  cdf(head: RowHead, measure: Measure): Posed {
    return this.mean(head, measure, { range: [0, 1], isEvent: true, isAbsolute: true });
  }

  quantile(
    head: RowHead & { level: number },
    measure: Measure,
    { range }: Pick<Prospect, "range">,
    accuracy = this.accuracy,
  ): Posed {
    const estimator = this.queries.simulation.quantile(measure, head.level, { range, risk: this.risk });
    return this.posed(head, { estimators: [estimator], read: () => readingOf(estimator) }, accuracy);
  }

  /** The mean square distance from the mean that was found exceeds the variance by the square of that mean's error. */
  variance(head: RowHead, measure: Measure, { range, isFixed }: Omit<Prospect, "risk">, mean: Draft): Draft {
    if (!("value" in mean) || mean.value === Infinity) return { ...mean, ...head };
    const [centre, slack] = [Number(mean.value), (mean.error?.size ?? 0) ** 2];
    const most = Math.max(range[1] - centre, centre - range[0]) ** 2;
    const prospect = { range: [0, most], isFixed, scale: centre ** 2, risk: this.risk } as const;
    const estimator = this.queries.simulation.mean({ ...measure, centre }, prospect);
    const read = () => {
      const { value, error } = readingOf(estimator);
      return { value, error: error + Math.min(slack, value) };
    };
    return this.posed(head, { estimators: [estimator], read }, this.accuracy)();
  }

  private posed(head: RowHead, subject: Simulated, accuracy: Accuracy, warning?: string): Posed {
    return () => simulatedRow(this.queries.simulation, { head, subject, accuracy, warning });
  }
}

export function* simulatedPassage(
  question: PassageQuestion,
  to: Expression,
  queries: Queries,
  accuracy: Accuracy,
  warning?: string,
): Generator<Draft> {
  const { system } = queries;
  const rows = new Rows(queries, accuracy);
  const goal = system.condition(to);
  const always: Expression = { kind: "literal", type: "bool", value: 1, place: to.place };
  const length: Measure = { kind: "reach", reward: system.reward(timeIn(always)), goal, afterStart: true };
  const positive = { range: [0, Infinity] } as const;
  const arrives = (time: number): Measure => ({
    kind: "until",
    goal,
    from: 0,
    to: queries.endAt(time),
    afterStart: true,
  });
  const curveAt = (times: readonly number[]) => times.map((time) => rows.cdf({ measure: "cdf", time }, arrives(time)));
  const [findMean, curve] = [
    rows.mean({ measure: "mean" }, length, { ...positive, cycle: system.cycleOf(to) }),
    question.times && curveAt(question.times),
  ];
  const probability = rows.mean(
    { measure: "probability" },
    arrives(Infinity),
    { range: [0, 1], isEvent: true, goal },
    warning,
  )();
  yield probability;
  const mean = findMean();
  yield mean;
  yield rows.variance({ measure: "variance" }, length, positive, mean);
  for (const level of question.quantiles ?? []) yield rows.quantile({ measure: "quantile", level }, length, positive)();

  function defaultTimes(): number[] {
    const sure = "value" in probability ? Number(probability.value) - (probability.error?.size ?? 0) : 0;
    if (sure <= 0) return [];
    const end = rows.quantile({ measure: "quantile", level: SHOWN_SHARE * sure }, length, positive, {
      epsilon: 0.2,
      absolute: false,
    })();
    const times =
      "value" in end && Number(end.value) > 0 && end.value !== Infinity ? roundTimes(Number(end.value)) : [];
    return queries.isDiscrete ? [...new Set(times.map(Math.ceil))] : times;
  }
  for (const find of curve ?? curveAt(defaultTimes())) yield find();
}

export function* simulatedPerformability(
  question: PerformabilityQuestion,
  queries: Queries,
  accuracy: Accuracy,
): Generator<Draft> {
  const { times, bounds = [], quantiles: levels = [] } = question;
  const { system } = queries;
  const earner = earnerNamed(question.reward, system.model);
  const structure = "items" in earner ? earner : timeIn(earner);
  const within =
    question.in === undefined
      ? undefined
      : system.condition(checkStates({ name: "`in`", text: question.in }, system.model));
  const rows = new Rows(queries, accuracy);
  const earnings = times.map((time) => ({
    time,
    ...queries.earning(structure, { kind: "accumulated", time }),
  }));
  const means = earnings.map(({ time, measure, prospect }) => rows.mean({ measure: "mean", time }, measure, prospect));
  const curves = earnings.flatMap(({ time, measure }) =>
    bounds.map((bound) => rows.cdf({ measure: "cdf", time, bound }, { ...measure, within, atMost: justAbove(bound) })),
  );
  for (const find of curves) yield find();
  for (const { time, measure, prospect } of earnings) {
    for (const level of levels)
      yield rows.quantile({ measure: "quantile", time, level }, { ...measure, within }, prospect)();
  }
  for (const [at, { time, measure, prospect }] of earnings.entries()) {
    const mean = means[at]();
    yield mean;
    yield rows.variance({ measure: "variance", time }, measure, prospect, mean);
  }
}
