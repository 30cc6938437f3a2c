// The files that a command writes. Each appears whole or not at all, and none replaces an input.
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import { diskError, onDisk } from "@sojourn/library";
import { InputError } from "@sojourn/models";
import { STANDARD_OUTPUT, write } from "./print.js";

const statOf = (path: string) =>
  onDisk("write", path, () => fs.statSync(path, { bigint: true, throwIfNoEntry: false }));
const isSame = (a?: fs.BigIntStats, b?: fs.BigIntStats) => a !== undefined && a.dev === b?.dev && a.ino === b.ino;

/** `-`, or another name for it, such as /dev/stdout or the file to which it is redirected. */
export function isStandardOutput(path: string): boolean {
  const stats = statOf(path);
  const isSink = stats?.isCharacterDevice() && !process.stdout.isTTY;
  return path === "-" || (!isSink && isSame(stats, fs.fstatSync(STANDARD_OUTPUT, { bigint: true })));
}

/** Pipes and devices cannot be replaced, so they get a copy. */
function isStream(path: string): boolean {
  return isStandardOutput(path) || statOf(path)?.isFile() === false;
}

/** Where a file of this name would lie. The last link may lead to no file yet. */
function followLinks(path: string): string {
  const folder = fs.realpathSync.native(dirname(path));
  const isLink = fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink();
  return isLink ? followLinks(resolve(folder, fs.readlinkSync(path))) : join(folder, basename(path));
}

export class Outputs {
  private readonly claimed = new Set<string>();

  constructor(private readonly inputs: readonly string[]) {}

  /** Made before the work, so that a place that cannot be written is refused at once. */
  draft(target: string, name = basename(target)): Draft {
    this.claim(target);
    return new Draft(target, name, (path) => this.claim(path));
  }

  private claim(path: string): void {
    const refuse = (cause: string) => new InputError(`cannot write ${path}: ${cause}`);
    const stats = path === "-" ? undefined : statOf(path);
    if (stats?.isDirectory()) throw refuse("it is a folder");
    const input = stats?.isFile() ? this.inputs.find((input) => isSame(stats, statOf(input))) : undefined;
    if (input !== undefined) throw refuse(`it would replace the input${input === path ? "" : ` ${input}`}`);
    if (stats) onDisk("write", path, () => fs.accessSync(path, fs.constants.W_OK));
    if (isStream(path) && !isStandardOutput(path)) return;
    const place = isStandardOutput(path) ? "-" : onDisk("write", path, () => followLinks(path));
    if (this.claimed.has(place)) throw refuse("another output goes there too");
    this.claimed.add(place);
  }
}

/** A hidden folder in which a target, or the files that stand for it, take shape. Disposing removes what is left. */
export class Draft implements Disposable {
  readonly path: string;

  constructor(
    private readonly target: string,
    name: string,
    private readonly claim: (path: string) => void,
  ) {
    const folder = onDisk("write", target, () => {
      return fs.mkdtempSync(join(isStream(target) ? tmpdir() : dirname(followLinks(target)), ".sojourn-"));
    });
    this.path = join(folder, name);
  }

  /** Puts the files of all drafts in place, unless one of them is refused. Returns their paths. */
  static async commit(drafts: readonly Draft[]): Promise<string[]> {
    const moves = drafts.flatMap((draft) => draft.moves());
    for (const { from, to } of moves) {
      await (isStream(to) ? copy(from, to) : replace(from, to)).catch((error) => {
        throw diskError("write", to, error);
      });
    }
    return moves.map(({ to }) => to);
  }

  [Symbol.dispose](): void {
    fs.rmSync(dirname(this.path), { recursive: true, force: true });
  }

  private moves(): { from: string; to: string }[] {
    const folder = dirname(this.path);
    return fs.readdirSync(folder).map((name) => {
      const from = join(folder, name);
      if (from === this.path) return { from, to: this.target };
      const to = join(dirname(this.target), name);
      this.claim(to);
      return { from, to };
    });
  }
}

async function copy(from: string, to: string): Promise<void> {
  if (!isStandardOutput(to)) return fs.promises.writeFile(to, fs.createReadStream(from));
  for await (const chunk of fs.createReadStream(from)) await write(chunk);
}

async function replace(from: string, to: string): Promise<void> {
  const existing = statOf(to);
  if (existing) fs.chmodSync(from, Number(existing.mode));
  try {
    fs.renameSync(from, followLinks(to));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EXDEV") throw error;
    // A link has led to another disk.
    using near = new Draft(to, basename(to), () => {});
    fs.copyFileSync(from, near.path);
    fs.renameSync(near.path, followLinks(to));
  }
}
