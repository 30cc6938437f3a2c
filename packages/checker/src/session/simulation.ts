import { OutOfReachError } from "@sojourn/bdd";
import type { Constants } from "@sojourn/models";
import type { Draft } from "../core/index.js";
import type { Session } from "./properties.js";
import type { Question } from "./question.js";

export function simulatedRows(question: Question, _session: Session, _points: readonly Constants[]): Iterable<Draft> {
  throw new OutOfReachError(`${question.kind} cannot be simulated`, { reason: "inapplicable" });
}
