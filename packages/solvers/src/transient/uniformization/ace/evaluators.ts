// The jump probabilities in closed form, by the acyclic Markov chain evaluator (Diener and Sanders, section 3). Time is
// scaled to 1, so a rate is the mean number of jumps by the horizon, and its pole is its negative. The printed formulas
// have four slips; each is named where it is mended.
import { exact, type Inexact, type InexactArithmetic, negate } from "./inexact.js";

/** Gives P(n jumps) for n = 0, 1, 2, ..., when told the scaled rate of each epoch in turn. */
export interface Evaluator {
  next(rate: number): Inexact;
  /** The numbers that it keeps. */
  readonly storage: number;
}

export class Ace implements Evaluator {
  /** By rate, the coefficients of its pole: one for each time that it has occurred (the paper says one more). */
  readonly coefficients = new Map<number, Inexact[]>();
  storage = 0;
  private lastRate = 0;

  constructor(private readonly arithmetic: InexactArithmetic) {}

  /** Equations 1.16 to 1.18. Their cases compare a rate with a pole, where its negative is meant. */
  next(rate: number): Inexact {
    const { arithmetic: math, coefficients } = this;
    const inflow = exact(this.lastRate);
    const constantTerms: Inexact[] = [];
    for (const [other, terms] of coefficients) {
      if (other === rate) continue;
      const gap = math.subtract(exact(rate), exact(other));
      for (let k = terms.length - 1; k >= 0; k--) {
        const fed = math.multiply(inflow, terms[k]);
        const higher = terms[k + 1] && math.multiply(exact(k + 1), terms[k + 1]);
        terms[k] = math.divide(higher ? math.subtract(fed, higher) : fed, gap);
      }
      constantTerms.push(math.multiply(terms[0], math.exp(negate(gap))));
    }
    const raised = (coefficients.get(rate) ?? []).map((term, k) =>
      math.divide(math.multiply(inflow, term), exact(k + 1)),
    );
    const constant = this.storage === 0 ? math.exp(exact(-rate)) : negate(math.sortedSum(constantTerms));
    coefficients.set(rate, [constant, ...raised]);
    this.lastRate = rate;
    this.storage++;
    return math.sum([...coefficients.values()].flat());
  }
}

/** The terms A and C of equation 1.25 for one pole and one r, with the sum over k taken, and D of equation 1.24. */
interface Convolution {
  readonly order: number;
  /** The converged rate plus the pole, and e to the negative of that. */
  readonly gap: Inexact;
  readonly decay: Inexact;
  factor: Inexact;
  partialSum: Inexact;
  summand: Inexact;
}

/** ACE until the rate has converged. From then on an epoch takes a fixed number of operations. */
export class ModifiedAce implements Evaluator {
  private readonly ace: Ace;
  private convolutions: Convolution[] | undefined;
  /** The epochs since convergence, and the probability of the last of them. */
  private beyond = 0;
  private last = exact(0);

  constructor(
    private readonly arithmetic: InexactArithmetic,
    private readonly convergedRate: number,
  ) {
    this.ace = new Ace(arithmetic);
  }

  get storage(): number {
    return this.ace.storage + 5 * (this.convolutions?.length ?? 0);
  }

  next(rate: number): Inexact {
    const { arithmetic: math, convolutions } = this;
    if (!convolutions) {
      this.last = this.ace.next(rate);
      if (rate === this.convergedRate) this.convolutions = this.convert();
      return this.last;
    }
    const epochs = exact(++this.beyond);
    if (convolutions.length === 0) {
      // The rate had converged from the start: this is a Poisson process.
      this.last = math.divide(math.multiply(this.last, exact(rate)), epochs);
      return this.last;
    }
    const terms = convolutions.flatMap((term) => {
      const power = exact(term.order + this.beyond);
      const growth = math.divide(math.multiply(exact(rate), power), math.multiply(term.gap, epochs));
      term.factor = math.multiply(term.factor, growth);
      this.extend(term, power);
      return [term.factor, negate(math.multiply(math.multiply(term.factor, term.decay), term.partialSum))];
    });
    return math.sortedSum(terms);
  }

  /** Equations 1.20, 1.21 and 1.26 at l = 0. The coefficients hold e to the pole already, so it is not applied again. */
  private convert(): Convolution[] {
    const { arithmetic: math } = this;
    return [...this.ace.coefficients].flatMap(([rate, a]) => {
      if (rate === this.convergedRate) return [];
      const gap = math.subtract(exact(this.convergedRate), exact(rate));
      const decay = math.exp(negate(gap));
      // The second term belongs to k = 0 as well, where the paper leaves it out.
      let b = a.map((term, k) => math.add(math.multiply(gap, term), math.multiply(exact(k + 1), a[k + 1] ?? exact(0))));
      return a.map((_, order) => {
        // Now b[k] is the paper's b times k! / (k - order)! (-1)^order / gap^(order + 1).
        b = b.map((term, k) => math.divide(order > 0 ? math.multiply(exact(order - 1 - k), term) : term, gap));
        const term = { order, gap, decay, factor: math.sum(b.slice(order)), partialSum: exact(1), summand: exact(1) };
        for (let power = 1; power <= order; power++) this.extend(term, exact(power));
        return term;
      });
    });
  }

  /** Equations 1.23 and 1.24. */
  private extend(term: Convolution, power: Inexact): void {
    const { arithmetic: math } = this;
    term.summand = math.divide(math.multiply(term.summand, term.gap), power);
    term.partialSum = math.add(term.partialSum, term.summand);
  }
}
