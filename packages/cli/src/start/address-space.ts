// V8 surrounds a WebAssembly memory with 10 GiB of guard pages, which `ulimit -v` counts. Only a flag of Node turns
// that off, so under such a limit the command starts itself again.
import { existsSync, readFileSync } from "node:fs";
import { constants } from "node:os";

const FLAG = "--disable-wasm-trap-handler";
const LIMITS = "/proc/self/limits";

export function isAddressSpaceLimited(): boolean {
  return existsSync(LIMITS) && /^Max address space +\d/m.test(readFileSync(LIMITS, "utf8"));
}

/** Ends this process with the status of the new one, or returns if there is no need for one. */
export async function restartWithoutGuardPages(): Promise<void> {
  const { execPath, execArgv, argv, env } = process;
  if (execArgv.includes(FLAG) || !process.allowedNodeEnvironmentFlags.has(FLAG)) return;
  const { spawn } = await import("node:child_process");
  // The C library would reserve 64 MiB for each thread.
  const options = { stdio: "inherit", env: { MALLOC_ARENA_MAX: "2", ...env } } as const;
  const child = spawn(execPath, [FLAG, ...execArgv, ...argv.slice(1)], options);
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) process.on(signal, () => child.kill(signal));
  await new Promise((_, fail) => {
    child
      .on("error", fail)
      .on("exit", (status, signal) => process.exit(signal ? 128 + constants.signals[signal] : status));
  });
}
