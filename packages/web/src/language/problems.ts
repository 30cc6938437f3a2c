import { locationIn } from "@sojourn/library";
import { withFlags } from "@sojourn/report";

/** A message about a stretch of a text. Lines and columns count from 1. */
export interface Problem {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly length: number;
  readonly cause: string;
}

/** Messages cross threads as text: `file:line:column: cause`, the line, and carets under the stretch. */
export function problemIn(message: string): Problem | undefined {
  const location = locationIn(message);
  if (!location) return undefined;
  const { file, line, column } = location;
  const [cause] = withFlags(message.slice(`${file}:${line}:${column}: `.length)).split("\n");
  return { ...location, length: /^ +(\^+)$/m.exec(message)?.[1].length ?? 1, cause };
}
