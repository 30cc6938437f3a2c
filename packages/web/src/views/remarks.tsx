import { useSignal } from "@preact/signals";
import type { Remark } from "@sojourn/report";
import { problemIn } from "../language/problems.js";
import { goTo } from "./editor.js";

/** Further messages are folded away, so that the results stay in sight. */
const MOST_SHOWN = 3;
const MOST_FOLDED = 200;
const CONFIRM_MILLISECONDS = 1500;

const titles: Partial<Record<Remark["kind"], string>> = {
  bug: "Internal error",
  input: "Error",
  "out-of-reach": "Out of reach",
  warning: "Warning",
};

export function CommandLine({ line }: { line: string }) {
  const isCopied = useSignal(false);
  const copy = async () => {
    await navigator.clipboard.writeText(line);
    isCopied.value = true;
    setTimeout(() => {
      isCopied.value = false;
    }, CONFIRM_MILLISECONDS);
  };
  return (
    <div class="command">
      <code>{line}</code>
      {navigator.clipboard && (
        <button type="button" class="quiet" title="Copy the command line" onClick={copy}>
          {isCopied.value ? "Copied" : "Copy"}
        </button>
      )}
    </div>
  );
}

/** A message that has a place leads there, and shows its line below. */
function RemarkView({ remark: { kind, message, about } }: { remark: Remark }) {
  const problem = problemIn(message);
  const [first, ...excerpt] = message.split("\n");
  return (
    <div class={`remark ${kind}`}>
      <strong>{titles[kind]}</strong> {about && <span class="hint">{about}: </span>}
      {problem && (
        <button type="button" class="link" onClick={() => goTo(problem)}>
          {problem.file}:{problem.line}:{problem.column}
        </button>
      )}{" "}
      {problem?.cause ?? first}
      {excerpt.length > 0 && <pre>{excerpt.join("\n")}</pre>}
    </div>
  );
}

/** With a refusal comes the command line, which has the whole machine. */
export function Remarks({ remarks, commandLine }: { remarks: readonly Remark[]; commandLine?: string }) {
  const isWarning = ({ kind }: Remark) => Number(kind === "warning");
  const said = remarks.filter(({ kind }) => kind !== "explanation").sort((a, b) => isWarning(a) - isWarning(b));
  const views = said
    .slice(0, MOST_SHOWN + MOST_FOLDED)
    .map((remark) => <RemarkView key={remark.message} remark={remark} />);
  return (
    <div class="remarks" aria-live="polite">
      {views.slice(0, MOST_SHOWN)}
      {said.length > MOST_SHOWN && (
        <details>
          <summary class="hint">{said.length - MOST_SHOWN} more</summary>
          <div class="remarks">{views.slice(MOST_SHOWN)}</div>
        </details>
      )}
      {commandLine && said.some(({ kind }) => kind === "out-of-reach") && (
        <div class="remark">
          To ask this outside the tab, save the model and run:
          <CommandLine line={commandLine} />
        </div>
      )}
    </div>
  );
}
