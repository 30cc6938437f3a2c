import type { ComponentChildren } from "preact";

interface Props<Key> {
  /** Names the list, and starts the ids of its parts. */
  readonly label: string;
  readonly titles: readonly (readonly [key: Key, title: string])[];
  readonly chosen: Key;
  readonly onChoose: (key: Key) => void;
  readonly children: ComponentChildren;
}

/** Tabs as WAI-ARIA has them: one stop for the Tab key, and the arrows to choose. */
export function Tabs<Key extends string>({ label, titles, chosen, onChoose, children }: Props<Key>) {
  const idOf = (key: string) => `${label}-${key}`.toLowerCase();
  const onKeyDown = (event: KeyboardEvent) => {
    const at = titles.findIndex(([key]) => key === chosen);
    const next = { ArrowLeft: at - 1, ArrowRight: (at + 1) % titles.length, Home: 0, End: -1 }[event.key];
    const [key] = (next !== undefined && titles.at(next)) || [];
    if (key === undefined) return;
    event.preventDefault();
    onChoose(key);
    document.getElementById(idOf(key))?.focus();
  };
  return (
    <>
      <div role="tablist" aria-label={label} onKeyDown={onKeyDown}>
        {titles.map(([key, title]) => (
          <button
            key={key}
            id={idOf(key)}
            type="button"
            role="tab"
            aria-selected={key === chosen}
            aria-controls={idOf("panel")}
            tabIndex={key === chosen ? 0 : -1}
            onClick={() => onChoose(key)}
          >
            {title}
          </button>
        ))}
      </div>
      <div id={idOf("panel")} role="tabpanel" aria-labelledby={idOf(chosen)}>
        {children}
      </div>
    </>
  );
}
