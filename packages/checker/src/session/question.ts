// The kinds of question. A question is plain data, so that it can cross to a thread or a queue.
import type { Constants, Source } from "@sojourn/models";
import type { Family } from "@sojourn/solvers";
import type { Draft } from "../core/index.js";
import {
  type Distribution,
  distributions,
  type PassageQuestion,
  type PerformabilityQuestion,
  passageRows,
  performabilityRows,
  type QuestionContext,
  steadyProperties,
  type TransientQuestion,
  transientProperties,
  writtenProperties,
} from "../measures/index.js";
import { propertyRows, type Session } from "./properties.js";
import { orTruncated, withBudget } from "./routing.js";
import { truncatedDistributions } from "./truncated/distributions.js";
import { truncatedPassage } from "./truncated/passage.js";
import { truncatedPerformability } from "./truncated/performability.js";

/** Sets of states (`from`, `to`, `in`) are written as an expression or a quoted label. */
export type Question =
  | {
      readonly kind: "check";
      readonly properties: readonly Source[];
      /** Asks for each property's value in every state too. */
      readonly everyState?: boolean;
    }
  | { readonly kind: "steady" }
  | TransientQuestion
  | PerformabilityQuestion
  | PassageQuestion;

type Kind = Question["kind"];
type Asked<Which extends Kind> = Extract<Question, { kind: Which }>;

type Kinds = {
  readonly [Which in Kind]: {
    readonly families: readonly Family[];
    /** Whether it can start from an initial distribution. */
    readonly takesStart?: boolean;
    /** `points` holds the constants that only properties use: one record for each point of a sweep. */
    answer(question: Asked<Which>, session: Session, points: readonly Constants[]): Iterable<Draft>;
  };
};

const kinds: Kinds = {
  check: {
    families: ["steady", "transient", "performability", "passage"],
    takesStart: true,
    answer: ({ properties, everyState }, session, points) =>
      propertyRows(writtenProperties(session.model, properties, points), session, everyState),
  },
  steady: {
    families: ["steady"],
    takesStart: true,
    answer: (_, session) => propertyRows(steadyProperties(session.model), session),
  },
  transient: {
    families: ["transient"],
    takesStart: true,
    *answer(question, session) {
      yield* propertyRows(transientProperties(question, withBudget(session)), session);
    },
  },
  performability: {
    families: ["performability"],
    answer: (question, session) =>
      orTruncated(
        session,
        (context) => performabilityRows(question, context),
        () => truncatedPerformability(question, session),
      ),
  },
  passage: {
    families: ["passage"],
    takesStart: true,
    answer: (question, session) =>
      orTruncated(
        session,
        (context) => passageRows(question, context),
        () => truncatedPassage(question, session),
      ),
  },
};

/** The families whose methods a kind of question may use. */
export function familiesOf(kind: Kind): readonly Family[] {
  return [...kinds[kind].families, "simulation"];
}

export const takesStart = (kind: Kind): boolean => kinds[kind].takesStart ?? false;

export function draftsOf<Which extends Kind>(
  kind: Which,
  question: Asked<Which>,
  session: Session,
  points: readonly Constants[],
): Iterable<Draft> {
  return kinds[kind].answer(question, session, points);
}

export function distributionsOf(session: Session, times: readonly number[] | undefined): Iterable<Distribution> {
  const whole = ({ numerics }: QuestionContext) => distributions(numerics(), times);
  return orTruncated(session, whole, () => truncatedDistributions(times, session), times ? "proof" : "longRun");
}
