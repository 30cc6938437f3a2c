// The kinds of question. A question is plain data, so that it can cross to a thread or a queue.
import type { Constants, Source } from "@sojourn/models";
import type { Family } from "@sojourn/solvers";
import type { Draft } from "../core/index.js";
import {
  type PassageQuestion,
  type PerformabilityQuestion,
  passageRows,
  performabilityRows,
  steadyProperties,
  transientProperties,
  writtenProperties,
} from "../measures/index.js";
import { propertyRows, type Session } from "./properties.js";

/** Sets of states (`from`, `to`, `in`) are written as an expression or a quoted label. */
export type Question =
  | { readonly kind: "check"; readonly properties: readonly Source[] }
  | { readonly kind: "steady" }
  | { readonly kind: "transient"; readonly times: readonly number[] }
  | PerformabilityQuestion
  | PassageQuestion;

type Kind = Question["kind"];
type Asked<Which extends Kind> = Extract<Question, { kind: Which }>;

type Kinds = {
  readonly [Which in Kind]: {
    readonly families: readonly Family[];
    /** `points` holds the constants that only properties use: one record for each point of a sweep. */
    answer(question: Asked<Which>, session: Session, points: readonly Constants[]): Iterable<Draft>;
  };
};

const kinds: Kinds = {
  check: {
    families: ["steady", "transient", "performability", "passage"],
    answer: ({ properties }, session, points) =>
      propertyRows(writtenProperties(session.model, properties, points), session, points.length),
  },
  steady: {
    families: ["steady"],
    answer: (_, session) => propertyRows(steadyProperties(session.model), session),
  },
  transient: {
    families: ["transient"],
    answer: ({ times }, session) => propertyRows(transientProperties(session.model, times), session, times.length),
  },
  performability: { families: ["performability"], answer: performabilityRows },
  passage: { families: ["passage"], answer: passageRows },
};

/** The families whose methods a kind of question may use. */
export function familiesOf(kind: Kind): readonly Family[] {
  return kinds[kind].families;
}

export function draftsOf<Which extends Kind>(
  kind: Which,
  question: Asked<Which>,
  session: Session,
  points: readonly Constants[],
): Iterable<Draft> {
  return kinds[kind].answer(question, session, points);
}
