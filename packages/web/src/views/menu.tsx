import { useSignal } from "@preact/signals";
import { useLayoutEffect, useRef } from "preact/hooks";

interface Item {
  readonly name: string;
  readonly detail?: string;
  choose(): void;
  remove?(): void;
}

export interface Group {
  readonly title?: string;
  readonly items: readonly Item[];
}

/** Safari gives a button no focus at a click, so the menu would close before the click arrives. */
const keepFocus = (event: MouseEvent) => event.preventDefault();

/** A button with a menu, as WAI-ARIA has it. The groups are made when it opens. */
export function Menu({ label, groups }: { label: string; groups: () => readonly Group[] }) {
  const shown = useSignal<readonly Group[] | undefined>(undefined);
  const root = useRef<HTMLDivElement>(null);
  const buttons = () => [...(root.current?.querySelectorAll("button") ?? [])];
  const close = (action?: () => void) => {
    buttons()[0].focus();
    shown.value = undefined;
    action?.();
  };
  useLayoutEffect(() => buttons()[1]?.focus(), [shown.value]);
  const onKeyDown = (event: KeyboardEvent) => {
    const items = buttons().slice(1);
    const at = items.indexOf(event.target as HTMLButtonElement);
    const next = { ArrowUp: at - 1, ArrowDown: (at + 1) % items.length, Home: 0, End: -1 }[event.key];
    if (next === undefined && event.key !== "Escape") return;
    event.preventDefault();
    if (next === undefined) close();
    else items.at(next)?.focus();
  };
  const onFocusOut = ({ relatedTarget }: FocusEvent) => {
    if (!root.current?.contains(relatedTarget as Node | null)) shown.value = undefined;
  };
  const toggle = () => {
    shown.value = shown.value ? undefined : groups().filter(({ items }) => items.length > 0);
  };
  return (
    <div class="menu" ref={root} onFocusOut={onFocusOut}>
      <button
        type="button"
        class="disclosure"
        aria-haspopup="menu"
        aria-expanded={shown.value !== undefined}
        onMouseDown={keepFocus}
        onClick={toggle}
      >
        {label}
      </button>
      {shown.value && (
        <div role="menu" aria-label={label} onKeyDown={onKeyDown} onMouseDown={keepFocus}>
          {shown.value.map(({ title, items }) => (
            <fieldset key={title}>
              {title && <legend>{title}</legend>}
              {items.map(({ name, detail, choose, remove }, at) => (
                <div key={at} class="item">
                  <button type="button" role="menuitem" tabIndex={-1} onClick={() => close(choose)}>
                    <span class="name">{name}</span> <span class="hint">{detail}</span>
                  </button>
                  {remove && (
                    <button
                      type="button"
                      role="menuitem"
                      class="quiet"
                      tabIndex={-1}
                      aria-label={`Delete ${name}`}
                      onClick={() => close(remove)}
                    >
                      ×
                    </button>
                  )}
                </div>
              ))}
            </fieldset>
          ))}
        </div>
      )}
    </div>
  );
}
