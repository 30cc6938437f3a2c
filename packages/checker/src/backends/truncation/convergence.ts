// What a sequence of truncations shows of one measure: whether its value stands, and else what the next should aim at.
import { OutOfReachError } from "@sojourn/bdd";
import type { Range } from "@sojourn/models";
import { type ErrorKind, SOME_DIGITS, tolerance, tuning, UNDERFLOW, weakest } from "@sojourn/solvers";
import { complementFloor, intervalOf, type Reading, type SolveLog } from "../../core/index.js";
import type { Enclosure, Measure } from "./measure.js";
import type { Round } from "./round.js";
import { Trend } from "./trend.js";

/** A value of the model, from one truncation. */
export interface Answer {
  readonly reading: Reading;
  readonly kind: ErrorKind;
  /** An upper bound. */
  readonly defect: number;
  /** The part of the error that is owed to the defect. */
  readonly truncationError: number;
  /** Whether the defect stays however far the truncation grows, and its mass is taken never to come back. */
  readonly escapes: boolean;
  readonly log: SolveLog;
  readonly round: Round;
}

/** Far enough below the least error that is promised to leave that to the solvers. */
const LEAST_AIM = UNDERFLOW / 100;

const isProvable = ({ range }: Enclosure): boolean => range[1] - range[0] < Infinity;

/** The error that a unit of the defect causes. */
const weightOf = (enclosure: Enclosure): number =>
  isProvable(enclosure) ? (enclosure.range[1] - enclosure.range[0]) / 2 : enclosure.scale;

const totalOf = ({ defects }: Enclosure): Reading =>
  defects.reduce((a, b) => ({ value: a.value + b.value, error: a.error + b.error }));

/** The middle of what is proved, or else the value on the truncation. */
function answerOf(round: Round, enclosure: Enclosure): Answer {
  const { reading, range, log } = enclosure;
  const [, defect] = intervalOf(totalOf(enclosure));
  const common = { defect, escapes: false, log, round };
  // A mean that is infinite on a truncation stays so, unless the rest could offset it.
  const isInfinite = Math.abs(reading.value) === Infinity;
  const kind = weakest(
    log.kind,
    defect === 0 || isProvable(enclosure) || (isInfinite && range.some(Number.isFinite)) ? "bound" : "estimate",
  );
  if (defect === 0 || isInfinite) return { ...common, reading, kind, truncationError: 0 };
  const truncationError = defect * weightOf(enclosure);
  const shift = isProvable(enclosure) ? (defect * (range[0] + range[1])) / 2 : 0;
  const widened = { value: reading.value + shift, error: reading.error + truncationError };
  return { ...common, reading: widened, kind, truncationError };
}

/**
 * What can be shown of an answer that falls short. A bound needs two digits, as its interval says more than fewer would.
 * An estimate needs one, and may rest on the value's latest change, which is about the error of the truncation before.
 */
function lastResort(answer: Answer, { change }: Trend): Answer | undefined {
  const { reading, kind, truncationError } = answer;
  const isEstimate = kind !== "bound";
  const error = reading.error - (isEstimate ? Math.max(0, truncationError - change) : 0);
  const share = isEstimate ? Math.sqrt(SOME_DIGITS) : SOME_DIGITS;
  return error <= share * Math.abs(reading.value) ? { ...answer, reading: { ...reading, error } } : undefined;
}

export class Convergence {
  /**
   * `stalled`: the error has stopped falling, for a cause that may last. `testing`: the value stands unless a larger
   * truncation contradicts it.
   */
  phase: "growing" | "stalled" | "testing" | "done" = "growing";
  /** The defect at which the next round aims, and the least one that its solves have to tell from 0. */
  aim: number;
  resolution: number;
  /** By exit, in the latest round. */
  defects: readonly number[] = [];
  round: Round | undefined;
  /** Where the value is proved to lie. */
  interval: Range | undefined;
  answer: Answer | undefined;
  /** Why the answer falls short, or why there is none. */
  failure: unknown;
  /** The work of its rounds: all of them, those since its value has stood, and the latest. */
  readonly spent = { all: 0, testing: 0, latest: 0 };
  trend: Trend | undefined;
  private wasTesting = false;

  constructor(readonly measure: Measure) {
    this.aim = this.resolution = tuning.truncation.firstAim * Math.min(measure.accuracy.epsilon, 1);
  }

  /** Solves the measure on a truncation. `posed` is the first attempt, which shares its solves with other measures. */
  take(round: Round, posed: () => Enclosure): void {
    let enclosure = posed();
    const [{ value, error }, needed] = [totalOf(enclosure), this.neededFor(enclosure, enclosure.reading.value)];
    if (enclosure.reading.value !== 0 && error > Math.max(value, needed) && needed < this.resolution)
      enclosure = this.measure.pose(round, needed)();
    this.judge(round, enclosure);
  }

  charge(work: number): void {
    const { spent } = this;
    spent.all += work;
    spent.testing = this.wasTesting ? spent.testing + work : 0;
    spent.latest = work;
    this.wasTesting = this.phase === "testing";
  }

  /** No further round comes. Without an error, that is because the work is spent. */
  end(error?: unknown): void {
    const { phase, answer, trend } = this;
    this.phase = "done";
    if (phase === "testing" || phase === "done") return;
    const size = `truncation of ${(this.round?.states ?? 0).toLocaleString("en-US")} states`;
    if (phase === "stalled") {
      this.answer = undefined;
      this.failure = new OutOfReachError(`${trend?.stall?.cause}, as far as a ${size} shows.`, { reason: "unbounded" });
      return;
    }
    const lost = Math.min(1, answer?.defect ?? 1).toPrecision(2);
    const message = `A ${size} still loses ${lost} of the mass, and a larger one would take long.`;
    this.failure = error ?? new OutOfReachError(message, { reason: "work", setting: "timeLimit" });
    this.answer = this.failure instanceof OutOfReachError && answer && trend ? lastResort(answer, trend) : undefined;
  }

  private judge(round: Round, enclosure: Enclosure): void {
    const answer = answerOf(round, enclosure);
    const { reading, truncationError } = answer;
    // A region of another kind starts small again.
    const before = this.round && this.round.states < round.states ? this.trend : undefined;
    const defects = enclosure.defects.slice(0, -1).map(({ value }) => value);
    const sample = { value: enclosure.reading.value, defect: totalOf(enclosure), defects, weight: weightOf(enclosure) };
    const trend = new Trend(this.measure, round, { ...sample, isProvable: isProvable(enclosure) }, before);
    const needed = this.neededFor(enclosure, Math.max(0, Math.abs(reading.value) - truncationError));
    const isMet = answer.defect <= needed;
    [this.round, this.trend, this.defects] = [round, trend, defects];
    this.prove(enclosure, answer.defect);

    if (truncationError === 0 || (isProvable(enclosure) && this.excludesThresholds(reading)))
      this.accept(answer, "done");
    else if (isMet && isProvable(enclosure)) this.acceptProved(answer);
    else if (isMet && trend.isFalling) this.acceptEstimate(answer);
    else if (trend.escapes) {
      const estimate = { ...enclosure.reading, error: enclosure.reading.error + trend.change };
      const kind = weakest(answer.kind, "estimate");
      this.acceptEstimate({ ...answer, reading: estimate, kind, truncationError: trend.change, escapes: true });
    } else {
      this.aimAt(
        answer.defect,
        trend.hasStalled ? Math.min(needed, tuning.truncation.deepestStep * answer.defect) : needed,
      );
      this.phase = trend.stall ? "stalled" : "growing";
      this.answer = isProvable(enclosure) || trend.isFalling ? answer : undefined;
    }
  }

  /** The defect that a value of this size can bear. One that adds little to a solver's own error always will do. */
  private neededFor(enclosure: Enclosure, value: number): number {
    const { reading, log } = enclosure;
    const { accuracy } = this.measure;
    const allowed = tolerance(log.isAbsolute ? { ...accuracy, absolute: true } : accuracy, value) - reading.error;
    const error = Math.max(allowed, tuning.refinement.aim * reading.error, UNDERFLOW / 2);
    return Math.max(error / weightOf(enclosure), LEAST_AIM);
  }

  /** While nothing has reached the goal, `needed` is only the limit of underflow. So a round does not aim all the way. */
  private aimAt(defect: number, needed: number): void {
    this.aim = Math.max(needed, defect * Math.min(tuning.truncation.deepestStep, defect), LEAST_AIM);
    this.resolution = needed > Math.sqrt(UNDERFLOW) ? needed : this.aim;
  }

  private prove({ reading, range, log }: Enclosure, defect: number): void {
    if (log.kind !== "bound" || !Number.isFinite(reading.value)) return;
    const [low, high] = this.interval ?? this.measure.domain ?? [-Infinity, Infinity];
    const ends = intervalOf(reading).map((end, side) => end + (defect && defect * range[side]));
    if (ends[0] > low || ends[1] < high) this.interval = [Math.max(low, ends[0]), Math.min(high, ends[1])];
  }

  private excludesThresholds(reading: Reading): boolean {
    const [low, high] = intervalOf(reading);
    return this.measure.thresholds?.every((threshold) => threshold < low || threshold > high) ?? false;
  }

  private accept(answer: Answer, phase: "testing" | "done"): void {
    [this.answer, this.phase] = [answer, phase];
  }

  /** A probability near 1 gets the digits after its nines too, if that is cheap. */
  private acceptProved(answer: Answer): void {
    const { accuracy, domain, thresholds } = this.measure;
    const { value } = answer.reading;
    const isNearOne = domain && !thresholds && !accuracy.absolute && value > tuning.checker.nearOne;
    const needed = tolerance(accuracy, Math.max(1 - value, complementFloor(accuracy)));
    this.aimAt(answer.defect, needed);
    this.accept(answer, isNearOne && answer.defect > needed ? "testing" : "done");
  }

  /** The smallest truncation stands for as long as the larger ones agree with it. */
  private acceptEstimate(answer: Answer): void {
    const [earlier, { value, error }] = [this.phase === "testing" ? this.answer : undefined, answer.reading];
    const agrees =
      earlier?.escapes === answer.escapes && Math.abs(earlier.reading.value - value) <= earlier.reading.error + error;
    this.aimAt(Math.min(answer.defect, this.aim), 0);
    const isExhaustive = answer.defect < UNDERFLOW && this.measure.kind === "timed";
    this.accept(agrees ? earlier : answer, isExhaustive ? "done" : "testing");
  }
}
