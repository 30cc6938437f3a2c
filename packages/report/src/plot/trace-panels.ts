import { axisOfTrace, type Trace } from "../results/trace.js";
import type { Panel } from "./panels.js";

/** A step function for each variable that changes. */
export function tracePanels(trace: Trace): Panel[] {
  return Object.keys(trace[0].state).flatMap((name) => {
    const points = trace.flatMap(({ time, state }, index) => {
      const [before, after] = [trace[index - 1]?.state[name], state[name]];
      const isEnd = index === 0 || index === trace.length - 1;
      const values = before !== undefined && before !== after ? [before, after] : isEnd ? [after] : [];
      return values.map((y) => ({ x: time ?? index, y: Number(y), error: 0, series: name }));
    });
    if (points.every(({ y }) => y === points[0].y)) return [];
    return { x: { title: axisOfTrace(trace), scale: "linear" }, y: { title: name, scale: "linear" }, points } as const;
  });
}
