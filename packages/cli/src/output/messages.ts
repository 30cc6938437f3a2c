// Everything that goes to standard error.
import { locationIn } from "../jobs/faults.js";
import type { Fault } from "../jobs/job.js";
import type { Outcome } from "../jobs/sweep.js";
import { withAdvice, withFlags } from "./advice.js";
import { describeAt, entriesOf, type ReportHead } from "./report.js";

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
export function sayFault({ kind, message: cause, refusal }: Fault, about = ""): void {
  const message = withAdvice(cause, refusal, { settings: {}, families: [] });
  if (locationIn(message)) say(about ? `${message}\n  (${about})` : message);
  else say(`${kind === "bug" ? "internal error" : "error"}: ${about && `${about}: `}${message}`);
}

/** Says each warning and each cause of failure once, however many rows share it. */
export function messenger(head: ReportHead, makeRoom: () => void): (outcome: Outcome) => void {
  const said = new Set<string>();
  const once = (message: string, tell: () => void) => {
    if (said.has(message)) return;
    said.add(message);
    makeRoom();
    tell();
  };
  return (outcome) => {
    for (const warning of outcome.summary?.warnings ?? []) once(warning, () => say(`warning: ${withFlags(warning)}`));
    for (const entry of entriesOf(outcome, head)) {
      // A message that shows its line needs no name beside it.
      const unnamed = "failure" in entry && (entry.wholeJob || locationIn(entry.failure.message));
      const about = [!unnamed && entry.measure, describeAt(entry.at), entry.asked].filter(Boolean).join(", ");
      if ("failure" in entry) once(entry.failure.message, () => sayFault(entry.failure, about));
      else for (const warning of entry.warnings ?? []) once(warning, () => say(`warning: ${about}: ${warning}`));
    }
  };
}
