// A chain whose transient probabilities are the first two moments of a reward Z = Z+ - Z-. A path is marked at a rate
// of k per unit of reward: the first mark moves it to a copy of the chain for that sign, and the second to one of two
// last states, by whether the signs agree. Marks must not lower the other probabilities, so they come out of a rate l at
// which every state is left anyway. Then exp(l t) times the probability of a copy is k E[Z+] or k E[Z-], and that of
// the last states is k^2 E[Z+^2 + Z-^2] / 2 and k^2 E[Z+ Z-]. This is Van Loan's block matrix, as a subgenerator.
import { type Block, forEachEntry, type TiledMatrix, tileEntries } from "@sojourn/bdd";
import { type Entries, TiledChain } from "../../matrix/index.js";
import { greatest } from "../model/numbers.js";
import type { PerformabilityProblem } from "../problem.js";

/** A sum over the states with these weights, none of them negative, enters a moment with this factor. */
export interface Term {
  readonly factor: number;
  readonly weights: Float64Array;
}

/** By state, the expected gains and losses in a time unit, with rates counted from `origin`. A part that is 0 is left out. */
export function signedRates({ rewards, impulses }: PerformabilityProblem, origin: number): Term[] {
  const parts = [1, -1].map((sign) => {
    const weights = rewards.map((reward) => Math.max(0, sign * (reward - origin)));
    for (const { reward, rates } of impulses.filter((impulse) => sign * impulse.reward > 0)) {
      forEachEntry(rates, (source, _target, rate) => {
        weights[source] += rate * Math.abs(reward);
      });
    }
    return { factor: sign, weights };
  });
  return parts.filter(({ weights }) => greatest(weights) > 0);
}

export interface MarkedChain {
  /** Its first states are those of the problem. */
  readonly chain: TiledChain;
  /** Of E[Z] and E[Z^2], but for the factor exp(l t). */
  readonly first: readonly Term[];
  readonly second: readonly Term[];
}

/** For Z = Y(t) - origin * t, which must not be 0 throughout, and l = `killing`. */
export function markedChain(problem: PerformabilityProblem, origin: number, killing: number): MarkedChain {
  const { chain, rewards, impulses } = problem;
  const { workspace, size } = chain;
  const parts = signedRates(problem, origin);
  const squares = new Float64Array(size);
  for (const { reward, rates } of impulses) {
    forEachEntry(rates, (source, _target, rate) => {
      squares[source] += rate * reward ** 2;
    });
  }
  // The marks out of a state take at most k (gains + losses) + k^2 squares / 2 <= l.
  const mostEarned = parts.reduce((sum, { weights }) => sum + greatest(weights), 0);
  const k = Math.min(killing / (2 * mostEarned), Math.sqrt(killing / greatest(squares)));
  const last = (1 + parts.length) * size;
  const total = last + parts.length;
  workspace.require(2, total);

  const marks: Entries = (visit) => {
    const mark = (source: number, target: number, rate: number) => rate > 0 && visit(source, target, rate);
    for (const [at, { factor: sign }] of parts.entries()) {
      const copy = (1 + at) * size;
      for (let state = 0; state < size; state++) {
        mark(state, copy + state, k * sign * (rewards[state] - origin));
        for (const [other, { weights }] of parts.entries()) mark(copy + state, last + (at ^ other), k * weights[state]);
      }
      for (const { reward, rates } of impulses) {
        forEachEntry(rates, (source, target, rate) => mark(source, copy + target, k * sign * reward * rate));
      }
    }
    for (let state = 0; state < size; state++) mark(state, last, (k * k * squares[state]) / 2);
  };
  const absorption = new Float64Array(total).fill(killing);
  marks((source, _target, rate) => {
    absorption[source] = Math.max(0, absorption[source] - rate);
  });
  const matrix = withCopies(chain.tiles.matrix, 1 + parts.length, total, marks);
  const absorptionRates = { offsets: matrix.pageStarts.subarray(0, -1), pool: absorption };
  const term = (factor: number, from: number, length: number): Term => ({
    factor,
    weights: new Float64Array(total).fill(1, from, from + length),
  });
  return {
    chain: new TiledChain(workspace, { matrix, absorptionRates }),
    first: parts.map(({ factor }, at) => term(factor / k, (1 + at) * size, size)),
    second: parts.map((_, at) => term((at === 0 ? 2 : -2) / k ** 2, last + at, 1)),
  };
}

/** Copies of a matrix along the diagonal, which share its blocks; one page for the other states; and further entries. */
function withCopies(matrix: TiledMatrix, copies: number, total: number, entries: Entries): TiledMatrix {
  const size = matrix.pageStarts[matrix.pageStarts.length - 1];
  const repeated = (numbers: Int32Array, shift: number, rest: ArrayLike<number>): Int32Array => {
    const all = new Int32Array(copies * numbers.length + rest.length);
    for (let copy = 0; copy < copies; copy++)
      all.set(
        numbers.map((own) => own + copy * shift),
        copy * numbers.length,
      );
    all.set(rest, copies * numbers.length);
    return all;
  };
  const pageStarts = repeated(matrix.pageStarts.subarray(0, -1), size, [copies * size, total]);
  const added = tileEntries(total, entries, pageStarts);
  return {
    pageStarts,
    tileRows: repeated(matrix.tileRows, size, added.tileRows),
    tileColumns: repeated(matrix.tileColumns, size, added.tileColumns),
    tileBlocks: repeated(
      matrix.tileBlocks,
      0,
      added.tileBlocks.map((block) => matrix.blocks.length + block),
    ),
    blocks: [...matrix.blocks, ...added.blocks.map(withoutRepeats)],
  };
}

/** Adds up the entries of each pair, which several rewards may mark. */
function withoutRepeats({ rows, columns, values }: Block): Block {
  const sums = new Map<number, number>();
  for (const [at, value] of values.entries()) {
    const key = (rows[at] << 16) | columns[at];
    sums.set(key, (sums.get(key) ?? 0) + value);
  }
  const keys = [...sums.keys()];
  return {
    rows: Uint16Array.from(keys, (key) => key >>> 16),
    columns: Uint16Array.from(keys),
    values: Float64Array.from(sums.values()),
  };
}
