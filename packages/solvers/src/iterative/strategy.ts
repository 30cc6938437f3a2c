import { type Monitor, tuning } from "../core/index.js";
import type { Distance, Failure, FalseConvergence } from "./convergence.js";
import { ConvergenceMonitor } from "./convergence-monitor.js";
import type { LinearSystem } from "./iteration.js";
import type { IterationScheme, Step } from "./scheme.js";

/** Chooses the scheme of each step, and when to give up. */
export interface SolverStrategy extends Disposable {
  readonly scheme: IterationScheme;
  /** The sweeps that are still needed at the present rate. */
  readonly remaining: number;
  /** The methods that may succeed where it gives up. */
  readonly alternatives: readonly string[];
  /** Hears of a step that did not converge. A result gives up. */
  update(step: Step, distance: Distance): Failure | undefined;
  /** Hears that the next steps are measured by another test. */
  changeTest(): void;
  /** Hears of a false convergence. A result gives up. */
  recover(reason: FalseConvergence): Failure | undefined;
}

/** The strategy of a named method. It keeps to one scheme, but turns to the `damped` one if that oscillates. */
export class FixedStrategy implements SolverStrategy {
  readonly alternatives = ["auto"];
  private convergence = new ConvergenceMonitor();

  constructor(
    private readonly system: LinearSystem,
    public scheme: IterationScheme,
    private damped?: IterationScheme,
    private readonly monitor?: Monitor,
  ) {}

  get remaining(): number {
    return this.convergence.remaining;
  }

  update(step: Step, distance: Distance): Failure | undefined {
    const { convergence } = this;
    const { sweeps, rate } = tuning.linear.oscillation;
    convergence.record(step, distance);
    if (this.damped && convergence.sweeps >= sweeps && convergence.rate < rate) return this.recover("oscillation");
    return convergence.failure(this.system.chain.cost);
  }

  changeTest(): void {
    this.convergence = new ConvergenceMonitor();
  }

  recover(reason: FalseConvergence): Failure | undefined {
    if (reason !== "oscillation" || !this.damped) return reason;
    this.monitor?.explain({
      event: "chose",
      subject: this.damped.name,
      reason: `${this.scheme.name} oscillates`,
      figures: { sweeps: this.convergence.sweeps },
    });
    [this.scheme, this.damped, this.convergence] = [this.damped, undefined, new ConvergenceMonitor()];
    return undefined;
  }

  [Symbol.dispose](): void {
    this.scheme.iteration[Symbol.dispose]?.();
  }
}
