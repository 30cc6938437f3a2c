import { Pace } from "./pace.js";
import type { Equations, Iteration } from "./problem.js";
import type { Course, Gap, Pilot, Refutation, Step } from "./run.js";

/** Sweeps between two looks at the error, which cost about two. */
const SWEEPS_PER_STEP = 8;

/** The pilot of a named method: it keeps its course, and only decides when to give up. */
export class FixedPilot implements Pilot {
  readonly depth = 1;
  readonly course: Course;
  advice = "Try --method auto.";
  private readonly pace = new Pace();

  constructor(
    private readonly equations: Equations,
    name: string,
    private readonly iteration: Iteration & Partial<Disposable>,
    repeats = SWEEPS_PER_STEP,
  ) {
    this.course = { name, iteration, repeats, accelerated: false };
  }

  get remaining(): number {
    return this.pace.remaining;
  }

  steer(step: Step, gap: Gap): boolean {
    this.pace.record(step, gap);
    if (!this.pace.hopeless(this.equations.chain.pass.cost)) return true;
    this.advice =
      "It is too slow on this chain, or diverges, or oscillates because the chain is periodic. Try --method auto.";
    return false;
  }

  reject(reason: Refutation): boolean {
    this.advice =
      reason === "oscillation"
        ? "It oscillates, because the chain is periodic. Try --method auto, or jor or sor with --omega below 1."
        : "The chain is nearly decomposable, and the iteration stands still at a wrong vector. Try --method auto.";
    return false;
  }

  [Symbol.dispose](): void {
    this.iteration[Symbol.dispose]?.();
  }
}
