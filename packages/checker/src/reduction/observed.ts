import type { Expression, Formula, RewardStructure } from "@sojourn/models";

/** What a question reads of a model. A reduction has to keep the values of all of it. */
export interface Observed {
  readonly formulas?: readonly Formula[];
  /** With the distribution of what they accumulate. */
  readonly rewards?: readonly RewardStructure[];
  readonly passage?: { readonly from?: Expression; readonly to: Expression };
}
