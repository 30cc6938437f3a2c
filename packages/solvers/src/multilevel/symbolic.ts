// Schuster and Siegle, "A symbolic multilevel method with sparse submatrix representation for memory-speed-tradeoff".
import type { LabelledMatrix } from "@sojourn/bdd";
import type { Arena, Chain, Vector } from "../kernels/index.js";
import type { Iterate, Iteration, LinearOptions } from "../linear/problem.js";
import type { Stats } from "../solver.js";
import { BandDiagram } from "./band-diagram.js";
import { Correction } from "./cycle.js";
import { chooseDepths, depthsOfLevels } from "./levels.js";
import { PrefixChain } from "./prefix-chain.js";

// The paper's smoothing: so many JOR steps before a correction, and as many after it.
const FULL_STEPS = 4;
const AGGREGATED_STEPS = 8;

export interface SymbolicOptions extends Pick<LinearOptions, "levels" | "boundaries"> {
  readonly omega: number;
  /** Whether the diagram between two levels becomes sparse blocks (`mls`), or is walked bit by bit (`ml`). */
  readonly sparse: boolean;
}

/** The paper's V-cycles towards the stationary vector. A step is one cycle. */
export class SymbolicCycles implements Iteration, Disposable {
  private readonly arena: Arena;
  private readonly depths: readonly number[];
  private readonly omega: number;
  private readonly correction: Correction<PrefixChain>;
  private cycles = 0;

  constructor(
    private readonly chain: Chain,
    matrix: LabelledMatrix,
    { levels, boundaries, omega, sparse }: SymbolicOptions,
  ) {
    const { workspace } = chain;
    this.omega = omega;
    this.depths = levels ? depthsOfLevels(levels, matrix.index.bits) : chooseDepths(matrix.index, boundaries);
    using arena = workspace.arena();
    const chains: PrefixChain[] = [];
    if (this.depths.length > 0) {
      const diagram = new BandDiagram(arena, matrix, this.depths, sparse);
      for (let position = 1; position <= this.depths.length; position++) {
        chains.push(new PrefixChain(workspace, arena, diagram, position, chains.at(-1)));
      }
    }
    this.correction = new Correction(workspace, arena, chains, {
      smooth: (aggregated, iterate) => repeat(AGGREGATED_STEPS, iterate, (x, y) => aggregated.relax(omega, x, y)),
      visits: 1,
    });
    this.arena = arena.move();
  }

  step(iterate: Iterate): number {
    const relax = (x: Vector, y: Vector): void => this.chain.relax({ side: "left", omega: this.omega }, x, y);
    repeat(FULL_STEPS, iterate, relax);
    this.correction.apply(iterate.current);
    repeat(FULL_STEPS, iterate, relax);
    this.cycles++;
    return 2 * FULL_STEPS;
  }

  stats(): Stats {
    return { cycles: this.cycles, steps: 2 * FULL_STEPS * this.cycles, levels: this.depths.map((depth) => depth + 1) };
  }

  [Symbol.dispose](): void {
    this.arena[Symbol.dispose]();
  }
}

function repeat(steps: number, iterate: Iterate, relax: (x: Vector, y: Vector) => void): void {
  for (let step = 0; step < steps; step++) {
    relax(iterate.current, iterate.spare);
    [iterate.current, iterate.spare] = [iterate.spare, iterate.current];
  }
}
