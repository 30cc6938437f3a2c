import { OutOfReachError } from "@sojourn/bdd";
import { BudgetError, type BuildOptions, buildGuided, type Model, type StateSpace } from "@sojourn/models";
import { tuning } from "@sojourn/solvers";

/** Builds a model's state space at most once, and remembers the attempts that failed. */
export class Builder {
  built: StateSpace | undefined;
  /** The truncation to whose states the latest vector refers, if it does not refer to those of the model. */
  listed: StateSpace | undefined;
  private failed: { readonly patience: number; readonly error: OutOfReachError } | undefined;

  constructor(
    private readonly subject: Model | StateSpace,
    private readonly options: BuildOptions,
  ) {
    this.built = "manager" in subject ? subject : undefined;
  }

  get hasFailed(): boolean {
    return this.built === undefined && this.failed !== undefined;
  }

  /** `patience` multiplies the tuned budget. */
  build(patience = Infinity): StateSpace {
    const { subject, failed } = this;
    if ("manager" in subject) return subject;
    if (this.built) return this.built;
    if (failed && failed.patience >= patience) throw failed.error;
    const { always, wide, unbounded } = tuning.truncation.build;
    const budget = { always: patience * always, wide: patience * wide, unbounded: patience * unbounded };
    try {
      this.built = buildGuided(subject, this.options, { budget });
      return this.built;
    } catch (error) {
      if (error instanceof OutOfReachError)
        this.failed = { patience: error instanceof BudgetError ? patience : Infinity, error };
      throw error;
    }
  }

  /** Why the state space cannot be built with this patience, if it cannot. */
  obstacle(patience: number): OutOfReachError | undefined {
    try {
      this.build(patience);
    } catch (error) {
      if (error instanceof OutOfReachError) return error;
      throw error;
    }
  }
}
