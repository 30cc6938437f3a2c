import { type Command, InvalidArgumentError } from "commander";
import type { UiOptions } from "../ui/run.js";
import { addExample } from "./options.js";
import { parseConstants, parseNumber } from "./values.js";

function checkedConstants(text: string, earlier?: string): string {
  parseConstants(text, earlier === undefined ? undefined : parseConstants(earlier));
  return earlier === undefined ? text : `${earlier},${text}`;
}

function parsePort(text: string): number {
  const port = parseNumber(text);
  if (Number.isInteger(port) && port >= 0 && port < 2 ** 16) return port;
  throw new InvalidArgumentError("It must be a whole number from 0 to 65535.");
}

export function addUi(program: Command): void {
  const command = program
    .command("ui")
    .description("an editor and the solvers in a browser tab")
    .argument("[model]", "a file to open, which is followed as it is saved")
    .option("-c, --const <values>", "constants, as in N=5,rate=0.1:0.1:0.5 (repeatable)", checkedConstants)
    .option("--port <number>", "the port on 127.0.0.1; 0 takes any (default: the first free one from 7465)", parsePort)
    .option("--no-open", "print the address, and start no browser");
  addExample(command, "ui examples/queue.sm -c K=10:10:40,arrival=5");
  command.action(async (model: string | undefined, options: UiOptions) => {
    await (await import("../ui/run.js")).runUi(model, options);
  });
}
