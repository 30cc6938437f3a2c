import { useSignal } from "@preact/signals";
import type { Fault } from "@sojourn/library";
import { describeAt, printable, remarkOn } from "@sojourn/report";
import { useEffect, useRef } from "preact/hooks";
import { graphOf } from "../language/client.js";
import type { Graph, LaidOut } from "../language/layout.js";
import type { Work } from "../work/work.js";
import { Remarks } from "./remarks.js";
import { answerWidth } from "./room.js";
import { downloadSvg, nameFor } from "./saving.js";

/** From the first point to the last, rounding off the corners between them. */
function pathThrough([first, ...rest]: Graph["transitions"][number]["points"]): string {
  const curves = rest.slice(0, -1).map(({ x, y }, at) => {
    const next = rest[at + 1];
    return `Q${x},${y} ${at + 2 === rest.length ? [next.x, next.y] : [(x + next.x) / 2, (y + next.y) / 2]}`;
  });
  return `M${first.x},${first.y}${curves.join("")}`;
}

const labelOf = ({ x, y, text }: Pick<Graph["states"][number], "x" | "y" | "text">) => (
  <text x={x} y={y} dy="0.35em">
    {printable(text)}
  </text>
);

/** Its attributes give the colours of a saved file, and the page's style replaces them. */
function Drawing({ graph: { width, height, states, transitions } }: { graph: Graph }) {
  return (
    <svg
      width={width}
      height={height}
      viewBox={`0 0 ${width} ${height}`}
      font-family="ui-monospace, monospace"
      font-size="12"
      text-anchor="middle"
      role="img"
      aria-label={`A graph of ${states.length} states`}
    >
      <marker id="arrow" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="8" markerHeight="8" orient="auto">
        <path d="M0,0.5L8,4L0,7.5z" fill="#888" />
      </marker>
      <rect class="paper" width={width} height={height} fill="white" />
      <g class="arrows" fill="none" stroke="#888" marker-end="url(#arrow)">
        {transitions.map(({ points }, at) => (
          <path key={at} d={pathThrough(points)} />
        ))}
      </g>
      <g class="rates" stroke="white" stroke-width="5" stroke-linejoin="round" paint-order="stroke">
        {transitions.map(labelOf)}
      </g>
      {states.map((state) => (
        <g key={state.text} class={state.isInitial ? "state initial" : "state"}>
          <rect
            x={state.x - state.width / 2}
            y={state.y - state.height / 2}
            width={state.width}
            height={state.height}
            rx="6"
            fill="#f3f4f6"
            stroke="#555"
            stroke-width={state.isInitial ? 2.5 : 1}
          />
          {labelOf(state)}
        </g>
      ))}
    </svg>
  );
}

export function GraphView({ work }: { work: Work }) {
  const result = useSignal<LaidOut | { fault: Fault } | undefined>(undefined);
  const isFitted = useSignal(true);
  const toggleFit = () => {
    isFitted.value = !isFitted.value;
  };
  const frame = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const drawing = new AbortController();
    const show = (found: typeof result.value) => {
      result.value = found;
    };
    graphOf(work, answerWidth(), drawing.signal).then(show, () => {});
    return () => drawing.abort();
  }, [work.name, work.model, work.companions, work.constants, work.options]);
  const found = result.value;
  if (!found) return <p class="hint">Drawing…</p>;
  if ("fault" in found) {
    const { fault } = found;
    return fault.kind === "out-of-reach" ? (
      <p class="hint">{fault.message}</p>
    ) : (
      <Remarks remarks={[remarkOn(fault)]} />
    );
  }
  const at = describeAt(Object.entries(found.constants));
  const save = () =>
    frame.current?.firstChild && downloadSvg(nameFor(work.name, "-graph.svg"), frame.current.firstChild);
  return (
    <>
      <div class="heading">
        <p class="hint">
          {at && `For ${at}. `}A state shows <code>{found.variables}</code>, and an arrow its {found.quantity}. An
          initial state has a heavy edge.
        </p>
        {found.graph.width > answerWidth() && (
          <button type="button" onClick={toggleFit}>
            {isFitted.value ? "Full size" : "Fit"}
          </button>
        )}
        <button type="button" onClick={save}>
          Save SVG
        </button>
      </div>
      <div class={isFitted.value ? "graph fitted" : "graph scrolling"} ref={frame}>
        <Drawing graph={found.graph} />
      </div>
    </>
  );
}
