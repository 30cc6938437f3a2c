import { useId } from "preact/hooks";
import type { Name } from "../language/inspect.js";
import type { Field } from "../work/forms.js";

interface Props {
  readonly field: Field;
  readonly text: string;
  readonly onChange: (text: string) => void;
  readonly names?: readonly Name[];
}

function suggestionsFor({ type, choices = [] }: Field, names: readonly Name[]): readonly string[] {
  const textsOf = (wanted: Name["kind"]) => names.flatMap(({ kind, text }) => (kind === wanted ? text : []));
  if (type === "states") return textsOf("label").map((label) => `"${label}"`);
  return type === "earner" ? [...new Set([...textsOf("reward"), ...textsOf("label")])] : choices;
}

function Control({ id, field, text, onChange, names = [] }: Props & { id: string }) {
  const { type, help, placeholder, isRequired, choices = [] } = field;
  const onInput = ({ currentTarget }: { currentTarget: { value: string } }) => onChange(currentTarget.value);
  const isOn = text === "true";
  if (type === "tick")
    return <input id={id} type="checkbox" checked={isOn} onChange={() => onChange(isOn ? "" : "true")} />;
  if (type === "switch" || type === "choice") {
    const titles = type === "switch" ? Object.entries({ true: "yes", false: "no" }) : choices.map((one) => [one, one]);
    return (
      <select id={id} value={text} onInput={onInput}>
        {[["", "default"], ...titles].map(([value, title]) => (
          <option key={value} value={value}>
            {title}
          </option>
        ))}
      </select>
    );
  }
  const suggestions = suggestionsFor(field, names);
  return (
    <>
      <input
        id={id}
        value={text}
        onInput={onInput}
        list={suggestions.length > 0 ? `${id}-list` : undefined}
        placeholder={placeholder}
        aria-description={help}
        aria-invalid={isRequired && text.trim() === ""}
        autocomplete="off"
        autocapitalize="off"
        spellcheck={false}
      />
      <datalist id={`${id}-list`}>
        {suggestions.map((value) => (
          <option key={value} value={value} />
        ))}
      </datalist>
    </>
  );
}

export function FieldView(props: Props) {
  const id = useId();
  const { type, label, help } = props.field;
  return (
    <div class={`field field-${type}`} title={help}>
      <label for={id}>{label}</label>
      <Control id={id} {...props} />
    </div>
  );
}
