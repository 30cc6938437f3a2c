import type { Command } from "commander";
import type { Ask } from "./ask.js";
import { addExample, addOutput, addResources, modelCommand, type Options } from "./options.js";

export function addInfo(program: Command, ask: Ask): void {
  const command = modelCommand(program, "info", "size of the state space and of the diagrams");
  addResources(addOutput(command));
  addExample(command, "info examples/queue.sm -c K=10:10:50,arrival=8");
  command.action((model: string, options: Options) => ask({ model }, options));
}
