// Texts of small random models. Their updates may leave the ranges, so build them with `outOfRange: "drop"`.
import fc from "fast-check";

type Text = fc.Arbitrary<string>;

/** Fills the holes of a template with random texts. */
const text = (strings: TemplateStringsArray, ...holes: (string | fc.Arbitrary<string | number>)[]): Text =>
  fc
    .tuple(...holes.map((hole) => (typeof hole === "string" ? fc.constant(hole) : hole)))
    .map((values) => String.raw({ raw: strings }, ...values));
const list = (item: Text, minLength: number, maxLength: number, separator: string): Text =>
  fc.array(item, { minLength, maxLength }).map((items) => items.join(separator));
const joined = (items: Text[], separator: string): Text => fc.tuple(...items).map((values) => values.join(separator));

const small = fc.integer({ min: 0, max: 3 });
const integer = fc.constantFrom("x", "y", "w", "g");
const term = fc.oneof(
  integer,
  text`${small}`,
  text`${integer}+${integer}`,
  text`2*${integer}-${integer}`,
  text`${integer}*${integer}`,
  text`mod(${integer}+1, 3)`,
  text`min(${integer}, ${integer})`,
  text`floor(${integer}/2)`,
  text`(b ? ${small} : 1)`,
);
const atom = fc.oneof(
  fc.constantFrom("b", "!b"),
  text`${term} ${fc.constantFrom("<", "<=", "!=", ">", ">=", "=")} ${fc.oneof(term, text`${small}.5`)}`,
);
const guard = fc.oneof(
  fc.constant("true"),
  fc.constant("true"),
  atom,
  text`${atom} ${fc.constantFrom("&", "|", "=>")} ${atom}`,
);
const rate = fc.oneof(
  fc.constantFrom("1", "2.5", "1e-17", "0", "x", "0.5*x+1", "(y+1)/(x+1)"),
  text`(${atom} ? 3 : 0.25)`,
);
const delay = fc.constantFrom("exp(2)", "det(x+1)", "erlang(2, y+2)", "mix(0.25 : exp(2), 0.75 : uniform(0, x+1))");

/** `w` has a vast range, of which this keeps it to a few scattered values. */
const wideValue = fc.oneof(
  text`mod(w+${fc.constantFrom(20, 25)}, ${fc.constantFrom(3, 50)})`,
  fc.constantFrom("0", "-40", "70000", "max(-3, min(w, 2)-1)", "(w>0 & w<50 ? 9*w : 1)"),
);

function assignment(name: string): Text {
  if (name === "b") return text`(b'=${fc.oneof(fc.constant("!b"), atom)})`;
  if (name === "w") return text`(w'=${wideValue})`;
  return text`(${name}'=${fc.oneof(fc.constantFrom(`${name}+1`, `${name}-1`, `mod(${name}+1, 3)`), term)})`;
}

function command(type: string, names: string[], action: string, hasDelay: boolean): Text {
  const assignments = fc
    .subarray(action ? names : [...names, "g"])
    .chain((set) => (set.length ? joined(set.map(assignment), " & ") : fc.constant("true")));
  const after = type === "smp" && (hasDelay || !action) ? text` after ${delay}` : "";
  const priority = type === "smp" ? fc.constantFrom("", "", " priority 2", " priority x") : "";
  return text`  [${action}] (${guard})${priority} -> ${list(text`${rate} : ${assignments}${after}`, 1, 2, " + ")};\n`;
}

function module(type: string, name: string, declarations: string, names: string[], hasDelay: boolean): Text {
  const commands = ["", "", "go", "stop"].map((action) =>
    list(command(type, names, action, hasDelay), 1, action ? 2 : 1, ""),
  );
  return text`module ${name}\n  ${declarations}\n${joined(commands, "")}endmodule\n`;
}

/** In an `smp` exactly one party names a delay, so there all modules always take part. */
function system(type: string): Text {
  const operator = fc.constantFrom(
    ...(type === "smp" ? ["||", "|[go,stop]|"] : ["||", "|||", "|[go]|", "|[go,stop]|"]),
  );
  const outer = fc.constantFrom("", " / {go}", " {go<-stop}", " {go<-stop, stop<-go}");
  const inner = type === "smp" ? "" : outer;
  return fc.oneof(
    fc.constant(""),
    text`system ((first${inner} ${operator} second)${inner} ${operator} third)${outer} endsystem\n`,
  );
}

export function randomModel(type: "ctmc" | "smp"): Text {
  const modules = fc
    .tuple(
      module(type, "first", "x : [0..2]; b : bool;", ["x", "b"], true),
      module(type, "second", "y : [-1..1] init 1;", ["y"], false),
      module(type, "third", "w : [-1000000000..1000000000] init 2;", ["w"], false),
    )
    .chain((all) => fc.shuffledSubarray(all, { minLength: all.length }))
    .map((all) => all.join(""));
  const item = text`  ${fc.constantFrom("", "[]", "[go]", "[stop]")} ${guard} : ${rate};\n`;
  return text`${type}\nglobal g : [0..1];\n${modules}${system(type)}label "some" = ${atom};\nrewards "gain"\n${list(item, 1, 3, "")}endrewards\n`;
}
