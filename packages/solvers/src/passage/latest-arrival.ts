import type { Start } from "./problem.js";
import type { StepMatrix } from "./step-matrix.js";

/** The longest that a passage which arrives can take. Every step of the matrix lies on such a passage. */
export function latestArrival(matrix: StepMatrix, { states }: Start): number {
  const { size, laws } = matrix;
  if (laws.some(({ most }) => most === Infinity)) return Infinity;
  // Bellman and Ford. Without a loop that takes time, no path is improved by more steps than there are states.
  const latest = new Float64Array(size + 1);
  const visited = new Int32Array(size + 1);
  for (let changed = true; changed; ) {
    changed = false;
    for (let state = size - 1; state >= 0; state--) {
      matrix.forEachStep(state, (target, delay) => {
        if (laws[delay].most + latest[target] <= latest[state]) return;
        latest[state] = laws[delay].most + latest[target];
        visited[state] = visited[target] + 1;
        changed = true;
      });
      if (visited[state] > size) return Infinity;
    }
  }
  return states.reduce((most, state) => Math.max(most, latest[state]), 0);
}
