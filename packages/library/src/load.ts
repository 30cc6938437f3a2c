// Models whose questions run on a thread of their own.
import { listOf, suggest } from "@sojourn/models";
import { LocalRunner, later, warn } from "#platform";
import type { Job, Observer, Resources, Runner } from "./jobs/job.js";
import { checkResources } from "./jobs/schema.js";
import { entriesOf, type MatrixOptions, type RateMatrix } from "./matrix.js";
import { type Host, LoadedModel, type LoadOptions, type Model } from "./model.js";

/** An idle model gives its thread and memory back after this many times the time that it took to a first answer. */
const IDLE_FACTOR = 10;
const LONGEST_IDLE_MILLISECONDS = 600_000;

class ReleasingRunner implements Runner {
  readonly capacity = 1;
  private release: ReturnType<typeof later> | undefined;
  private slowestStart = 0;

  constructor(private readonly threads: Runner) {}

  async run(job: Job, observer: Observer): Promise<void> {
    clearTimeout(this.release);
    const started = Date.now();
    let answered = false;
    const onFinding: Observer["onFinding"] = (finding) => {
      if (!answered) this.slowestStart = Math.max(this.slowestStart, Date.now() - started);
      answered ||= !("explanation" in finding);
      observer.onFinding(finding);
    };
    try {
      await this.threads.run(job, { ...observer, onFinding });
    } finally {
      const idle = Math.min(IDLE_FACTOR * this.slowestStart, LONGEST_IDLE_MILLISECONDS);
      this.release = later(() => this[Symbol.asyncDispose](), idle);
    }
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.threads[Symbol.asyncDispose]();
  }
}

/** `own` has the options beside the resources. Programs may pass others, so those get a warning and no error. */
function hostFor(loader: string, options: Resources, own: readonly string[]): Host {
  const known = [...own, "threads", "maxMemory"];
  for (const name of Object.keys(options)) {
    if (!known.includes(name))
      warn(`${loader} has no option '${name}'${suggest(name, known) || `; it has ${listOf(known, "and")}`}`);
  }
  return { runner: new ReleasingRunner(new LocalRunner(checkResources(options))), warn };
}

/** A model in the PRISM language or JANI. It is read and built when the first question is asked. */
export function loadModel(text: string, options: LoadOptions = {}): Model {
  return new LoadedModel(
    [{ name: options.name ?? "model", text }],
    options,
    hostFor("loadModel", options, ["name", "constants", "outOfRange", "type"]),
  );
}

/** A chain from its rates. In properties, the variable `x` is the number of the state. */
export function loadMatrix(matrix: RateMatrix, options: MatrixOptions & Resources = {}): Model {
  return new LoadedModel(
    [{ name: "matrix", entries: entriesOf(matrix, options) }],
    options,
    hostFor("loadMatrix", options, ["initial", "labels", "rewards", "type"]),
  );
}
