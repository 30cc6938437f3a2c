// What is said beside the results: warnings, the causes of failures, and explanations.

import { type Fault, locationIn, type Outcome } from "@sojourn/library";
import type { Explanation } from "@sojourn/solvers";
import { inWords, withAdvice, withFlags } from "../words/advice.js";
import { formatFigure } from "../words/numbers.js";
import { contradictions } from "./contradictions.js";
import { describeAt, entriesOf, type ReportHead, sweptAt } from "./report.js";

export interface Remark {
  readonly kind: Fault["kind"] | "warning" | "explanation";
  readonly message: string;
  /** Which row or job is meant, or empty. */
  readonly about: string;
}

/** For a fault that belongs to no job. */
export function remarkOn(fault: Fault): Remark {
  return { kind: fault.kind, message: withAdvice(fault, { settings: {}, families: [] }), about: "" };
}

export function formatExplanation({ event, subject, reason, figures = {} }: Explanation): string {
  const shown = Object.entries(figures).map(([name, value]) => `${inWords(name)} ${formatFigure(value)}`);
  return withFlags(`${event} ${subject}: ${reason}${shown.length > 0 ? ` (${shown.join(", ")})` : ""}`);
}

/** Speaks of the jobs of one question. It says each warning and each cause of failure once, however many share it. */
export class Commentator {
  private readonly said = new Set<string>();
  /** The answers of the methods that are compared, by the constants of their jobs. */
  private readonly answers = new Map<string, Outcome[]>();

  constructor(
    private readonly head: ReportHead,
    private readonly onRemark: (remark: Remark) => void,
  ) {}

  explain(explanation: Explanation, { constants, method }: Outcome): void {
    const { swept, compared } = this.head;
    const about = [describeAt(sweptAt(constants, swept)), compared && method].filter(Boolean).join(", ");
    this.onRemark({ kind: "explanation", message: formatExplanation(explanation), about });
  }

  report(outcome: Outcome): void {
    for (const warning of outcome.summary?.warnings ?? []) this.sayOnce("warning", withFlags(warning));
    const lists = new Set<readonly string[]>();
    const rows = outcome.rows.filter(
      (row) => "failure" in row || (row.warnings && !lists.has(row.warnings) && lists.add(row.warnings)),
    );
    for (const entry of entriesOf({ ...outcome, rows }, this.head)) {
      // A message that shows its line needs no name beside it.
      const unnamed = "failure" in entry && (entry.wholeJob || locationIn(entry.failure.message));
      const about = [!unnamed && entry.measure, describeAt(entry.at), entry.asked].filter(Boolean).join(", ");
      if ("failure" in entry) this.sayOnce(entry.failure.kind, entry.failure.message, about);
      else for (const warning of entry.warnings ?? []) this.sayOnce("warning", warning, about);
    }
    for (const warning of outcome.warnings)
      this.sayOnce("warning", withFlags(warning), locationIn(warning) || !this.head.compared ? "" : outcome.method);
    if (this.head.compared) this.compare(outcome);
  }

  private compare(outcome: Outcome): void {
    const key = JSON.stringify(outcome.constants);
    const earlier = this.answers.get(key) ?? [];
    this.answers.set(key, [...earlier, outcome]);
    for (const other of earlier) {
      for (const pair of contradictions(outcome.rows, other.rows)) {
        const [{ measure, at }] = entriesOf({ ...outcome, rows: [pair[0]] }, this.head);
        const level = pair.map(({ error }) => error?.level).find(Boolean);
        const chance = level
          ? `; by chance, a confidence interval misses in up to ${formatFigure(100 * (1 - level))}% of all rows`
          : "";
        const methods = [other.method, outcome.method].sort().join(" and ");
        const about = [measure, describeAt(at)].filter(Boolean).join(", ");
        this.sayOnce("warning", `${about}: ${methods} contradict each other${chance}`);
      }
    }
  }

  private sayOnce(kind: Remark["kind"], message: string, about = ""): void {
    if (this.said.has(message)) return;
    this.said.add(message);
    this.onRemark({ kind, message, about });
  }
}
