import { type Diagram, OutOfReachError, StateIndex } from "@sojourn/bdd";
import {
  type AbsorptionSolution,
  type Accuracy,
  type Arena,
  type Chain,
  type ErrorKind,
  type PagedVector,
  type Provenance,
  TiledChain,
  tolerance,
  tuning,
  type Workspace,
} from "@sojourn/solvers";
import { once } from "../../core/index.js";
import { type ChainSpace, chainOn, selfLoopsOf } from "./matrix.js";
import type { Quantity } from "./quantity.js";

/** What a solver found for one request. */
export interface Solved extends Quantity {
  readonly kind: ErrorKind;
  readonly provenance: Provenance;
  readonly warnings: readonly string[];
  /** If the solver gave up. */
  readonly refusal?: OutOfReachError;
}

/** No method gets by with fewer vectors. */
const LEAST_VECTORS = 2;

/** The chain on a set of states, ready for the solvers. What leaves the set is absorbed. */
export class SubChain implements Disposable {
  readonly index: StateIndex;
  readonly chain: Chain;
  /** Freed with the chain. */
  readonly arena: Arena;
  /** The diagonal, which only steps in discrete time can see. */
  readonly loops: () => PagedVector;

  constructor(space: ChainSpace, workspace: Workspace, states: Diagram, rates?: Diagram) {
    workspace.require(LEAST_VECTORS, Number(space.manager.countStates(states, space.bits)));
    this.index = new StateIndex(space.manager, states, space.bits);
    this.chain = chainOn(space, workspace, this.index, rates);
    this.arena = workspace.arena();
    this.loops = once(() => this.paged(selfLoopsOf(space, rates)));
  }

  /** A function of the state, as the kernels take it. */
  paged(values: Diagram): PagedVector {
    const { chain, index, arena } = this;
    // Only a tiled chain has the pages of the index.
    return chain.paged(arena, chain instanceof TiledChain ? index.toPages(values) : index.toVector(values));
  }

  /** The numbers of those states of a set that belong to the chain, ascending. */
  numbersOf(states: Diagram): number[] {
    const numbers: number[] = [];
    this.index.forEachNonZero(states, (state) => numbers.push(state));
    return numbers;
  }

  /** A part of the chain's states as the solvers take it: undefined stands for all. */
  subset(states: Diagram): number[] | undefined {
    return states === this.index.states ? undefined : this.numbersOf(states);
  }

  /** A solver's vectors as diagrams, which are 0 outside `states`. */
  solved(solution: AbsorptionSolution, states: Diagram, accuracy: Accuracy, errorOf = positive): Solved {
    const { values, errors, kind, warnings, method, stats } = solution;
    const numbers = this.subset(states);
    const index = numbers ? new StateIndex(this.index.manager, states, this.index.bits) : this.index;
    const read = (at: (state: number) => number): Diagram =>
      index.toDiagram((position) => at(numbers?.[position] ?? position));
    const valueAt = (state: number): number => {
      if (!Number.isNaN(values[state])) return values[state];
      throw new OutOfReachError("A part of the solution is beyond the range of double precision.", {
        reason: "range",
        method,
      });
    };
    // Graph analysis has found the true infinities, so this is an overflow.
    const errorAt = (state: number): number =>
      values[state] === Infinity ? Infinity : coarsened(errorOf(errors[state]), tolerance(accuracy, values[state]));
    return {
      value: read(valueAt),
      error: read(errorAt),
      kind,
      warnings,
      provenance: { method, stats },
    };
  }

  [Symbol.dispose](): void {
    this.arena[Symbol.dispose]();
    this.chain[Symbol.dispose]();
  }
}

/** Graph analysis leaves the solvers only positive values. So none has the error 0, even if it underflows. */
export const positive = (error: number): number => Math.max(error, Number.MIN_VALUE);

/** Rounds an error up, but not past what is allowed. With few distinct errors, their diagram stays small. */
function coarsened(error: number, allowed: number): number {
  const step = 2 ** (Math.floor(Math.log2(error)) - tuning.checker.errorBits);
  const rounded = Math.ceil(error / step) * step;
  return rounded <= allowed ? rounded : error;
}
