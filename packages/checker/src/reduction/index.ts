export type { Observed } from "./observed.js";
