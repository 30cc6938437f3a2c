// A path of a model, as a table and as curves.
import type { TraceStep } from "@sojourn/checker";
import type { Cell } from "@sojourn/library";
import type { Panel } from "../plot/panels.js";
import type { Table } from "./tables.js";

type Trace = readonly TraceStep[];

const TIME_DIGITS = 7;

const axisOf = ([first]: Trace): string => (first.time === undefined ? "step" : "time");

/** A model without actions gets no column for them. */
export function traceColumns(trace: Trace): { headings: string[]; cellsOf(step: TraceStep, index: number): Cell[] } {
  const names = Object.keys(trace[0].state);
  const hasActions = trace.some(({ action }) => action !== "");
  return {
    headings: [axisOf(trace), ...(hasActions ? ["action"] : []), ...names],
    cellsOf: ({ time, action, state }, index) => [
      time ?? index,
      ...(hasActions ? [action] : []),
      ...names.map((name) => state[name]),
    ],
  };
}

export function traceTable(trace: Trace): Table {
  const { headings, cellsOf } = traceColumns(trace);
  const shown = (cell: Cell) =>
    String(typeof cell === "number" && !Number.isInteger(cell) ? Number(cell.toPrecision(TIME_DIGITS)) : cell);
  return { headings, lines: trace.map((step, index) => ({ cells: cellsOf(step, index).map(shown) })) };
}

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
    return { x: { title: axisOf(trace), scale: "linear" }, y: { title: name, scale: "linear" }, points } as const;
  });
}
