// The tableau of an LTL formula over a chain (Clarke, Grumberg and Hamaguchi, "Another look at LTL model checking").
// Each temporal operator adds one bit below those of the state. The bit claims that a formula holds from the next state
// on: the operand of X, or the until itself. A state with a value for each claim is a node, and decides every subformula.
import { type Diagram, type Manager, ONE, sourceLevel, sourceLevels, ZERO } from "@sojourn/bdd";
import type { Formula, Ltl } from "../ir/formula.js";
import { remember } from "../ir/remember.js";
import { endlessRates } from "../symbolic/counter.js";
import { DiagramGraph } from "../symbolic/graph.js";
import type { Graph, StateSpace } from "../symbolic/state-space.js";

/**
 * Which nodes a tableau keeps. `probable`: those whose claims all come true with a positive probability. `possible`:
 * those whose claims come true on some path. `all`: every node.
 */
export type Kept = "probable" | "possible" | "all";

export class Tableau {
  /** The nodes that are kept. */
  nodes: Diagram;
  /** The nodes at which the whole formula holds, kept or not. */
  readonly holding: Diagram;
  /** For each claim, the nodes at which the formula that it speaks of holds, kept or not. */
  readonly subjects: Diagram[] = [];
  private readonly manager: Manager;
  /** The chain's steps between kept nodes, each to a node that bears out the claims of the one before. */
  private relation: Diagram;
  /** For each until, the nodes that do not wait for its goal. */
  private readonly settled: Diagram[] = [];
  private readonly truths = new Map<Ltl | string, Diagram>();

  constructor(
    readonly space: StateSpace,
    formula: Ltl,
    private readonly statesOf: (atom: Formula) => Diagram,
    private readonly kept: Kept,
  ) {
    this.manager = space.manager;
    this.nodes = space.reachable;
    this.relation = kept === "all" ? ZERO : this.manager.nonZero(endlessRates(space));
    this.holding = this.truthOf(formula);
    if (kept === "possible") this.keepFairNodes();
  }

  /** The bits of a node. */
  get bits(): number {
    return this.space.bits + this.subjects.length;
  }

  /** The states that have a kept node in a set. */
  statesWith(nodes: Diagram): Diagram {
    return this.manager.andExists(this.nodes, nodes, sourceLevels(this.bits).slice(this.space.bits));
  }

  private get graph(): Graph {
    return new DiagramGraph(this.manager, this.bits, this.nodes, this.relation, undefined);
  }

  private truthOf(formula: Ltl): Diagram {
    const { manager } = this;
    return remember(this.truths, formula, () => {
      if (formula.kind === "atom") return this.statesOf(formula.formula);
      const operands = formula.operands.map((operand) => this.truthOf(operand));
      const [a, b] = operands;
      switch (formula.kind) {
        case "next":
          return this.next(a);
        case "until":
          return this.until(a, b);
        case "release":
          return this.not(this.until(this.not(a), this.not(b)));
        default:
          return operands.reduce((left, right) => manager[formula.kind === "and" ? "and" : "or"](left, right));
      }
    });
  }

  private not(nodes: Diagram): Diagram {
    return this.manager.without(this.space.reachable, nodes);
  }

  private next(subject: Diagram): Diagram {
    const claim = this.claimOn(subject) ?? this.addClaim(subject, () => [subject, this.not(subject)]);
    return this.manager.and(this.space.reachable, claim);
  }

  private claimOn(subject: Diagram): Diagram | undefined {
    const known = this.subjects.indexOf(subject);
    return known < 0 ? undefined : this.manager.variable(sourceLevel(this.space.bits + known));
  }

  private until(hold: Diagram, goal: Diagram): Diagram {
    const { manager } = this;
    const waiting = manager.without(hold, goal);
    return remember(this.truths, `${waiting} ${goal}`, () => {
      const pending = manager.and(waiting, manager.variable(sourceLevel(this.bits)));
      const truth = manager.or(goal, pending);
      this.settled.push(manager.not(pending));
      this.addClaim(truth, () => {
        const { graph, nodes } = this;
        const mayHold = graph.backward(manager.and(nodes, goal), waiting);
        return [mayHold, graph.backward(manager.without(nodes, mayHold), waiting)];
      });
      return truth;
    });
  }

  /**
   * `outlook` gives the nodes so far from which the subject has a chance to hold, and those from which it has one to fail.
   * Conditioned on all claims coming true, the probable nodes are a Markov chain again, whose graph is `relation`
   * (Courcoubetis and Yannakakis, "The complexity of probabilistic verification"). So the graph answers the same for the
   * next operator, and no probability is ever computed.
   */
  private addClaim(subject: Diagram, outlook: () => [mayHold: Diagram, mayFail: Diagram]): Diagram {
    const { manager, graph } = this;
    const claim = manager.variable(sourceLevel(this.bits));
    if (this.kept === "probable") {
      const [ifTrue, ifFalse] = outlook().map((nodes) => graph.predecessors(nodes));
      this.nodes = manager.ite(claim, ifTrue, ifFalse);
    }
    const [holds, fails] = [manager.and(this.nodes, subject), manager.without(this.nodes, subject)];
    const isBorneOut = manager.ite(claim, manager.transpose(holds), manager.transpose(fails));
    this.relation = manager.and(this.relation, isBorneOut);
    this.subjects.push(subject);
    return claim;
  }

  /** Keeps the nodes that start an endless path on which no until waits for ever, by Emerson and Lei's iteration. */
  private keepFairNodes(): void {
    const { manager, graph } = this;
    for (let previous = ZERO; this.nodes !== previous; ) {
      previous = this.nodes;
      for (const settled of this.settled.length > 0 ? this.settled : [ONE]) {
        const returning = graph.backward(manager.and(this.nodes, settled), this.nodes);
        this.nodes = manager.and(this.nodes, graph.predecessors(returning));
      }
    }
  }
}
