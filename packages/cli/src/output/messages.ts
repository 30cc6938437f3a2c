// Everything that goes to standard error.
import { type Fault, locationIn } from "@sojourn/library";
import { Commentator, printable, type Remark, type ReportHead, remarkOn } from "@sojourn/report";

export const exitStatus = { bug: 1, input: 2, "out-of-reach": 3, interrupted: 130 } as const;

/** A queue's URL can turn up in any message, for instance when it was typed where a file belongs. */
export function say(message: string): void {
  const safe = message.replace(/(rediss?:\/*).*@/gi, "$1***@").replace(/([?&]password=)[^&\s']*/gi, "$1***");
  process.stderr.write(`${printable(safe.trimEnd())}\n`);
}

const prefixes: Record<Remark["kind"], string> = {
  bug: "internal error",
  input: "error",
  "out-of-reach": "error",
  warning: "warning",
  explanation: "explain",
};

/** A fault that names its place keeps that at its start, where editors look. */
function sayRemark({ kind, message, about }: Remark): void {
  if (kind in exitStatus && locationIn(message)) say(about ? `${message}\n  (${about})` : message);
  else say(`${prefixes[kind]}: ${about && `${about}: `}${message}`);
}

/** For a fault that belongs to no job. */
export function sayFault(fault: Fault): void {
  sayRemark(remarkOn(fault));
}

export class Messenger extends Commentator {
  constructor(head: ReportHead, clearProgress: () => void) {
    super(head, (remark) => {
      clearProgress();
      sayRemark(remark);
    });
  }
}
