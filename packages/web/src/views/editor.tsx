// CodeMirror for a text in the PRISM language.
import { acceptCompletion, autocompletion, closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { type Diagnostic, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { highlightSelectionMatches, searchKeymap } from "@codemirror/search";
import { Annotation, type Text } from "@codemirror/state";
import { EditorView, highlightActiveLineGutter, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";
import { useEffect, useLayoutEffect, useRef } from "preact/hooks";
import { complete } from "../language/completion.js";
import { highlighting } from "../language/highlighting.js";
import type { Problem } from "../language/problems.js";
import type { Session } from "../session/session.js";
import { PROPERTIES } from "../work/work.js";

/** Marks a change that comes from outside. */
const given = Annotation.define<true>();

/** The page solves at Mod-Enter. Tab is left to move the focus, unless it takes a completion. */
const keys = keymap.of([
  { key: "Tab", run: acceptCompletion },
  ...closeBracketsKeymap,
  ...defaultKeymap.filter(({ key }) => key !== "Mod-Enter"),
  ...searchKeymap,
  ...historyKeymap,
  ...lintKeymap,
]);

function diagnosticOf({ line, column, length, cause }: Problem, text: Text): Diagnostic {
  const { from: start, to: end } = text.line(Math.min(line, text.lines));
  const from = Math.min(start + column - 1, end);
  return { from, to: Math.min(from + length, end), severity: "error", message: cause };
}

/** Only the stretch that differs, so that the cursor and the view stay. */
function changeBetween(before: string, after: string) {
  const most = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < most && before[head] === after[head]) head++;
  while (tail < most - head && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  return { from: head, to: before.length - tail, insert: after.slice(head, after.length - tail) };
}

/** Puts the cursor where the problem is. */
export function goTo(problem: Problem): void {
  const element = document.getElementById(problem.file === PROPERTIES ? "properties" : "model");
  const view = element && EditorView.findFromDOM(element);
  view?.dispatch({ selection: { anchor: diagnosticOf(problem, view.state.doc).from }, scrollIntoView: true });
  view?.focus();
}

export function Editor({ session, part }: { session: Session; part: "model" | "properties" }) {
  const { store, inspection } = session;
  const parent = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView | undefined>(undefined);
  const text = store.work.value[part];

  useLayoutEffect(() => {
    view.current = new EditorView({
      parent: parent.current ?? undefined,
      doc: text,
      extensions: [
        [lineNumbers(), highlightActiveLineGutter(), highlightSpecialChars(), highlightSelectionMatches()],
        [history(), bracketMatching(), closeBrackets(), highlighting, keys, EditorView.lineWrapping],
        autocompletion({ icons: false, override: [(context) => complete(context, inspection.peek().names ?? [])] }),
        EditorView.contentAttributes.of({ "aria-label": part === "model" ? "Model" : "Properties" }),
        EditorView.updateListener.of(({ docChanged, transactions, state }) => {
          if (docChanged && !transactions[0].annotation(given)) store.change({ [part]: state.doc.toString() });
        }),
      ],
    });
    return () => view.current?.destroy();
  }, [store.opening.value]);

  useLayoutEffect(() => {
    const shown = view.current?.state.doc.toString() ?? text;
    if (shown !== text) view.current?.dispatch({ changes: changeBetween(shown, text), annotations: given.of(true) });
  }, [text]);

  const problems = session.problems.value;
  useEffect(() => {
    const { work } = inspection.peek();
    // Marks of an earlier text move with the edits until the next ones come.
    if (!view.current || work?.[part] !== store.work.peek()[part]) return;
    const { state } = view.current;
    const own = problems.filter(({ file }) => file === (part === "model" ? work.name : PROPERTIES));
    const diagnostics = own.map((problem) => diagnosticOf(problem, state.doc));
    view.current.dispatch(setDiagnostics(state, diagnostics));
  }, [problems]);

  return <div id={part} class="editor" ref={parent} />;
}
