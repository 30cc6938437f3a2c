// A method declares its options as data. Their types, checks, flags and help texts all follow from that.

interface Described {
  /** For the help text, which adds the methods that have the option. */
  readonly summary: string;
}

interface Ranged extends Described {
  /** Completes "it must be". */
  readonly rule: string;
  /** Of the number, or of each number of a list. */
  holds(value: number): boolean;
}

export type Option =
  | (Described & { readonly type: "switch" })
  | (Described & { readonly type: "choice"; readonly choices: readonly string[] })
  | (Ranged & { readonly type: "number" | "list" });

/** By the name of the setting. Methods that share an option share its declaration. */
export type OptionTable = Readonly<Record<string, Option>>;

type ValueOf<Declared> = Declared extends { readonly choices: readonly (infer Choice)[] }
  ? Choice
  : Declared extends { readonly type: "switch" }
    ? boolean
    : Declared extends { readonly type: "list" }
      ? readonly number[]
      : number;

/** The settings that some options stand for. Declare them `as const satisfies OptionTable`. */
export type OptionValues<Options> = { readonly [Name in keyof Options]?: ValueOf<Options[Name]> };

type OptionsOf<Row> = Row extends { readonly options: infer Options } ? Options : never;
type Intersection<Union> = (Union extends unknown ? (part: Union) => void : never) extends (all: infer All) => void
  ? All
  : never;

/** The settings of all rows in a table of methods. */
export type SettingsOf<Table> = OptionValues<Intersection<OptionsOf<Table[keyof Table]>>>;
