// A path of a model, as a table.
import type { TraceStep } from "@sojourn/checker";
import type { Cell } from "@sojourn/library";
import type { Table } from "./tables.js";

export type Trace = readonly TraceStep[];

const TIME_DIGITS = 7;

export const axisOfTrace = ([first]: Trace): string => (first.time === undefined ? "step" : "time");

/** A model without actions gets no column for them. */
export function traceColumns(trace: Trace): { headings: string[]; cellsOf(step: TraceStep, index: number): Cell[] } {
  const names = Object.keys(trace[0].state);
  const hasActions = trace.some(({ action }) => action !== "");
  return {
    headings: [axisOfTrace(trace), ...(hasActions ? ["action"] : []), ...names],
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
