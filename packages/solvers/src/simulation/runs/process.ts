// One run of a compiled model.
import { Random } from "./random.js";

/** The body of a function of `random` and `fail` that returns a `Compiled`, and what its calls of `fail` mean. */
export interface Program {
  readonly source: string;
  fail(site: number, variables: readonly number[]): never;
}

/** The arrays are parts of `state`, so a copy of that is a copy of the run. */
interface Compiled {
  readonly state: Float64Array;
  readonly variables: Float64Array;
  readonly clock: Float64Array;
  /** The value of each condition. */
  readonly watched: Float64Array;
  /** For each reward, what the state earns per time unit, and all that the run has earned. */
  readonly earnings: Float64Array;
  readonly earned: Float64Array;
  /** Of each transition. With `delay`, only their ratios count. */
  readonly rates: Float64Array;
  /** Whether the state and the transition decide the next state. */
  readonly hasOneTarget: boolean;
  /** Draws the time that a transition takes. Without it, the transitions race. */
  readonly delay: ((transition: number) => number) | undefined;
  /** Recomputes what follows from the variables. */
  refresh(): void;
  advance(until: number, lastEvent: number): boolean;
}

// The fields of the clock. The next event is due at -1 until it is drawn, and till then the chosen transition is the last.
const [TIME, DUE, CHOSEN, EVENTS] = [0, 1, 2, 3];

/** A millisecond or two; for a very large model, a tenth of a second. */
const EVENTS_BETWEEN_TICKS = 2 ** 15;

/** Leaving the compiled loop and coming back takes as long as this many events. */
const PAUSE = 2;

export interface Start {
  readonly values: readonly number[];
  /** The probability of this start and of those before it. */
  readonly upTo: number;
}

export class Process {
  readonly random = new Random();
  readonly compiled: Compiled;
  /** Over all runs: the events, and the same with what the pauses cost. */
  allEvents = 0;
  work = 0;
  /** Called every so often. It may throw. */
  tick = (): void => {};
  private nextTick = EVENTS_BETWEEN_TICKS;
  private loaded: { readonly start: Start; readonly state: Float64Array } | undefined;

  constructor(readonly program: Program) {
    const fail = (site: number) => program.fail(site, [...this.compiled.variables]);
    this.compiled = new Function("random", "fail", program.source)(this.random, fail);
  }

  get time(): number {
    return this.compiled.clock[TIME];
  }

  get events(): number {
    return this.compiled.clock[EVENTS];
  }

  /** The transition of the last event. */
  get last(): number {
    return this.compiled.clock[CHOSEN];
  }

  /** Whether `advance` has met a deadlock. */
  get isStuck(): boolean {
    return this.compiled.clock[DUE] === Infinity;
  }

  start(starts: readonly Start[]): void {
    const { state, variables, clock } = this.compiled;
    let [low, high] = [0, starts.length - 1];
    for (const u = high > 0 ? this.random.uniform() : 0; low < high; ) {
      const middle = (low + high) >> 1;
      if (u < starts[middle].upTo) high = middle;
      else low = middle + 1;
    }
    if (this.loaded?.start !== starts[low]) {
      state.fill(0);
      variables.set(starts[low].values);
      clock[DUE] = -1;
      this.compiled.refresh();
      this.loaded = { start: starts[low], state: state.slice() };
    }
    state.set(this.loaded.state);
    this.count(0);
  }

  /**
   * Makes events until a watched value changes or the run has `lastEvent` of them, or somewhat fewer. Returns true if
   * instead no further event is due by `until`. That is then the time, if it is finite.
   */
  advance(until: number, lastEvent: number): boolean {
    const before = this.events;
    const hasArrived = this.compiled.advance(until, Math.min(lastEvent, before + EVENTS_BETWEEN_TICKS));
    this.count(this.events - before);
    return hasArrived;
  }

  /** Takes a transition that has a rate, after a time. */
  take(transition: number, delay = 0): void {
    const { clock } = this.compiled;
    clock[DUE] = clock[TIME] + delay;
    clock[CHOSEN] = transition;
    this.advance(Infinity, this.events + 1);
  }

  /**
   * In a state that was just entered, takes a transition as if it came first and by `until`, and returns the likelihood
   * of that. `total` is the sum of the rates.
   */
  force(transition: number, total: number, until: number): number {
    const { rates, delay } = this.compiled;
    const [share, left] = [rates[transition] / total, until - this.time];
    const inTime = delay ? 1 : -Math.expm1(-total * left);
    const wait = delay ? delay(transition) : -Math.log1p(-inTime * this.random.uniform()) / total;
    this.take(transition, wait);
    return wait > left ? 0 : share * inTime;
  }

  private count(events: number): void {
    this.allEvents += events;
    this.work += events + PAUSE;
    if (this.work < this.nextTick) return;
    this.nextTick = this.work + EVENTS_BETWEEN_TICKS;
    this.tick();
  }
}
