// An answer as plots and tables, the size of its state space, and the account of how it was found.
import {
  formatCsv,
  formatSizesCsv,
  headingOf,
  loadFigures,
  panelsOf,
  type Report,
  sizesOf,
  tablesOf,
  tracePanels,
  traceTable,
} from "@sojourn/report";
import { useEffect, useMemo } from "preact/hooks";
import type { Session } from "../session/session.js";
import { type Answer, Solver } from "../session/solver.js";
import { buildingOf, sweepOf } from "../work/asking.js";
import { Plots } from "./plots.js";
import { ProgressBar } from "./progress.js";
import { Remarks } from "./remarks.js";
import { download, downloadSvg, nameFor } from "./saving.js";
import { TableView } from "./table.js";

/** In characters. A wider table is split by measure. */
const TABLE_WIDTH = 90;

function contentOf(report: Report, question: Answer["question"]) {
  const { trace, entries } = report;
  if (trace) return { panels: tracePanels(trace), tables: [traceTable(trace)] };
  const hasValue = entries.some((entry) => "value" in entry);
  return { panels: panelsOf(entries, question), tables: hasValue ? tablesOf(report, TABLE_WIDTH) : [] };
}

export function Results({ report, question }: { report: Report; question: Answer["question"] }) {
  const { panels, tables } = useMemo(() => contentOf(report, question), [report]);
  const tableViews = useMemo(() => tables.map((table, at) => <TableView key={at} table={table} />), [tables]);
  if (tables.length === 0) return null;
  const saveSvg = async () =>
    downloadSvg(nameFor(report.name, ".svg"), (await loadFigures()).figureOf(panels, report.name, document));
  return (
    <>
      <div class="heading">
        <h2>{headingOf(report)}</h2>
        <button type="button" onClick={() => download(nameFor(report.name, "-results.csv"), formatCsv(report))}>
          Save CSV
        </button>
        {panels.length > 0 && (
          <button type="button" onClick={saveSvg}>
            Save SVG
          </button>
        )}
      </div>
      <Plots panels={panels} epsilon={report.epsilon} />
      {tableViews}
      {!report.trace && (
        <p class="hint">An error with ≤ is a proved bound, ≈ an estimate, and ± a confidence interval.</p>
      )}
    </>
  );
}

const hasCounts = (report?: Report) => report?.models.some(({ summary }) => summary.states !== undefined) ?? false;

/** A simulation builds no state space, nor does a faulty question. Then this builds one itself. */
export function Sizes({ session }: { session: Session }) {
  const own = useMemo(() => new Solver(), []);
  const { work, fault, constants = [] } = session.inspection.value;
  const answer = session.solver.answer.value;
  const isAnswered = answer?.work === work && hasCounts(answer?.report);
  const isRunning = session.solver.isRunning.value;
  useEffect(() => {
    if (!work || fault || isAnswered || isRunning) return;
    void own.solve(work, () => [buildingOf(work), sweepOf(work, constants)]);
    return () => own.clear();
  }, [work, isAnswered, isRunning]);
  const { report, remarks = [] } = (isAnswered ? { report: answer?.report } : own.answer.value) ?? {};
  return (
    <>
      <Remarks remarks={remarks} />
      <ProgressBar solver={own} />
      {isRunning && !isAnswered && <p class="hint">The size comes with the first result.</p>}
      {report && hasCounts(report) && (
        <>
          <div class="heading">
            <h2>{headingOf(report)}</h2>
            <button type="button" onClick={() => download(nameFor(report.name, "-sizes.csv"), formatSizesCsv(report))}>
              Save CSV
            </button>
          </div>
          <TableView table={sizesOf(report)} />
        </>
      )}
    </>
  );
}

export function Explanations({ answer }: { answer: Answer | undefined }) {
  const explanations = answer?.remarks.filter(({ kind }) => kind === "explanation") ?? [];
  if (explanations.length === 0) return <p class="hint">No choice of a method has been made.</p>;
  const hasAbout = explanations.some(({ about }) => about !== "");
  const lines = explanations.map(({ about, message }) => ({ cells: hasAbout ? [about, message] : [message] }));
  return (
    <div class="explanations">
      <p class="hint">Which methods were chosen and why, and what was proved.</p>
      <TableView table={{ lines }} />
    </div>
  );
}
