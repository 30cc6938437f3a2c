// What `sojourn` publishes. Every name here has to keep working in later releases.
/// <reference lib="esnext.disposable" preserve="true" />
export { OutOfReachError } from "@sojourn/bdd";
export type { Result, Settings, Summary, TraceQuestion, TraceStep } from "@sojourn/checker";
export { InputError } from "@sojourn/models";
export type { Explanation, Progress } from "@sojourn/solvers";
export type { Distribution } from "./jobs/vector.js";
export { loadMatrix, loadModel } from "./load.js";
export type { MatrixOptions, RateMatrix } from "./matrix.js";
export type { AskOptions, LoadOptions, Model } from "./model.js";
