// Models and properties as they were written: what grammar.peggy builds.
import type { Formula, Relation } from "../ir/formula.js";
import type { ValueType } from "../ir/model.js";
import type { TemporalOperator } from "../ir/paths.js";
import type { ModelType } from "../ir/semantics.js";
import type { InputError, Place } from "../ir/source.js";

export interface Name {
  readonly text: string;
  readonly place: Place;
}

export type Infix = Relation | "^" | "*" | "/" | "+" | "-" | "=" | "!=" | "&" | "|" | "<=>" | "=>";

/** A bound on time, or with `reward` on what a structure has earned. `=t` has `t` at both ends. */
export interface BoundSyntax {
  readonly reward?: { readonly structure: ExpressionSyntax | null };
  readonly lower?: ExpressionSyntax;
  readonly upper?: ExpressionSyntax;
  readonly strict?: boolean;
  readonly place: Place;
}

interface TemporalSyntax {
  readonly kind: "temporal";
  readonly operator: TemporalOperator;
  readonly bounds: readonly BoundSyntax[];
  readonly operands: readonly ExpressionSyntax[];
  readonly place: Place;
}

export type RewardPathSyntax =
  | { readonly kind: "longRun" | "total" }
  | { readonly kind: "accumulated" | "instantaneous"; readonly time: ExpressionSyntax };

export type MeasureSyntax = {
  readonly kind: "measure";
  /** Null for `=?`. */
  readonly threshold: { readonly relation: Relation; readonly bound: ExpressionSyntax } | null;
  /** The old form of a filter, `{states}{min}{max}`. */
  readonly filter: { readonly states: ExpressionSyntax; readonly extremes: readonly ("min" | "max")[] } | null;
  readonly place: Place;
} & (
  | { readonly operator: "P" | "S" | "T"; readonly body: ExpressionSyntax }
  | {
      readonly operator: "R";
      readonly structure: ExpressionSyntax | null;
      readonly body: ExpressionSyntax | RewardPathSyntax;
    }
);

/** What only a property may contain. */
export type QuerySyntax =
  | TemporalSyntax
  | MeasureSyntax
  | {
      readonly kind: "quantifier";
      readonly operator: "E" | "A";
      readonly body: ExpressionSyntax;
      readonly place: Place;
    }
  | {
      readonly kind: "filter";
      readonly operator: Name;
      readonly operand: ExpressionSyntax;
      readonly states: ExpressionSyntax | null;
      readonly place: Place;
    };

/** A term that another front end has read, and checks itself. */
export interface ForeignSyntax {
  readonly kind: "foreign";
  check(names: Names): Formula;
  readonly place: Place;
}

/** What such a term may ask of its surroundings. */
export interface Names {
  formula(syntax: ExpressionSyntax): Formula;
  constant(syntax: ExpressionSyntax, type: ValueType, what: string): number;
}

export type ExpressionSyntax =
  | QuerySyntax
  | ForeignSyntax
  | ({ readonly place: Place } & (
      | { readonly kind: "literal"; readonly type: ValueType; readonly value: number }
      | { readonly kind: "name" | "label"; readonly text: string }
      | { readonly kind: "prefix"; readonly operator: "-" | "!"; readonly operand: ExpressionSyntax }
      /** Operators of one precedence, applied from the left. */
      | { readonly kind: "chain"; readonly operators: readonly Infix[]; readonly operands: readonly ExpressionSyntax[] }
      | { readonly kind: "call"; readonly name: Name; readonly operands: readonly ExpressionSyntax[] }
      /** `c1 ? v1 : c2 ? v2 : v3`, with one value more than there are conditions. */
      | {
          readonly kind: "cases";
          readonly conditions: readonly ExpressionSyntax[];
          readonly values: readonly ExpressionSyntax[];
        }
    ));

export interface ConstantSyntax {
  readonly kind: "constant";
  readonly name: Name;
  readonly type: ValueType;
  readonly value: ExpressionSyntax | null;
}

export type DefinitionSyntax =
  | ConstantSyntax
  | { readonly kind: "formula" | "label"; readonly name: Name; readonly value: ExpressionSyntax };

export interface VariableSyntax {
  readonly name: Name;
  readonly range: "bool" | "int" | { readonly low: ExpressionSyntax; readonly high: ExpressionSyntax };
  readonly initial: ExpressionSyntax | null;
}

export interface DelaySyntax {
  readonly name: Name;
  readonly parameters: readonly ExpressionSyntax[];
  /** Empty but for `mix`. */
  readonly parts: readonly { readonly probability: ExpressionSyntax; readonly delay: DelaySyntax }[];
  readonly place: Place;
}

export interface UpdateSyntax {
  readonly rate: ExpressionSyntax | null;
  readonly assignments: readonly { readonly name: Name; readonly value: ExpressionSyntax; readonly place: Place }[];
  readonly delay: DelaySyntax | null;
  readonly place: Place;
}

export interface CommandSyntax {
  readonly action: Name | null;
  readonly guard: ExpressionSyntax;
  readonly priority: ExpressionSyntax | null;
  readonly updates: readonly UpdateSyntax[];
  readonly place: Place;
}

export interface Substitution {
  readonly from: Name;
  readonly to: Name;
}

export interface ModuleSyntax {
  readonly kind: "module";
  readonly name: Name;
  readonly variables: readonly VariableSyntax[];
  readonly commands: readonly CommandSyntax[];
}

export interface CopySyntax {
  readonly kind: "copy";
  readonly name: Name;
  readonly base: Name;
  readonly substitutions: readonly Substitution[];
}

export type SystemSyntax =
  | { readonly kind: "module" | "reference"; readonly name: Name }
  | { readonly kind: "parallel"; readonly parts: readonly SystemSyntax[]; readonly on: "common" | readonly Name[] }
  | { readonly kind: "hide"; readonly inner: SystemSyntax; readonly actions: readonly Name[] }
  | { readonly kind: "rename"; readonly inner: SystemSyntax; readonly substitutions: readonly Substitution[] };

export interface RewardsSyntax {
  readonly kind: "rewards";
  readonly name: Name | null;
  readonly items: readonly {
    /** Null for a state reward; the text is empty for `[]`. */
    readonly action: Name | null;
    readonly guard: ExpressionSyntax;
    readonly value: ExpressionSyntax;
    readonly place: Place;
  }[];
  readonly place: Place;
}

export type Declaration =
  | DefinitionSyntax
  | ModuleSyntax
  | CopySyntax
  | RewardsSyntax
  | { readonly kind: "type"; readonly type: ModelType; readonly place: Place }
  | { readonly kind: "global"; readonly variable: VariableSyntax }
  | { readonly kind: "init"; readonly condition: ExpressionSyntax; readonly place: Place }
  | { readonly kind: "system"; readonly name: Name | null; readonly body: SystemSyntax; readonly place: Place };

export interface ModelSyntax {
  readonly declarations: readonly Declaration[];
  /** The start of the text, for faults of the model as a whole. */
  readonly place: Place;
}

export interface PropertySyntax {
  readonly kind: "property";
  readonly name: Name | null;
  readonly value: ExpressionSyntax;
  /** The text after the name, with any brackets around it. */
  readonly place: Place;
}

/** A stretch of a property file that could not be read. */
interface FaultSyntax {
  readonly kind: "fault";
  readonly error: InputError;
  readonly place: Place;
}

export interface PropertiesSyntax {
  readonly declarations: readonly (DefinitionSyntax | PropertySyntax | FaultSyntax)[];
  /** Every name that an expression uses. A constant given from outside may be used without a declaration. */
  readonly names: ReadonlySet<string>;
}

export function ofKind<Item extends { readonly kind: string }, Kind extends Item["kind"]>(
  items: readonly Item[],
  ...kinds: readonly Kind[]
): (Item & { readonly kind: Kind })[] {
  return items.filter((item): item is Item & { kind: Kind } => kinds.some((kind) => kind === item.kind));
}
