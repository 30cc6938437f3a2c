// Runs the built command as a user would.
import { spawn } from "node:child_process";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const command = join(root, "dist/sojourn.js");

/** A process whose output can be watched while it runs. */
export function launch(program: string, args: readonly string[], { cwd = root, env = {} } = {}) {
  const child = spawn(program, args, { cwd, env: { ...process.env, SOJOURN_QUEUE: "", ...env } });
  const output = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"] as const) {
    child[stream].setEncoding("utf8").on("data", (text) => {
      output[stream] += text;
    });
  }
  const ended = new Promise<{ status: number | null; stdout: string; stderr: string }>((resolve, reject) => {
    child.on("error", reject).on("close", (status) => resolve({ status, ...output }));
  });
  return { child, output, ended };
}

/** Node reads extra certificates at every start, which takes longer than most of these commands. */
export const noCertificates = { NODE_EXTRA_CA_CERTS: "" };

export function start(args: readonly string[], { cwd = root, env = {} } = {}) {
  return launch(process.execPath, [command, ...args], { cwd, env: { ...noCertificates, ...env } });
}

export const sojourn = (args: readonly string[], options?) => start(args, options).ended;

/** A line for the shell, in which `sojourn` is the built command. */
export function inShell(line: string, cwd = root) {
  const script = `sojourn() { '${process.execPath}' '${command}' "$@"; }\n${line}`;
  return launch("sh", ["-c", script], { cwd, env: noCertificates }).ended;
}

/** The `--json` answer of a command that must succeed. */
export async function answer(args: readonly string[], options?) {
  const { status, stdout, stderr } = await sojourn([...args, "--json"], options);
  if (status !== 0) throw new Error(`exit status ${status}: ${stderr}`);
  return JSON.parse(stdout);
}

/** A folder with these files, which is removed after the test. */
export function scratch(files: Record<string, string> = {}, afterwards = onTestFinished): string {
  const folder = mkdtempSync(join(tmpdir(), "sojourn-"));
  afterwards(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return folder;
}

/** Finds a program that some tests need, and says so if they have to be skipped. */
export function findProgram(name: string, tests: string): string | undefined {
  const found = (process.env.PATH ?? "")
    .split(delimiter)
    .map((folder) => join(folder, name))
    .find(existsSync);
  if (!found) process.stderr.write(`Skipped the ${tests}: ${name} is not installed.\n`);
  return found;
}
