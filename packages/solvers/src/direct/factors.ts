// The triangular factors of shift I - Q, from a state reduction. Nothing in them is a difference, so a solve has a small
// error however stiff the chain and however small the shift.

import { type SolverOptions, tuning } from "../core/index.js";
import type { Chain, Side } from "../matrix/index.js";
import type { Arena, Vector } from "../runtime/index.js";
import { reduce, UPDATE_COST } from "./reduction.js";
import type { Links, Pivot } from "./reduction-graph.js";

/** A rate below this share of the shift carries less than that share of any solution, and is left out. */
const NEGLIGIBLE_RATE = 1e-30;
/** What a solve spends on an entry and on a state, in multiplications of a sparse product. */
const ENTRY_COST = 1.5;
const STATE_COST = 20;

/** The links of pivot p are those from `firsts[p]` up to `firsts[p + 1]`. */
type Triangle = readonly [
  firsts: Uint32Array<SharedArrayBuffer>,
  others: Uint32Array<SharedArrayBuffer>,
  rates: Vector,
];

export class Factors {
  /** Of a solve, in multiplications. */
  readonly cost: number;
  private readonly states: Uint32Array<SharedArrayBuffer>;
  private readonly exits: Vector;
  private readonly rows: Triangle;
  private readonly columns: Triangle;

  /** Undefined if that takes too much memory, or more than `allowance` multiplications. */
  static of(
    arena: Arena,
    chain: Chain,
    shift: number,
    allowance: number,
    options: Pick<SolverOptions, "monitor">,
  ): Factors | undefined {
    const reduction = reduce({ chain, shift }, Math.min(allowance, tuning.direct.limit) / UPDATE_COST, options);
    return reduction && new Factors(arena, chain, shift, reduction.pivots, reduction.work * UPDATE_COST);
  }

  /** `work` is what the factors took, in multiplications. */
  private constructor(
    private readonly arena: Arena,
    private readonly chain: Chain,
    readonly shift: number,
    pivots: readonly Pivot[],
    readonly work: number,
  ) {
    this.states = arena.wordsOf(pivots.map(({ state }) => state));
    this.exits = arena.copyOf(pivots.map(({ exit }) => exit));
    this.rows = packed(arena, pivots, NEGLIGIBLE_RATE * shift);
    this.columns = packed(
      arena,
      pivots.map(({ column }) => column as Links),
      NEGLIGIBLE_RATE * shift,
    );
    this.cost = ENTRY_COST * (this.rows[0][chain.size] + this.columns[0][chain.size]) + STATE_COST * chain.size;
  }

  /** Multiplies x from one side by the inverse of shift I - Q. */
  solve(side: Side, x: Vector): void {
    const { chain, states, exits, rows, columns } = this;
    const [down, up] = side === "left" ? [rows, columns] : [columns, rows];
    const job = { units: 1, cost: 0 };
    chain.workspace.kernels.substituteDown(job, {
      states,
      exits,
      firsts: down[0],
      others: down[1],
      rates: down[2],
      x,
      size: chain.size,
    });
    chain.workspace.kernels.substituteUp(job, {
      states,
      exits,
      firsts: up[0],
      others: up[1],
      rates: up[2],
      x,
      size: chain.size,
    });
  }

  /** Frees the factors ahead of their arena. */
  free(): void {
    for (const part of [this.states, this.exits, ...this.rows, ...this.columns]) this.arena.free(part);
  }
}

function packed(arena: Arena, lines: readonly Links[], least: number): Triangle {
  const most = lines.reduce((sum, { rates }) => sum + rates.length, 0);
  const [firsts, others, rates] = [arena.words(lines.length + 1), arena.words(most), arena.vector(most)];
  let count = 0;
  lines.forEach((line, pivot) => {
    for (let at = 0; at < line.rates.length; at++) {
      if (line.rates[at] <= least) continue;
      others[count] = line.others[at];
      rates[count++] = line.rates[at];
    }
    firsts[pivot + 1] = count;
  });
  return [firsts, others, rates];
}
