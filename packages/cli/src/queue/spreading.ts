// Turns one job into many: the points of a passage's Laplace transform are independent, and so are a simulation's runs.
import type { KnownPoint } from "@sojourn/checker";
import type { Finding, Job, Observer, Runner } from "@sojourn/library";
import type { LaplacePoint } from "@sojourn/solvers";
import { spreadSimulation } from "./simulation.js";

/** A batch has to repay laying out the matrix once more, and the cost of a job. */
const LEAST_BATCH = 8;
const MOST_BATCHES = 256;

/** Neighbouring points cost about the same, so dealing them out in turn gives even batches. */
function batchesOf(points: readonly LaplacePoint[]): LaplacePoint[][] {
  const count = Math.min(Math.ceil(points.length / LEAST_BATCH), MOST_BATCHES);
  return Array.from({ length: count }, (_, batch) => points.filter((_, position) => position % count === batch));
}

/**
 * A job that asks for the missing points alternates with the batches that evaluate them, because later points depend
 * on the values of earlier ones. When none is missing, that job answers the question.
 */
export class SpreadingRunner implements Runner {
  constructor(
    private readonly inner: Runner,
    readonly capacity: number,
  ) {}

  async run(job: Job, observer: Observer): Promise<void> {
    const { question } = job;
    if (job.settings.method === "simulation") {
      const run = (part: Job) => this.findingsOf(part, { ...observer, onProgress: () => {} });
      return (await spreadSimulation(job, observer, run)).forEach(observer.onFinding);
    }
    if (question?.kind !== "passage") return this.inner.run(job, observer);
    for (let known: KnownPoint[] = []; ; ) {
      const planned = await this.findingsOf({ ...job, question: { ...question, known }, laplace: "plan" }, observer);
      const missing = planned.flatMap((finding) => ("missing" in finding ? finding.missing : []));
      if (missing.length === 0) return planned.forEach(observer.onFinding);
      const evaluated = await this.evaluate(job, batchesOf(missing), observer);
      known = known.concat(evaluated.flatMap((finding) => ("known" in finding ? finding.known : [])));
      // The plain question finds out which rows a failed point costs, and keeps the others.
      if (evaluated.some((finding) => "fault" in finding))
        return this.inner.run({ ...job, question: { ...question, known } }, observer);
    }
  }

  [Symbol.asyncDispose](): PromiseLike<void> {
    return this.inner[Symbol.asyncDispose]();
  }

  private async evaluate(job: Job, batches: readonly LaplacePoint[][], observer: Observer): Promise<Finding[]> {
    let finished = 0;
    const report = () => observer.onProgress({ phase: "Laplace points", fraction: finished / batches.length });
    const evaluateBatch = async (laplace: LaplacePoint[]) => {
      const findings = await this.findingsOf({ ...job, laplace }, { ...observer, onProgress: report });
      finished++;
      report();
      return findings;
    };
    return (await Promise.all(batches.map(evaluateBatch))).flat();
  }

  private async findingsOf(job: Job, observer: Observer): Promise<Finding[]> {
    const findings: Finding[] = [];
    await this.inner.run(job, { ...observer, onFinding: (finding) => findings.push(finding) });
    return findings;
  }
}
