// The coarsest ordinary lumping, by signature refinement on the diagrams (Derisavi, "A symbolic algorithm for optimal
// Markov chain lumping"; Wimmer and others, "Sigref"). A state's signature is its rate into each block, and a block is
// split until all its states have the same. A partition is a diagram that gives each state its block's number, from 1.
import {
  type Diagram,
  forEachMinterm,
  type Manager,
  minterm,
  ONE,
  sourceLevel,
  targetLevel,
  targetLevels,
  ZERO,
} from "@sojourn/bdd";
import { remember } from "../ir/remember.js";
import { semantics } from "../ir/semantics.js";
import type { Side } from "../symbolic/encoding.js";
import type { StateSpace } from "../symbolic/state-space.js";
import { Equality, isCoarse, type Signature } from "./equality.js";
import { importInParts, PLACE_LEVEL, sumIn } from "./exact-sums.js";
import type { Observation } from "./observation.js";
import type { Blocks } from "./quotient.js";
import { rewardSums } from "./reward-sums.js";
import { type Limits, TemporaryManager } from "./temporary-manager.js";

export interface LumpingOptions extends Limits {
  /** With more, the search ends without a result. */
  readonly mostBlocks: number;
  /** Whether numbers that differ only by rounding may be taken as equal. */
  readonly allowsSlack: boolean;
  /** Called before each round of signatures. */
  readonly onRound?: () => void;
}

export interface Lumping extends Blocks {
  /** The blocks are numbered in the order of their first states, so equal lumpings have the same diagram. */
  readonly partition: Diagram;
  readonly hasUsedSlack: boolean;
}

/** The levels that number one of so many blocks, below those of the states. */
function blockLevels(stateBits: number, blocks: number, side: Side): number[] {
  return Array.from({ length: (blocks - 1).toString(2).length }, (_, depth) => side(stateBits + depth));
}

/** The relation between a state and its block, both on one side. */
function membership(manager: TemporaryManager, partition: Diagram, levels: readonly number[], side: Side): Diagram {
  return manager.rebuild(partition, {
    move: (level) => side(level >> 1),
    leaf: (block) => (block === ZERO ? ZERO : minterm(manager, levels, manager.value(block) - 1)),
  });
}

/** Throws an `InputError` if something that is observed is undefined in a reachable state. */
export function lump(space: StateSpace, observation: Observation, options: LumpingOptions): Lumping | undefined {
  const temporary = new TemporaryManager(space.manager, options);
  const inParts = (matrix: Diagram): Diagram => importInParts(temporary, matrix);
  const { branchValue, hasDelays } = semantics[space.model.type];
  const needsDelays = hasDelays && observation.isTimed;
  // In a race, and where time does not matter, a step within a block is the same as none.
  const seesLoops = observation.countsJumps || (observation.isTimed && branchValue !== "rate");
  const moves = needsDelays ? space.branches.map(({ probabilities }) => probabilities) : [space.rates];
  const matrices = moves.map((matrix) => ({ parts: inParts(matrix), seesLoops }));
  for (const structure of observation.needsImpulses ? observation.rewards : [])
    for (const { rates } of space.rewards(structure).impulses())
      matrices.push({ parts: inParts(rates), seesLoops: true });
  const rewards = observation.rewards.map((structure) => rewardSums(temporary, space, structure));

  // Where gains and losses cancel, no relative slack in them is small in the result.
  const hasLosses = rewards.some(({ losses }) => losses.some((sums) => sums !== ZERO));
  const equality = new Equality(options.allowsSlack && !hasLosses && isCoarse(space.model, observation));
  const refinement = new Refinement(temporary, space.bits, temporary.importFromHome(space.reachable), equality);
  for (const condition of observation.conditions)
    refinement.splitByValue(temporary.importFromHome(space.evaluate(condition)));
  for (const sums of rewards.flatMap(({ gains, losses }) => [...gains, ...losses])) refinement.splitBySum(sums);
  for (let stable = 0, turn = 0; stable < matrices.length && refinement.blocks <= options.mostBlocks; turn++) {
    options.onRound?.();
    const { parts, seesLoops } = matrices[turn % matrices.length];
    stable = refinement.splitBySignature(parts, seesLoops) ? 0 : stable + 1;
  }
  if (refinement.blocks > options.mostBlocks) return undefined;
  return { ...blocksOf(space, temporary, refinement), hasUsedSlack: refinement.hasUsedSlack };
}

class Refinement {
  blocks = 1;
  private isSlackInValues = false;
  /** Since the last split. What was taken as equal before it is compared again. */
  private isSlackInRates = false;

  constructor(
    private readonly manager: TemporaryManager,
    private readonly bits: number,
    public partition: Diagram,
    private readonly equality: Equality,
  ) {}

  get hasUsedSlack(): boolean {
    return this.isSlackInValues || this.isSlackInRates;
  }

  splitByValue(values: Diagram): void {
    this.split(values, Infinity, (terminal) => ({ exactly: "", roughly: `${terminal}` }));
  }

  splitBySum(sums: Diagram): void {
    const hasSlack = this.split(sums, PLACE_LEVEL, (places) => this.equality.signatureOf(sumIn(this.manager, places)));
    this.isSlackInValues ||= hasSlack;
  }

  /** Tells whether a block was split. */
  splitBySignature(matrix: Diagram, seesLoops: boolean): boolean {
    const { manager, bits, blocks, equality } = this;
    manager.collectIfLarge([this.partition]);
    const levels = blockLevels(bits, blocks, targetLevel);
    const members = membership(manager, this.partition, levels, targetLevel);
    const flows = manager.multiply(matrix, members, targetLevels(bits));
    const sums = new Map<Diagram, Signature>();
    const hasSlack = this.split(flows, sourceLevel(bits), (row, own) => {
      const signature = { exactly: "", roughly: "" };
      forEachMinterm(manager, levels, row, (target, places) => {
        manager.spend(levels.length);
        if (!seesLoops && target + 1 === own) return;
        const { exactly, roughly } = remember(sums, places, () => equality.signatureOf(sumIn(manager, places)));
        signature.exactly += ` ${target}:${exactly}`;
        signature.roughly += ` ${target}:${roughly}`;
      });
      return signature;
    });
    this.isSlackInRates = this.blocks === blocks && (this.isSlackInRates || hasSlack);
    return this.blocks > blocks;
  }

  /**
   * Tells whether signatures that differ were taken as equal. One part of each block keeps its number, so that the
   * cache serves the next round where nothing has changed.
   */
  private split(
    diagram: Diagram,
    leafLevel: number,
    signatureOf: (leaf: Diagram, block: number) => Signature,
  ): boolean {
    const { manager } = this;
    const leaves = manager.rebuild(diagram, { leafLevel, leaf: (part) => manager.constant(part) });
    const parts = new Map<number, Map<string, { readonly number: number; readonly exactly: string }>>();
    let hasSlack = false;
    const renumber = (block: number, leaf: Diagram): number => {
      if (block === 0) return 0;
      const { exactly, roughly } = signatureOf(leaf, block);
      const known = remember(parts, block, () => new Map());
      const part = remember(known, roughly, () => ({ number: known.size === 0 ? block : ++this.blocks, exactly }));
      hasSlack ||= part.exactly !== exactly;
      return part.number;
    };
    this.partition = manager.apply(renumber, this.partition, leaves);
    return hasSlack;
  }
}

function blocksOf(space: StateSpace, temporary: TemporaryManager, found: Refinement): Omit<Lumping, "hasUsedSlack"> {
  const { manager, bits } = space;
  const { blocks } = found;
  let numbered = 0;
  const partition = temporary.exportToHome(found.partition, {
    leaf: (block) => manager.constant(block === ZERO ? 0 : ++numbered),
  });
  const width = blockLevels(bits, blocks, sourceLevel).length;
  return {
    partition,
    bits: width,
    layout: [],
    representatives: firstStates(manager, partition, bits),
    gather(temporary, diagram, side, isSet) {
      const members = membership(temporary, temporary.importFromHome(partition), blockLevels(bits, blocks, side), side);
      const levels = Array.from({ length: bits }, (_, bit) => side(bit));
      return temporary[isSet ? "andExists" : "multiply"](diagram, members, levels);
    },
    move: (level) => level - sourceLevel(bits),
    lift(values, within) {
      const valueIn = (block: number): number =>
        block === 0 ? 0 : manager.evaluate(values, (level) => ((block - 1) >> (width - 1 - (level >> 1))) & 1);
      return manager.map(manager.times(partition, within), valueIn);
    },
  };
}

/** The first path to a block is the one that meets no node a second time. */
function firstStates(manager: Manager, partition: Diagram, bits: number): Diagram {
  const seen = new Set([ZERO]);
  const descend = (part: Diagram, bit: number): Diagram => {
    if (seen.has(part)) return ZERO;
    const level = sourceLevel(bit);
    if (bit < bits && manager.level(part) > level) return manager.node(level, descend(part, bit + 1), ZERO);
    seen.add(part);
    return bit === bits
      ? ONE
      : manager.node(level, descend(manager.low(part), bit + 1), descend(manager.high(part), bit + 1));
  };
  return descend(partition, 0);
}
