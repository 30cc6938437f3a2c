// The order in which states are removed, and the entries that this fills in, are the same at every Laplace point.
import type { SemiMarkovKernel } from "../kernel.js";

/**
 * Entries are numbered. Each state's row has an entry for the target and one for what is lost, then one for each other
 * state that it leads to. Returns to the state itself have none.
 */
export interface Removal {
  readonly state: number;
  /** The entries of its row, and the states to which those after the first two lead. */
  readonly row: Int32Array;
  readonly successors: Int32Array;
  /** For each predecessor: its entry towards the state, then the entries that receive `row`. */
  readonly updates: Int32Array;
}

export interface EliminationPlan {
  readonly entries: number;
  readonly multiplications: number;
  readonly removals: readonly Removal[];
  /** The entry of each step of the matrix, in the order of its rows. */
  readonly entryOfStep: Int32Array;
}

/** The entry that receives returns, and is never read. */
const UNUSED = 0;
export const arrivalEntry = (state: number): number => 1 + 2 * state;
export const lossEntry = (state: number): number => 2 + 2 * state;

/** Removes cheap states first, under a rising limit. Undefined means that it would take more than `allowance`. */
export function planElimination(matrix: SemiMarkovKernel, allowance: number): EliminationPlan | undefined {
  const { size } = matrix;
  const rows = Array.from({ length: size }, () => new Map<number, number>());
  const columns = Array.from({ length: size }, () => new Set<number>());
  let entries = arrivalEntry(size);
  const entryOf = (source: number, target: number): number => {
    if (target === source) return UNUSED;
    if (target === size) return arrivalEntry(source);
    const known = rows[source].get(target);
    if (known !== undefined) return known;
    rows[source].set(target, entries);
    columns[target].add(source);
    return entries++;
  };
  const entryOfStep: number[] = [];
  for (let state = 0; state < size; state++) {
    matrix.forEachTransition(state, (target) => entryOfStep.push(entryOf(state, target)));
  }

  const remove = (state: number): Removal => {
    const successors = Int32Array.from(rows[state].keys());
    const updates = new Int32Array(columns[state].size * (successors.length + 3));
    let at = 0;
    for (const source of columns[state]) {
      updates[at++] = entryOf(source, state);
      updates[at++] = arrivalEntry(source);
      updates[at++] = lossEntry(source);
      for (const target of successors) updates[at++] = entryOf(source, target);
      rows[source].delete(state);
    }
    for (const target of successors) columns[target].delete(state);
    const row = Int32Array.of(arrivalEntry(state), lossEntry(state), ...rows[state].values());
    rows[state].clear();
    return { state, row, successors, updates };
  };

  const removals: Removal[] = [];
  let multiplications = matrix.entries;
  let left = Array.from(rows.keys());
  for (let limit = 1; left.length > 0; limit *= 1.5) {
    const postponed: number[] = [];
    for (const state of left) {
      if (rows[state].size * columns[state].size > limit) postponed.push(state);
      else {
        multiplications += (columns[state].size + 2) * (rows[state].size + 2);
        if (multiplications > allowance) return undefined;
        removals.push(remove(state));
      }
    }
    left = postponed;
  }
  return { entries, multiplications, removals, entryOfStep: Int32Array.from(entryOfStep) };
}
