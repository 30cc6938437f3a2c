// A region of any shape: a set of states, each of which is expanded by itself.
import { OutOfReachError } from "@sojourn/bdd";
import { Explorer } from "../explicit/explorer.js";
import type { Model } from "../ir/model.js";
import type { RateRows } from "../symbolic/state-space.js";
import { ExploredSpace } from "./explored-space.js";
import type { Truncation, TruncationOptions } from "./truncation.js";

export interface ExploredTruncation extends Truncation {
  /** The states of the region come first, from the initial one on; then those at which it stops; then the sink. */
  readonly matrix: RateRows;
  readonly regionSize: number;
  readonly firstOfSink: number;
}

/** A state that has turned up is in the region, or is one of these. */
const [OUTSIDE, STOPPED] = [-1, -2];
/** What a transition takes here, in a truncation, in its graph and in the lists of a search; and the same for a state. */
const [TRANSITION_BYTES, STATE_BYTES] = [40, 200];
/** Expanding a state takes about as long as this many steps on diagrams. */
const STEPS_PER_STATE = 16;
const STATES_PER_REPORT = 1024;

/** The same array if it has a place `index`, or else a longer copy. */
function grownTo<Values extends Float64Array | Int32Array>(values: Values, index: number): Values {
  if (index < values.length) return values;
  const longer = new (values.constructor as new (length: number) => Values)(2 * index + 2);
  longer.set(values);
  return longer;
}

export class ExploredSet {
  private readonly explorer: Explorer;
  private readonly isStop: (state: number) => number;
  /** By the explorer's number of a state, its row. Rows are made in the order in which states join the region. */
  private readonly rows: number[] = [];
  private readonly starts = [0];
  private targets = new Int32Array();
  private rates = new Float64Array();
  /** The explorer's numbers of the states of the latest truncation. */
  private numbers = Int32Array.of(0);
  private coreSize = 1;

  constructor(
    private readonly model: Model,
    private readonly options: TruncationOptions & { readonly maxMemory: number },
  ) {
    this.explorer = new Explorer(model, options.outOfRange);
    this.isStop = options.stop ? this.explorer.reader(options.stop) : () => 0;
    this.classify();
  }

  /** The states of the region. */
  get size(): number {
    return this.starts.length - 1;
  }

  /**
   * Searches breadth first until the region has `size` states. The search starts from the states `seeds[0]` of the
   * latest truncation, and those of `seeds[k]` join it after k steps. Before any truncation, the initial state is 0.
   */
  grow(seeds: readonly (readonly number[] | undefined)[], size: number): void {
    this.coreSize = Math.max(1, this.size);
    let level: number[] = [];
    for (let depth = 0; depth < seeds.length || level.length > 0; depth++) {
      const next: number[] = [];
      for (const state of [...(seeds[depth] ?? []).map((seed) => this.numbers[seed]), ...level]) {
        if (this.size >= size) return;
        if (this.rows[state] === OUTSIDE) this.expand(state, next);
      }
      level = next;
    }
  }

  truncate(): ExploredTruncation {
    const { rows, size, explorer } = this;
    const firstOfSink = size + rows.reduce((count, row) => count + Number(row === STOPPED), 0);
    let [stopped, outside] = [size, firstOfSink];
    const ranks = Uint32Array.from(rows, (row) => (row === OUTSIDE ? outside++ : row === STOPPED ? stopped++ : row));
    this.numbers = new Int32Array(rows.length);
    ranks.forEach((rank, state) => {
      this.numbers[rank] = state;
    });
    const matrix = this.ranked(ranks);
    const contents = { explorer, numbers: this.numbers, matrix, regionSize: size, firstOfSink };
    const space = new ExploredSpace(this.model, contents, this.options);
    const sink = space.between(firstOfSink, rows.length);
    const exits = firstOfSink < rows.length ? [sink] : [];
    const core = space.between(0, this.coreSize);
    const extent = Math.max(...explorer.valuesOf(rows.length - 1).map(Math.abs));
    return { space, sink, exits, core, extent, matrix, regionSize: size, firstOfSink };
  }

  private expand(state: number, found: number[]): void {
    let end = this.starts[this.size];
    this.explorer.expand(state, (target, rate) => {
      this.targets = grownTo(this.targets, end);
      this.rates = grownTo(this.rates, end);
      this.targets[end] = target;
      this.rates[end++] = rate;
      if (!(this.rows[target] >= 0)) found.push(target);
    });
    this.classify();
    this.rows[state] = this.size;
    this.starts.push(end);
    if (this.size % STATES_PER_REPORT === 0) this.report();
  }

  private classify(): void {
    const { rows, explorer } = this;
    while (rows.length < explorer.size) rows.push(this.isStop(rows.length) ? STOPPED : OUTSIDE);
  }

  private report(): void {
    const { onWork, onProgress, maxMemory } = this.options;
    onWork?.(STEPS_PER_STATE * STATES_PER_REPORT);
    onProgress?.({ phase: "exploring" });
    if (this.explorer.bytes + TRANSITION_BYTES * this.starts[this.size] + STATE_BYTES * this.rows.length <= maxMemory)
      return;
    const count = this.size.toLocaleString("en-US");
    throw new OutOfReachError(`More than ${count} states hold mass that matters, and they do not fit in memory.`, {
      reason: "memory-limit",
    });
  }

  /** Each row by ascending rank, with the transitions to one target summed. */
  private ranked(ranks: Uint32Array): RateRows {
    const { size, targets, rates } = this;
    const starts = new Uint32Array(ranks.length + 1);
    const [columns, values] = [new Uint32Array(this.starts[size]), new Float64Array(this.starts[size])];
    let end = 0;
    for (let row = 0; row < size; row++) {
      for (let entry = this.starts[row]; entry < this.starts[row + 1]; entry++) {
        const column = ranks[targets[entry]];
        let at = end;
        while (at > starts[row] && columns[at - 1] >= column) at--;
        if (at === end || columns[at] !== column) {
          for (let later = end++; later > at; later--) {
            columns[later] = columns[later - 1];
            values[later] = values[later - 1];
          }
          [columns[at], values[at]] = [column, 0];
        }
        values[at] += rates[entry];
      }
      starts[row + 1] = end;
    }
    return { starts: starts.fill(end, size), columns: columns.subarray(0, end), values: values.subarray(0, end) };
  }
}
