// Reading the user's files, and writing ours whole or not at all.
import {
  closeSync,
  existsSync,
  mkdtempSync,
  openSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { getSystemErrorMap } from "node:util";
import { companionsOf, decodeSource, InputError, type Source } from "@sojourn/models";

/** Turns the system's refusal into a message about the path. */
function onDisk<Value>(verb: "read" | "write", path: string, action: () => Value): Value {
  try {
    return action();
  } catch (error) {
    const { errno, code, message } = error as NodeJS.ErrnoException;
    if (error instanceof InputError || code === undefined) throw error;
    throw new InputError(`cannot ${verb} ${path}: ${getSystemErrorMap().get(errno ?? 0)?.[1] ?? message}`);
  }
}

export function readSource(path: string): Source {
  return onDisk("read", path, () => decodeSource(path, readFileSync(path)));
}

export function readModel(path: string): Source[] {
  return [path, ...companionsOf(path, existsSync)].map(readSource);
}

/** Lines are written in batches of about this many characters. */
const BATCH_LENGTH = 2 ** 16;

export function writeLines(path: string, lines: Iterable<string>): void {
  onDisk("write", basename(path), () => {
    const file = openSync(path, "w");
    try {
      let batch = "";
      for (const line of lines) {
        batch += `${line}\n`;
        if (batch.length < BATCH_LENGTH) continue;
        writeFileSync(file, batch);
        batch = "";
      }
      writeFileSync(file, batch);
    } finally {
      closeSync(file);
    }
  });
}

/**
 * A hidden folder beside a target, in which the target and any files that go with it take shape. Making it first
 * finds an unwritable place before the work is done. Disposing of it removes whatever was not committed.
 */
export class Draft implements Disposable {
  readonly path: string;

  constructor(private readonly target: string) {
    const existing = onDisk("write", target, () => statSync(target, { throwIfNoEntry: false }));
    if (existing && !existing.isFile()) throw new InputError(`cannot write ${target}: it is not a regular file`);
    const folder = onDisk("write", target, () => mkdtempSync(join(dirname(target), ".sojourn-")));
    this.path = join(folder, basename(target));
  }

  /** Returns the paths of the files. */
  commit(): string[] {
    const folder = dirname(this.path);
    return readdirSync(folder).map((name) => {
      const path = join(dirname(this.target), name);
      onDisk("write", path, () => renameSync(join(folder, name), path));
      return path;
    });
  }

  [Symbol.dispose](): void {
    rmSync(dirname(this.path), { recursive: true, force: true });
  }
}
