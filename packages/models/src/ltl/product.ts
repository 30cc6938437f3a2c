// The chain together with a deterministic automaton, whose bits come first. It has the chain's own rates, so the solvers
// prove their bounds on it as on any other, and its blocks share the chain's tiles. It stops where the formula is decided.
import { type Diagram, ONE, sourceLevel, sourceLevels, ZERO } from "@sojourn/bdd";
import type { Expression, RewardStructure } from "../ir/model.js";
import { endlessRates } from "../symbolic/counter.js";
import { DerivedSpace } from "../symbolic/derived-space.js";
import type { Rewards, StateSpace } from "../symbolic/state-space.js";
import { ACCEPTED, FIRST_OBLIGATION, type Progression, REJECTED } from "./progression.js";

export class Product extends DerivedSpace implements StateSpace {
  readonly bits: number;
  readonly layout: StateSpace["layout"];
  readonly reachable: Diagram;
  /** One for each state of the chain from which the automaton was started. */
  readonly initial: Diagram;
  readonly accepted: Diagram;
  /** The states in which the formula is decided. */
  readonly deadlocks: Diagram;
  readonly rates: Diagram;
  readonly branches = [];
  private readonly automatonBits: number;
  /** The automaton's steps, from the reachable states. */
  private readonly steps: Diagram;
  // The manager reuses results only for the same function object.
  private readonly lower = (level: number): number => level + sourceLevel(this.automatonBits);
  private readonly raise = (level: number): number => level - sourceLevel(this.automatonBits);

  constructor(
    private readonly chain: StateSpace,
    { start, moves }: Progression,
    from: Diagram,
  ) {
    super(chain);
    const { manager } = chain;
    this.automatonBits = Math.ceil(Math.log2(FIRST_OBLIGATION + moves.length));
    this.bits = this.automatonBits + chain.bits;
    this.layout = chain.layout.map((field) => ({ ...field, firstBit: field.firstBit + this.automatonBits }));

    const steps = this.byNumber(0, 0, (number) => {
      const move = moves[number - FIRST_OBLIGATION];
      return move === undefined ? ZERO : manager.transpose(this.entering(move, chain.reachable));
    });
    const rates = manager.times(steps, this.lift(endlessRates(chain)));
    this.initial = this.entering(start, from);
    this.reachable = manager.reach(this.initial, manager.nonZero(rates), this.bits);
    this.steps = manager.and(this.reachable, steps);
    this.rates = manager.times(this.reachable, rates);
    this.accepted = this.statesIn(ACCEPTED);
    this.deadlocks = manager.or(this.accepted, this.statesIn(REJECTED));
  }

  /** The values in the initial states, as a function of the chain's state. */
  atStart(values: Diagram): Diagram {
    const { manager } = this;
    return manager.rename(manager.multiply(this.initial, values, sourceLevels(this.automatonBits)), this.raise);
  }

  /** The initial states that belong to some states of the chain. */
  startsOf(states: Diagram): Diagram {
    return this.manager.and(this.initial, this.lift(states));
  }

  ratesOf(action: string): Diagram {
    return this.liftMatrix(this.chain.ratesOf(action));
  }

  evaluate(expression: Expression, within = this.reachable): Diagram {
    return this.manager.times(within, this.lift(this.chain.evaluate(expression, this.project(within))));
  }

  rewards(structure: RewardStructure): Rewards {
    const { manager, reachable } = this;
    const { state, transition, impulses } = this.chain.rewards(structure);
    return {
      state: manager.times(reachable, this.lift(state)),
      transition: manager.times(manager.without(reachable, this.deadlocks), this.lift(transition)),
      impulses: () => impulses().map(({ reward, rates }) => ({ reward, rates: this.liftMatrix(rates) })),
    };
  }

  decode(bits: readonly number[]): readonly number[] {
    return this.chain.decode(bits.slice(this.automatonBits));
  }

  describe(states: Diagram): string {
    return this.chain.describe(this.project(states));
  }

  private lift(diagram: Diagram): Diagram {
    return this.manager.rename(diagram, this.lower);
  }

  private liftMatrix(matrix: Diagram): Diagram {
    return this.manager.times(this.steps, this.lift(matrix));
  }

  private project(states: Diagram): Diagram {
    return this.manager.rename(this.manager.exists(states, sourceLevels(this.automatonBits)), this.raise);
  }

  private statesIn(wanted: number): Diagram {
    return this.manager.and(this.reachable, this.entering(this.manager.constant(wanted), ONE));
  }

  /** The states of the product that a move makes of some states of the chain. */
  private entering(move: Diagram, states: Diagram): Diagram {
    const { manager } = this;
    const numbers = this.lift(move);
    let entered = this.lift(states);
    for (let bit = 0; bit < this.automatonBits; bit++) {
      const isSet = manager.map(numbers, (number) => (number >> (this.automatonBits - 1 - bit)) & 1);
      entered = manager.without(entered, manager.xor(isSet, manager.variable(sourceLevel(bit))));
    }
    return entered;
  }

  /** The diagram that is `part(number)` where the automaton's source bits spell the number, and begin with `prefix`. */
  private byNumber(bit: number, prefix: number, part: (number: number) => Diagram): Diagram {
    if (bit === this.automatonBits) return part(prefix);
    const [low, high] = [0, 1].map((value) => this.byNumber(bit + 1, 2 * prefix + value, part));
    return this.manager.ite(this.manager.variable(sourceLevel(bit)), high, low);
  }
}
