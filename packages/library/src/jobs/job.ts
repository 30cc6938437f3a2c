// A job is plain data, so the same one can go to a thread or to another machine.

import type { Refusal } from "@sojourn/bdd";
import type { KnownPoint, Question, Row, Settings, Summary, TraceQuestion, TraceStep } from "@sojourn/checker";
import type { ChainEntries, GivenConstants, Source } from "@sojourn/models";
import type { Division, Explanation, LaplacePoint, Pending, Progress } from "@sojourn/solvers";
import type { Distribution } from "./vector.js";

/**
 * A text; a file that the engine reads in chunks, as it may be of any size; or a matrix. A worker takes only texts, and so
 * opens no path. The other two are told apart by their names.
 */
export type ModelFile = Source | { readonly name: string; readonly entries?: ChainEntries };

/** One model to build and one question to ask of it. */
export interface Job {
  /** The model's text, followed for a `.tra` by the files that lie beside it. */
  readonly files: readonly ModelFile[];
  /** Reads a matrix by columns. */
  readonly transpose?: boolean;
  /** Of a matrix that could be of either type. */
  readonly type?: "ctmc" | "dtmc";
  /** A distribution to start from, as comma-separated values. */
  readonly initial?: Source;
  readonly outOfRange?: "error" | "drop";
  /** The points differ only in constants that the model does not use. */
  readonly points: readonly GivenConstants[];
  /** Without a question the model is only built. */
  readonly question?: Question;
  /** In place of a question. No worker takes this. */
  readonly trace?: TraceQuestion;
  /** A longer trace ends there, with a refusal. */
  readonly mostSteps?: number;
  readonly settings: Settings;
  /** For a passage: the Laplace points to evaluate instead of answering; or `plan`, to answer only if none is missing. */
  readonly laplace?: "plan" | readonly LaplacePoint[];
  /** For a simulation on a queue: the stages that are known, and perhaps a part of the next to make. */
  readonly division?: Division;
  /** Asks for the distribution of a steady or transient question in place of its rows. No worker takes this. */
  readonly distribution?: boolean;
  /** Whether explanations are among the findings. */
  readonly explain?: boolean;
}

export interface Resources {
  /** All cores by default. */
  readonly threads?: number;
  /** In bytes, for the whole process. */
  readonly maxMemory?: number;
}

/** One executor's part of the resources. */
export interface Share extends Resources {
  /** The limit in bytes for all executors together. */
  readonly processMemory?: number;
}

export interface Fault extends Partial<Refusal> {
  readonly kind: "input" | "out-of-reach" | "bug";
  readonly message: string;
}

/** A chain that is explored on the fly has no counts. */
export type Outline =
  | Summary
  | (Pick<Summary, "type" | "warnings"> & { readonly [Count in "states" | "transitions"]?: undefined });

/** What a job yields: a summary and rows, or else Laplace points. A fault ends it early. */
export type Finding =
  | { readonly summary: Outline }
  | { readonly row: Row }
  | { readonly explanation: Explanation }
  | { readonly warning: string }
  | { readonly distribution: Distribution }
  | { readonly trace: readonly TraceStep[] }
  | { readonly missing: readonly LaplacePoint[] }
  | { readonly known: readonly KnownPoint[] }
  | { readonly pending: Pending }
  | { readonly fault: Fault };

export interface Observer {
  /** Stops the job at once. */
  readonly signal: AbortSignal;
  /** Asks the job to end soon, with what it has found by then. A runner may ignore it. */
  readonly interruption?: AbortSignal;
  onFinding(finding: Finding): void;
  onProgress(progress: Progress): void;
}

/** Where jobs run: on local threads, or on the workers of a queue. */
export interface Runner extends AsyncDisposable {
  /** How many jobs may be under way at once. */
  readonly capacity: number;
  /** A job's own trouble is a finding. This rejects when the signal fires, or when no job can be run any more. */
  run(job: Job, observer: Observer): Promise<void>;
}
