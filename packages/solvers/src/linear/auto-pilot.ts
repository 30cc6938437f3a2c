import type { Direction } from "../matrix/index.js";
import { FlowCycles } from "../multilevel/index.js";
import { gaussSeidel } from "./iterations.js";
import { Pace } from "./pace.js";
import type { Equations, Iteration } from "./problem.js";
import type { Course, Gap, Pilot, Refutation, Step } from "./run.js";
import { BOTH_WAYS, Scout } from "./scout.js";

/** Iterations that `auto` may turn to when sweeps are slow, each made when it is first needed. */
export interface Reserves {
  /** Sweeps with an exact solve across the basins of the iterate. */
  readonly basins?: () => Iteration;
}

const DAMPING = 0.9;
/** Acceleration looks at the large elements. Once their changes are rounding errors, it only disturbs the small ones. */
const BLIND_BELOW = 1e-15;

/** A course is kept while it promises to finish within this many sweeps, or as many as the run has made. */
const SHORT_RUN = 600;
/** Sweeps before a course is first judged. Each time that it is taken up again as the best, it gets twice as many. */
const FIRST_TRIAL = 64;
/** While the vectors fit in the cache, a long history and short steps cost little, and save a third of the sweeps. */
const CACHED = { mostStates: 2e5, depth: 16, sweepsPerStep: 2 };
const STREAMED = { depth: 5, sweepsPerStep: 4 };

/** A course with its record. */
class Candidate {
  /** At the end of its last trial; undefined before the first. */
  rate: number | undefined;
  trial = FIRST_TRIAL;
  private made: Course | undefined;

  constructor(private readonly make: () => Course) {}

  get course(): Course {
    this.made ??= this.make();
    return this.made;
  }
}

/** Watches the rate of convergence. While that is poor it gives each course a trial, and the best one longer ones. */
export class AutoPilot implements Pilot {
  readonly depth: number;
  readonly advice = "Try a larger --epsilon, or --method gth if the chain is narrow.";
  private readonly sweepsPerStep: number;
  private readonly scout: Scout;
  private readonly plain: Candidate;
  private readonly damped: Candidate;
  private readonly basins: Candidate | undefined;
  private readonly cycles: FlowCycles;
  /** Multilevel cycles, if the problem is a stationary one and there is room for them. */
  private boldCycles: Candidate | undefined;
  private plainCycles: Candidate | undefined;
  /** In the order of their first trials. Empty while the scout is out. */
  private candidates: Candidate[] = [];
  private active: Candidate;
  private pace = new Pace();
  private readonly overall = new Pace();
  private turn = 0;
  private wasRefuted = false;

  constructor(
    private readonly equations: Equations,
    { basins }: Reserves = {},
  ) {
    const { depth, sweepsPerStep } = equations.chain.size <= CACHED.mostStates ? CACHED : STREAMED;
    this.depth = depth;
    this.sweepsPerStep = sweepsPerStep;
    this.scout = new Scout(equations);
    this.cycles = new FlowCycles(equations.chain);
    this.plain = this.sweeps(BOTH_WAYS, false);
    this.damped = this.sweeps(BOTH_WAYS, true, DAMPING);
    this.basins =
      basins && new Candidate(() => ({ name: "aggregation", iteration: basins(), repeats: 1, accelerated: false }));
    this.active = new Candidate(() => ({
      name: "gs",
      iteration: this.scout,
      repeats: 1,
      accelerated: false,
    }));
  }

  get course(): Course {
    return this.active.course;
  }

  get remaining(): number {
    return Math.min(this.pace.remaining, this.overall.remaining);
  }

  steer(step: Step, gap: Gap): boolean {
    const { pace, overall } = this;
    pace.record(step, gap);
    overall.record(step, gap);
    if (overall.hopeless(this.equations.chain.cost)) return false;
    if (this.candidates.length === 0) {
      const oneWay = this.scout.useful === BOTH_WAYS ? undefined : this.sweeps(this.scout.useful, true);
      [this.boldCycles, this.plainCycles] = [this.multilevel(true), this.multilevel(false)];
      const { boldCycles, plain, basins, plainCycles, damped } = this;
      this.narrowTo(oneWay, this.sweeps(BOTH_WAYS, true), boldCycles, plain, basins, plainCycles, damped);
    } else if (step.distance < BLIND_BELOW && this.course.accelerated) {
      this.narrowTo(this.plain, this.basins, this.plainCycles);
    } else if (pace.sweeps >= this.active.trial && pace.remaining >= Math.max(SHORT_RUN, overall.sweeps)) {
      this.active.rate = pace.rate;
      this.take(this.nextCandidate());
    }
    return true;
  }

  reject(reason: Refutation): boolean {
    const remedy = reason === "basins" ? this.basins : this.damped;
    // A first refutation may have come with a stricter goal, which the remedy has not yet had a chance to meet.
    if (!remedy || (remedy === this.active && this.wasRefuted)) return false;
    this.wasRefuted = true;
    this.narrowTo(remedy, this.boldCycles, this.plainCycles);
    return true;
  }

  [Symbol.dispose](): void {
    this.cycles[Symbol.dispose]();
  }

  private multilevel(bold: boolean): Candidate | undefined {
    if (this.equations.side === "right" || !this.cycles.fits) return undefined;
    const iteration = this.cycles.iteration(bold);
    return new Candidate(() => ({ name: "multilevel", iteration, repeats: 1, accelerated: bold }));
  }

  private sweeps(directions: readonly Direction[], accelerated: boolean, omega = 1): Candidate {
    const iteration = gaussSeidel(this.equations, omega, directions);
    const repeats = this.sweepsPerStep / directions.length;
    return new Candidate(() => ({ name: omega === 1 ? "gs" : "sor", iteration, repeats, accelerated }));
  }

  private nextCandidate(): Candidate {
    const { candidates } = this;
    const untried = candidates.find(({ rate }) => rate === undefined);
    if (untried) return untried;
    const best = candidates.reduce((best, other) => ((other.rate ?? 0) > (best.rate ?? 0) ? other : best));
    // What was slow at first may be quick later, so between the trials of the best the others take turns.
    const next = this.active === best ? candidates[this.turn++ % candidates.length] : best;
    if (next === best) best.trial *= 2;
    return next;
  }

  private narrowTo(...candidates: (Candidate | undefined)[]): void {
    this.candidates = candidates.filter((candidate) => candidate !== undefined);
    this.take(this.candidates[0]);
  }

  private take(candidate: Candidate): void {
    if (candidate !== this.active) this.pace = new Pace();
    this.active = candidate;
  }
}
