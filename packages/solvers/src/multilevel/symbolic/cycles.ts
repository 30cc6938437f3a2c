// Schuster and Siegle, "A symbolic multilevel method with sparse submatrix representation for memory-speed-tradeoff".
import type { LabelledMatrix } from "@sojourn/bdd";
import type { Stats } from "../../core/index.js";
import { type Iterate, type Iteration, jacobi } from "../../iterative/index.js";
import type { Chain } from "../../matrix/index.js";
import type { Arena } from "../../runtime/index.js";
import { Hierarchy, type Shape } from "../hierarchy.js";
import { BandDiagram } from "./band-diagram.js";
import { type Boundaries, chooseDepths, depthsOfLevels } from "./levels.js";
import { PrefixChain } from "./prefix-chain.js";

/** The paper smooths the full chain with so many JOR steps before its correction, and as many after it. */
const SMOOTHING_STEPS = 4;
const V_CYCLE: Shape = { visits: 1, overCorrect: false };

export interface SymbolicOptions {
  readonly levels?: readonly number[];
  readonly boundaries?: Boundaries;
  readonly omega: number;
  /** Whether the diagram between two levels becomes sparse blocks (`mls`), or is walked node by node (`ml`). */
  readonly sparse: boolean;
}

/** The paper's V-cycles towards the stationary vector. A step is one cycle. */
export class SymbolicCycles implements Iteration, Disposable {
  private readonly arena: Arena;
  private readonly depths: readonly number[];
  private readonly smoothing: Iteration;
  private readonly hierarchy: Hierarchy<PrefixChain>;
  private cycles = 0;

  constructor(chain: Chain, matrix: LabelledMatrix, { levels, boundaries, omega, sparse }: SymbolicOptions) {
    const { workspace } = chain;
    const depths = levels ? depthsOfLevels(levels, matrix.index.bits) : chooseDepths(matrix.index, boundaries);
    using arena = workspace.arena();
    const diagram = depths.length > 0 ? new BandDiagram(arena, matrix, depths, sparse) : undefined;
    this.arena = arena.move();
    this.depths = depths;
    this.smoothing = jacobi({ chain, side: "left" }, omega);
    this.hierarchy = new Hierarchy<PrefixChain>(workspace, this.arena, (finer) =>
      diagram && finer.length < depths.length
        ? new PrefixChain(workspace, this.arena, diagram, finer, omega)
        : undefined,
    );
  }

  step(iterate: Iterate): number {
    this.smooth(iterate);
    this.hierarchy.correct(iterate.current, V_CYCLE);
    this.smooth(iterate);
    this.cycles++;
    return 2 * SMOOTHING_STEPS;
  }

  stats(): Stats {
    return {
      cycles: this.cycles,
      steps: 2 * SMOOTHING_STEPS * this.cycles,
      levels: this.depths.map((depth) => depth + 1),
    };
  }

  [Symbol.dispose](): void {
    this.arena[Symbol.dispose]();
  }

  private smooth(iterate: Iterate): void {
    for (let step = 0; step < SMOOTHING_STEPS; step++) this.smoothing.step(iterate);
  }
}
