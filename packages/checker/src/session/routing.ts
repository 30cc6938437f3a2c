// Whether a question is solved on the whole chain, or on truncations of it. The whole chain comes first if it is built
// within a budget; and whichever way fails, the other is tried.
import { OutOfReachError } from "@sojourn/bdd";
import { BudgetError, type BuildOptions, UnboundedError } from "@sojourn/models";
import { tuning, type Workspace } from "@sojourn/solvers";
import { canTruncate } from "../backends/index.js";
import type { Deferred, SolverSettings } from "../core/index.js";
import type { InitialDistribution, QuestionContext } from "../measures/index.js";
import type { Builder } from "./builder.js";
import type { Chains } from "./chains.js";

/** One question about a model. */
export interface Session extends QuestionContext, Pick<BuildOptions, "outOfRange" | "maxMemory"> {
  readonly settings: SolverSettings;
  readonly workspace: Workspace;
  readonly builder: Builder;
  readonly chains: Chains;
  readonly initial?: InitialDistribution;
}

/** Each poses the problem, and gives the function that solves it. */
type Ways<Answer> = Record<"whole" | "truncated", () => Deferred<Answer>>;

/** What a truncation can do for a question. Where it can only estimate, the build gets more time. */
export type Prospect = "proof" | "estimate" | "longRun";

const patienceFor = (prospect: Prospect): number => (prospect === "proof" ? 1 : tuning.truncation.patience);

export function route<Answer>(session: Session, ways: Ways<Answer>, prospect: Prospect): Deferred<Answer> {
  const { model, builder } = session;
  if (!canTruncate(model)) return ways.whole();
  const obstacle = builder.obstacle(patienceFor(prospect));
  if (obstacle) {
    return orElse(ways.truncated(), (refusal) => {
      const cause = builder.obstacle(Infinity);
      if (cause) throw bothRefusals(cause, refusal);
      return orElse(ways.whole(), (own) => raise(bothRefusals(own, refusal)))();
    });
  }
  return orElse(ways.whole(), (cause) => {
    // The long run of a chain with narrow ranges is seldom near its start.
    const isWide = model.variables.some(({ low, high }) => high - low >= tuning.truncation.wideRange);
    if (!cause.refusal.reason.startsWith("memory") || (prospect === "longRun" && !isWide)) throw cause;
    return orElse(
      () => ways.truncated()(),
      (refusal) => raise(bothRefusals(cause, refusal)),
    )();
  });
}

/** The same for an answer of several rows. The way is settled with the first. */
export function* orTruncated<Item>(
  session: Session,
  whole: (context: QuestionContext) => Iterable<Item>,
  truncated: () => Iterable<Item>,
  prospect: Prospect = "estimate",
): Generator<Item> {
  const begun = (items: () => Iterable<Item>) => () => () => {
    const rest = items()[Symbol.iterator]();
    return { rest, first: rest.next() };
  };
  const { first, rest } = route(
    session,
    { whole: begun(() => whole(session)), truncated: begun(truncated) },
    prospect,
  )();
  try {
    for (let next = first; !next.done; next = rest.next()) yield next.value;
  } finally {
    rest.return?.();
  }
}

/** For what a question can do without: it is refused unless the state space is built within the budget. */
export function withBudget({ model, builder, numerics }: Session): QuestionContext {
  return {
    model,
    numerics: (observed) => {
      builder.build(patienceFor("proof"));
      return numerics(observed);
    },
  };
}

function orElse<Answer>(find: Deferred<Answer>, instead: (refusal: OutOfReachError) => Answer): Deferred<Answer> {
  return () => {
    try {
      return find();
    } catch (error) {
      if (error instanceof OutOfReachError) return instead(error);
      throw error;
    }
  };
}

function raise(error: Error): never {
  throw error;
}

/** That a model has no bounds is no fault, so then the truncation's refusal is all that needs saying. */
function bothRefusals(whole: OutOfReachError, truncated: OutOfReachError): OutOfReachError {
  const { reason, interval } = truncated.refusal;
  if (reason !== "inapplicable" && (whole instanceof UnboundedError || whole instanceof BudgetError)) return truncated;
  // A chain that is known to be finite neither explodes nor drifts off.
  const second = reason === "unbounded" ? "A truncation does not help, as the mass goes too far." : truncated.message;
  return new OutOfReachError(`${whole.message}\n${second}`, { ...whole.refusal, ...(interval && { interval }) });
}
