import type { Solver } from "../session/solver.js";

export function ProgressBar({ solver }: { solver: Solver }) {
  const progress = solver.progress.value;
  if (!progress) return null;
  const words = progress.words.join(" · ");
  return (
    <span class="progress">
      <progress aria-label="Progress" value={progress.fraction} />
      <span class="hint" title={words}>
        {words}
      </span>
    </span>
  );
}
