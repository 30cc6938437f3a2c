export { type DiagramProblem, type DiagramSolution, ON_DIAGRAMS, solveOnDiagrams } from "./on-diagrams.js";
export type { StepEvolution, StepMethod } from "./problem.js";
export { type Elements, readerOfElements, readerOfMeasures } from "./reading.js";
export { follow, type StepRun } from "./run.js";
export { squaring, workOfSquaring } from "./squaring.js";
export { stepping, workOfStep } from "./stepping.js";
export { solveTopologically } from "./topological.js";
