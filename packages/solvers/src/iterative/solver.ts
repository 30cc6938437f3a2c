import type { Resumable, SolverOptions, Stats } from "../core/index.js";
import type { Vector } from "../runtime/index.js";
import type { ConvergedReason, ConvergenceTest, Distance, Failure, SolverState, Verdict } from "./convergence.js";
import type { LinearSystem } from "./iteration.js";
import type { IterationScheme, Step } from "./scheme.js";
import type { SolverStrategy } from "./strategy.js";
import { WorkVectors } from "./work-vectors.js";

/** The driver of every iteration: a strategy says how to step, and a test when to stop. By default it starts at 0. */
export class IterativeSolver implements SolverState, Disposable {
  sweeps = 0;
  /** The most of the workspace that was in use after a step. */
  memory = 0;
  /** That of the last step. */
  scheme: IterationScheme;
  private readonly vectors: WorkVectors;
  private test: ConvergenceTest | undefined;
  private last: [Step, Distance] | undefined;

  /** It holds at most `mostVectors` vectors, but no fewer than `SOLVER_VECTORS`. It may overwrite a given `start`. */
  constructor(
    readonly system: LinearSystem,
    readonly strategy: SolverStrategy,
    private readonly options: SolverOptions,
    mostVectors: number,
    start?: Vector,
  ) {
    this.scheme = strategy.scheme;
    this.vectors = new WorkVectors(system.chain, mostVectors, start);
  }

  /** A later step may move it to another vector. */
  get current(): Vector {
    return this.vectors.current;
  }

  get change(): Vector {
    return this.vectors.change;
  }

  /** Free for any use between steps. */
  get spare(): Vector {
    return this.vectors.spare;
  }

  get stats(): Stats {
    return { ...this.scheme.iteration.stats?.(), iterations: this.sweeps };
  }

  /** Steps until the test is passed or the strategy gives up. It can be called again, with any test. */
  *solve(test: ConvergenceTest): Resumable<ConvergedReason> {
    if (test !== this.test) this.strategy.changeTest();
    this.test = test;
    for (;;) {
      const step = this.nextScheme().step(this.vectors);
      const distance = test.measure(this, step);
      this.record(step, distance);
      const verdict = distance.error <= 1 ? test.confirm(this) : "iterating";
      const reason = verdict === "converged" ? verdict : this.reject(verdict);
      if (reason) return reason;
      yield* this.report(test.phase, step, distance);
    }
  }

  /** The classical criterion, without acceleration: no element changes by a share of epsilon or more in one sweep. */
  *solveBySuccessiveIterates(): Resumable<ConvergedReason> {
    const { vectors, system, options } = this;
    for (;;) {
      const sweeps = this.nextScheme().iteration.step(vectors, true);
      const change = system.chain.workspace.relativeChange(vectors.spare, vectors.current);
      const error = change / options.epsilon;
      const step = { sweeps, norm: 1, changeNorm: change };
      const distance = { residual: error, error, change };
      this.record(step, distance);
      const reason = error < 1 ? "converged" : this.reject("iterating");
      if (reason) return reason;
      yield* this.report("iterating", step, distance);
    }
  }

  /** Tells the strategy that the last step is not the solution. A result gives up. */
  reject(verdict: Exclude<Verdict, "converged">): Failure | undefined {
    return verdict === "iterating" ? this.last && this.strategy.update(...this.last) : this.strategy.recover(verdict);
  }

  /** Starts acceleration afresh, and frees its vectors. Whoever writes to `current` between steps must call it. */
  reset(): void {
    this.scheme.reset?.(this.vectors);
  }

  /** Between two steps, gives the room of `change` and `spare` to another solve. Their values are lost. */
  lend(): Disposable {
    return this.vectors.lend();
  }

  /** It is left in `spare`. */
  residual(): Vector {
    const { system, current, spare } = this;
    system.chain.relax(system, current, spare);
    system.chain.workspace.axpby(spare, 1, spare, -1, current);
    return spare;
  }

  [Symbol.dispose](): void {
    this.vectors[Symbol.dispose]();
  }

  private nextScheme(): IterationScheme {
    if (this.strategy.scheme !== this.scheme) this.reset();
    this.scheme = this.strategy.scheme;
    return this.scheme;
  }

  private record(step: Step, distance: Distance): void {
    this.last = [step, distance];
    this.sweeps += step.sweeps;
    this.memory = Math.max(this.memory, this.system.chain.workspace.heap.used);
  }

  private *report(phase: string, { sweeps }: Step, { error }: Distance): Resumable<void> {
    const { monitor, epsilon } = this.options;
    const { remaining } = this.strategy;
    const { cost } = this.system.chain;
    monitor?.progress({ phase, fraction: this.sweeps / (this.sweeps + remaining), error: error * epsilon });
    yield { spent: sweeps * cost, remaining: remaining * cost };
  }
}
