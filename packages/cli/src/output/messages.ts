// Everything that goes to standard error.

import type { Fault, Outcome } from "@sojourn/library";
import { locationIn } from "@sojourn/library";
import type { Explanation } from "@sojourn/solvers";
import { inWords, withAdvice, withFlags } from "./advice.js";
import { formatFigure } from "./numbers.js";
import { describeAt, entriesOf, type ReportHead, sweptAt } from "./report.js";

export const exitStatus = { bug: 1, input: 2, "out-of-reach": 3, interrupted: 130 } as const;

/** Text from a file must not steer the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, " ");
}

/** A queue's URL can turn up in any message, for instance when it was typed where a file belongs. */
export function say(message: string): void {
  const safe = message.replace(/(rediss?:\/*).*@/gi, "$1***@").replace(/([?&]password=)[^&\s']*/gi, "$1***");
  process.stderr.write(`${printable(safe.trimEnd())}\n`);
}

/** `about` says which row is meant. A message that names its place keeps that at its start, where editors look. */
function sayWorded({ kind, message }: Fault, about: string): void {
  if (locationIn(message)) say(about ? `${message}\n  (${about})` : message);
  else say(`${kind === "bug" ? "internal error" : "error"}: ${about && `${about}: `}${message}`);
}

/** For a fault that belongs to no job. */
export function sayFault(fault: Fault): void {
  sayWorded({ kind: fault.kind, message: withAdvice(fault, { settings: {}, families: [] }) }, "");
}

export function formatExplanation({ event, subject, reason, figures = {} }: Explanation): string {
  const shown = Object.entries(figures).map(([name, value]) => `${inWords(name)} ${formatFigure(value)}`);
  return withFlags(`${event} ${subject}: ${reason}${shown.length > 0 ? ` (${shown.join(", ")})` : ""}`);
}

/** Speaks of the jobs of one command. It says each warning and each cause of failure once, however many share it. */
export class Messenger {
  private readonly said = new Set<string>();

  constructor(
    private readonly head: ReportHead,
    private readonly clearProgress: () => void,
  ) {}

  explain(explanation: Explanation, { constants, method }: Outcome): void {
    const { swept, compared } = this.head;
    const about = [describeAt(sweptAt(constants, swept)), compared && method].filter(Boolean).join(", ");
    this.clearProgress();
    say(`explain: ${about && `${about}: `}${formatExplanation(explanation)}`);
  }

  report(outcome: Outcome): void {
    for (const warning of outcome.summary?.warnings ?? []) this.warn(withFlags(warning));
    const lists = new Set<readonly string[]>();
    const rows = outcome.rows.filter(
      (row) => "failure" in row || (row.warnings && !lists.has(row.warnings) && lists.add(row.warnings)),
    );
    for (const entry of entriesOf({ ...outcome, rows }, this.head)) {
      // A message that shows its line needs no name beside it.
      const unnamed = "failure" in entry && (entry.wholeJob || locationIn(entry.failure.message));
      const about = () => [!unnamed && entry.measure, describeAt(entry.at), entry.asked].filter(Boolean).join(", ");
      if (!("failure" in entry)) for (const warning of entry.warnings ?? []) this.warn(warning, about());
      else if (this.isNew(entry.failure.message)) sayWorded(entry.failure, about());
    }
    for (const warning of outcome.warnings)
      this.warn(withFlags(warning), locationIn(warning) || !this.head.compared ? "" : outcome.method);
  }

  private warn(warning: string, about = ""): void {
    if (this.isNew(warning)) say(`warning: ${about && `${about}: `}${warning}`);
  }

  private isNew(message: string): boolean {
    if (this.said.has(message)) return false;
    this.said.add(message);
    this.clearProgress();
    return true;
  }
}
