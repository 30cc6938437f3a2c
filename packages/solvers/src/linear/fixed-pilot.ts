import { Pace } from "./pace.js";
import type { Equations, Iteration } from "./problem.js";
import type { Course, Gap, Pilot, Refutation, Step } from "./run.js";

/** Sweeps between two looks at the error, which cost about two. */
const SWEEPS_PER_STEP = 8;
/** After this many sweeps, a residual that falls more slowly than the second number is taken for an oscillation. */
const OSCILLATION_SWEEPS = 512;
const OSCILLATION_RATE = 1e-7;

/** The pilot of a named method: it keeps its course, but for damping, and decides when to give up. */
export class FixedPilot implements Pilot {
  readonly depth = 1;
  course: Course;
  advice = "Try --method auto.";
  private pace = new Pace();
  private damped: Course | undefined;

  constructor(
    private readonly equations: Equations,
    name: string,
    private readonly iteration: Iteration & Partial<Disposable>,
    repeats = SWEEPS_PER_STEP,
  ) {
    this.course = { name, iteration, repeats, accelerated: false };
  }

  /** Names the damped form of an iteration that can oscillate on a periodic chain. It takes over if that happens. */
  orDamped(name: string, iteration: Iteration): this {
    this.damped = { ...this.course, name, iteration };
    return this;
  }

  get remaining(): number {
    return this.pace.remaining;
  }

  steer(step: Step, gap: Gap): boolean {
    this.pace.record(step, gap);
    if (this.pace.sweeps >= OSCILLATION_SWEEPS && this.pace.rate < OSCILLATION_RATE && this.damp()) return true;
    if (!this.pace.hopeless(this.equations.chain.cost)) return true;
    this.advice =
      "It is too slow on this chain, or diverges, or oscillates because the chain is periodic. Try --method auto.";
    return false;
  }

  reject(reason: Refutation): boolean {
    if (reason === "oscillation" && this.damp()) return true;
    this.advice =
      reason === "oscillation"
        ? "It oscillates, because the chain is periodic. Try --method auto, or jor or sor with --omega below 1."
        : "The chain is nearly decomposable, and the iteration stands still at a wrong vector. Try --method auto.";
    return false;
  }

  [Symbol.dispose](): void {
    this.iteration[Symbol.dispose]?.();
  }

  private damp(): boolean {
    if (!this.damped) return false;
    [this.course, this.damped, this.pace] = [this.damped, undefined, new Pace()];
    return true;
  }
}
