// Compiles a model to the text of a function that simulates it. `Compiled` in solvers/src/simulation says what it returns.
//
// A run is one array s: the variables, the clock, and all that follows from the variables. Each variable has a function
// that recomputes what depends on it, so an event costs only what it changes.

import { all, apply, choice, isState, sum } from "../ir/expressions.js";
import type { OutOfRange } from "../ir/faults.js";
import type { Expression, Model, RewardStructure } from "../ir/model.js";
import { remember } from "../ir/remember.js";
import { semantics } from "../ir/semantics.js";
import { Checks, type Rule } from "./checks.js";
import { Block, Dependencies } from "./code.js";
import { delayCode } from "./delays.js";
import { type Alternative, type Transition, transitionsOf } from "./transitions.js";

/** So many rates are compared without a branch. More are gathered in groups, of which one is drawn first. */
const GROUP = 24;
/** V8 does not optimise a function with a much longer `switch`. */
const MOST_CASES = 256;

/** What a run keeps track of. The lists may have holes. */
interface Observed {
  /** A run pauses when one of these changes. */
  readonly watched: readonly (Expression | undefined)[];
  readonly rewards: readonly (RewardStructure | undefined)[];
}

interface Program {
  readonly source: string;
  /** Of each transition. */
  readonly actions: readonly string[];
  fail(site: number, variables: readonly number[]): never;
}

export function compileProgram(model: Model, observed: Observed, outOfRange: OutOfRange = "error"): Program {
  const transitions = transitionsOf(model, outOfRange);
  const labels = new Map<string, Expression>();
  const initial = model.variables.map((variable) => variable.initial);
  const dependencies = new Dependencies(({ name }) =>
    remember(labels, name, () =>
      name === "init"
        ? (model.initialStates ?? isState(model, initial))
        : all(transitions.map(({ rate }) => apply("equal", [rate, 0]))),
    ),
  );
  const checks = new Checks(model, dependencies);
  const source = `${new Writer(model, transitions, observed, dependencies, checks)}`;
  return { source, actions: transitions.map(({ action }) => action), fail: checks.fail };
}

const range = (first: number, end: number): number[] => Array.from({ length: end - first }, (_, at) => first + at);

class Writer {
  /** Where each part of s begins. */
  private readonly at: Record<"clock" | "watched" | "earnings" | "earned" | "rates", number>;
  /** The choices of an event are the transitions, and then the groups. Each has its rate at `at.rates` + its number. */
  private readonly groups: number[][] = [];
  private readonly groupOf: number[] = [];
  private readonly top: number[];

  constructor(
    private readonly model: Model,
    private readonly transitions: readonly Transition[],
    private readonly observed: Observed,
    private readonly dependencies: Dependencies,
    private readonly checks: Checks,
  ) {
    const clock = model.variables.length;
    const watched = clock + 5;
    const earnings = watched + observed.watched.length;
    const earned = earnings + observed.rewards.length;
    this.at = { clock, watched, earnings, earned, rates: earned + observed.rewards.length };
    let top = range(0, transitions.length);
    while (top.length > GROUP) {
      const first = transitions.length + this.groups.length;
      for (let at = 0; at < top.length; at += GROUP) this.groups.push(top.slice(at, at + GROUP));
      for (const [at, member] of top.entries()) this.groupOf[member] = first + Math.floor(at / GROUP);
      top = range(first, transitions.length + this.groups.length);
    }
    this.top = top;
  }

  toString(): string {
    const { at, transitions, groups } = this;
    const { hasDelays, isDiscrete } = semantics[this.model.type];
    const [time, due, chosen, events, changed] = range(at.clock, at.watched).map((slot) => `s[${slot}]`);
    const choices = transitions.length + groups.length;
    const earn = (span: string): string =>
      this.observed.rewards
        .map((one, k) => (one ? `s[${at.earned + k}] += s[${at.earnings + k}] * (${span});` : ""))
        .join(" ");
    const view = (first: number, end: number): string => `s.subarray(${first}, ${end})`;
    const delays = hasDelays ? transitions.map(({ parties }) => parties[0][0].branches) : [];
    const next = new Block(this.dependencies);
    const unit = hasDelays || isDiscrete ? "" : next.define("random.exponential()");
    const { total, position } = this.drawIn(next, this.top);
    const wait = hasDelays ? "+delay(chosen)" : isDiscrete ? "1" : `${unit} / ${total}`;
    next.add(`if (${total} > 0) {
      chosen = ${groups.length > 0 ? `descend(${position}) | 0` : position};
      due = time + ${wait};
    } else due = Infinity;`);
    return `"use strict";
      const s = new Float64Array(${at.rates + choices});
      ${this.refreshers(changed)}
      ${dispatch(
        "fire",
        transitions.map((transition) => this.firing(transition)),
      )}
      ${dispatch(
        "delay",
        delays.map((branches) => delayCode(branches, this.dependencies, this.checks)),
      )}
      ${dispatch(
        "member",
        groups.map((members) => this.member(members)),
      )}
      function descend(choice) {
        while (choice >= ${transitions.length}) choice = member(choice - ${transitions.length});
        return choice;
      }
      function advance(until, lastEvent) {
        let time = ${time}, due = ${due}, chosen = ${chosen} | 0, events = ${events}, hasArrived = false;
        ${changed} = 0;
        do {
          if (due < 0) ${next}
          hasArrived = due > until || due === Infinity;
          if (hasArrived) {
            if (until < Infinity) { ${earn("until - time")} time = until; }
            break;
          }
          ${earn("due - time")}
          time = due;
          due = -1;
          fire(chosen);
        } while (++events < lastEvent && ${changed} === 0);
        ${time} = time; ${due} = due; ${chosen} = chosen; ${events} = events;
        return hasArrived;
      }
      return {
        state: s, variables: ${view(0, at.clock)}, clock: ${view(at.clock, at.watched)},
        watched: ${view(at.watched, at.earnings)}, earnings: ${view(at.earnings, at.earned)},
        earned: ${view(at.earned, at.rates)}, rates: ${view(at.rates, at.rates + transitions.length)},
        hasOneTarget: ${transitions.every(({ parties }) => parties.every((party) => party.length === 1))},
        delay: ${hasDelays ? "delay" : isDiscrete ? "() => 1" : "undefined"}, refresh, advance,
      };`;
  }

  private drawIn(block: Block, choices: readonly number[]): ReturnType<Block["draw"]> {
    const { total, position } = block.draw(choices.map((choice) => `s[${this.at.rates + choice}]`));
    return { total, position: `${choices[0] ?? 0} + ${position}` };
  }

  private member(members: readonly number[]): string {
    const block = new Block(this.dependencies);
    block.add(`return ${this.drawIn(block, members).position};`);
    return `${block}`;
  }

  /** `refresh` for all that follows from the variables, and `refresh3` for what follows from variable 3. */
  private refreshers(changed: string): string {
    const { at, checks, dependencies, transitions, observed } = this;
    const store = (slot: number, input: Expression): Rule => ({ inputs: [input], code: (x) => `s[${slot}] = ${x};` });
    const rules: (Rule & { readonly choice?: number })[] = [
      ...checks.ofTransitions(transitions),
      ...transitions.map(({ rate }, choice) => ({ ...store(at.rates + choice, rate), choice })),
      ...observed.watched.flatMap((expression, k): Rule[] =>
        !expression
          ? []
          : [
              ...checks.isDefined("this", expression),
              {
                inputs: [expression],
                code: (x) => `if (s[${at.watched + k}] !== ${x}) { s[${at.watched + k}] = ${x}; ${changed} = 1; }`,
              },
            ],
      ),
      ...observed.rewards.flatMap((structure, k) => {
        if (!structure) return [];
        const amount = amountOf(structure, undefined);
        return [...checks.isFinite(structure, amount), store(at.earnings + k, amount)];
      }),
    ];
    const dependents = this.model.variables.map((): typeof rules => []);
    for (const rule of rules) {
      const variables = new Set(rule.inputs.flatMap((input) => [...dependencies.variablesOf(input)]));
      for (const variable of variables) dependents[variable].push(rule);
    }
    const blockOf = (due: typeof rules): Block => {
      const block = new Block(dependencies);
      for (const { inputs, code } of due) block.add(code(...inputs.map((input) => block.value(input))));
      // A group is added after its members, also while the set is being walked. Summing anew lets no rounding build up.
      const choices = new Set(due.flatMap(({ choice }) => choice ?? []));
      for (const choice of choices) {
        const members = this.groups[choice - transitions.length]?.map((member) => `s[${at.rates + member}]`);
        if (members) block.add(`s[${at.rates + choice}] = ${members.join(" + ")};`);
        if (choice in this.groupOf) choices.add(this.groupOf[choice]);
      }
      return block;
    };
    return [
      `function refresh() ${blockOf(rules)}`,
      ...dependents.map((due, at) => `function refresh${at}() ${blockOf(due)}`),
    ].join("\n");
  }

  /** All right sides and rewards read the old state, so the new values wait in n0, n1, ... */
  private firing({ action, parties }: Transition): string {
    const { checks, dependencies } = this;
    const assignmentsOf = ({ branches }: Alternative) => branches.flatMap(({ update }) => update.assignments);
    const written = [...new Set(parties.flat().flatMap((one) => assignmentsOf(one).map(({ variable }) => variable)))];
    const assign = (block: Block, alternative: Alternative): Block => {
      for (const one of assignmentsOf(alternative))
        block.add(`n${one.variable} = ${block.value(one.value)}; ${checks.inRange(one, `n${one.variable}`)}`);
      return block;
    };
    const block = new Block(dependencies);
    for (const variable of written) block.add(`let n${variable} = s[${variable}];`);
    for (const [k, structure] of this.observed.rewards.entries()) {
      if (!structure?.items.some((item) => item.action === action)) continue;
      const amount = amountOf(structure, action);
      for (const { code } of checks.isFinite(structure, amount)) block.add(code(block.value(amount)));
      block.add(`s[${this.at.earned + k}] += ${block.value(amount)};`);
    }
    for (const party of parties) {
      if (party.length === 1) assign(block, party[0]);
      else {
        const { position } = block.draw(party.map(({ weight }) => block.value(weight)));
        const cases = party.map((one, at) => `case ${at}: ${assign(new Block(dependencies), one)} break;`);
        block.add(`switch (${position}) { ${cases.join("\n")} }`);
      }
    }
    for (const variable of written) block.add(`s[${variable}] = n${variable};`);
    for (const variable of written) block.add(`refresh${variable}();`);
    return `${block}`;
  }
}

/** What a structure pays for an action; without one, per time unit. */
const amountOf = ({ items }: RewardStructure, action: string | undefined): Expression =>
  sum(items.filter((item) => item.action === action).map(({ guard, value }) => choice(guard, value, 0)));

/** A function that runs the block with the number that it is given. */
function dispatch(name: string, blocks: readonly string[]): string {
  const functions = blocks.map((block, at) => `function ${name}${at}() ${block}`).join("\n");
  if (blocks.length > MOST_CASES)
    return `${functions}\nconst ${name}s = [${blocks.map((_, at) => name + at)}], ${name} = (at) => ${name}s[at]();`;
  const cases = blocks.map((_, at) => `case ${at}: return ${name}${at}();`).join("\n");
  return `${functions}\nfunction ${name}(at) { switch (at) { ${cases} } }`;
}
