import type { Session } from "../session/session.js";
import { textIn } from "../work/work.js";
import { FieldView } from "./fields.js";
import { Menu } from "./menu.js";

const HELP = "a value, a list as 1,2,5, or a range as start:end or start:step:end";

/** The open constants, and those that are given in place of the model's own values. */
export function Constants({ session: { store, inspection } }: { session: Session }) {
  const { constants: texts } = store.work.value;
  const { constants } = inspection.value;
  if (!constants) return null;
  const set = (name: string, text: string) => store.change({ constants: { ...texts, [name]: text } });
  const remove = (name: string) =>
    store.change({ constants: Object.fromEntries(Object.entries(texts).filter(([other]) => other !== name)) });
  const open = constants.filter(({ isOpen }) => isOpen).map(({ name }) => name);
  const isKnown = (name: string) => constants.some((constant) => constant.name === name);
  const others = Object.keys(texts).filter((name) => !open.includes(name) && (isKnown(name) || texts[name] !== ""));
  if (open.length + others.length === 0) return null;
  const fieldFor = (name: string) => {
    const isRequired = open.includes(name);
    const placeholder = isRequired ? "value or range" : "as in the model";
    const field = { name, label: name, type: "list", help: HELP, placeholder, isRequired } as const;
    return <FieldView key={name} field={field} text={textIn(texts, name)} onChange={(text) => set(name, text)} />;
  };
  return (
    <fieldset class="fields constants" aria-label="Constants">
      {open.map(fieldFor)}
      {others.map((name) => (
        <div key={name} class="removable">
          {fieldFor(name)}
          {!isKnown(name) && <span class="hint">not used</span>}
          <button type="button" class="quiet" aria-label={`Remove ${name}`} onClick={() => remove(name)}>
            ×
          </button>
        </div>
      ))}
    </fieldset>
  );
}

/** Gives a field to a constant that has a value in the text. */
export function VaryMenu({ session: { store, inspection } }: { session: Session }) {
  const texts = store.work.value.constants;
  const fixed = inspection.value.constants?.filter(({ name, isOpen }) => !isOpen && !Object.hasOwn(texts, name)) ?? [];
  const vary = (name: string) => () => {
    store.change({ constants: { ...texts, [name]: "" } }, false);
    setTimeout(() => [...document.querySelectorAll<HTMLElement>(".removable input")].at(-1)?.focus());
  };
  const groups = () => [{ items: fixed.map(({ name }) => ({ name, choose: vary(name) })) }];
  return fixed.length > 0 ? <Menu label="Vary a constant" groups={groups} /> : null;
}
