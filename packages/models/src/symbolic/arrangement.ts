/** Variables that stay together and in order. */
type Unit = readonly number[];

/** The variables and events that the search may look at, all told: a few milliseconds' worth. */
const EFFORT = 400_000;

/** A move must gain this much, so that equal units keep their order and the search ends. */
const LEAST_GAIN = 0.05;

/** Searches for an order of weighted variables in which little weight waits, at any cut, for an event to end. */
export class Arrangement {
  private readonly eventsOf: number[][];
  /** What one look at all variables and events takes. */
  private readonly size: number;
  private readonly positions: Int32Array;
  private readonly lastNeeded: Int32Array;
  private readonly released: Float64Array;

  constructor(
    private readonly weights: readonly number[],
    private readonly events: readonly (readonly number[])[],
  ) {
    this.eventsOf = weights.map(() => []);
    events.forEach((variables, event) => {
      for (const variable of variables) this.eventsOf[variable].push(event);
    });
    this.size = events.reduce((total, { length }) => total + length, weights.length);
    this.positions = new Int32Array(weights.length);
    this.lastNeeded = new Int32Array(weights.length);
    this.released = new Float64Array(weights.length);
  }

  /** The best order found, if it costs less by `gain` than the given one, which is returned otherwise. */
  improve(units: readonly Unit[], gain: number): readonly Unit[] {
    const cost = (order: readonly Unit[]): number => this.cost(order);
    const present = cost(units);
    if (units.length < 2 || present - gain <= Math.log2(this.weights.length)) return units;
    const degrees = units.map((unit) => unit.reduce((total, variable) => total + this.eventsOf[variable].length, 0));
    const fromHub = this.grow(units, degrees.indexOf(degrees.reduce((a, b) => Math.max(a, b))));
    const fromEnd = this.grow(units, units.indexOf(fromHub[units.length - 1]));
    const start = [units, fromHub, fromEnd].reduce((a, b) => (cost(b) < cost(a) ? b : a));
    const best = this.sift(start);
    return cost(best) < present - gain ? best : units;
  }

  /** The binary logarithm of an estimate of the diagrams' size. */
  private cost(units: readonly Unit[]): number {
    const { positions, lastNeeded, released, weights } = this;
    let count = 0;
    for (const unit of units) for (const variable of unit) positions[variable] = count++;
    lastNeeded.set(positions);
    released.fill(0);
    for (const variables of this.events) {
      let last = 0;
      for (let i = 0; i < variables.length; i++) last = Math.max(last, positions[variables[i]]);
      for (let i = 0; i < variables.length; i++) lastNeeded[variables[i]] = Math.max(lastNeeded[variables[i]], last);
    }
    let [waiting, peak, total] = [0, 0, 0];
    for (const unit of units) {
      for (const variable of unit) {
        released[lastNeeded[variable]] += weights[variable];
        waiting += weights[variable] - released[positions[variable]];
        // The total is kept relative to the peak, as 2^waiting may overflow.
        total = waiting > peak ? total * 2 ** (peak - waiting) + 1 : total + 2 ** (waiting - peak);
        peak = Math.max(peak, waiting);
      }
    }
    return peak + Math.log2(total);
  }

  /** Places one unit after another, each time the one that does most to finish the events that have begun. */
  private grow(units: readonly Unit[], first: number): Unit[] {
    const unitOf: number[] = [];
    units.forEach((unit, index) => {
      for (const variable of unit) unitOf[variable] = index;
    });
    const missing = this.events.map(({ length }) => length);
    const pulls = new Float64Array(units.length);
    const order: Unit[] = [];
    for (let next = first; order.length < units.length; ) {
      order.push(units[next]);
      pulls[next] = Number.NEGATIVE_INFINITY;
      for (const event of units[next].flatMap((variable) => this.eventsOf[variable])) {
        const pull = 1 / missing[event]--;
        for (const variable of this.events[event]) pulls[unitOf[variable]] += pull;
      }
      for (let index = 0; index < units.length; index++) if (pulls[index] > pulls[next]) next = index;
    }
    return order;
  }

  /** Moves each unit to its best place, as in Rudell's sifting, until nothing improves or the effort is spent. */
  private sift(units: readonly Unit[]): readonly Unit[] {
    let [best, least] = [units, this.cost(units)];
    let trials = EFFORT / this.size;
    for (let turn = 0, idle = 0; idle < units.length && trials > 0; turn++, idle++) {
      const unit = units[turn % units.length];
      const others = best.filter((other) => other !== unit);
      for (let place = 0; place < units.length && trials-- > 0; place++) {
        const order = others.toSpliced(place, 0, unit);
        const cost = this.cost(order);
        if (cost < least - LEAST_GAIN) [best, least, idle] = [order, cost, 0];
      }
    }
    return best;
  }
}
