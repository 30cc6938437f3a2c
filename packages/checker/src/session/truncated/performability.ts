import { frozen, timeIn } from "@sojourn/models";
import { refine, tolerance, tuning, UNDERFLOW } from "@sojourn/solvers";
import { countersBeside, type Grown, Growth, type Leaf, leafMeasure, requireSupport } from "../../backends/index.js";
import type { Draft } from "../../core/index.js";
import { checkLists, earnerNamed, type PerformabilityQuestion, performabilityRows } from "../../measures/index.js";
import type { Session } from "../routing.js";
import { contextOn, defectMeasure, larger, latest, required, startOf, type Widening, widened } from "./rows.js";

/** The truncation has to hold the mean at the latest time, and to leave the least probability its digits. */
export function truncatedPerformability(question: PerformabilityQuestion, session: Session): Draft[] {
  requireSupport(session.model, "performability");
  checkLists(question, session.model);
  const earner = earnerNamed(question.reward, session.model);
  const [structure, time] = ["items" in earner ? earner : timeIn(earner), latest(question.times)];
  const model = frozen(startOf(session), question.in === undefined ? countersBeside(session, [], [structure]) : []);
  const { accuracy, monitor } = session.settings;
  const leaf: Leaf = {
    kind: "reward",
    type: "double",
    place: structure.place,
    structure,
    path: { kind: "accumulated", time },
  };
  const growth = new Growth({ ...session, model });
  const first = tuning.truncation.margin * accuracy.epsilon;
  const findMean = growth.add(leafMeasure(model, leaf, { accuracy: { ...accuracy, epsilon: first } }));
  return refine({ subject: "the defect", first, least: UNDERFLOW, monitor }, (allowed) => {
    const [small, mean] = [growth.add(defectMeasure(model, allowed, time)), findMean].map(required);
    const grown = larger(small, mean);
    const defect = Math.min(small.defect, mean.defect);
    const rows = [...performabilityRows(question, contextOn(grown.round.truncation.space, session))];
    const excessOf = (row: Draft): number =>
      "value" in row && row.measure === "cdf" && row.value !== 0
        ? defect / Math.max(tolerance(accuracy, Number(row.value)), row.error?.size ?? 0)
        : 0;
    const wideningOf = ({ measure }: Draft): Widening =>
      measure === "cdf" || defect === 0 ? () => ({ size: defect, kind: small.kind }) : likeTheMean(measure, mean);
    return {
      result: rows.map((row) => widened(row, grown, session, wideningOf(row))),
      excess: rows.reduce((most, row) => Math.max(most, excessOf(row)), 0),
      achieved: defect,
      isUsable: true,
    };
  });
}

/** A quantile and the second moment are taken to change by the same share as the mean. */
function likeTheMean(measure: string, { reading, truncationError, kind }: Grown): Widening {
  if (measure === "mean") return () => ({ size: truncationError, kind });
  const share = truncationError / (Math.abs(reading.value) || 1);
  return (value) => ({ size: share * (measure === "variance" ? value + reading.value ** 2 : value), kind: "estimate" });
}
