import { MAX_NESTING, tooDeep } from "../ir/limits.js";
import type { Composition, Module } from "../ir/model.js";
import { listOf, suggest } from "../ir/names.js";
import { InputError } from "../ir/source.js";
import { type ModelSyntax, type Name, ofKind, type SystemSyntax } from "./syntax.js";

/** The composition, and every action that a module has or that `system` renames one to. */
export function checkSystem(
  { declarations }: ModelSyntax,
  modules: readonly Module[],
): { composition: Composition; actions: ReadonlySet<string> } {
  const actions = new Set(modules.flatMap(({ commands }) => commands.map(({ action }) => action)));
  actions.delete("");
  const systems = ofKind(declarations, "system");
  if (systems.length === 0) {
    const parts = modules.map((_, index): Composition => ({ kind: "module", index }));
    return { composition: parts.length === 1 ? parts[0] : { kind: "parallel", parts, on: "common" }, actions };
  }
  const [main, second] = [...systems.filter(({ name }) => !name), ...systems.filter(({ name }) => name)];
  if (second && !second.name) throw new InputError("there is already a system ... endsystem", second.place);
  const subsystems = new Map(systems.flatMap(({ name, body }) => (name ? [[name.text, body]] : [])));
  const unused = new Map(modules.map(({ name }, index) => [name, index]));

  function action({ text, place }: Name): string {
    if (!actions.has(text)) throw new InputError(`unknown action '${text}'${suggest(text, actions)}`, place);
    return text;
  }

  function module({ text, place }: Name): Composition {
    const index = unused.get(text);
    if (index !== undefined && unused.delete(text)) return { kind: "module", index };
    if (modules.some(({ name }) => name === text)) throw new InputError(`the module '${text}' appears twice`, place);
    throw new InputError(`unknown module '${text}'${suggest(text, unused.keys())}`, place);
  }

  function check(syntax: SystemSyntax, depth: number): Composition {
    if (depth > MAX_NESTING) throw new InputError(tooDeep, main.place);
    switch (syntax.kind) {
      case "module":
        return module(syntax.name);
      case "reference": {
        const { text, place } = syntax.name;
        const body = subsystems.get(text);
        if (!body) throw new InputError(`unknown system "${text}"${suggest(text, subsystems.keys(), '"')}`, place);
        return check(body, depth + 1);
      }
      case "parallel": {
        const parts = syntax.parts.map((part) => check(part, depth + 1));
        return { kind: "parallel", parts, on: syntax.on === "common" ? "common" : syntax.on.map(action) };
      }
      case "hide":
        return { kind: "hide", inner: check(syntax.inner, depth + 1), actions: syntax.actions.map(action) };
      case "rename": {
        const inner = check(syntax.inner, depth + 1);
        const renamed = new Map<string, string>();
        for (const { from, to } of syntax.substitutions) {
          if (renamed.has(from.text)) throw new InputError(`'${from.text}' is renamed twice`, from.place);
          renamed.set(action(from), to.text);
        }
        for (const name of renamed.values()) actions.add(name);
        return { kind: "rename", inner, actions: renamed };
      }
    }
  }

  const composition = check(main.body, 0);
  if (unused.size > 0) {
    throw new InputError(
      `every module must appear in the system, which lacks ${listOf([...unused.keys()])}`,
      main.place,
    );
  }
  return { composition, actions };
}
