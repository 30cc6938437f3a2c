// The numeric phase, after Grassmann, Taksar and Heyman, "Regenerative analysis and steady state distributions for Markov
// chains". It factors diag(exit) - R into (D - L)(I - U). L has the rates into each state at the time of its elimination,
// the pivot in D is the sum of the rates out of it, and U has their shares of that sum. Nothing is ever subtracted.
import {
  COMPLEX,
  EXTENDED,
  OUT_OF_RANGE,
  REAL,
  SINGULAR_PIVOTS,
  SINGULAR_STATE,
} from "../../assembly/elimination-layout.js";
import { type Monitor, tuning } from "../core/index.js";
import type { Chain } from "../matrix/index.js";
import { type CompressedRows, compressRows, type Side } from "../matrix/index.js";
import { type Arena, serial, type Vector, type Words, type Workspace } from "../runtime/index.js";
import { type EliminationPlan, leastEliminationWork, type NumberKind, planElimination } from "./plan.js";

const KINDS = { real: REAL, extended: EXTENDED, complex: COMPLEX };

/** A subgenerator without its diagonal. Complex numbers take two doubles each. */
export interface Subgenerator extends CompressedRows {
  readonly absorptionRates: Vector;
}

/** The entries of L or of U: row r has those from `firsts[r]` up to `ends[r]`. */
interface Triangle {
  readonly firsts: Words;
  readonly ends: Words;
  readonly columns: Words;
  readonly values: Vector;
}

export interface Factorization {
  /** If not, a product of real or complex entries may have underflowed or overflowed. */
  isInRange: boolean;
  /** The pivots that were not positive, and the state of one of them. Each was replaced by absorption at the rate 1. */
  singularPivots: number;
  singularState: number;
}

export interface FactorOptions {
  /** Rates up to this are left out. Default: 0. */
  readonly negligible?: number;
  /** Whether to stop as soon as the result is not `isInRange`. */
  readonly needsRange?: boolean;
  readonly monitor?: Monitor;
}

/** A chain in compressed rows with the plan of its elimination, unless that exceeds the budget or the memory. */
export function planChain(
  arena: Arena,
  chain: Chain,
  budget: number,
  monitor: Monitor | undefined,
): { matrix: Subgenerator; plan: EliminationPlan } | undefined {
  const { workspace, size, transitions } = chain;
  if (leastEliminationWork(chain) > budget || workspace.roomFor(transitions + 3 * size) < 4) return undefined;
  const rows = compressRows(arena, size, (visit) => chain.forEachTransition(visit));
  const matrix = { ...rows, absorptionRates: chain.absorptionRates.expand(arena.vector(size)) };
  const plan = planElimination(rows, "real", budget, workspace, monitor);
  return plan && { matrix, plan };
}

/**
 * The factors in compressed rows, in the order of the pivots. A row holds L in the order of elimination, D, U, and last
 * the share of absorption. Columns are states. A dense row ends in all dense states in order, so kernels skip the look-up.
 */
export class Triangles implements Disposable {
  private readonly starts: Words;
  private readonly diagonals: Words;
  private readonly columns: Words;
  private readonly values: Vector;
  private readonly ranks: Words;
  private readonly order: Words;
  private readonly row: Vector;
  private readonly lower: Triangle;
  private upper: Triangle;
  private readonly arrays: ArrayBufferView[] = [];

  constructor(
    private readonly workspace: Workspace,
    private readonly arena: Arena,
    private readonly plan: EliminationPlan,
    private readonly kind: NumberKind,
  ) {
    const { size, entries } = plan;
    const doubles = kind === "real" ? 1 : 2;
    this.starts = this.words(size + 1);
    this.diagonals = this.words(size);
    this.columns = this.words(entries);
    this.values = this.vector(doubles * entries);
    this.ranks = this.own(arena.wordsOf(plan.graph.ranks));
    this.order = this.own(arena.wordsOf(plan.order));
    this.row = this.vector(doubles * (size + 1));
    this.layOut();
    const { starts, diagonals, columns, values } = this;
    this.lower = { firsts: starts, ends: diagonals, columns, values };
    this.upper = { firsts: this.words(size), ends: this.words(size), columns, values };
    for (let rank = 0; rank < size; rank++) {
      this.upper.firsts[rank] = diagonals[rank] + 1;
      this.upper.ends[rank] = starts[rank + 1] - 1;
    }
  }

  /** It may be called again with other values in the same pattern. */
  factor(matrix: Subgenerator, { negligible = 0, needsRange, monitor }: FactorOptions = {}): Factorization {
    const { starts, diagonals, columns, values, ranks, row, plan } = this;
    const { size, firstDense } = plan;
    const { kernels } = this.workspace;
    const kind = KINDS[this.kind];
    const found: Factorization = { isInRange: true, singularPivots: 0, singularState: 0 };
    const note = (results: ReturnType<typeof kernels.factorSparseRows>): boolean => {
      found.isInRange &&= results.sum(OUT_OF_RANGE) === 0;
      found.singularPivots += results.sum(SINGULAR_PIVOTS);
      found.singularState = Math.max(found.singularState, results.sum(SINGULAR_STATE));
      return found.isInRange || !needsRange;
    };

    // One record serves all calls: copies of it would take longer than a small matrix does.
    const { starts: rateStarts, columns: rateColumns, values: rates, absorptionRates } = matrix;
    const given = {
      kind,
      size,
      firstDense,
      negligible,
      offset: 0,
      from: 0,
      to: 0,
      rateStarts,
      rateColumns,
      rates,
      absorptionRates,
      ranks,
      starts,
      diagonals,
      columns,
      values,
      row,
    };
    const batch = Math.ceil((size * tuning.work.negligible) / plan.workIn(this.kind));
    for (; given.offset < size; given.offset += batch) {
      if (!note(kernels.factorSparseRows(serial(Math.min(batch, size - given.offset)), given))) return found;
      monitor?.progress({ phase: "eliminating states", fraction: given.offset / size });
    }
    for (let from = firstDense; from < size; from += tuning.direct.panel) {
      const to = Math.min(size, from + tuning.direct.panel);
      given.offset = given.from = from;
      given.to = to;
      if (!note(kernels.factorDenseRows(serial(to - from), given)) || to === size) break;
      given.offset = to;
      const cost = tuning.direct.updateCost[this.kind].dense * (to - from) * (size - to) ** 2;
      kernels.factorDenseRows({ units: size - to, cost }, given);
      const fraction = 1 - ((size - to) / (size - firstDense)) ** 3;
      monitor?.progress({ phase: "eliminating the last states", fraction });
    }
    return found;
  }

  /** Multiplies x from one side by the inverse of the matrix. Real factors also take a vector of extended numbers. */
  solve(side: Side, x: Vector, vectorKind = this.kind): void {
    const left = side === "left";
    this.substitute(left ? this.upper : this.lower, left, x, vectorKind);
    this.substitute(left ? this.lower : this.upper, left, x, vectorKind);
  }

  /** Replaces each entry of complex factors by its modulus. A solve then bounds the moduli of what it gave before. */
  takeModuli(): void {
    const { values } = this;
    for (let at = 0; at < values.length; at += 2) {
      values[at] = Math.hypot(values[at], values[at + 1]);
      values[at + 1] = 0;
    }
  }

  /**
   * Readies real factors for many solves, and for nothing else: it drops their zeros and, if there is room, moves U apart
   * from L, so that each is read in one stream. Gives the entries that remain.
   */
  compact(): number {
    const { upper, lower, plan, workspace } = this;
    if (workspace.roomFor(plan.entries) < 2) return plan.entries;
    const count = upper.ends.reduce((sum, end, rank) => sum + end - upper.firsts[rank], 0);
    this.upper = { ...upper, columns: this.words(count), values: this.vector(count) };
    return copyNonZeros(upper, this.upper, 0) + copyNonZeros(lower, lower, 1);
  }

  /** Frees them ahead of their arena. */
  [Symbol.dispose](): void {
    for (const array of this.arrays.splice(0)) this.arena.free(array);
  }

  private substitute(triangle: Triangle, left: boolean, x: Vector, vectorKind: NumberKind): void {
    const { firsts, ends, columns, values } = triangle;
    this.workspace.kernels.substitute(serial(), {
      kind: KINDS[this.kind],
      vectorKind: KINDS[vectorKind],
      left,
      isLower: triangle === this.lower,
      size: this.plan.size,
      order: this.order,
      firsts,
      ends,
      columns,
      values,
      x,
    });
  }

  private words(length: number): Words {
    return this.own(this.arena.words(length));
  }

  private vector(length: number): Vector {
    return this.own(this.arena.vector(length));
  }

  private own<Part extends ArrayBufferView>(array: Part): Part {
    this.arrays.push(array);
    return array;
  }

  private layOut(): void {
    const { starts, diagonals, columns } = this;
    const { size, order, firstDense } = this.plan;
    const { ranks, sources, targets } = this.plan.graph;
    const dense = order.subarray(firstDense);
    // `diagonals` first counts each row's sparse entries of L, and then runs through their places.
    for (let rank = 0; rank < firstDense; rank++) {
      const pivot = order[rank];
      for (let at = sources.starts[pivot]; at < sources.ends[pivot]; at++) diagonals[ranks[sources.pool[at]]]++;
    }
    for (let rank = 0; rank < size; rank++) {
      const rest = rank < firstDense ? 1 + targets.degrees[order[rank]] : dense.length;
      starts[rank + 1] = starts[rank] + diagonals[rank] + rest + 1;
      diagonals[rank] = starts[rank];
      columns[starts[rank + 1] - 1] = size;
    }
    for (let rank = 0; rank < firstDense; rank++) {
      const pivot = order[rank];
      for (let at = sources.starts[pivot]; at < sources.ends[pivot]; at++) {
        columns[diagonals[ranks[sources.pool[at]]]++] = pivot;
      }
      let place = diagonals[rank];
      columns[place] = pivot;
      for (let at = targets.starts[pivot]; at < targets.ends[pivot]; at++) columns[++place] = targets.pool[at];
    }
    for (let rank = firstDense; rank < size; rank++) {
      columns.set(dense, diagonals[rank]);
      diagonals[rank] += rank - firstDense;
    }
  }
}

/** Moves the rows to the front of other arrays or of their own, each with `extra` entries after it. Gives their count. */
function copyNonZeros({ firsts, ends, columns, values }: Triangle, to: Triangle, extra: number): number {
  let kept = 0;
  for (let rank = 0; rank < ends.length; rank++) {
    const first = firsts[rank];
    firsts[rank] = kept;
    for (let at = first; at < ends[rank] + extra; at++) {
      if (values[at] === 0) continue;
      to.columns[kept] = columns[at];
      to.values[kept++] = values[at];
    }
    ends[rank] = kept - extra;
  }
  return kept - extra * ends.length;
}
