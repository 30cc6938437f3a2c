import { InputError } from "@sojourn/models";
import { type Command, Option } from "commander";
import type { Ask } from "./ask.js";
import { addExample, addOutput, addTimeLimit, modelCommand, type Options } from "./options.js";
import { parseNumber } from "./values.js";

export function addTrace(program: Command, ask: Ask): void {
  const command = modelCommand(program, "trace", "a random run, or a shortest path to some states")
    .option("--time <time>", "run at random up to this time", parseNumber)
    .addOption(
      new Option("--to <states>", "find a shortest path there: an expression or a quoted label").conflicts("time"),
    )
    .option("--seed <number>", "choose the random run (default: 1)", parseNumber);
  addOutput(addTimeLimit(command));
  addExample(command, "trace examples/raid.sm --to '\"lost\"'", "trace examples/queue.sm -c K=5,arrival=8 --time 1");
  command.action((model: string, options: Options & { time?: number; to?: string }) => {
    const { time, to } = options;
    if (time !== undefined) return ask({ model, trace: { time } }, options);
    if (to !== undefined) return ask({ model, trace: { to } }, options);
    throw new InputError("give --time for a random run, or --to for a shortest path");
  });
}
