import { pageOf } from "@sojourn/bdd";
import {
  BRANCH_BAND,
  BRANCH_COLUMN,
  BRANCH_FINER_RATES,
  BRANCH_FINER_ROW,
  BRANCH_RATES,
  BRANCH_ROW,
  BRANCH_SIZE,
} from "../../../assembly/band-layout.js";
import { exchange, type Iterate } from "../../iterative/index.js";
import { groupedBy } from "../../matrix/index.js";
import type { Arena, Job, Records, Vector, Words, Workspace } from "../../runtime/index.js";
import type { AggregatedChain, Partition } from "../hierarchy.js";
import type { BandDiagram } from "./band-diagram.js";

/** The paper smooths an aggregated chain with so many JOR steps before its correction, and as many after it. */
const SMOOTHING_STEPS = 8;

interface Branch {
  readonly node: number;
  readonly row: number;
  readonly column: number;
  /** The entries that a depth-first walk meets before it. */
  readonly entriesBefore: number;
}

/** The arguments that a kernel of assembly/bands.ts begins with. */
interface Walk {
  readonly stripStarts: Words;
  readonly firstBranches: Words;
  readonly branches: Records;
  readonly chain: number;
  readonly depth: number;
}

/** The aggregated chain whose states are the first bits of a state. It holds its rates; the diagram says where they lie. */
export class PrefixChain implements AggregatedChain {
  readonly partition: Partition;
  readonly isHomogeneous = true;
  private readonly rates: Vector;
  private readonly exitRates: Vector;
  private readonly finerDepth: number;
  private readonly byRow: Walk;
  private readonly byColumn: Walk;
  private readonly smoothing: Job;
  private readonly aggregation: Job;

  /** It is the chain of the diagram that follows the aggregated chains `finerChains`. */
  constructor(
    private readonly workspace: Workspace,
    arena: Arena,
    diagram: BandDiagram,
    finerChains: readonly PrefixChain[],
    private readonly omega: number,
  ) {
    const chain = finerChains.length + 1;
    const finer = finerChains.at(-1);
    const { index, root } = diagram.matrix;
    const { depth, counts, entries } = diagram.chains[chain];
    const finerOffsets = diagram.chains[chain - 1];
    this.finerDepth = finerOffsets.depth;
    this.partition = { starts: arena.wordsOf(index.prefixStarts(depth, finerOffsets.counts)) };
    this.rates = arena.vector(entries[root]);
    this.exitRates = arena.vector(counts[index.root]);

    const stripDepth = diagram.stripDepth < depth ? diagram.stripDepth : 0;
    const stripStarts = index.prefixStarts(stripDepth, counts);
    const [own, finers] = [chain, chain - 1].map((position) => branchesAt(diagram, position, stripDepth));
    const branches = own.map(({ node, row, column, entriesBefore }, position) => ({
      [BRANCH_BAND]: diagram.address(node),
      [BRANCH_ROW]: 8 * row,
      [BRANCH_COLUMN]: 8 * column,
      [BRANCH_RATES]: this.rates.byteOffset + 8 * entriesBefore,
      [BRANCH_FINER_ROW]: 8 * finers[position].row,
      [BRANCH_FINER_RATES]: finer ? finer.rates.byteOffset + 8 * finers[position].entriesBefore : 0,
    }));
    const starts = arena.wordsOf(stripStarts);
    this.byRow = { stripStarts: starts, ...writeByStrip(arena, branches, BRANCH_ROW, stripStarts), chain, depth };
    this.byColumn = { stripStarts: starts, ...writeByStrip(arena, branches, BRANCH_COLUMN, stripStarts), chain, depth };
    const units = stripStarts.length - 1;
    this.smoothing = { units, cost: 2 * (this.rates.length + this.exitRates.length) };
    this.aggregation = { units, cost: finerOffsets.entries[root] };
  }

  setRates(weights: Vector): void {
    this.workspace.kernels.aggregateBands(this.aggregation, {
      ...this.byRow,
      finerDepth: this.finerDepth,
      exitRates: this.exitRates,
      weights,
    });
  }

  smooth(iterate: Iterate): void {
    const { workspace, smoothing, byColumn, exitRates, omega } = this;
    for (let step = 0; step < SMOOTHING_STEPS; step++) {
      workspace.kernels.relaxBands(smoothing, { ...byColumn, exitRates, x: iterate.current, y: iterate.spare, omega });
      exchange(iterate);
    }
  }
}

/** Writes branches, given by field, grouped by the strip in which their field `side` lies. A strip keeps their order. */
function writeByStrip(
  arena: Arena,
  branches: readonly Readonly<Record<number, number>>[],
  side: number,
  stripStarts: Int32Array,
): Pick<Walk, "firstBranches" | "branches"> {
  const strips = branches.map((branch) => pageOf(stripStarts, branch[side] / 8));
  const { starts, members } = groupedBy(strips, stripStarts.length - 1);
  const records = arena.records(BRANCH_SIZE * branches.length);
  members.forEach((branch, position) => {
    const at = BRANCH_SIZE * position;
    for (const [field, value] of Object.entries(branches[branch])) records.setUint32(at + Number(field), value, true);
  });
  return { firstBranches: arena.wordsOf(starts), branches: records };
}

/** The nodes at bit `depth` in depth-first order, as one of the chains sees them. */
function branchesAt({ matrix, chains }: BandDiagram, chain: number, depth: number): Branch[] {
  const { counts, entries } = chains[chain];
  const branches: Branch[] = [];
  let entriesBefore = 0;
  const ends = (node: number): boolean => matrix.bit(node) === depth;
  matrix.forEachInBand(matrix.root, ends, counts, (row, column, node) => {
    branches.push({ node, row, column, entriesBefore });
    entriesBefore += entries[node];
  });
  return branches;
}
