// Truncate, solve, grow: one sequence of truncations for all the measures that stop at the same states.
import { OutOfReachError } from "@sojourn/bdd";
import {
  type BuildOptions,
  type Expression,
  type Formula,
  InputError,
  idleCounters,
  type Model,
  type Range,
  type RewardStructure,
} from "@sojourn/models";
import { type Monitor, tuning, type Workspace } from "@sojourn/solvers";
import { type Deferred, failing, once, roundedOutwards, type SolverSettings } from "../../core/index.js";
import { type Answer, Convergence } from "./convergence.js";
import type { Measure } from "./measure.js";
import type { Shortfall } from "./region.js";
import { Regions } from "./regions.js";
import { Round } from "./round.js";

export interface GrowthContext extends Pick<BuildOptions, "outOfRange" | "maxMemory"> {
  readonly model: Model;
  readonly workspace: Workspace;
  readonly settings: SolverSettings;
}

/** Those that a truncation may leave out, if the settings allow a reduction. */
export const countersBeside = (
  { model, settings }: GrowthContext,
  formulas: readonly Formula[],
  rewards: readonly RewardStructure[],
): number[] => (settings.given.reduce === false ? [] : idleCounters(model, formulas, rewards));

export interface Grown extends Answer {
  /** Why its error is larger than was asked, if it is. */
  readonly refusal?: OutOfReachError;
  readonly warnings: readonly string[];
}

/** Ends a round whose work is spent. It is no refusal, as a solver would answer that with another method. */
class Exhaustion extends Error {}

export class Growth {
  private readonly regions: Deferred<Regions>;
  private readonly settings: SolverSettings;
  private waiting: Convergence[] = [];
  private round: Round | undefined;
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
        while (convergence.phase !== "done") this.advance();
      } finally {
        [this.shown, this.limit] = [undefined, Infinity];
      }
      const { answer, failure, interval } = convergence;
      if (isRow && interval) this.context.settings.monitor.progress({ phase: "truncating", interval });
      const refusal = failure instanceof OutOfReachError ? failure : undefined;
      // Growth that is cut short always has an interval to show, if only the domain.
      if (!answer && isRow && !interval && refusal?.refusal.reason === "work")
        throw new OutOfReachError(refusal.message, { ...refusal.refusal, interval: measure.domain });
      if (!answer) throw failure;
      const warnings = [
        ...(refusal ? [refusal.message] : []),
        ...(answer.escapes ? [escapeWarning(answer, interval)] : []),
      ];
      return { ...answer, refusal, warnings };
    };
  }

  private get work(): number {
    return this.ownWork + this.context.workspace.pool.work;
  }

  /** One round. The region grows once every measure has been taken on it. */
  private advance(): void {
    const active = this.waiting.filter(({ phase }) => phase !== "done");
    const behind = active.filter(({ round }) => round === undefined || round !== this.round);
    const due = behind.length > 0 ? behind : active;
    const before = this.work;
    this.waiting = active;
    this.limit = before + greatestOf(due, (one) => this.workLeftFor(one));
    try {
      if (behind.length === 0) this.round = this.truncate(this.shortfallOf(active));
      this.round ??= this.truncate(undefined);
      this.solve(this.round, due);
    } catch (error) {
      if (!endsGrowth(error)) throw error;
      for (const one of due) one.end(error instanceof Exhaustion ? undefined : error);
    }
    for (const one of due) {
      one.charge(this.work - before);
      if (this.roomFor(one) < tuning.truncation.leastGrowth) one.end();
    }
  }

  private workLeftFor({ phase, spent, trend }: Convergence): number {
    const { most, testing } = tuning.truncation.work;
    // A time limit asks for more.
    const hasLimit = this.settings.given.timeLimit !== undefined;
    if (phase === "testing") return testing - spent.testing;
    if (trend?.stall) return (hasLimit ? most : trend.stall.work) - spent.all;
    return (hasLimit ? Infinity : most) - spent.all;
  }

  private roomFor(one: Convergence): number {
    return this.workLeftFor(one) / one.spent.latest;
  }

  /** All that the measures ask for, in the terms of the most demanding. */
  private shortfallOf(active: readonly Convergence[]): Shortfall {
    return {
      defects: active[0].defects.map((_, exit) => greatestOf(active, ({ defects }) => defects[exit])),
      aim: -greatestOf(active, ({ aim }) => -aim),
      horizon: greatestOf(active, ({ measure }) => measure.horizon),
      room: greatestOf(active, (one) => this.roomFor(one)),
    };
  }

  private truncate(shortfall: Shortfall | undefined): Round {
    const { kind, truncation } = this.regions().next(shortfall);
    const round = new Round(truncation, this.context.workspace, this.settings);
    const lost = shortfall && { defectBefore: shortfall.defects.reduce((a, b) => a + b, 0), aim: shortfall.aim };
    const reason = shortfall ? `${kind}, grown where the mass left` : `${kind} around the initial state`;
    const figures = { states: round.states, ...lost, work: greatestOf(this.waiting, ({ spent }) => spent.all) };
    this.settings.monitor.explain({ event: shortfall ? "refined" : "chose", subject: "truncation", reason, figures });
    return round;
  }

  private solve(round: Round, due: readonly Convergence[]): void {
    const { cost } = tuning.truncation;
    const isTimed = due.every(({ measure }) => measure.horizon < Infinity);
    this.ownWork += cost.round + (isTimed ? cost.timedState : cost.untimedState) * round.states;
    this.settings.monitor.progress({ phase: "truncating" });
    const posed = due.map(({ measure, resolution }) => {
      try {
        return measure.pose(round, resolution);
      } catch (error) {
        return failing(error);
      }
    });
    for (const [at, one] of due.entries()) {
      try {
        one.take(round, posed[at]);
      } catch (error) {
        if (error instanceof Exhaustion || !endsGrowth(error)) throw error;
        if (isForMemory(error) && this.regions().giveUp(error)) {
          this.round = undefined;
          return;
        }
        one.end(error);
      }
    }
  }
}

function escapeWarning({ defect }: Answer, interval?: Range): string {
  const [low, high] = interval ? roundedOutwards(interval) : [];
  const proved = interval ? `; without that, the value is only proved to lie between ${low} and ${high}` : "";
  return `a share of ${Math.min(1, defect).toPrecision(2)} of the mass leaves every truncation, and is taken never to come back${proved}`;
}

const endsGrowth = (error: unknown): boolean =>
  error instanceof Exhaustion || error instanceof OutOfReachError || error instanceof InputError;

const isForMemory = (error: unknown): error is OutOfReachError =>
  error instanceof OutOfReachError && error.refusal.reason.startsWith("memory");

const greatestOf = <Item>(items: readonly Item[], read: (item: Item) => number): number =>
  items.reduce((most, item) => Math.max(most, read(item)), -Infinity);
