import type { Command } from "commander";
import type { Ask } from "./ask.js";
import { addExample, addOutput, addResources, addSolving, addVector, modelCommand, type Options } from "./options.js";
import { parseList } from "./values.js";

export function addTransient(program: Command, ask: Ask): void {
  const command = modelCommand(program, "transient", "every label and reward structure, at given times");
  command.requiredOption("--time <list>", "times, as 1,2,5 or start:step:end", parseList);
  command.option("--cumulative", "what is earned up to each time, and the time spent in the states of each label");
  addSolving(command, "transient");
  addResources(addVector(addOutput(command)));
  addExample(command, "transient examples/epidemic.sm --time 0:5:30");
  command.action((model: string, options: Options & { time: number[]; cumulative?: boolean }) => {
    return ask(
      { model, question: { kind: "transient", times: options.time, cumulative: options.cumulative } },
      options,
    );
  });
}
