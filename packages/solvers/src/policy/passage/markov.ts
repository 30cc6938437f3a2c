// `auto` for the curve of a Markov chain. The transient methods come first, but their rounding grows with the number of jumps
// unless they can eliminate. A hazard rate that settles has no such limit, and the transform is the last resort.
import { OutOfReachError } from "@sojourn/bdd";
import { type Provenance, tolerance, tuning, UNDERFLOW } from "../../core/index.js";
import { type Curve, type MarkovCurves, type Reading, SettledHazard } from "../../passage/index.js";
import { Scheduler } from "../scheduler.js";

export class AutomaticCurve implements Curve {
  provenance: Provenance;
  private curve: Curve;
  private hazard: SettledHazard | undefined;
  private isSettled = false;

  constructor(private readonly curves: MarkovCurves) {
    this.curve = curves.transient;
    this.provenance = this.curve.provenance;
  }

  get isBatched(): boolean {
    return this.curve.isBatched;
  }

  read(times: readonly number[], epsilon: number, enough?: number): Reading[] {
    const { passage, absolute, monitor } = this.curves;
    const { chain } = passage;
    const { leastStates, manyJumps, headStart, lastResort } = tuning.passage.hazard;
    const jumps = chain.exitRates.maximum * times.reduce((a, b) => Math.max(a, b), 0);
    const terms = {
      leastBudget: 0,
      share: 0,
      lead: 1,
      growth: 1,
      headStart: this.isSettled || (chain.size >= leastStates && jumps >= manyJumps) ? headStart : 0,
      // Beyond this, uniformization would have reached the times themselves.
      lastResort: Math.min(lastResort, jumps * chain.cost),
    };
    const attempt = (budget: number) => this.byHazard(times, epsilon, budget);
    const scheduler = new Scheduler([{ method: "hazard", terms, attempt }], monitor);
    let readings = scheduler.headStart();
    if (readings) return readings;
    try {
      readings = this.byCurve(times, epsilon, enough);
    } catch (refusal) {
      if (!(refusal instanceof OutOfReachError)) throw refusal;
      return scheduler.lastResort() ?? this.byTransform(refusal, times, epsilon, enough);
    }
    // A search may ask for more digits than any method has.
    const accuracy = { epsilon: Math.max(epsilon, tuning.laplace.leastEpsilon), absolute };
    const isAccurate = readings.every(({ cdf }) => cdf.error.size <= tolerance(accuracy, cdf.value) + UNDERFLOW);
    return isAccurate ? readings : (scheduler.lastResort() ?? readings);
  }

  jumpsUpTo(time: number): ReturnType<Curve["jumpsUpTo"]> {
    return this.curve.jumpsUpTo(time);
  }

  private byCurve(times: readonly number[], epsilon: number, enough?: number): Reading[] {
    const readings = this.curve.read(times, epsilon, enough);
    this.provenance = this.curve.provenance;
    return readings;
  }

  private byHazard(times: readonly number[], epsilon: number, budget: number): Reading[] | undefined {
    this.hazard ??= new SettledHazard(this.curves.passage, this.curves.monitor);
    const { hazard } = this;
    if (!hazard.settle(epsilon, budget)) return undefined;
    this.isSettled = true;
    const early = times.filter((time) => time < hazard.time);
    const readings = early.length > 0 ? this.byCurve(early, epsilon) : [];
    if (early.length < times.length) this.provenance = hazard.provenance;
    return times.map((time) => (time < hazard.time ? readings[early.indexOf(time)] : hazard.read(time)));
  }

  /** If that is refused too, the first refusal stands. */
  private byTransform(refusal: OutOfReachError, times: readonly number[], epsilon: number, enough?: number): Reading[] {
    const { transient, inverted, monitor } = this.curves;
    if (this.curve !== transient) throw refusal;
    const reason = `the transient methods refused (${refusal.refusal.reason})`;
    monitor?.explain({ event: "chose", subject: "Euler inversion", reason });
    try {
      this.curve = inverted();
      return this.byCurve(times, epsilon, enough);
    } catch (error) {
      throw error instanceof OutOfReachError ? refusal : error;
    }
  }
}
