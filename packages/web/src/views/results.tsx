// An answer as plots and tables, and the account of how it was found.
import {
  formatCsv,
  headingOf,
  loadFigures,
  panelsOf,
  type Report,
  simulationNoteOf,
  type Table,
  tablesOf,
  tracePanels,
  traceTable,
} from "@sojourn/report";
import { useMemo } from "preact/hooks";
import type { Answer } from "../session/solver.js";
import { Plots } from "./plots.js";
import { answerWidth } from "./room.js";
import { download, downloadSvg, nameFor } from "./saving.js";
import { TableView } from "./table.js";

/** In pixels, with a share of the margins. A table that is too wide is split by measure. */
const CHARACTER_WIDTH = 8.2;

function contentOf(report: Report, question: Answer["question"]) {
  const { trace, entries } = report;
  if (trace) return { panels: tracePanels(trace), tables: [traceTable(trace)] };
  const hasValue = entries.some((entry) => "value" in entry);
  return {
    panels: panelsOf(entries, question),
    tables: hasValue ? tablesOf(report, answerWidth() / CHARACTER_WIDTH) : [],
  };
}

export function Results({ report, question }: { report: Report; question: Answer["question"] }) {
  const { panels, tables } = useMemo(() => contentOf(report, question), [report]);
  // Single values, such as a mean, would be overlooked below the plots.
  const [above, below] = useMemo(() => {
    const isSingle = ({ headings }: Table) => headings?.[0] === "measure";
    const viewsOf = (some: Table[]) => some.map((table, at) => <TableView key={at} table={table} />);
    return [viewsOf(tables.filter(isSingle)), viewsOf(tables.filter((table) => !isSingle(table)))];
  }, [tables]);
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
      {above}
      <Plots panels={panels} epsilon={report.epsilon} />
      {below}
      {!report.trace && (
        <p class="hint">{simulationNoteOf(report) ?? "≤ marks a proved bound on the error, and ≈ an estimate."}</p>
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
