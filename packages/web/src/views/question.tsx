// The forms of the questions, and the buttons that start and stop.
import { useSignal } from "@preact/signals";
import { isJani } from "@sojourn/models";
import { formatDuration } from "@sojourn/report";
import type { Session } from "../session/session.js";
import { type Field, forms, inSteps, methodField, optionFields } from "../work/forms.js";
import { filesOf, KINDS, type Texts, textIn } from "../work/work.js";
import { Constants, VaryMenu } from "./constants.js";
import { Editor } from "./editor.js";
import { FieldView } from "./fields.js";
import { ProgressBar } from "./progress.js";
import { Tabs } from "./tabs.js";

function statusOf({ solver, store, inspection }: Session): string {
  const answer = solver.answer.value;
  if (solver.isRunning.value) return solver.progress.value ? "" : "Solving…";
  if (!answer?.report || inspection.value.fault) return "";
  if (answer.work !== store.work.value) return "Changed since the last answer";
  return `${answer.state === "stopped" ? "Stopped after" : "Finished in"} ${formatDuration(answer.seconds)}`;
}

function Status({ session }: { session: Session }) {
  return (
    <span role="status" class="hint">
      {statusOf(session)}
    </span>
  );
}

export function QuestionView({ session }: { session: Session }) {
  const { store, solver } = session;
  const work = store.work.value;
  const { kind, options } = work;
  const { names, isDiscrete } = session.inspection.value;
  const worded = isDiscrete ? inSteps : String;
  const showsOptions = useSignal(false);
  const view = (texts: Texts | undefined, change: (texts: Texts) => void) => (field: Field) => (
    <FieldView
      key={`${kind} ${field.name}`}
      field={{ ...field, label: worded(field.label) }}
      names={names}
      text={textIn(texts, field.name)}
      onChange={(text) => change({ ...texts, [field.name]: text })}
    />
  );
  const ofForm = view(work.forms[kind], (texts) => store.change({ forms: { ...work.forms, [kind]: texts } }));
  const ofOptions = view(options, (options) => store.change({ options }));
  const isSet = (texts?: Texts) => (field: Field) => textIn(texts, field.name) !== "";
  const set = [...methodField(kind).filter(isSet(work.forms[kind])), ...optionFields(work).filter(isSet(options))];
  const onSubmit = (event: Event) => {
    event.preventDefault();
    void session.solve();
  };
  const toggleOptions = () => {
    showsOptions.value = !showsOptions.value;
  };
  return (
    <form class="question" aria-label="Question" onSubmit={onSubmit}>
      <Tabs
        label="Question"
        titles={KINDS.map((kind) => [kind, forms[kind].title])}
        chosen={kind}
        onChoose={(kind) => session.choose(kind)}
      >
        <p class="hint">
          {worded(forms[kind].summary)}
          {kind === "check" && isJani(filesOf(work)[0]) && " Without any, those of the file."}
        </p>
        {kind === "check" && <Editor session={session} part="properties" />}
        {forms[kind].fields.length > 0 && <div class="fields">{forms[kind].fields.map(ofForm)}</div>}
        <Constants session={session} />
        <div class="actions">
          <button type="submit" class="primary" title="Ctrl+Enter" aria-keyshortcuts="Control+Enter Meta+Enter">
            Solve
          </button>
          <button type="button" title="Esc" disabled={!solver.isRunning.value} onClick={() => solver.stop()}>
            Stop
          </button>
          <ProgressBar solver={solver} />
          <Status session={session} />
          <span class="extras">
            <VaryMenu session={session} />
            <button type="button" class="disclosure" aria-expanded={showsOptions.value} onClick={toggleOptions}>
              Options{set.length > 0 && ` (${set.length})`}
            </button>
          </span>
        </div>
        {showsOptions.value && (
          <fieldset class="fields options" aria-label="Options">
            {methodField(kind).map(ofForm)}
            {optionFields(work).map(ofOptions)}
          </fieldset>
        )}
      </Tabs>
    </form>
  );
}
