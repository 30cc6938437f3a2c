// What a sequence of truncations shows of one measure: whether its value stands, and else what the next should aim at.
import { OutOfReachError, ZERO } from "@sojourn/bdd";
import type { Range } from "@sojourn/models";
import { type ErrorKind, hasSureDigits, tolerance, tuning, UNDERFLOW, weakest } from "@sojourn/solvers";
import { complementFloor, intervalOf, type Reading, type SolveLog } from "../../core/index.js";
import { greatest } from "../diagrams/quantity.js";
import type { Enclosure, Measure } from "./measure.js";
import type { Round } from "./round.js";

/** A value of the model, from one truncation. */
export interface Verdict {
  readonly reading: Reading;
  readonly kind: ErrorKind;
  /** At least the mass that was lost. */
  readonly loss: number;
  /** The part of the error that is owed to that. */
  readonly gap: number;
  /** Whether that mass stays the same however far the truncation grows, and is taken never to come back. */
  readonly escapes: boolean;
  readonly log: SolveLog;
  readonly round: Round;
}

/** What is kept of a round, to compare the next with. */
interface Trend {
  readonly value: number;
  readonly loss: number;
  /** The error that the loss causes. */
  readonly gap: number;
  /** The greatest rate into the sink, over the width of the region. It stays bounded unless rates outgrow the variables. */
  readonly pace: number;
}

export class Convergence {
  /**
   * `stalled`: the error has stopped falling, for a cause that may last. `testing`: the value stands unless a larger
   * truncation contradicts it.
   */
  phase: "growing" | "stalled" | "testing" | "done" = "growing";
  /** The loss at which the next round aims, and the loss that would do as far as is known. */
  aim: number;
  needed: number;
  losses: readonly number[] = [];
  /** Where the value is proved to lie. */
  interval: Range | undefined;
  verdict: Verdict | undefined;
  /** Why the verdict falls short, if it does. */
  failure: unknown;
  private trend: Trend | undefined;
  private cause = "";

  constructor(readonly measure: Measure) {
    this.aim = this.needed = tuning.truncation.firstAim * Math.min(measure.accuracy.epsilon, 1);
  }

  /** Whether the loss was sought too coarsely to tell if it is small enough. If so, `needed` is lowered. */
  sharpen({ reading, losses, range, scale, log }: Enclosure): boolean {
    const weight = range[1] - range[0] < Infinity ? (range[1] - range[0]) / 2 : scale;
    const needed = Math.max(this.allowed(reading.value, log) / (2 * weight), UNDERFLOW / 16);
    const [value, error] = (["value", "error"] as const).map((part) => losses.reduce((sum, one) => sum + one[part], 0));
    const isCoarse = reading.value !== 0 && error > Math.max(value, needed) && needed < this.needed;
    if (isCoarse) this.needed = needed;
    return isCoarse;
  }

  observe(round: Round, enclosure: Enclosure): void {
    const { reading, losses, range, scale, log } = enclosure;
    const { stalledShare } = tuning.truncation;
    const { trend } = this;
    const lossWith = (sign: number): number => losses.reduce((sum, { value, error }) => sum + value + sign * error, 0);
    const [loss, leastLoss] = [lossWith(1), lossWith(-1)];
    const isInfinite = Math.abs(reading.value) === Infinity;
    const isProved = loss === 0 || range[1] - range[0] < Infinity || (isInfinite && Number.isFinite(range[0]));
    const weight = isProved ? (range[1] - range[0]) / 2 : scale;
    const gap = loss === 0 || isInfinite ? 0 : loss * weight;
    const middle = isProved && gap > 0 ? (loss * (range[0] + range[1])) / 2 : 0;
    const own = { value: reading.value + middle, error: reading.error + gap };
    const verdict = { reading: own, kind: weakest(log.kind, isProved ? "bound" : "estimate"), loss, gap, log, round };
    const hasStalled = trend !== undefined && leastLoss * weight > stalledShare * trend.gap;
    const isLossSteady = trend !== undefined && leastLoss > stalledShare * trend.loss;
    const pace = this.measure.nature === "timed" ? paceOf(round) : 0;
    this.trend = { value: reading.value, loss, gap, pace };
    this.losses = losses.map(({ value }) => value);
    this.prove(enclosure, loss);

    const least = Math.max(0, Math.abs(own.value) - gap);
    const allowed = Math.max(this.allowed(least, log) - reading.error, reading.error / 4, UNDERFLOW / 2);
    const change = trend ? Math.abs(reading.value - trend.value) : Infinity;
    this.steer(loss, allowed / weight, hasStalled);
    if (gap === 0 || (isProved && this.decides(own))) this.accept({ ...verdict, escapes: false }, "done");
    else if (gap <= allowed && isProved) this.acceptProved({ ...verdict, escapes: false }, weight);
    else if (gap <= allowed && trend && !hasStalled) this.acceptEstimate({ ...verdict, escapes: false });
    else if (
      isLossSteady &&
      change <= tolerance(this.measure.accuracy, reading.value) / 2 &&
      this.mayEscape(round, reading)
    ) {
      const estimate = { value: reading.value, error: reading.error + change };
      this.acceptEstimate({
        ...verdict,
        reading: estimate,
        gap: change,
        kind: weakest(log.kind, "estimate"),
        escapes: true,
      });
    } else {
      this.cause = hasStalled ? this.causeOfStall(leastLoss, isProved, isLossSteady, pace / (trend?.pace ?? 0)) : "";
      this.phase = this.cause ? "stalled" : "growing";
      this.verdict = hasStalled && !isProved ? undefined : { ...verdict, escapes: false };
    }
  }

  /** No further round comes. Without an error, that is because the work is spent. */
  end(states: number, error?: unknown): void {
    const { phase, verdict, cause } = this;
    this.phase = "done";
    if (phase === "testing") return;
    const size = `${states.toLocaleString("en-US")} states`;
    if (phase === "stalled") {
      this.verdict = undefined;
      this.failure = new OutOfReachError(`${cause} (as far as a truncation of ${size} shows).`, {
        reason: "unbounded",
      });
      return;
    }
    const loss = Math.min(1, this.trend?.loss ?? 1).toPrecision(2);
    const message = `A truncation of ${size} still loses ${loss} of the mass, and a larger one would take long.`;
    this.failure = error ?? new OutOfReachError(message, { reason: "work", setting: "timeLimit" });
    const isOfUse =
      verdict && hasSureDigits({ ...verdict.reading, error: { ...verdict, size: verdict.reading.error } });
    if (!isOfUse || !(this.failure instanceof OutOfReachError)) this.verdict = undefined;
  }

  private prove({ reading, range, log }: Enclosure, loss: number): void {
    if (log.kind !== "bound") return;
    const [low, high] = this.interval ?? this.measure.domain ?? [-Infinity, Infinity];
    const ends = intervalOf(reading).map((end, side) => end + (loss && loss * range[side]));
    if (ends[0] > low || ends[1] < high) this.interval = [Math.max(low, ends[0] || 0), Math.min(high, ends[1])];
  }

  private allowed(value: number, { isAbsolute }: SolveLog): number {
    const { accuracy } = this.measure;
    return tolerance(isAbsolute ? { ...accuracy, absolute: true } : accuracy, value);
  }

  private steer(loss: number, needed: number, hasStalled: boolean): void {
    const { deepestStep } = tuning.truncation;
    const deepest = loss * Math.min(deepestStep, loss);
    // While nothing has reached the goal, only underflow limits what is needed.
    const isKnown = needed > UNDERFLOW ** (1 / 2) || needed > deepest;
    this.aim = Math.max(Math.min(needed, hasStalled ? deepestStep * loss : Infinity), deepest, UNDERFLOW / 16);
    this.needed = isKnown ? Math.min(needed, this.aim) : this.aim;
  }

  private decides(reading: Reading): boolean {
    const [low, high] = intervalOf(reading);
    return this.measure.thresholds?.every((threshold) => threshold < low || threshold > high) ?? false;
  }

  private accept(verdict: Verdict, phase: "testing" | "done"): void {
    this.verdict = verdict;
    this.phase = phase;
  }

  /** A probability near 1 gets the digits after its nines too, if that is cheap. */
  private acceptProved(verdict: Verdict, weight: number): void {
    const { accuracy, domain, thresholds } = this.measure;
    const { value } = verdict.reading;
    const isNearOne = domain && !thresholds && !accuracy.absolute && value > tuning.checker.nearOne;
    const needed = tolerance(accuracy, Math.max(1 - value, complementFloor(accuracy))) / (2 * weight);
    const isDone = !isNearOne || verdict.loss <= needed;
    if (!isDone) this.steer(verdict.loss, needed, false);
    this.accept(verdict, isDone ? "done" : "testing");
  }

  /** The smallest truncation stands for as long as the larger ones agree with it. */
  private acceptEstimate(verdict: Verdict): void {
    const [earlier, { value, error }] = [this.phase === "testing" ? this.verdict : undefined, verdict.reading];
    const agrees = earlier && Math.abs(earlier.reading.value - value) <= earlier.reading.error + error;
    const isFinal = verdict.loss < UNDERFLOW && this.measure.nature === "timed";
    this.aim = this.needed = Math.max(UNDERFLOW / 16, tuning.truncation.deepestStep * Math.min(verdict.loss, this.aim));
    this.accept(agrees && earlier.escapes === verdict.escapes ? earlier : verdict, isFinal ? "done" : "testing");
  }

  /** Something must have reached the goal, and the mass must be past all that could turn it back. */
  private mayEscape({ truncation }: Round, { value }: Reading): boolean {
    const { nature, domain, landmark } = this.measure;
    return nature === "eventual" && value !== 0 && value !== domain?.[1] && truncation.extent > 2 * (landmark?.() ?? 0);
  }

  /** Empty where the mass may just be on its way. */
  private causeOfStall(loss: number, isProved: boolean, isLossSteady: boolean, quickening: number): string {
    const { nature } = this.measure;
    const share = `a share of ${Math.min(1, loss).toPrecision(2)} of the mass`;
    const outgrows = "The reward grows faster than its probability falls, so its mean may be infinite";
    if (nature === "nested") return `The truncation leaves the formula open for ${share}`;
    if (nature === "timed" && isLossSteady && quickening * tuning.truncation.stalledShare ** 2 > 1)
      return `The chain seems to explode: its rates outgrow its variables, and ${share} leaves every truncation in time`;
    if (nature === "timed") return isProved || loss > 1 / 2 ? "" : outgrows;
    if (!isLossSteady)
      return nature === "reach" ? "The mean seems to be infinite: it grows with every truncation" : outgrows;
    if (nature === "longRun")
      return "The chain seems to have no steady state: its mass moves on to the border of every truncation";
    return `The chain seems to drift off for good: ${share} leaves every truncation${nature === "reach" ? ", which would make the mean infinite" : ""}`;
  }
}

function paceOf({ numerics, truncation: { space, sink }, width }: Round): number {
  return sink === ZERO ? 0 : greatest(space.manager, numerics.flowInto(sink, space.reachable)) / width;
}
