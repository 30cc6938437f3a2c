import type { Command } from "commander";
import type { Ask } from "./ask.js";
import { addExample, addOutput, addResources, addSolving, modelCommand, type Options } from "./options.js";
import { parseList } from "./values.js";

interface Own {
  readonly reward: string;
  readonly time: number[];
  readonly bound?: number[];
  readonly quantile?: number[];
  readonly in?: string;
}

export function addPerformability(program: Command, ask: Ask): void {
  const command = modelCommand(program, "performability", "distribution of the reward accumulated by given times")
    .requiredOption("--reward <name>", "a reward structure, or a label for the time spent in its states")
    .requiredOption("--time <list>", "times, as 1,2,5 or start:step:end", parseList)
    .option("--bound <list>", "amounts y, for the probability of at most y", parseList)
    .option("--quantile <list>", "probabilities, for the amount that is not exceeded with each", parseList)
    .option("--in <states>", "count only the runs that end in these states");
  addSolving(command, "performability");
  addResources(addOutput(command));
  addExample(command, "performability examples/render-farm.sm --reward frames --time 24 --bound 600:100:900");
  command.action((model: string, options: Options & Own) => {
    const { reward, time: times, bound: bounds, quantile: quantiles } = options;
    const question = { kind: "performability", reward, times, bounds, quantiles, in: options.in } as const;
    return ask({ model, question }, options);
  });
}
