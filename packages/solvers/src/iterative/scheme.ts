import { elementwise } from "../runtime/index.js";
import type { Iteration, LinearSystem } from "./iteration.js";
import type { WorkVectors } from "./work-vectors.js";

export interface Step {
  /** Of the full chain. */
  readonly sweeps: number;
  /** The 1-norms of G(x) and of G(x) - x. */
  readonly norm: number;
  readonly changeNorm: number;
}

/**
 * What a solver does between two convergence tests. `fixedPoint` makes the plain scheme of an iteration; an accelerator
 * wraps a scheme, and chooses the x from which it steps.
 */
export interface IterationScheme {
  /** The method that a result is credited to, and what tells this scheme from others of that method. For display. */
  readonly name: string;
  readonly variant?: string;
  /** The iteration G underneath. */
  readonly iteration: Iteration;
  /** Leaves G(x) in `vectors.current` and G(x) - x in `vectors.change`. */
  step(vectors: WorkVectors): Step;
  /** Forgets the earlier steps, and returns the vectors that it has borrowed. */
  reset?(vectors: WorkVectors): void;
}

/** A step applies the iteration `repeats` times. It starts from |x| unless the solution is signed. */
export function fixedPoint(
  { chain, signed = false }: LinearSystem,
  iteration: Iteration,
  { name, variant, repeats = 1 }: { name: string; variant?: string; repeats?: number },
): IterationScheme {
  const { kernels } = chain.workspace;
  return {
    name,
    variant,
    iteration,
    step(vectors) {
      const job = elementwise(vectors.current);
      kernels.beginStep(job, { x: vectors.current, copy: vectors.change, signed });
      let sweeps = 0;
      for (let repeat = 0; repeat < repeats; repeat++) sweeps += iteration.step(vectors);
      const norms = kernels.endStep(job, { x: vectors.current, change: vectors.change });
      return { sweeps, norm: norms.sum(0), changeNorm: norms.sum(1) };
    },
  };
}

/** For explanations. */
export function describe({ name, variant }: IterationScheme): string {
  return variant ? `${name} (${variant})` : name;
}
