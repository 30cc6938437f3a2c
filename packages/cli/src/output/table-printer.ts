// Rows that are finished do not wait for slow ones. Quick work still gets one table, with columns that fit all its rows.
import type { Outcome } from "@sojourn/library";
import { describeAt, type Report, type ReportHead, reportOf, simulationNoteOf } from "@sojourn/report";
import { print } from "../files/print.js";
import { formatTables, TableLayout } from "./table.js";

const WAIT_MILLISECONDS = 3000;

export class TablePrinter {
  private readonly layout = new TableLayout();
  /** How many entries of the report are out. */
  private printed = 0;

  constructor(private readonly head: ReportHead) {}

  /** Until it is disposed of, prints now and then what `outcomes` has gained. */
  follow(outcomes: readonly Outcome[], jobs: number, beforePrinting: () => void): Disposable {
    const timer = setInterval(() => {
      const text = [...this.finished(outcomes, jobs)];
      if (text.length > 0) beforePrinting();
      // An output that cannot be written fails again at the end, and is reported then.
      print(text).catch(() => {});
    }, WAIT_MILLISECONDS);
    return { [Symbol.dispose]: () => clearInterval(timer) };
  }

  /** What is still to be printed of the final report. */
  *rest(report: Report): Generator<string> {
    yield* this.fresh(report);
    const note = simulationNoteOf(report);
    if (note) yield `\n${note}\n`;
  }

  /** The entries that are not out yet. Where all have failed, the messages have said all there is to say. */
  private fresh(report: Report): Iterable<string> {
    const entries = report.entries.slice(this.printed);
    if (this.printed === 0 && !entries.some((entry) => "value" in entry)) return [];
    this.printed += entries.length;
    return formatTables({ ...report, entries }, this.layout);
  }

  /** The whole lines that no earlier row is missing from. A line of compared methods needs several jobs, so those wait. */
  private finished(outcomes: readonly Outcome[], jobs: number): Iterable<string> {
    if (this.head.compared) return [];
    const running = outcomes.findIndex(({ hasEnded }) => !hasEnded);
    const started = running < 0 ? outcomes : outcomes.slice(0, running + 1);
    const { entries, models, ...head } = reportOf(started, this.head);
    // More measures may follow at the time or the constants of the latest row.
    const open = outcomes[running]?.rows.length ? describeAt(entries[entries.length - 1].at) : "";
    const end = open ? entries.findLastIndex(({ at }) => describeAt(at) !== open) + 1 : entries.length;
    // The sizes of a sweep's models are not all known yet.
    const outlines = models.map(({ constants, summary: { type } }) => ({ constants, summary: { type, warnings: [] } }));
    return this.fresh({ ...head, models: jobs > 1 ? outlines : models, entries: entries.slice(0, end) });
  }
}
