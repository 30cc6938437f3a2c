import { OutOfReachError } from "@sojourn/bdd";
import { formatBytes } from "../../../runtime/index.js";

/** A chain that can list the transitions out of a state. It numbers its states as they turn up. */
export interface NextStateGenerator {
  readonly bytes: number;
  expand(state: number, visit: (target: number, rate: number) => void): void;
}

/** What a solve keeps for each state besides the chain: a few vectors and lists, each with room to grow. */
const SOLVER_BYTES_PER_STATE = 100;

/** The same array if it has a place `index`, or else a longer copy. */
export function grownTo<Values extends Float64Array | Int32Array>(values: Values, index: number): Values {
  if (index < values.length) return values;
  const longer = new (values.constructor as new (length: number) => Values)(2 * index + 2);
  longer.set(values);
  return longer;
}

/** The rows of a chain, each made when it is first needed and then kept. Self-loops are left out. */
export class ExploredChain {
  /** The states that have turned up, and those of them that have their row. */
  size = 1;
  visited = 0;
  /** By state, where its row begins and ends. A row that is not made yet ends at 0. */
  firsts = new Int32Array(1);
  ends = new Int32Array(1);
  exitRates = new Float64Array(1);
  targets = new Int32Array(1);
  rates = new Float64Array(1);
  private entries = 1;

  constructor(
    private readonly source: NextStateGenerator,
    private readonly maxMemory: number,
  ) {}

  /** Makes a state's row. The arrays may be replaced. */
  visit(state: number): void {
    let exit = 0;
    this.firsts[state] = this.entries;
    this.source.expand(state, (target, rate) => {
      if (target === state) return;
      this.targets = grownTo(this.targets, this.entries);
      this.rates = grownTo(this.rates, this.entries);
      this.targets[this.entries] = target;
      this.rates[this.entries++] = rate;
      this.size = Math.max(this.size, target + 1);
      exit += rate;
    });
    this.firsts = grownTo(this.firsts, this.size);
    this.ends = grownTo(this.ends, this.size);
    this.exitRates = grownTo(this.exitRates, this.size);
    this.ends[state] = this.entries;
    this.exitRates[state] = exit;
    this.visited++;
    const bytes = this.source.bytes + 12 * this.rates.length + SOLVER_BYTES_PER_STATE * this.size;
    if (bytes <= this.maxMemory) return;
    throw new OutOfReachError(
      `More than ${this.visited.toLocaleString("en-US")} states hold mass that matters, which fills ` +
        `${formatBytes(this.maxMemory)}. A shorter time, a larger \`epsilon\` or \`absolute\` needs fewer.`,
      { reason: "memory-limit", method: "lu" },
    );
  }
}
