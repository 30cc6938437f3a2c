// A small chain as a graph, laid out in layers by dagre.
import { graphlib, layout } from "@dagrejs/dagre";
import { OutOfReachError } from "@sojourn/bdd";
import { type Fault, faultOf } from "@sojourn/library";
import { buildStateSpace, type Drawing, drawingOf, type GivenConstants, semantics } from "@sojourn/models";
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

/** The box is that of its label. */
interface Transition extends Box {
  readonly points: readonly Point[];
}

export interface Graph {
  readonly width: number;
  readonly height: number;
  readonly states: readonly (Box & { readonly isInitial: boolean })[];
  readonly transitions: readonly Transition[];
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
const LABEL_PADDING = 3;
/** How far a self-loop stands out. */
const LOOP = 24;
/** The name of an edge that was turned round. */
const BACK = "back";

type State = Drawing["states"] extends Iterable<infer Item> ? Item : never;

function boxAround(text: string, padding: number) {
  return { text, width: text.length * CHARACTER.width + 2 * padding, height: CHARACTER.height + 2 * padding };
}

/** Where the way from a box's centre to a point leaves the box. */
function edgeOf({ x, y, width, height }: Box, towards: Point): Point {
  const [dx, dy] = [towards.x - x, towards.y - y];
  const share = Math.min(width / Math.abs(2 * dx), height / Math.abs(2 * dy));
  return { x: x + share * dx, y: y + share * dy };
}

/** Above its state, or to the right of it. */
function loopAt(state: Box, text: string, isAbove: boolean): Transition {
  const label = boxAround(text, LABEL_PADDING);
  const [half, reach] = isAbove ? [state.height / 2, label.height] : [state.width / 2, label.width];
  const at = (out: number, aside: number) =>
    isAbove ? { x: state.x + aside, y: state.y - half - out } : { x: state.x + half + out, y: state.y + aside };
  const points = [at(0, -LOOP / 4), at(LOOP, -LOOP / 2), at(LOOP, LOOP / 2), at(0, LOOP / 4)];
  return { ...label, ...at(LOOP + reach / 2, 0), points };
}

/** Breadth first from the initial states. */
function byDistance(all: readonly State[]): State[] {
  const byIndex = new Map(all.map((state) => [state.index, state]));
  const found = new Set(all.filter(({ isInitial }) => isInitial));
  for (const { transitions } of found) for (const { to } of transitions) found.add(byIndex.get(to) as State);
  return [...found];
}

/**
 * Left to itself, dagre would stretch a chain along its longest path, so each arrow is given to it in the order of the
 * states. It draws self-loops badly, so it gets larger boxes in their place, and the arrows are led on to the real ones.
 */
function arrange(states: readonly State[], rankdir: "LR" | "TB"): Graph {
  const isAcross = rankdir === "LR";
  const graph = new graphlib.Graph({ multigraph: true }).setGraph({
    rankdir,
    nodesep: 36,
    edgesep: 16,
    ranksep: 40,
    marginx: 8,
    marginy: 8,
  });
  const places = new Map(states.map(({ index }, place) => [index, place]));
  const nameOf = (index: number) => String(places.get(index));
  const loopOf = ({ index, transitions }: State) => transitions.find(({ to }) => to === index)?.label;
  for (const state of states) {
    const { width, height } = boxAround(state.values, STATE_PADDING);
    const loop = boxAround(loopOf(state) ?? "", LABEL_PADDING);
    const roomy = isAcross
      ? { width: Math.max(width, loop.width), height: height + 2 * (LOOP + loop.height) }
      : { width: width + 2 * (LOOP + loop.width), height };
    graph.setNode(nameOf(state.index), loop.text ? roomy : { width, height });
    for (const { to, label } of state.transitions.filter(({ to }) => to !== state.index)) {
      const isBack = Number(nameOf(to)) < Number(nameOf(state.index));
      const [first, second] = (isBack ? [to, state.index] : [state.index, to]).map(nameOf);
      graph.setEdge(first, second, { ...boxAround(label, LABEL_PADDING), labelpos: "c" }, isBack ? BACK : undefined);
    }
  }
  layout(graph);
  const boxes = new Map(
    states.map(({ index, values, isInitial }) => {
      const { x, y } = graph.node(nameOf(index));
      return [nameOf(index), { ...boxAround(values, STATE_PADDING), x, y, isInitial }];
    }),
  );
  const arrows = graph.edges().map((edge): Transition => {
    const [from, to, arrow] = [boxes.get(edge.v), boxes.get(edge.w), graph.edge(edge)];
    const inner = arrow.points.slice(1, -1);
    const points = from && to ? [edgeOf(from, inner[0]), ...inner, edgeOf(to, inner.at(-1))] : [];
    return { ...arrow, points: edge.name === BACK ? points.reverse() : points };
  });
  const loops = [...boxes.values()].flatMap((box, at) => {
    const text = loopOf(states[at]);
    return text ? loopAt(box, text, isAcross) : [];
  });
  const { width = 0, height = 0 } = graph.graph();
  return { width, height, states: [...boxes.values()], transitions: [...arrows, ...loops] };
}

/** Draws the first model of a sweep: from left to right, unless that passes the `room` and downwards is narrower. */
export function layOut(work: Work, room: number): LaidOut | { fault: Fault } {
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
    const states = byDistance([...drawing.states]);
    const across = arrange(states, "LR");
    const down = across.width > room ? arrange(states, "TB") : across;
    const { hasDelays, branchValue } = semantics[space.model.type];
    return {
      graph: down.width < across.width ? down : across,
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
