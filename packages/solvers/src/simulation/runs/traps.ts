// A run without a time bound can be caught in states from which nothing that it waits for can be reached.
// A search of the states ahead finds that out, if they are few.
import type { PathMeasure } from "./measures.js";
import type { Process } from "./process.js";

/** A run is looked at when it has this many events, and whenever they have grown by the factor. */
const FIRST_LOOK = 16;
const LOOK_FACTOR = 4;
/** A step of the search costs about 20 events, so searches that find nothing slow a run by a fifth at most. */
const EVENTS_PER_STEP = 128;
const MOST_KNOWN_STATES = 2 ** 16;

export function nextLook(events: number): number {
  let look = FIRST_LOOK;
  while (look <= events) look *= LOOK_FACTOR;
  return look;
}

/** For one measure and one batch, so that the work of a batch does not depend on those before it. */
export class Traps {
  private readonly known = new Set<string>();

  constructor(
    private readonly process: Process,
    private readonly measure: PathMeasure,
  ) {}

  /** Whether it is sure that the run would have the same value if it stood still from now on. */
  holdRun(): boolean {
    const { process, known } = this;
    const { state, variables, hasOneTarget } = process.compiled;
    if (known.size > 0 && known.has(variables.join())) return true;
    const steps = Math.min(process.events / EVENTS_PER_STEP, MOST_KNOWN_STATES);
    if (steps < 1 || !hasOneTarget) return false;
    const present = state.slice();
    const ahead = this.search(present, steps);
    state.set(present);
    if (ahead && known.size < MOST_KNOWN_STATES) for (const key of ahead) known.add(key);
    return ahead !== undefined;
  }

  /** The states ahead, unless they are too many or the measure can change among them. */
  private search(present: Float64Array, steps: number): Iterable<string> | undefined {
    const { process, measure } = this;
    const { state, variables, rates, watched, earnings, earned } = process.compiled;
    const before = measure.kind === "total" ? earned[measure.reward] : 0;
    const matters = (): boolean =>
      measure.kind === "total"
        ? earnings[measure.reward] !== 0 || earned[measure.reward] !== before
        : watched[measure.goal] === 1;
    const ahead = new Map([[variables.join(), present]]);
    for (const source of ahead.values()) {
      state.set(source);
      if (matters()) return undefined;
      if (measure.kind === "until" && measure.hold !== undefined && watched[measure.hold] === 0) continue;
      for (let transition = 0; transition < rates.length; transition++) {
        if (rates[transition] === 0) continue;
        process.take(transition);
        if (--steps < 0 || matters()) return undefined;
        const key = variables.join();
        if (!ahead.has(key)) ahead.set(key, state.slice());
        state.set(source);
      }
    }
    return ahead.keys();
  }
}
