// A small chain as a graph, laid out in layers by dagre.
import { graphlib, layout } from "@dagrejs/dagre";
import { OutOfReachError } from "@sojourn/bdd";
import { type Fault, faultOf } from "@sojourn/library";
import { buildStateSpace, drawingOf, type GivenConstants, semantics } from "@sojourn/models";
import { formatCount } from "@sojourn/report";
import { buildingOf } from "../work/asking.js";
import type { Work } from "../work/work.js";
import { checkWork } from "./inspect.js";

interface Point {
  readonly x: number;
  readonly y: number;
}

interface Box extends Point {
  readonly text: string;
  readonly width: number;
  readonly height: number;
}

export interface Graph {
  readonly width: number;
  readonly height: number;
  readonly states: readonly (Box & { readonly isInitial: boolean })[];
  readonly transitions: readonly (Box & { readonly points: readonly Point[] })[];
}

export interface LaidOut {
  readonly graph: Graph;
  readonly variables: string;
  /** What the number on an arrow is. */
  readonly quantity: string;
  readonly constants: GivenConstants;
}

/** A larger graph cannot be read. */
const MOST = { states: 100n, transitions: 400n };
/** Such a chain needs far less, and a large one is given up soon. */
const MOST_BYTES = 64 * 2 ** 20;
/** Of the monospaced font in which the graph is drawn. */
const CHARACTER = { width: 7.3, height: 14 };
const STATE_PADDING = 7;
/** A graph that is wider from left to right is drawn from top to bottom. */
const WIDEST = 800;

type States = ReturnType<typeof drawingOf>["states"];

function boxAround(text: string, padding: number) {
  return { text, width: text.length * CHARACTER.width + 2 * padding, height: CHARACTER.height + 2 * padding };
}

function arrange(states: States, rankdir: "LR" | "TB"): Graph {
  const graph = new graphlib.Graph().setGraph({ rankdir, nodesep: 28, ranksep: 36, marginx: 12, marginy: 12 });
  // The layers start at the node that comes first, and a number as a name would fix the order.
  for (const { index, values, isInitial, transitions } of states) {
    graph.setNode(`state ${index}`, { ...boxAround(values, STATE_PADDING), isInitial });
    for (const { to, label } of transitions)
      graph.setEdge(`state ${index}`, `state ${to}`, { ...boxAround(label, 2), labelpos: "c" });
  }
  layout(graph);
  const { width = 0, height = 0 } = graph.graph();
  return {
    width,
    height,
    states: graph.nodes().map((node) => graph.node(node)),
    transitions: graph.edges().map((edge) => graph.edge(edge)),
  };
}

/** Draws the first model of a sweep. */
export function layOut(work: Work): LaidOut | { fault: Fault } {
  try {
    const { subject, binding } = checkWork(work, {}, MOST_BYTES);
    const { outOfRange } = buildingOf(work);
    const space = "model" in subject ? subject : buildStateSpace(subject, { outOfRange, maxMemory: MOST_BYTES });
    const size = { states: space.countStates(space.reachable), transitions: space.countTransitions() };
    if (size.states > MOST.states || size.transitions > MOST.transitions) {
      const [has, most] = [size, MOST].map(
        ({ states, transitions }) => `${formatCount(states)} states and ${formatCount(transitions)} transitions`,
      );
      throw new OutOfReachError(`This chain has ${has}. A graph is drawn for up to ${most}.`);
    }
    const drawing = drawingOf(space);
    const states = [...drawing.states].sort((a, b) => Number(b.isInitial) - Number(a.isInitial));
    const across = arrange(states, "LR");
    const { hasDelays, branchValue } = semantics[space.model.type];
    return {
      graph: across.width <= WIDEST ? across : arrange(states, "TB"),
      variables: drawing.variables,
      quantity: hasDelays ? "probability" : branchValue,
      constants: binding.constants,
    };
  } catch (error) {
    const fault = faultOf(error);
    const isLarge = fault.reason !== undefined && fault.reason !== "other";
    return { fault: isLarge ? { kind: fault.kind, message: "This chain is too large to be drawn." } : fault };
  }
}
