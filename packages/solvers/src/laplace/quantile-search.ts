// The least x with F(x) >= level, for a distribution function that is known only within errors and may jump.
import { type Accuracy, type Approximation, type ErrorKind, tolerance, tuning, weakest } from "../core/index.js";
import { type Known, nextPoints } from "./quantile-passes.js";

export interface Jump {
  readonly at: number;
  readonly mass: number;
}

export interface Bracket {
  /** No mass lies below `least`, and the level is reached at `greatest`, which may be infinite. */
  readonly least: number;
  readonly greatest: number;
  /** Where to look first; greater than `least`. */
  readonly guess: number;
  /** Whether F may be constant between two stretches that hold mass. The answer then lies in one of those. */
  readonly hasGaps?: boolean;
}

export interface Distribution extends Bracket {
  /** P(X <= x). */
  at(x: number): Approximation;
  /** In ascending order. */
  jumpsUpTo(x: number): readonly Jump[];
  /** For a smooth F of which many values cost little more than the last. It tends to `mass`. */
  readonly batch?: { readonly mass: number; at(points: readonly number[]): Approximation[] };
}

interface Probe {
  readonly x: number;
  /** F(x) - level. */
  readonly excess: number;
}

class Search {
  private readonly tuned = tuning.laplace.quantile;
  /** The quantile lies between these two if the computed values are right ... */
  private low: Probe;
  private high: Probe;
  /** ... and between these two whatever their errors. */
  private surelyLow: number;
  private surelyHigh: number;
  private kind: ErrorKind = "bound";
  private probes = 0;
  /** The error of the last probe. */
  private noise = 0;

  constructor(
    private readonly distribution: Distribution,
    private readonly level: number,
    private readonly accuracy: Accuracy,
  ) {
    this.low = { x: distribution.least, excess: -level };
    this.high = { x: distribution.greatest, excess: 1 - level };
    this.surelyLow = distribution.least;
    this.surelyHigh = distribution.greatest;
  }

  run(): Approximation {
    const { least, guess, batch } = this.distribution;
    if (batch) this.closeIn(batch);
    if (this.probes === 0) this.probe(Math.min(guess, this.high.x));
    while (!Number.isFinite(this.high.x) && this.probes < this.tuned.mostProbes)
      this.probe(least + 2 * (this.low.x - least));
    if (!Number.isFinite(this.high.x)) return { value: Infinity, error: { kind: "estimate", size: 0 } };
    const value = this.onJump() ?? this.crossing();
    this.enclose(value);
    return { value, error: { kind: this.kind, size: Math.max(value - this.surelyLow, this.surelyHigh - value, 0) } };
  }

  private closeIn({ mass, at }: NonNullable<Distribution["batch"]>): void {
    const { least, guess } = this.distribution;
    const known: Known[] = [];
    let points = this.tuned.aroundGuess.map((factor) => factor * (guess - least));
    for (let pass = 0; pass < this.tuned.mostPasses && points.length > 0; pass++) {
      for (const [position, found] of at(points.map((x) => least + x)).entries()) {
        this.probe(least + points[position], found);
        known.push({ x: points[position], share: found.value / mass });
      }
      const bracket = [this.low.x - least, this.high.x - least] as const;
      points = nextPoints(known, this.level / mass, bracket, (x) => tolerance(this.accuracy, least + x));
    }
  }

  private probe(x: number, { value, error } = this.distribution.at(x)): number {
    const distance = value - this.level;
    // A gap can lie at just the level, so the search then aims a little below it, where F is still rising.
    const excess = distance + (this.distribution.hasGaps ? 2 * error.size : 0);
    this.probes++;
    this.noise = error.size;
    this.kind = weakest(this.kind, error.kind);
    if (excess >= 0 && x <= this.high.x) this.high = { x, excess };
    if (excess < 0 && x >= this.low.x) this.low = { x, excess };
    if (distance >= error.size) this.surelyHigh = Math.min(this.surelyHigh, x);
    if (distance < -error.size) this.surelyLow = Math.max(this.surelyLow, x);
    return excess;
  }

  /** Bisects over the jumps, until one spans the level or none is left inside the bracket. */
  private onJump(): number | undefined {
    const known = this.distribution.jumpsUpTo(this.high.x);
    let jumps = known.filter(({ at }) => at >= this.low.x && at <= this.high.x);
    while (jumps.length > 0) {
      const middle = jumps.length >> 1;
      const { at, mass } = jumps[middle];
      const excess = this.probe(at);
      if (excess >= -this.noise && excess < mass) {
        if (excess - mass < -this.noise) this.surelyLow = at;
        return at;
      }
      if (excess >= 0) this.high = { x: at, excess: excess - mass };
      jumps = excess < 0 ? jumps.slice(middle + 1) : jumps.slice(0, middle);
    }
    return undefined;
  }

  /** A rare long tail can put the guess many powers of ten too high, so the bracket first shrinks on that scale. */
  private findScale(): void {
    const { least } = this.distribution;
    for (let factor = 2; this.probes < this.tuned.mostProbes; factor = Math.min(factor ** 2, this.tuned.longestLeap)) {
      const [near, far] = [this.low.x - least, this.high.x - least];
      if (far <= this.tuned.widening * near || far <= tolerance(this.accuracy, this.high.x)) return;
      this.probe(least + Math.max(far / factor, Math.sqrt(near) * Math.sqrt(far)));
    }
  }

  /** Regula falsi with the Illinois rule: an end that stays twice in a row counts half. */
  private crossing(): number {
    this.findScale();
    const isInside = (x: number): boolean => x > this.low.x && x < this.high.x;
    const between = (pull: number) => {
      const { low, high } = this;
      const x = low.x - (low.excess / (pull * high.excess - low.excess)) * (high.x - low.x);
      return isInside(x) ? x : (low.x + high.x) / 2;
    };
    // However narrow a bracket is, it can hold a gap. Only a value of F near the level shows that x is in none.
    const isWide = () =>
      this.distribution.hasGaps || this.high.x - this.low.x > tolerance(this.accuracy, this.high.x) / 2;
    let pull = 1;
    let wasHigh: boolean | undefined;
    while (this.probes < this.tuned.mostProbes && isWide()) {
      const x = between(pull);
      if (!isInside(x)) return this.high.x;
      const excess = this.probe(x);
      if (Math.abs(excess) < this.noise) return x;
      const isHigh = excess >= 0;
      pull = isHigh === wasHigh ? pull * (isHigh ? 2 : 0.5) : 1;
      wasHigh = isHigh;
    }
    return between(1);
  }

  /** Moves outwards from the crossing until the errors can no longer hide on which side of the level F is. */
  private enclose(value: number): void {
    const first = tolerance(this.accuracy, value || this.distribution.guess) / 2;
    for (let step = first; value - step > this.surelyLow; step *= this.tuned.widening) this.probe(value - step);
    const limit = this.probes + this.tuned.mostProbes / this.tuned.widening;
    for (let step = first; value + step < this.surelyHigh && this.probes < limit; step *= this.tuned.widening) {
      this.probe(value + step);
    }
  }
}

/** The error covers every x that the errors of F leave possible, so it is wide where F is flat at the level. */
export function findQuantile(distribution: Distribution, level: number, accuracy: Accuracy): Approximation {
  return new Search(distribution, level, accuracy).run();
}
