// Truncate, solve, grow: one sequence of truncations for all the measures that stop at the same states.
import { OutOfReachError } from "@sojourn/bdd";
import { type BuildOptions, type Expression, InputError, type Model } from "@sojourn/models";
import { type Monitor, tuning, type Workspace } from "@sojourn/solvers";
import { type Deferred, failing, once, type SolverSettings } from "../../core/index.js";
import { Convergence, type Verdict } from "./convergence.js";
import type { Measure } from "./measure.js";
import type { Leak } from "./region.js";
import { Regions } from "./regions.js";
import { Round } from "./round.js";

export interface GrowthContext extends Pick<BuildOptions, "outOfRange" | "maxMemory"> {
  readonly model: Model;
  readonly workspace: Workspace;
  readonly settings: SolverSettings;
}

export interface Grown extends Verdict {
  /** Why its error is larger than was asked, if it is. */
  readonly refusal?: OutOfReachError;
}

/** Ends a round whose work is spent. It is no refusal, as a solver would answer that with another method. */
class Exhaustion extends Error {}

export class Growth {
  private readonly regions: Deferred<Regions>;
  private readonly settings: SolverSettings;
  private waiting: Convergence[] = [];
  /** The measure whose interval is that of the row. */
  private shown: Convergence | undefined;
  /** The work outside the kernels, and the total at which the present round is abandoned. */
  private ownWork = 0;
  private limit = Infinity;

  constructor(
    private readonly context: GrowthContext,
    stop?: Expression,
  ) {
    const { monitor: outer } = context.settings;
    const monitor: Monitor = {
      // What a solver proves is about the truncation.
      progress: (progress) => {
        outer.progress({ ...progress, interval: this.shown?.interval });
        if (this.work > this.limit) throw new Exhaustion();
      },
      explain: (explanation) => outer.explain(explanation),
    };
    const onWork = (steps: number): void => {
      this.ownWork += tuning.truncation.cost.diagramStep * steps;
    };
    this.settings = context.settings.watchedBy(monitor);
    this.regions = once(() => new Regions({ ...context, stop, monitor, onWork, onProgress: monitor.progress }));
  }

  /** Measures that are added before the first is needed share their truncations. `isRow` shows its interval. */
  add(measure: Measure, isRow = false): Deferred<Grown> {
    const convergence = new Convergence(measure);
    this.waiting.push(convergence);
    return () => {
      this.shown = isRow ? convergence : undefined;
      try {
        this.grow(convergence);
      } finally {
        this.limit = Infinity;
      }
      const { verdict, failure, interval } = convergence;
      if (isRow && interval) this.context.settings.monitor.progress({ phase: "truncating", interval });
      this.shown = undefined;
      if (!verdict) throw failure;
      return failure instanceof OutOfReachError ? { ...verdict, refusal: failure } : verdict;
    };
  }

  private get work(): number {
    return this.ownWork + this.context.workspace.pool.work;
  }

  private grow(wanted: Convergence): void {
    if (wanted.phase === "done") return;
    const start = this.work;
    /** Since when each has been in its phase. */
    const since = new Map<Convergence, number>();
    const limitOf = (one: Convergence): number =>
      one.phase === "testing" ? (since.get(one) ?? start) + tuning.truncation.work.testing : start + this.budgetOf(one);
    let [leak, states]: [Leak | undefined, number] = [undefined, 0];
    for (let active = this.unfinished(); active.length > 0; active = this.unfinished()) {
      const before = this.work;
      this.limit = active.reduce((most, one) => Math.max(most, limitOf(one)), 0);
      try {
        states = this.solve(active, leak);
      } catch (error) {
        if (!endsGrowth(error)) throw error;
        for (const one of this.unfinished()) one.end(states, error instanceof Exhaustion ? undefined : error);
      }
      const roomOf = (one: Convergence): number => (limitOf(one) - this.work) / (this.work - before);
      for (const one of this.unfinished()) {
        if (one.phase !== "testing") since.delete(one);
        else if (!since.has(one)) since.set(one, this.work);
        if (!(roomOf(one) >= LEAST_GROWTH)) one.end(states);
      }
      leak = leakOf(this.unfinished(), roomOf);
    }
  }

  private unfinished(): Convergence[] {
    this.waiting = this.waiting.filter(({ phase }) => phase !== "done");
    return this.waiting;
  }

  /** A time limit asks for more. */
  private budgetOf({ phase }: Convergence): number {
    const { most, stalled } = tuning.truncation.work;
    const isTimed = this.settings.given.timeLimit !== undefined;
    return phase === "stalled" ? (isTimed ? most : stalled) : isTimed ? Infinity : most;
  }

  /** One round. Returns the states of its truncation. */
  private solve(active: readonly Convergence[], leak: Leak | undefined): number {
    const { cost } = tuning.truncation;
    const { monitor } = this.settings;
    const regions = this.regions();
    const { kind, truncation } = regions.next(leak);
    const round = new Round(truncation, this.context.workspace, this.settings);
    this.ownWork += cost.round + cost.state * round.states;
    const figures = {
      states: round.states,
      work: this.work,
      ...(leak && { lost: leak.losses.reduce((a, b) => a + b, 0), aim: leak.aim }),
    };
    const reason = leak ? `${kind}, grown where the mass left` : `${kind} around the initial state`;
    monitor.explain({ event: leak ? "refined" : "chose", subject: "truncation", reason, figures });
    monitor.progress({ phase: "truncating" });
    const posed = active.map(({ measure, needed }) => {
      try {
        return measure.pose(round, needed);
      } catch (error) {
        return failing(error);
      }
    });
    for (const [at, one] of active.entries()) {
      try {
        let enclosure = posed[at]();
        if (one.sharpen(enclosure)) enclosure = one.measure.pose(round, one.needed)();
        one.observe(round, enclosure);
      } catch (error) {
        if (error instanceof Exhaustion || !endsGrowth(error)) throw error;
        const isTooLarge = error instanceof OutOfReachError && error.refusal.reason.startsWith("memory");
        if (isTooLarge && kind === "box") {
          regions.giveUp(error);
          return this.solve(this.unfinished(), undefined);
        }
        one.end(round.states, error);
      }
    }
    return round.states;
  }
}

/** A round that grows by less is not worth its work. */
const LEAST_GROWTH = 1.5;

const endsGrowth = (error: unknown): boolean =>
  error instanceof Exhaustion || error instanceof OutOfReachError || error instanceof InputError;

/** All that the measures ask for, in the terms of the most demanding. */
function leakOf(active: readonly Convergence[], roomOf: (one: Convergence) => number): Leak | undefined {
  if (active.length === 0) return undefined;
  const most = (of: (one: Convergence) => number): number => active.reduce((a, one) => Math.max(a, of(one)), -Infinity);
  const losses = active[0].losses.slice(0, -1).map((_, exit) => most((one) => one.losses[exit]));
  return { losses, aim: -most(({ aim }) => -aim), horizon: most(({ measure }) => measure.horizon), room: most(roomOf) };
}
