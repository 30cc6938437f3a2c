import { formatSizesCsv, headingOf, type Report, sizesOf } from "@sojourn/report";
import { useEffect, useMemo } from "preact/hooks";
import type { Session } from "../session/session.js";
import { Solver } from "../session/solver.js";
import { buildingOf, sweepOf } from "../work/asking.js";
import { ProgressBar } from "./progress.js";
import { Remarks } from "./remarks.js";
import { download, nameFor } from "./saving.js";
import { TableView } from "./table.js";

/** How long an answer may take to bring the sizes along. */
const PATIENCE_MILLISECONDS = 500;

const ifCounted = (report?: Report) =>
  report?.models.some(({ summary }) => summary.states !== undefined) ? report : undefined;

/** A simulation builds no state space, and a long solve tells its size late. Then this builds one while it is shown. */
export function Sizes({ session }: { session: Session }) {
  const own = useMemo(() => new Solver(), []);
  const { work, fault, constants = [] } = session.inspection.value;
  const answer = session.solver.answer.value;
  const isAnswered = answer?.work === work && ifCounted(answer?.report) !== undefined;
  useEffect(() => {
    if (!work || fault || isAnswered) return;
    const build = () => own.solve(work, () => [buildingOf(work), sweepOf(work, constants)]);
    const timer = setTimeout(build, PATIENCE_MILLISECONDS);
    return () => {
      clearTimeout(timer);
      own.clear();
    };
  }, [work, isAnswered]);
  const built = own.answer.value;
  const report = ifCounted((built ?? answer)?.report);
  return (
    <>
      <Remarks remarks={built?.remarks ?? []} />
      {own.progress.value && (
        <div class="actions">
          <button type="button" onClick={() => own.stop()}>
            Stop counting
          </button>
          <ProgressBar solver={own} />
        </div>
      )}
      {report && (
        <div class={built || isAnswered ? "content" : "content stale"}>
          <div class="heading">
            <h2>{headingOf(report)}</h2>
            <button type="button" onClick={() => download(nameFor(report.name, "-sizes.csv"), formatSizesCsv(report))}>
              Save CSV
            </button>
          </div>
          <TableView table={sizesOf(report)} />
        </div>
      )}
    </>
  );
}
