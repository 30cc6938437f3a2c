// Storm's explicit format: a header of `@` sections, and then each state with its labels, rewards and transitions.
import { remember } from "../../ir/remember.js";
import { InputError, type Place } from "../../ir/source.js";
import { type ChainType, type Listing, listingOf } from "../listing.js";
import { MAX_COUNT, TransitionList } from "../transition-list.js";
import { NEGATIVE_RATE, type ReadOptions } from "./generator.js";
import { type Input, placeOfLine } from "./lines.js";
import { declaredType, NEGATIVE_PROBABILITY } from "./matrix.js";
import { Scanner } from "./scanner.js";
import { scaleRows } from "./stochastic.js";

/** Storm writes ten digits, and once wrote six. */
const EXIT_RATE_TOLERANCE = 1e-4;

export function readDrn(input: Input, options: ReadOptions): Listing {
  if (options.transpose)
    throw new InputError(`${input.name} lists the transitions out of each state, so \`transpose\` does not apply`);
  return Scanner.read(input, "'@type: CTMC'", { separators: ":,[]", comments: "/" }, (scanner) =>
    new DrnReader(scanner, readHeader(scanner, options), options).read(),
  );
}

interface Header {
  readonly type: ChainType;
  readonly states: number;
  readonly rewardNames: readonly string[];
  readonly place: Place;
}

function readHeader(scanner: Scanner, options: ReadOptions): Header {
  const place = scanner.place();
  if (scanner.field(0) !== "@type") scanner.fail("expected '@type: CTMC' or '@type: DTMC' on this line");
  const type = declaredType(scanner.fields.slice(1).join(" "), options, place);
  let [section, states] = ["@type", 0];
  const rewardNames: string[] = [];
  while (scanner.next() && scanner.field(0) !== "@model") {
    if (scanner.field(0).startsWith("@")) section = scanner.field(0);
    else if (section === "@nr_states") states = scanner.integer(0, "the number of states", 1, MAX_COUNT);
    else if (section === "@reward_models") rewardNames.push(...scanner.fields.map(unquoted));
    else if (section === "@parameters" || section === "@placeholders") {
      scanner.fail("a parametric chain cannot be read; give its parameters values before the export");
    } else if (section !== "@nr_choices") scanner.fail("expected a section, such as '@nr_states' or '@model'");
  }
  if (scanner.count === 0) scanner.fail("the file ends before '@model'; it may have been cut short");
  if (states === 0) scanner.fail("'@nr_states' and the number of states must come before this line");
  return { type, states, rewardNames, place };
}

const unquoted = (name: string): string => name.replace(/^"(.*)"$/, "$1");

class DrnReader {
  private readonly list: TransitionList;
  private readonly labels = new Map<string, number[]>();
  /** For each reward model, by state: what is earned per time unit, and for each transition out of it. */
  private readonly rewards: { state: Float64Array; action: Float64Array }[] = [];
  /** In a DTMC, by state. */
  private readonly lines: Float64Array;
  private state = -1;
  private action: string | undefined;
  /** Of the present state: its line, the exit rate that it declares, and the sum of its rates so far. */
  private exit = { line: 0, declared: Number.NaN, sum: 0 };

  constructor(
    private readonly scanner: Scanner,
    private readonly header: Header,
    { memory }: ReadOptions,
  ) {
    this.list = new TransitionList(memory, header.states);
    this.lines = memory.allocate(Float64Array, header.type === "dtmc" ? header.states : 0);
  }

  read(): Listing {
    const { scanner, list } = this;
    const { type, states, rewardNames, place } = this.header;
    while (scanner.next()) {
      const keyword = scanner.field(0);
      if (keyword === "state") this.readState();
      else if (this.state < 0) scanner.fail("expected 'state 0' on this line");
      else if (keyword === "action") this.readAction();
      else this.readTransition();
    }
    if (this.state + 1 < states) scanner.failShort(this.state + 1, states, "states");
    this.checkExitRate();
    if (type === "dtmc") {
      const placeOf = (state: number): Place => placeOfLine(scanner.input, this.lines[state]);
      scaleRows(list, { precision: scanner.precision, nameOf: (state) => `state ${state}`, placeOf });
    }
    list.memory.release(this.lines);
    const listing = listingOf(type, list);
    for (const [name, members] of this.labels) listing.labels.set(name, members);
    for (const [index, { state, action }] of this.rewards.entries()) {
      const transition = list.memory.allocate(Float64Array, action.some(Boolean) ? list.length : 0);
      for (let at = 0; at < transition.length; at++) transition[at] = action[list.sources[at]];
      listing.rewards.push({ place, name: rewardNames[index], state, transition });
    }
    return listing;
  }

  /** `state 0 !2.5 [1, 0] init "a label"` */
  private readState(): void {
    const { scanner } = this;
    this.checkExitRate();
    if (this.state + 1 === this.header.states)
      scanner.fail(`there should be ${this.header.states} states, but this is one more`);
    if (scanner.number(1, "a state") !== ++this.state) scanner.fail(`expected state ${this.state}`, 1);
    this.action = undefined;
    if (this.state < this.lines.length) this.lines[this.state] = scanner.line;
    this.exit = { line: scanner.line, declared: Number.NaN, sum: 0 };
    const [firstReward, endReward] = this.readRewards("state");
    for (let field = 2; field < scanner.count; field++) {
      if (field >= firstReward && field < endReward) continue;
      const text = scanner.field(field);
      if (text[0] === "!") this.exit.declared = scanner.number(field, "an exit rate", undefined, text.slice(1));
      else remember(this.labels, unquoted(text), () => []).push(this.state);
    }
  }

  /** `action 0 [1, 0]` */
  private readAction(): void {
    const { scanner } = this;
    if (this.action !== undefined) scanner.fail(`a state of a ${this.header.type.toUpperCase()} has only one action`);
    this.action = /^(?!__NOLABEL__)[A-Za-z_]/.test(scanner.field(1)) ? scanner.field(1) : "";
    this.readRewards("action");
  }

  /** `1 : 2.5` */
  private readTransition(): void {
    const { scanner } = this;
    scanner.expectFields(2, 2, "target : rate");
    const [target, rate] = [scanner.integer(0, "a state", 0, this.header.states - 1), scanner.rate(1)];
    if (rate < 0) scanner.fail(this.header.type === "dtmc" ? NEGATIVE_PROBABILITY : NEGATIVE_RATE);
    if (rate > 0) this.list.add(this.state, target, rate, this.action);
    this.exit.sum += rate;
  }

  /** Reads the numbers in brackets, if the line has any, and gives the first of their fields and the end. */
  private readRewards(kind: "state" | "action"): [number, number] {
    const { scanner, rewards, list } = this;
    const [first, end] = scanner.fieldsBetween("[", "]");
    if (first === end) return [first, end];
    // A single reward model needs no name.
    const count = Math.max(1, this.header.rewardNames.length);
    if (end - first !== count) scanner.fail(`expected one reward for each of ${count} reward models`, first);
    while (rewards.length < count) {
      const [state, action] = [0, 1].map(() => list.memory.allocate(Float64Array, list.states));
      rewards.push({ state, action });
    }
    for (let field = first; field < end; field++)
      rewards[field - first][kind][this.state] = scanner.number(field, "a reward");
    return [first, end];
  }

  private checkExitRate(): void {
    const { line, declared, sum } = this.exit;
    if (!(Math.abs(declared - sum) > EXIT_RATE_TOLERANCE * sum)) return;
    const cause = `this state has the exit rate ${declared}, but its rates add up to ${Number(sum.toPrecision(15))}`;
    throw new InputError(cause, placeOfLine(this.scanner.input, line));
  }
}
