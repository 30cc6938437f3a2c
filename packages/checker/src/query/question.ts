// Questions and answers are plain data, so that they can cross to a thread or a queue.

import type { Refusal } from "@sojourn/bdd";
import type { Source } from "@sojourn/models";
import type { ErrorKind, Evaluation, LaplacePoint, MethodSettings, Stats } from "@sojourn/solvers";

/** Sets of states (`from`, `to`, `in`) are written as an expression or a quoted label. */
export type Question =
  | { readonly kind: "check"; readonly properties: readonly Source[] }
  | { readonly kind: "steady" }
  | { readonly kind: "transient"; readonly times: readonly number[] }
  | {
      readonly kind: "performability";
      /** The name of a reward structure or of a label. */
      readonly reward: string;
      readonly times: readonly number[];
      readonly bounds?: readonly number[];
      readonly quantiles?: readonly number[];
      readonly in?: string;
    }
  | PassageQuestion;

export interface PassageQuestion {
  readonly kind: "passage";
  readonly from?: string;
  readonly to: string;
  readonly times?: readonly number[];
  readonly quantiles?: readonly number[];
  /** From `Analysis.evaluatePoints`, for the same model, sets and settings. They change no digit of the answer. */
  readonly known?: readonly KnownPoint[];
}

export interface KnownPoint {
  readonly point: LaplacePoint;
  readonly value: Evaluation;
}

export interface Settings extends MethodSettings {
  /** Applies to the questions of its own family; the others use `auto`, which is also the default. */
  readonly method?: string;
  /** The error allowed in an answer; 1e-6 by default, and relative unless `absolute` is set. */
  readonly epsilon?: number;
  readonly absolute?: boolean;
}

export interface RowHead {
  readonly measure: string;
  /** The constants that were given from outside. */
  readonly constants?: Readonly<Record<string, number | boolean>>;
  readonly time?: number;
  readonly bound?: number;
  readonly level?: number;
}

export interface Result extends RowHead {
  /** With several initial states and no filter, the least and the greatest value. */
  readonly value: number | boolean | readonly [number, number];
  /** The size is absolute. A Boolean has no error. */
  readonly error?: { readonly kind: ErrorKind; readonly size: number };
  readonly method: string;
  readonly seconds: number;
  readonly stats: Stats;
  readonly warnings?: readonly string[];
  /** What `filter(print, ...)` lists. */
  readonly states?: readonly { readonly state: string; readonly value: number | boolean; readonly error?: number }[];
}

/** A row that has no value. The other rows stand. */
export interface Failure extends RowHead {
  readonly failure: { readonly kind: "input" | "out-of-reach"; readonly message: string } & Partial<Refusal>;
}

export type Row = Result | Failure;
