// The frame of the page: its header, and the places of the model, the question and the answer.
import { useSignal } from "@preact/signals";
import { useEffect, useRef } from "preact/hooks";
import type { Session } from "../session/session.js";
import type { WorkStore } from "../session/work-store.js";
import { blank, type Example } from "../work/examples.js";
import { loadKept } from "../work/storage.js";
import { AnswerView } from "./answer.js";
import { Editor, goTo } from "./editor.js";
import { type Group, Menu } from "./menu.js";
import { QuestionView } from "./question.js";
import { CommandLine } from "./remarks.js";
import { baseName, download } from "./saving.js";

function modelsOf(store: WorkStore): Group[] {
  const served = store.served.value?.files[0].name;
  const itemOf = ({ title, work }: Example) => ({ name: work.name, detail: title, choose: () => store.open(work) });
  const kept = loadKept().map((kept) => {
    const { name } = kept.work;
    const detail = new Date(kept.edited ?? 0).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
    const remove = () => confirm(`Delete your work on ${name} of ${detail}?`) && store.forget(kept);
    return { name, detail, choose: () => store.open(kept), remove };
  });
  return [
    {
      title: "File",
      items: served ? [{ name: served, detail: "As it is on disk", choose: () => store.openServed() }] : [],
    },
    { title: "Examples", items: [...store.examples, blank].map(itemOf) },
    { title: "Your work", items: kept },
  ];
}

function Header({ store }: { store: WorkStore }) {
  const picker = useRef<HTMLInputElement>(null);
  const onPick = async ({ currentTarget: input }: { currentTarget: HTMLInputElement }) => {
    await store.openFiles([...(input.files ?? [])]);
    input.value = "";
  };
  const save = () => download(baseName(store.work.value.name), [store.work.value.model]);
  return (
    <header>
      <h1>Sojourn</h1>
      <Menu label="Examples" groups={() => modelsOf(store)} />
      <input ref={picker} type="file" multiple hidden onChange={onPick} />
      <button
        type="button"
        title="Open a model or properties, or drop them here"
        onClick={() => picker.current?.click()}
      >
        Open
      </button>
      <button type="button" title="Save the model as a file" onClick={save}>
        Save
      </button>
      <button type="button" title="Copy a link that holds the model and the question" onClick={() => store.share()}>
        Share
      </button>
      <span class="hint">Solved in this tab: no model leaves your machine.</span>
    </header>
  );
}

function NoticeBar({ store: { notice } }: { store: WorkStore }) {
  const dismiss = () => {
    notice.value = undefined;
  };
  return (
    <div role="alert">
      {notice.value && (
        <div class={notice.value.isError ? "notice failure" : "notice"}>
          <span>{notice.value.text}</span>
          <button type="button" class="quiet" aria-label="Dismiss" onClick={dismiss}>
            ×
          </button>
        </div>
      )}
    </div>
  );
}

function ModelPane({ session }: { session: Session }) {
  const { store } = session;
  const { work, served } = store.tab.value;
  const problem = session.problems.value.find(({ file }) => file === work.name);
  const { work: inspected, fault } = session.inspection.value;
  const following = served?.text === work.model ? "follows the file" : "edited here; the file is unchanged";
  useEffect(() => {
    document.title = `${baseName(work.name)} · Sojourn`;
  }, [work.name]);
  return (
    <section class="model" aria-label="Model file">
      <div class="bar">
        <h2>{[work, ...work.companions].map(({ name }) => name).join(", ")}</h2>
        <span class="hint">
          {store.servingTrouble.value ?? (served?.isFollowed && store.served.value && following)}
        </span>
      </div>
      <Editor session={session} part="model" />
      {problem ? (
        <button type="button" class="problem" title={problem.cause} onClick={() => goTo(problem)}>
          Line {problem.line}: {problem.cause}
        </button>
      ) : (
        <p class="problem hint">{inspected && !fault && "No error found in the model"}</p>
      )}
    </section>
  );
}

function Footer({ session }: { session: Session }) {
  return (
    <footer>
      <CommandLine line={session.commandLine.value} />
    </footer>
  );
}

/** Files are taken before the editor sees them, which would paste their text. */
function DropZone({ store }: { store: WorkStore }) {
  const isOver = useSignal(false);
  useEffect(() => {
    const onDrag = (event: DragEvent) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      event.stopPropagation();
      isOver.value = event.type === "dragover" || (event.type === "dragleave" && event.relatedTarget !== null);
      if (event.type === "drop") void store.openFiles([...event.dataTransfer.files]);
    };
    for (const type of ["dragover", "dragleave", "drop"] as const) addEventListener(type, onDrag, { capture: true });
  }, []);
  return isOver.value ? <div class="drop">Drop a model, its properties, or both</div> : null;
}

export function Page({ session }: { session: Session }) {
  const { store } = session;
  useEffect(() => {
    addEventListener("keydown", (event) => {
      if (event.key === "Escape" && !event.defaultPrevented) session.solver.stop();
      if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      void session.solve();
    });
  }, []);
  return (
    <>
      <Header store={store} />
      <NoticeBar store={store} />
      <main>
        <ModelPane session={session} />
        <div class="asking">
          <QuestionView session={session} />
          <AnswerView session={session} />
          <Footer session={session} />
        </div>
      </main>
      <DropZone store={store} />
    </>
  );
}
