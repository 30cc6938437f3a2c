// The PRISM language for `ctmc`, `dtmc` and `smp` models, and properties. It builds the trees of syntax.ts; `reader` is
// the `Reader` of parse.ts. Alternatives differ in their first tokens, so that no expression is ever read twice.
// Rules named "unlisted" are left out when a message says what was expected.

{{
  const reserved = new Set(
    `A C E F G I P R S U W X Pmin Pmax Rmin Rmax bool clock const ctmc double dtmc endinit endinvariant endmodule
     endobservables endrewards endsystem false filter formula func global init int invariant label max mdp min module
     nondeterministic observable observables pomdp popta prob probabilistic pta rate rewards stochastic system true`
      .split(/\s+/),
  );
  const otherTypes = new Set("mdp nondeterministic pta pomdp popta lts ctmdp idtmc imdp ipomdp smg csg tptg".split(" "));
  const parallel = (parts, on) => (parts.length === 1 ? parts[0] : { kind: "parallel", parts, on });
}}

{
  const reader = options.reader;
  const here = () => reader.place(range());
  const inProperty = options.startRule !== "Model";
  // In `F<=T (x=1)`, `T (` is not a call.
  let openBounds = 0;
}

// Models

Model = _ @(@Declaration _)*

Declaration = ModelType / Definition / Global / Module / Rewards / Init / System

ModelType "the model type"
  = ("ctmc" / "stochastic") End { return { kind: "type", type: "ctmc", place: here() }; }
  / ("dtmc" / "probabilistic") End { return { kind: "type", type: "dtmc", place: here() }; }
  / "smp" End { return { kind: "type", type: "smp", place: here() }; }
  / word:Word &{ return otherTypes.has(word); } {
      reader.fail(`the model type ${word} is not supported: Sojourn solves ctmc, dtmc and smp models`, here());
    }

Definition
  = type:ConstantType _ name:Name _ value:("=" _ @Expression _)? ";" { return { kind: "constant", name, type, value }; }
  / "formula" End _ name:Name _ "=" _ value:Expression _ ";" { return { kind: "formula", name, value }; }
  / "label" End _ name:Quoted _ "=" _ value:Expression _ ";" { return { kind: "label", name, value }; }

ConstantType
  = "const" End type:(_ @(@("int" / "double" / "bool") End / OldDouble))? { return type ?? "int"; }
  / OldDouble

OldDouble "unlisted" = ("rate" / "prob") End { return "double"; }

Global = "global" End _ variable:Variable { return { kind: "global", variable }; }

Variable
  = name:Name _ ":" _ range:Range _ initial:("init" End _ @Expression _)? ";" { return { name, range, initial }; }

Range
  = @("bool" / "int") End
  / "[" _ low:Expression _ ".." _ high:Expression _ "]" { return { low, high }; }

Module = "module" End _ name:Name _ body:(Copy / Body) "endmodule" End { return { name, ...body }; }

Copy
  = "=" _ base:Name _ "[" _ substitutions:Substitution|1.., Comma| _ "]" _ {
      return { kind: "copy", base, substitutions };
    }

Substitution = from:Name _ "=" _ to:Name { return { from, to }; }

Body
  = items:(@(Command / Variable) _)* {
      return { kind: "module", variables: items.filter((x) => x.range), commands: items.filter((x) => x.guard) };
    }

Command
  = "[" _ action:Name? _ "]" _ guard:Expression _ priority:(Priority _ @Expression _)? "->" _ updates:Updates _ ";" {
      return { action, guard, priority, updates, place: here() };
    }

Updates
  = &LoneUpdate update:Update MissingRate? { return [{ rate: null, ...update }]; }
  / RatedUpdate|1.., _ "+" _|

MissingRate "unlisted" = _ "+" { reader.fail("where a command has several updates, each needs a rate", here()); }

LoneUpdate "unlisted" = "(" _ Word _ "'" / "true" End _ ![?:=!&|<]

RatedUpdate = rate:Expression _ ":" _ update:Update { return { rate, ...update }; }

Update
  = assignments:("true" End { return []; } / Assignment|1.., _ "&" _|) delay:(_ After _ @Delay)? {
      return { assignments, delay, place: here() };
    }

Assignment = "(" _ name:Name "'" _ "=" _ value:Expression _ ")" { return { name, value, place: here() }; }

Priority "unlisted" = "priority" End
After "unlisted" = "after" End

Delay
  = &("mix" End) name:Name _ "(" _ Enter parts:MixturePart|.., Comma| Leave _ ")" {
      return { name, parameters: [], parts, place: here() };
    }
  / !("mix" End) name:Name parameters:(_ "(" _ @Expression|.., Comma| _ ")")? {
      return { name, parameters: parameters ?? [], parts: [], place: here() };
    }

MixturePart = probability:Expression _ ":" _ delay:Delay { return { probability, delay }; }

Rewards
  = place:("rewards" End { return here(); }) _ name:Quoted? _ items:(@RewardItem _)* "endrewards" End {
      return { kind: "rewards", name, items, place };
    }

RewardItem
  = action:(@RewardAction _)? guard:Expression _ ":" _ value:Expression _ ";" {
      return { action, guard, value, place: here() };
    }

RewardAction = "[" _ name:Name? _ "]" { return name ?? { text: "", place: here() }; }

Init = "init" End _ condition:Expression _ "endinit" End { return { kind: "init", condition, place: here() }; }

System
  = "system" End _ name:(@Quoted _ &([("] / !"endsystem" Word))? body:Process _ "endsystem" End {
      return { kind: "system", name, body, place: here() };
    }

Process = Enter @Interleaving Leave / Abandon

Interleaving = parts:Parallel|1.., _ "|||" _| { return parallel(parts, []); }

Parallel = parts:Synchronisation|1.., _ "||" _| { return parallel(parts, "common"); }

Synchronisation
  = first:Relabelled rest:(_ "|[" _ @Name|.., Comma| _ "]|" _ @Relabelled)* {
      return rest.reduce((left, [on, right]) => parallel([left, right], on), first);
    }

Relabelled
  = first:ProcessAtom rest:(_ @Relabelling)* { return rest.reduce((inner, outer) => ({ inner, ...outer }), first); }

Relabelling
  = "/" _ "{" _ actions:Name|1.., Comma| _ "}" { return { kind: "hide", actions }; }
  / "{" _ substitutions:(from:Name _ "<-" _ to:Name { return { from, to }; })|1.., Comma| _ "}" {
      return { kind: "rename", substitutions };
    }

ProcessAtom
  = name:Name { return { kind: "module", name }; }
  / name:Quoted { return { kind: "reference", name }; }
  / "(" _ @Process _ ")"

// Properties

// Each declaration is handed over as it is read, so that a later syntax error does not lose it.
Properties = Gap ((item:(Definition / Property) { reader.accept(item); }) Gap)*

Gap = _ (";" _)* { reader.resumeAt(range().end); }

Property = name:(@Quoted _ ":" _)? body:PropertyBody PropertyEnd { return { kind: "property", name, ...body }; }

PropertyBody = value:Expression { return { value, place: here() }; }

PropertyEnd = _ ";" / &(_ !. / Blank* ([\r\n"PRS] / "//"))

States = _ @Expression _

Query
  = operator:[XFG] End bounds:Bounds _ operand:Expression {
      return { kind: "temporal", operator, bounds, operands: [operand], place: here() };
    }
  / operator:(@"P" Extreme? / "S") End _ threshold:Threshold _ "[" _ body:Path _ filter:OldFilter? "]" {
      return { kind: "measure", operator, threshold, body, filter, place: here() };
    }
  / "R" Extreme? End _ structure:(@Structure _ Extreme? _)? threshold:Threshold _ "[" _ body:(RewardPath / Path) _
    filter:OldFilter? "]" {
      return { kind: "measure", operator: "R", structure, threshold, body, filter, place: here() };
    }
  / operator:[EA] End _ "[" _ body:Path _ "]" { return { kind: "quantifier", operator, body, place: here() }; }
  / "filter" _ "(" _ operator:FilterName Comma operand:Expression states:(Comma @Expression)? _ ")" {
      return { kind: "filter", operator, operand, states, place: here() };
    }

// Storm's spellings. Their words are not reserved, so only the bracket tells `T<5 [ F x=1 ]` from a comparison.
StormQuery
  = operator:("LRA" { return "S"; } / "T") Extreme? _ threshold:Threshold _ "[" _ body:Path _ "]" {
      return { kind: "measure", operator, threshold, body, filter: null, place: here() };
    }

StormQueryStart "unlisted" = ("LRA" / "T") Extreme? End _ ("=" _ "?" / Relation _ (Number / Word) _ "[")

// A chain leaves nothing to choose, so the least and the greatest value are the same.
Extreme "unlisted" = "min" / "max"

Threshold
  = "=" _ "?" { return null; }
  / relation:Relation _ bound:Expression { return { relation, bound }; }

Relation = "<=" / ">=" / "<" / ">"

Structure = "{" _ @Expression _ "}"

RewardPath
  = ("S" / "LRA") _ &[\]{] { return { kind: "longRun" }; }
  / "C" End _ time:("<=" _ @Expression)? { return time ? { kind: "accumulated", time } : { kind: "total" }; }
  / "I" _ "=" _ time:Expression { return { kind: "instantaneous", time }; }

OldFilter = states:Structure _ extremes:("{" _ @("min" / "max") _ "}" _)* { return { states, extremes }; }

FilterName "the name of a filter" = text:(Word / [+&|]) { return { text, place: here() }; }

Path
  = first:Expression rest:(_ @BinaryTemporal @Bounds _ @Expression)* {
      if (rest.length === 0) return first;
      if (rest.length > 1) reader.fail("brackets must say what is meant here, as in (a U b) U c or a U (b U c)", here());
      const [[operator, bounds, second]] = rest;
      return { kind: "temporal", operator, bounds, operands: [first, second], place: here() };
    }

BinaryTemporal "an operator" = &{ return inProperty; } @[UWR] End

Bounds
  = _ &{ return ++openBounds; } bounds:BoundList? &{ return openBounds--; } { return bounds ?? []; }

BoundList
  = "^" _ "{" _ @QualifiedBound|1.., Comma| _ "}"
  / bound:Bound { return [bound]; }

QualifiedBound
  = "time" _ @Bound
  / ("reward" / "rew") _ structure:Structure? _ bound:Bound { return { ...bound, reward: { structure } }; }
  / Bound

Bound
  = relation:Relation _ limit:Expression {
      return { [relation[0] === "<" ? "upper" : "lower"]: limit, strict: relation.length === 1, place: here() };
    }
  / "[" _ lower:Expression Comma upper:Expression _ "]" { return { lower, upper, place: here() }; }
  / "=" _ limit:Expression { return { lower: limit, upper: limit, place: here() }; }

// Expressions

Expression = Enter @Cases Leave / Abandon

Cases
  = first:Operation rest:(_ Question _ @Operation _ ":" _ @Operation)* {
      if (rest.length === 0) return first;
      const tests = [first, ...rest.map(([, next]) => next)];
      const values = [...rest.map(([value]) => value), tests.pop()];
      return { kind: "cases", conditions: tests, values, place: here() };
    }

// Operands and operators are read as a flat list, which keeps the stack shallow; precedence.ts groups them.
Operation = first:Operand rest:(_ @Infix _ @Operand)* { return reader.group(first, rest); }

Operand = prefixes:(@Prefix _)* value:Primary { return { prefixes, value }; }

Prefix = operator:$("-" !">" / "!") { return { operator, place: here() }; }

Infix "an operator" = $("<=>" / "=>" / "<=" / ">=" / "!=" / "-" !">" / [<>=+*/^&|])

Question "an operator" = "?"

Primary
  = Number
  / &(Function / &{ return openBounds === 0; } Name _ "(") name:FunctionName _ "(" _ operands:Expression|.., Comma| _ ")" {
      return { kind: "call", name, operands, place: here() };
    }
  / &{ return inProperty; } &StormQueryStart @StormQuery
  / name:Name { return reader.use(name); }
  / "(" _ @Path _ ")"
  / Boolean
  / OldCall _ name:FunctionName Comma operands:Expression|1.., Comma| _ ")" {
      return { kind: "call", name, operands, place: here() };
    }
  / name:Quoted { return { kind: "label", ...name }; }
  / &{ return inProperty; } &QueryStart @Query

Function = word:Word _ "(" &{ return reader.isFunction(word); }
FunctionName "a name" = text:Word { return { text, place: here() }; }
OldCall "unlisted" = "func" _ "("
QueryStart = [XFGPSREA] / "filter"

Boolean "unlisted" = word:("true" / "false") End { return { kind: "literal", type: "bool", value: +(word === "true"), place: here() }; }

Number "a number"
  = ([0-9]+ ("." [0-9]+)? / "." [0-9]+) ([eE] [+-]? [0-9]+)? {
      const value = Number(text());
      const type = /^\d+$/.test(text()) && Number.isSafeInteger(value) ? "int" : "double";
      return { kind: "literal", type, value, place: here() };
    }

// Tokens

Name "a name"
  = text:Word &{ return !reserved.has(text); } { return { text, place: here() }; }

Quoted "a name in quotes" = '"' text:$[^"\r\n]+ '"' { return { text, place: here() }; }

Word = $([A-Za-z_] [A-Za-z0-9_]*)
End = ![A-Za-z0-9_]
Comma = _ "," _

// These count the nesting. Where what follows `Enter` can fail, `Abandon` restores the count and fails too.
Enter = &{ return reader.enter(offset()); }
Leave = &{ return reader.leave(); }
Abandon "unlisted" = Leave []

_ "unlisted" = (Blank / [\r\n] / "//" [^\r\n]*)*
Blank = [ \t\f\u00a0\ufeff]
