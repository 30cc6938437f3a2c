import { existsSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { faultOf, type Job, type Observer, type Runner, type ThreadRunner } from "@sojourn/library";
import { companionsOf, listOf } from "@sojourn/models";
import { Draft, isStandardOutput, type Outputs } from "./outputs.js";

/** The name that gives an export to standard output its format. */
const PRINTED_EXPORT = "chain.tra";

/** Runs jobs that write files, and keeps the files only of those that end well. */
export class WritingRunner implements Runner {
  readonly capacity: number;
  readonly written: string[] = [];

  constructor(
    private readonly threads: ThreadRunner,
    private readonly outputs: Outputs,
    private readonly targets: readonly string[],
    private readonly swept: readonly string[],
  ) {
    this.capacity = threads.capacity;
  }

  async run(job: Job, observer: Observer): Promise<void> {
    const drafts: Draft[] = [];
    let [whole, hasValue] = [true, !job.question];
    try {
      for (const target of this.targetsOf(job)) {
        drafts.push(this.outputs.draft(target, target === "-" ? PRINTED_EXPORT : undefined));
      }
      const onFinding: Observer["onFinding"] = (finding) => {
        whole &&= !("fault" in finding);
        hasValue ||= "row" in finding && "value" in finding.row;
        observer.onFinding(finding);
      };
      const paths = drafts.map(({ path }) => path);
      await this.threads.run(job, { ...observer, onFinding }, paths);
      if (!whole || !hasValue || observer.interruption?.aborted) return;
      const written = (await Draft.commit(drafts)).filter((path) => !isStandardOutput(path));
      this.written.push(...written);
      if (!job.question) for (const warning of staleCompanions(written)) observer.onFinding({ warning });
    } finally {
      for (const draft of drafts) draft[Symbol.dispose]();
    }
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.threads[Symbol.asyncDispose]();
  }

  /**
   * In a sweep each model has files of its own, such as `N=2-out.tra`. The constants go in front, since a number at the
   * end would run into that of a reward file.
   */
  private targetsOf({ points }: Job): string[] {
    const shared = this.swept.filter((name) => points.every((point) => point[name] === points[0][name]));
    const prefix = shared.map((name) => `${name}=${String(points[0][name]).replace(/[/\\]/g, encodeURIComponent)}-`);
    return this.targets.map((path) =>
      prefix.length > 0 ? join(dirname(path), prefix.join("") + basename(path)) : path,
    );
  }
}

/** A chain is read with the files that lie beside it, and those of an earlier export would pass for its own. */
function staleCompanions(written: readonly string[]): string[] {
  const fresh = new Set(written.map((path) => join(path)));
  return written.flatMap((path) => {
    try {
      const stale = companionsOf(path, existsSync).filter((name) => !fresh.has(join(name)));
      if (stale.length === 0) return [];
      return `${path} will be read with ${listOf(stale, "and")}, which this export did not write; remove what is out of date`;
    } catch (error) {
      return faultOf(error).message;
    }
  });
}
