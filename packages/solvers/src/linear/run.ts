import type { Stats } from "../core/index.js";
import type { Arena, Vector } from "../runtime/index.js";
import { Anderson } from "./anderson.js";
import type { Equations, Iteration, LinearOptions } from "./problem.js";

/** A way to go on: an iteration, repeated often enough to repay the bookkeeping of a step. */
export interface Course {
  readonly name: string;
  readonly iteration: Iteration;
  readonly repeats: number;
  readonly accelerated: boolean;
}

/** How a step went. */
export interface Step {
  readonly sweeps: number;
  /** The 1-norm of the iterate, and that of its change relative to it. */
  readonly size: number;
  readonly distance: number;
}

/** How far a goal still is. */
export interface Gap {
  /** What the iteration drives down, and the error that follows from it, both in units of what is allowed. */
  readonly residual: number;
  readonly error: number;
  /** The relative change of the last step, where it matters to the goal. */
  readonly change: number;
}

/** Why an iterate that stands still is not the solution: it cycles, or its basins are out of balance. */
export type Refutation = "oscillation" | "basins";
export type Verdict = "met" | "not yet" | Refutation;

/** Chooses the courses of a run. */
export interface Pilot extends Disposable {
  readonly course: Course;
  /** The results that acceleration would like to keep. */
  readonly depth: number;
  /** The sweeps that the run still needs, at its present pace. */
  readonly remaining: number;
  /** What a user might try when this pilot gives up. */
  readonly advice: string;
  /** Hears of each step. False gives up. */
  steer(step: Step, gap: Gap): boolean;
  /** Hears that the iterate stood still without being the solution, and why. False gives up. */
  reject(reason: Refutation): boolean;
}

/** When a run is over. */
export interface Goal {
  readonly phase: string;
  assess(run: Run, step: Step): Gap;
  /** A costlier test, made once the error is at most 1. */
  confirm(run: Run): Verdict;
}

/** Between its steps a solve reports the multiplications that it has made since, and those that it expects to need. */
export type Solving<Result> = Generator<{ readonly spent: number; readonly remaining: number }, Result>;

/** The vectors that fit beside what sweeps from one side need. At least `least` must. */
export function roomForVectors({ chain, side, holdingTimes = chain.holdingTimes }: Equations, least: number): number {
  const { workspace, size } = chain;
  // The plans of the two directions are made later.
  const plans = chain.prepareSweeps(side) + 2 * holdingTimes.table.byteLength;
  workspace.require(least, size);
  return Math.max(least, (workspace.heap.available - plans) / (8 * size + 128));
}

/** Ends a solve early, which frees what it holds. */
export function abandon(solving: Solving<unknown>): void {
  solving.return(undefined);
}

/** An iterate on its way to the solution of some equations. */
export class Run implements Disposable {
  sweeps = 0;
  /** The most of the workspace that was in use after a step. */
  memory = 0;
  /** Free for any use between steps. */
  spare: Vector;
  private readonly anderson: Anderson;
  private readonly arena: Arena;

  /** It takes at most `vectors` vectors, and no fewer than three. `signed` says that the solution may be negative. */
  constructor(
    readonly equations: Equations,
    readonly pilot: Pilot,
    private readonly options: LinearOptions,
    { vectors, signed = false }: { vectors: number; signed?: boolean },
  ) {
    const { workspace, size } = equations.chain;
    const depth = Math.max(1, Math.min(pilot.depth, Math.floor((vectors - 1) / 2)));
    this.arena = workspace.arena();
    try {
      this.spare = this.arena.vector(size);
      this.anderson = new Anderson(workspace, this.arena, size, depth, signed);
    } catch (error) {
      this.arena[Symbol.dispose]();
      throw error;
    }
  }

  /** It starts as 0. A later step may move it to another vector. */
  get current(): Vector {
    return this.anderson.current;
  }

  /** What the last step changed. */
  get change(): Vector {
    return this.anderson.change;
  }

  get stats(): Stats {
    return { ...this.pilot.course.iteration.stats?.(), iterations: this.sweeps };
  }

  /** Steps until the goal is met, or until the pilot gives up, which returns false. */
  *pursue(goal: Goal): Solving<boolean> {
    const { pilot, options } = this;
    const { cost } = this.equations.chain.pass;
    for (let previous = pilot.course; ; ) {
      if (pilot.course !== previous) this.forget();
      previous = pilot.course;
      const step = this.advance(previous);
      const gap = goal.assess(this, step);
      const verdict = gap.error <= 1 ? goal.confirm(this) : "not yet";
      if (verdict === "met") return true;

      if (!(verdict === "not yet" ? pilot.steer(step, gap) : pilot.reject(verdict))) return false;
      const fraction = this.sweeps / (this.sweeps + pilot.remaining);
      options.monitor?.progress({ phase: goal.phase, fraction, error: gap.error * options.epsilon });
      yield { spent: step.sweeps * cost, remaining: pilot.remaining * cost };
    }
  }

  /** The classical rule: steps until one sweep changes no element by a share of epsilon or more. */
  *settle(): Solving<boolean> {
    const { pilot, options } = this;
    const { chain } = this.equations;
    const iterate = { current: this.current, spare: this.spare };
    for (;;) {
      const sweeps = pilot.course.iteration.step(iterate, true);
      this.count(sweeps);
      const change = chain.workspace.relativeChange(iterate.spare, iterate.current);
      const residual = change / options.epsilon;
      const settled = residual < 1;
      if (settled || !pilot.steer({ sweeps, size: 1, distance: change }, { residual, error: residual, change })) {
        this.current.set(iterate.current);
        return settled;
      }
      options.monitor?.progress({ phase: "iterating", error: change });
      yield { spent: sweeps * chain.cost, remaining: pilot.remaining * chain.cost };
    }
  }

  /** Starts acceleration afresh, and frees its vectors. Whoever writes to `current` or `change` between steps must call it. */
  forget(): void {
    this.anderson.forget();
  }

  /** What a plain Jacobi step would change: the residual, divided by the exit rates. It is left in `spare`. */
  residual(): Vector {
    const { chain } = this.equations;
    chain.relax(this.equations, this.current, this.spare);
    chain.workspace.axpby(this.spare, 1, this.spare, -1, this.current);
    return this.spare;
  }

  [Symbol.dispose](): void {
    this.arena[Symbol.dispose]();
  }

  private count(sweeps: number): void {
    this.sweeps += sweeps;
    this.memory = Math.max(this.memory, this.equations.chain.workspace.heap.used);
  }

  private advance({ iteration, repeats, accelerated }: Course): Step {
    let sweeps = 0;
    const { size, distance } = this.anderson.advance((current) => {
      const iterate = { current, spare: this.spare };
      for (let repeat = 0; repeat < repeats; repeat++) sweeps += iteration.step(iterate, false);
      this.spare = iterate.spare;
      return iterate.current;
    }, accelerated);
    this.count(sweeps);
    return { sweeps, size, distance: size === 0 ? 0 : distance / size };
  }
}
