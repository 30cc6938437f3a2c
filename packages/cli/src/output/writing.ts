import { basename, dirname, join } from "node:path";
import type { Job, Observer, Runner, ThreadRunner } from "@sojourn/library";
import { Draft } from "@sojourn/library";

/** Runs jobs that write files, and keeps the files only of those that end well. */
export class WritingRunner implements Runner {
  readonly capacity: number;
  readonly written: string[] = [];

  /**
   * In a sweep each point has files of its own, such as `N=2-out.tra`. The constants go in front, since a number at the
   * end would run into that of a reward file.
   */
  constructor(
    private readonly threads: ThreadRunner,
    private readonly targets: readonly string[],
    private readonly swept: readonly string[],
  ) {
    this.capacity = threads.capacity;
  }

  async run(job: Job, observer: Observer): Promise<void> {
    const point = this.swept.map((name) => `${name}=${job.points[0][name]}-`).join("");
    const drafts: Draft[] = [];
    let whole = true;
    try {
      for (const target of this.targets) drafts.push(new Draft(join(dirname(target), point + basename(target))));
      const onFinding: Observer["onFinding"] = (finding) => {
        whole &&= !("fault" in finding);
        observer.onFinding(finding);
      };
      await this.threads.run(
        job,
        { ...observer, onFinding },
        drafts.map(({ path }) => path),
      );
      if (whole) this.written.push(...drafts.flatMap((draft) => draft.commit()));
    } finally {
      for (const draft of drafts) draft[Symbol.dispose]();
    }
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.threads[Symbol.asyncDispose]();
  }
}
