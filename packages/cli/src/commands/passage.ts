import type { Command } from "commander";
import type { Ask } from "./ask.js";
import { addExample, addOutput, addResources, addSolving, modelCommand, type Options } from "./options.js";
import { parseList } from "./values.js";

interface Own {
  readonly from?: string;
  readonly to: string;
  readonly time?: number[];
  readonly quantile?: number[];
}

export function addPassage(program: Command, ask: Ask): void {
  const command = modelCommand(program, "passage", "distribution of the time to get from some states to others")
    .option("--from <states>", "an expression or a quoted label (default: the initial state)")
    .requiredOption("--to <states>", "an expression or a quoted label")
    .option("--time <list>", "times, as 1,2,5 or start:step:end (default: a range that shows the curve)", parseList)
    .option("--quantile <list>", "probabilities, for the time by which each is reached", parseList);
  addSolving(command, "passage");
  addResources(addOutput(command));
  addExample(command, `passage examples/request.smp --to '"answered"' --time 0.5,1,2 --quantile 0.99`);
  command.action((model: string, options: Options & Own) => {
    const { from, to, time: times, quantile: quantiles } = options;
    return ask({ model, question: { kind: "passage", from, to, times, quantiles } }, options);
  });
}
