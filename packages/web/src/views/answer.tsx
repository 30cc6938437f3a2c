import { useSignal } from "@preact/signals";
import { remarkOn } from "@sojourn/report";
import type { Session } from "../session/session.js";
import { commandLineOf } from "../work/asking.js";
import { GraphView } from "./graph.js";
import { Remarks } from "./remarks.js";
import { Explanations, Results } from "./results.js";
import { Sizes } from "./sizes.js";
import { Tabs } from "./tabs.js";

const VIEWS = [
  ["results", "Results"],
  ["sizes", "State space"],
  ["graph", "Graph"],
  ["explanation", "Explanation"],
] as const;

/** It follows the work as it was last inspected, and so is not drawn again at every key. */
export function AnswerView({ session }: { session: Session }) {
  const view = useSignal<(typeof VIEWS)[number][0]>("results");
  const { work, fault, constants = [] } = session.inspection.value;
  const answer = session.solver.answer.value;
  const isStale = answer?.work !== work;
  const choose = (chosen: typeof view.value) => {
    view.value = chosen;
  };
  const remarks = fault ? [remarkOn(fault)] : view.value === "results" && !isStale ? (answer?.remarks ?? []) : [];
  return (
    <section class="answer" aria-label="Answer">
      <Tabs label="Answer" titles={VIEWS} chosen={view.value} onChoose={choose}>
        <Remarks remarks={remarks} commandLine={work && commandLineOf(work, constants)} />
        {view.value === "sizes" && <Sizes session={session} />}
        {view.value === "graph" && work && !fault && <GraphView work={work} />}
        <div class={isStale ? "content stale" : "content"}>
          {view.value === "results" && answer?.report && <Results report={answer.report} question={answer.question} />}
          {view.value === "explanation" && <Explanations answer={answer} />}
        </div>
      </Tabs>
    </section>
  );
}
