import type { Direction } from "../kernels/index.js";
import { gaussSeidel } from "./iterations.js";
import { Pace } from "./pace.js";
import type { Equations, Iteration } from "./problem.js";
import type { Course, Gap, Pilot, Refutation, Step } from "./run.js";

/** Iterations that `auto` may turn to when sweeps are slow, each made when it is first needed. */
export interface Reserves {
  /** Sweeps with an exact solve across the basins of the iterate. */
  readonly basins?: () => Iteration;
}

const DAMPING = 0.9;
/** Acceleration looks at the large elements. Once their changes are rounding errors, it only disturbs the small ones. */
const BLIND_BELOW = 1e-15;
/** A course is kept while it promises to finish within this many sweeps, or as many as the run has made. */
const SHORT_RUN = 400;
/** Steps before a course is first judged. Each time that it is taken up again, it gets twice as many. */
const FIRST_TRIAL = 12;

interface Candidate {
  readonly make: () => Course;
  course?: Course;
  /** At the end of its last trial; undefined before the first. */
  rate?: number;
  trial: number;
}

/** Watches the rate of convergence. While that is poor it gives each course a trial, and the best one longer ones. */
export class AutoPilot implements Pilot {
  readonly depth: number;
  readonly advice = "Try a larger --epsilon, or --method gth if the chain is narrow.";
  private candidates: Candidate[];
  private active: Candidate;
  private pace = new Pace();
  private readonly overall = new Pace();
  private readonly plain: Candidate;
  private readonly damped: Candidate;
  private readonly basins: Candidate | undefined;
  private turn = 0;

  constructor(
    private readonly equations: Equations,
    { basins }: Reserves = {},
  ) {
    const candidate = (make: () => Course): Candidate => ({ make, trial: FIRST_TRIAL });
    const sweeps = (directions: Direction[], accelerated: boolean, omega = 1): Candidate =>
      candidate(() => {
        const iteration = gaussSeidel(equations, omega, directions);
        return { name: omega === 1 ? "gs" : "sor", iteration, repeats: 4 / directions.length, accelerated };
      });
    this.depth = equations.chain.size < 2e5 ? 16 : 6;
    this.plain = sweeps(["forward", "backward"], false);
    this.damped = sweeps(["forward", "backward"], true, DAMPING);
    this.basins =
      basins && candidate(() => ({ name: "aggregation", iteration: basins(), repeats: 1, accelerated: false }));
    this.candidates = [
      sweeps(["forward", "backward"], true),
      this.plain,
      ...(this.basins ? [this.basins] : []),
      this.damped,
    ];
    this.active = this.candidates[0];
  }

  get course(): Course {
    this.active.course ??= this.active.make();
    return this.active.course;
  }

  get remaining(): number {
    return Math.min(this.pace.remaining, this.overall.remaining);
  }

  steer(step: Step, gap: Gap): boolean {
    const { pace, overall, active, candidates } = this;
    pace.record(step, gap);
    overall.record(step, gap);
    if (overall.hopeless(this.equations.chain.pass.cost)) return false;
    if (step.distance < BLIND_BELOW && this.course.accelerated) {
      this.candidates = candidates.filter((candidate) => candidate === this.plain || candidate === this.basins);
      this.take(this.plain);
      return true;
    }
    if (pace.steps < active.trial || pace.remaining < Math.max(SHORT_RUN, overall.sweeps)) return true;
    active.rate = pace.rate;
    const best = candidates.reduce((best, other) => ((other.rate ?? 0) > (best.rate ?? 0) ? other : best));
    // What was slow at first may be quick later, so between the trials of the best the others take turns.
    const other =
      candidates.find(({ rate }) => rate === undefined) ??
      (active === best ? candidates[this.turn++ % candidates.length] : best);
    if (other === best) other.trial *= 2;
    this.take(other);
    return true;
  }

  reject(reason: Refutation): boolean {
    const remedy = reason === "basins" ? this.basins : this.damped;
    if (!remedy) return false;
    this.candidates = this.candidates.filter((candidate) => candidate === remedy || candidate === this.basins);
    const again = this.active === remedy;
    this.take(remedy);
    return !again || reason === "basins";
  }

  [Symbol.dispose](): void {}

  private take(candidate: Candidate): void {
    if (candidate !== this.active) this.pace = new Pace();
    this.active = candidate;
  }
}
