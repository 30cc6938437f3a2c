// Keeps the inspection and the answer in step with the work.
import { computed, effect, signal, untracked } from "@preact/signals";
import { isJani } from "@sojourn/models";
import { Inspector } from "../language/client.js";
import type { Inspection, Name } from "../language/inspect.js";
import { problemIn } from "../language/problems.js";
import { commandLineOf, jobOf, sweepOf } from "../work/asking.js";
import { forms } from "../work/forms.js";
import { filesOf, type Kind, type Work } from "../work/work.js";
import { Solver } from "./solver.js";
import type { WorkStore } from "./work-store.js";

/** The pause in typing after which the work is inspected. */
const PAUSE_MILLISECONDS = 300;
/** After an answer that took longer, the next waits to be asked for. */
const QUICK_SECONDS = 2;

export class Session {
  readonly solver = new Solver();
  /** While a model cannot be read, it keeps the names and constants that it last had. */
  readonly inspection = signal<Inspection & { readonly work?: Work }>({});
  readonly commandLine = computed(() => commandLineOf(this.store.work.value, this.inspection.value.constants ?? []));
  /** What is wrong at a place of the texts as they were inspected. */
  readonly problems = computed(() => {
    const { work, fault, propertyErrors = [] } = this.inspection.value;
    const answer = this.solver.answer.value;
    const found = answer?.work === work ? (answer?.remarks ?? []).filter(({ kind }) => kind === "input") : [];
    const messages = [fault?.message ?? "", ...propertyErrors, ...found.map(({ message }) => message)];
    const problems = messages.flatMap((message) => problemIn(message) ?? []);
    return [...new Map(problems.map((one) => [`${one.file}:${one.line}:${one.column}`, one])).values()];
  });

  private readonly inspector = new Inspector();
  private inspecting: Promise<void> | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(readonly store: WorkStore) {}

  start(): void {
    let opening = -1;
    let kind: Kind | undefined;
    effect(() => {
      const [work, isOpened] = [this.store.work.value, this.store.opening.value !== opening];
      const pause = isOpened || work.kind !== kind ? 0 : PAUSE_MILLISECONDS;
      [opening, kind] = [this.store.opening.value, work.kind];
      untracked(() => {
        if (isOpened) {
          this.solver.clear();
          this.solver.runner.prepare();
          this.inspection.value = {};
        }
        clearTimeout(this.timer);
        this.timer = setTimeout(() => this.inspect().then(() => this.solveIfQuick()), pause);
      });
    });
  }

  /** A form that is new starts with a question that fits the model. */
  choose(kind: Kind): void {
    const work = this.store.work.value;
    const first = (wanted: Name["kind"]) => this.inspection.value.names?.find(({ kind }) => kind === wanted)?.text;
    const label = first("label");
    const states = label && `"${label}"`;
    const fitting: Record<string, string | undefined> = { states, earner: first("reward") ?? label };
    const texts = forms[kind].fields.flatMap(({ name, type, isRequired, initial = fitting[type] }) =>
      isRequired && initial ? [[name, initial]] : [],
    );
    const isBlank = kind === "check" && work.properties.trim() === "" && !isJani(filesOf(work)[0]) && states;
    const properties = isBlank ? `S=? [ ${states} ]\n` : work.properties;
    this.store.change({ kind, properties, forms: { [kind]: Object.fromEntries(texts), ...work.forms } }, false);
  }

  async solve(): Promise<void> {
    await this.inspect();
    const { work, fault, constants = [] } = this.inspection.value;
    if (!work || fault) return;
    await this.solver.solve(work, () => [jobOf(work), sweepOf(work, constants)]);
    this.solveIfQuick();
  }

  private solveIfQuick(): void {
    const answer = this.solver.answer.value;
    const { work, fault } = this.inspection.value;
    const isQuick = !answer || (answer.state === "ended" && answer.seconds < QUICK_SECONDS);
    const isDue = work === this.store.work.value && work !== answer?.work && !fault;
    if (isQuick && isDue && !this.solver.isRunning.value) void this.solve();
  }

  /** Ends when the inspection is that of the present work. */
  private async inspect(): Promise<void> {
    while (this.inspection.value.work !== this.store.work.value) {
      this.inspecting ??= this.inspectOnce().finally(() => {
        this.inspecting = undefined;
      });
      await this.inspecting;
    }
  }

  private async inspectOnce(): Promise<void> {
    const [work, opening] = [this.store.work.value, this.store.opening.value];
    const found = await this.inspector.inspect(work);
    const { names, constants, isDiscrete } = this.inspection.value;
    if (opening === this.store.opening.value) this.inspection.value = { names, constants, isDiscrete, ...found, work };
  }
}
