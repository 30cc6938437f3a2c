import type { Command } from "commander";
import type { Ask } from "./ask.js";
import { addExample, addOutput, addResources, addSolving, addVector, modelCommand, type Options } from "./options.js";

export function addSteady(program: Command, ask: Ask): void {
  const command = modelCommand(program, "steady", "every label and reward structure, in the long run");
  addSolving(command, "steady");
  addResources(addVector(addOutput(command)));
  addExample(command, "steady examples/queue.sm -c K=20,arrival=1:1:9 --plot queue.svg");
  command.action((model: string, options: Options) => ask({ model, question: { kind: "steady" } }, options));
}
