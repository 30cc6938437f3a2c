import { useSignal } from "@preact/signals";
import { loadFigures, type Panel } from "@sojourn/report";
import { useEffect, useRef } from "preact/hooks";

/** The table and the saved figure have them all. */
const MOST_PLOTS = 24;

type Legend = readonly { readonly name: string; readonly colour: string }[];

function PlotView({ panel, epsilon }: { panel: Panel; epsilon: number }) {
  const frame = useRef<HTMLDivElement>(null);
  const width = useSignal(0);
  const legend = useSignal<Legend>([]);
  useEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) => {
      width.value = Math.floor(contentRect.width);
    });
    if (frame.current) observer.observe(frame.current);
    return () => observer.disconnect();
  }, []);
  useEffect(() => {
    if (width.value === 0) return;
    // Each plot is drawn in a task of its own, so that keys get their turn.
    const timer = setTimeout(async () => {
      const drawn = (await loadFigures()).chartOf(panel, width.value, epsilon);
      frame.current?.replaceChildren(drawn.chart);
      legend.value = drawn.legend;
    });
    return () => clearTimeout(timer);
  }, [panel, width.value]);
  return (
    <figure aria-label={`${panel.y.title} against ${panel.x.title}`}>
      <div class="chart" ref={frame} />
      <figcaption>
        {legend.value.map(({ name, colour }) => (
          <span key={name}>
            <i style={{ background: colour }} />
            {name}
          </span>
        ))}
      </figcaption>
    </figure>
  );
}

export function Plots({ panels, epsilon }: { panels: readonly Panel[]; epsilon: number }) {
  if (panels.length === 0) return null;
  return (
    <div class="plots">
      {panels.slice(0, MOST_PLOTS).map((panel, at) => (
        <PlotView key={at} panel={panel} epsilon={epsilon} />
      ))}
      {panels.length > MOST_PLOTS && <p class="hint">The saved SVG has {panels.length - MOST_PLOTS} more plots.</p>}
    </div>
  );
}
