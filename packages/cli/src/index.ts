// What `sojourn` publishes. Every name here has to keep working in later releases.
/// <reference lib="esnext.disposable" preserve="true" />
export { OutOfReachError } from "@sojourn/bdd";
export type { Result, Settings, Summary } from "@sojourn/checker";
export { InputError } from "@sojourn/models";
export type { Progress } from "@sojourn/solvers";
export { type AskOptions, type LoadOptions, loadMatrix, loadModel, type Model } from "./library.js";
export type { MatrixOptions, RateMatrix } from "./matrix.js";
