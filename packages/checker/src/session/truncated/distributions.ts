import { tuning, weakest } from "@sojourn/solvers";
import { Growth, requireSupport } from "../../backends/index.js";
import { type Distribution, distributions } from "../../measures/index.js";
import type { Session } from "../routing.js";
import { contextOn, defectMeasure, latest, required, startOf } from "./rows.js";

/** On the states of a truncation. The mass in its sink is missing elsewhere, so the defect counts twice. */
export function* truncatedDistributions(
  times: readonly number[] | undefined,
  session: Session,
): Generator<Distribution> {
  const model = startOf(session);
  if (times) requireSupport(model, "transient");
  const allowed = tuning.truncation.margin * session.settings.accuracy.epsilon;
  const growth = new Growth({ ...session, model });
  const { round, defect, kind } = required(growth.add(defectMeasure(model, allowed, times && latest(times))));
  const { space } = times ? round.truncation : round.confined().numerics;
  session.builder.listed = space;
  for (const { error, ...rest } of distributions(contextOn(space, session).numerics(), times))
    yield { ...rest, error: { kind: weakest(error.kind, kind), size: error.size + 2 * defect } };
}
