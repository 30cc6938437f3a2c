// The options that commands share.
import { familiesOf, generalOptions, type Question, type Settings } from "@sojourn/checker";
import type { Resources, Sweep } from "@sojourn/library";
import { flagOf, withFlags } from "@sojourn/report";
import { type Family, type Option as MethodOption, methodFamilies, optionsOf } from "@sojourn/solvers";
import { type Command, Option } from "commander";
import { parseBytes, parseConstants, parseCount, parseList, parseNumber } from "./values.js";

export interface Options extends Settings, Resources {
  readonly const?: Sweep;
  readonly outOfRange?: "error" | "drop";
  readonly transpose?: boolean;
  readonly type?: "ctmc" | "dtmc";
  readonly initial?: string;
  readonly explain?: boolean;
  readonly json?: boolean;
  readonly csv?: boolean;
  readonly plot?: string;
  readonly vector?: string;
  /** `true` takes the URL from the environment. */
  readonly queue?: string | true;
}

/** The settings among the options, but for the method, of which the command line may name several. */
export function settingsIn(options: Options, families: readonly Family[]): Settings {
  const names = Object.keys({ ...generalOptions(), ...optionsOf(families) });
  return Object.fromEntries(Object.entries(options).filter(([name]) => names.includes(name)));
}

/** The methods that have an option; a family stands for all of its own. */
function ownersOf(name: string, families: readonly Family[]): string[] {
  return families.flatMap((family) => {
    const rows = Object.entries(methodFamilies[family]);
    const owners = rows.filter(([, { options = {} }]) => Object.hasOwn(options, name)).map(([method]) => method);
    return owners.length === rows.length && rows.length > 1 ? [`all ${family} methods`] : owners;
  });
}

function flagsOf(name: string, option: MethodOption, owners: readonly string[]): Option[] {
  const flag = flagOf(name);
  const help = `${withFlags(option.summary)}; for ${owners.join(", ")}`;
  switch (option.type) {
    case "switch":
      return [new Option(flag, help), new Option(flagOf(name, "false"), `turn ${flag} off`)];
    case "choice":
      return [new Option(`${flag} <choice>`, help).choices(option.choices)];
    case "number":
      return [new Option(`${flag} <number>`, help).argParser(parseNumber)];
    case "list":
      return [new Option(`${flag} <list>`, help).argParser(parseList)];
  }
}

/** A command whose first argument is a model. */
export function modelCommand(program: Command, name: string, summary: string): Command {
  return program
    .command(name)
    .description(summary)
    .argument("<model>", "a file in the PRISM language or JANI, or a chain as .tra, .mtx, .csv, .tsv or .drn")
    .option("-c, --const <values>", "constants, as in N=5,p=1/3; rate=0.1:0.1:0.5 sweeps (repeatable)", parseConstants)
    .addOption(new Option("--out-of-range <rule>", "for an update that leaves its range").choices(["error", "drop"]))
    .option("--transpose", "read a matrix by columns")
    .addOption(new Option("--type <type>", "for a matrix that could be either").choices(["ctmc", "dtmc"]));
}

export function addSolving(command: Command, kind: Question["kind"]): void {
  const families = familiesOf(kind);
  if (kind !== "performability") command.option("--initial <file>", "start from a distribution, as --vector writes it");
  command
    .optionsGroup("Solving:")
    .option("--method <names>", "a method listed below, or a,b to compare (default: auto)")
    .option(
      "--epsilon <error>",
      "the relative error allowed in an answer (default: 1e-6; simulated: 0.01)",
      parseNumber,
    )
    .option("--absolute", "make epsilon an absolute error")
    .option("--no-reduce", "solve the whole chain, without slicing or lumping")
    .option("--explain", "say on standard error which methods were chosen and why, and what was proved");
  for (const [name, option] of Object.entries(optionsOf(families))) {
    for (const flag of flagsOf(name, option, ownersOf(name, families))) command.addOption(flag);
  }
  command.addHelpText("after", () => {
    const lines = (family: Family) =>
      Object.entries(methodFamilies[family]).map(([name, { summary }]) => `  ${name.padEnd(16)}${withFlags(summary)}`);
    return families.map((family) => [`\nMethods (${family}):`, ...lines(family)].join("\n")).join("\n");
  });
}

export function addOutput(command: Command): Command {
  return command
    .optionsGroup("Output:")
    .addOption(new Option("--json", "print one JSON object").conflicts("csv"))
    .option("--csv", "print comma-separated values")
    .option("--plot <file>", "draw the results into an .svg or .html file");
}

export function addVector(command: Command, content = "the probability of each state"): Command {
  return command.option("--vector <file>", `write ${content}, as comma-separated values; - prints them`);
}

export function addMachine(command: Command): Command {
  return command
    .optionsGroup("Resources:")
    .option("--threads <count>", "threads to use (default: one for each core)", parseCount)
    .option("--max-memory <size>", "memory for the whole process, as in 2G", parseBytes)
    .option("--queue [url]", "the Redis server of a cluster, as redis://HOST:PORT (default: $SOJOURN_QUEUE)");
}

export function addTimeLimit(command: Command): Command {
  const help = "give up on a question after this time, with what is proved by then";
  return command.option("--time-limit <seconds>", help, parseNumber);
}

export const addResources = (command: Command): Command => addTimeLimit(addMachine(command));

export function addExample(command: Command, ...lines: readonly string[]): Command {
  const title = lines.length > 1 ? "Examples" : "Example";
  return command.addHelpText("after", `\n${title}:\n${lines.map((line) => `  sojourn ${line}`).join("\n")}`);
}
