// Texts of random models with copies, near-copies and bystanders, and properties about them.
import fc from "fast-check";

const number = fc.constantFrom(0.1, 0.2, 0.3, 0.7, 1, 3);

const design = fc.record({
  /** What the failure rate of the last copy is multiplied by. */
  odd: fc.constantFrom(1, 1, 1 + 2 ** -51, 1.001, 2),
  /** A crew that is shared through a rate, by actions, or by actions while it remembers whom it serves. */
  crew: fc.constantFrom("none", "rate", "actions", "remembers"),
  /** Whether the last copy starts in a state that the others reach, or in one that they never do. */
  head: fc.constantFrom(0, 0, 1, 3),
  /** What the bystander does besides looking on. */
  role: fc.constantFrom("reads", "reads", "blocks", "counts", "drives", "stops", "outranks"),
  isMortal: fc.boolean(),
  starts: fc.constantFrom("one", "one", "several"),
  rates: fc.tuple(number, number, number, number),
  shuffle: fc.nat(5),
});

function textOf(type, { copies, odd, crew, head, role, isMortal, starts, rates: [a, b, c, d], shuffle }) {
  const all = Array.from({ length: copies }, (_, i) => i);
  const turned = (items, by) => items.map((_, at) => items[(at + by) % items.length]);
  const initially = (value) => (starts === "one" ? ` init ${value}` : "");
  /** In a dtmc the branches share a probability, and the rest of it changes nothing. */
  const command = (action, guard, branches, { isPartner = false, priority = "" } = {}) => {
    const after = type === "smp" && !isPartner ? ` after ${action ? "erlang(2, 3)" : "exp(2)"}` : "";
    const shown = branches.map(([rate, update]) => `${type === "dtmc" ? `(${rate})/32` : rate} : ${update}${after}`);
    const rest = type === "dtmc" ? ` + 1-(${branches.map(([rate]) => rate).join("+")})/32 : true` : "";
    return `[${action}] ${guard}${type === "smp" ? priority : ""} -> ${shown.join(" + ")}${rest};`;
  };
  const partner = (action, guard, update) => `[${action}] ${guard} -> ${update};`;
  const down = (i) =>
    `(${turned(all, i)
      .map((j) => `(x${j}=2?1:0)`)
      .join("+")})`;
  const hasActions = crew === "actions" || crew === "remembers";
  const copy = (i) => {
    const isLast = i === copies - 1;
    const wear = `${isLast ? a * odd : a}${role === "drives" ? "*(1+y)" : ""}`;
    const commands = [
      command(role === "blocks" || role === "counts" ? `wear${i}` : "", `x${i}=0`, [[wear, `(x${i}'=1)`]]),
      command(
        "",
        `x${i}=1`,
        turned([0.1, 0.2, b], i * shuffle).map((rate) => [rate, `(x${i}'=2)`]),
      ),
      command("", `x${i}=3`, [[d, `(x${i}'=0)`]]),
      isMortal
        ? ""
        : command(hasActions ? `fix${i}` : "", `x${i}=2`, [
            [crew === "rate" ? `${c}/max(1,${down(i)})` : c, `(x${i}'=0)`],
          ]),
    ];
    return `module unit${i} x${i} : [0..3]${initially(isLast ? head : 0)}; ${turned(commands, i * shuffle).join(" ")} endmodule`;
  };
  const busy = (i) => (crew === "remembers" ? i + 1 : 1);
  const serves = all.flatMap((i) => [
    command("", `r=0 & x${i}=2`, [[d, `(r'=${busy(i)})`]]),
    partner(`fix${i}`, `r=${busy(i)}`, "(r'=0)"),
  ]);
  const repairman = `module crew r : [0..${copies}]${initially(0)}; ${hasActions && !isMortal ? serves.join(" ") : ""} endmodule`;
  const joins = {
    blocks: (i) => partner(`wear${i}`, "y<2", "true"),
    counts: (i) => partner(`wear${i}`, "true", "(y'=min(y+1,3))"),
  };
  const bystander = `module log y : [0..3]${initially(0)}; ${all.map((i) => joins[role]?.(i) ?? "").join(" ")}
    ${command("tick", "y<3 & x0<2", [[d, "(y'=y+1)"]])}
    ${role === "stops" ? "" : command("", "y>0", [[b, "(y'=y-1)"]], { priority: role === "outranks" ? " priority y" : "" })} endmodule`;
  const items = all.flatMap((i) => [`x${i}=0 : ${a};`, `x${i}=1 : ${b};`]);
  return `${type}
    formula down = ${down(0)};
    ${turned([...all.map(copy), repairman, bystander], shuffle).join("\n")}
    ${starts === "one" ? "" : `init r=0 & y<2 & ${all.map((i) => `x${i}`).join("+")}=1 endinit`}
    label "bad" = down>=2;
    rewards "up" ${items.join(" ")} endrewards
    rewards "fixes" ${all.map((i) => (hasActions && !isMortal ? `[fix${i}] true : 1;` : `[] x${i}=2 : 1;`)).join(" ")} endrewards
    rewards "ticks" [tick] true : 2; endrewards`;
}

export const modelsWithCopies = (type, mostCopies = 4) =>
  fc.tuple(design, fc.integer({ min: 2, max: mostCopies })).map(([one, copies]) => textOf(type, { ...one, copies }));

const condition = fc.constantFrom('"bad"', '"bad"', "down=1", "x0=2", "x0=1 & x1=2", "y=2", '"deadlock"', '"init"');
const structure = fc.constantFrom('R{"up"}', 'R{"fixes"}', 'R{"ticks"}');

const untimed = [
  (a) => `P=? [ F ${a} ]`,
  (a, b) => `P=? [ !(${b}) U ${a} ]`,
  (a) => `P=? [ down<2 U ${a} & x1=1 ]`,
  (a) => `S=? [ ${a} ]`,
  (a, b) => `P=? [ down<2 U S>0.4321 [ ${a} ] | ${b} ]`,
  (_a, _b, r) => `${r}=? [ S ]`,
  (a, _, r) => `${r}=? [ F ${a} ]`,
];
const timed = [
  (a) => `P=? [ F<=2 ${a} ]`,
  (a, b) => `P=? [ !(${b}) U[1,3] ${a} ]`,
  (a) => `P=? [ X ${a} ]`,
  (a) => `P=? [ X X ${a} ]`,
  (a, b) => `P=? [ F (${a}) & (F ${b}) ]`,
  (a) => `(E [ G !(${a}) ] ? 1 : 0)`,
  (a, b) => `P=? [ F<=2 P>0.1234 [ F<=1 ${a} ] & !(${b}) ]`,
  (a) => `P=? [ F<=2 filter(count, ${a})>9*down & down>0 ]`,
  (_a, _b, r) => `${r}=? [ C<=2 ]`,
  (_a, _b, r) => `${r}=? [ I=2 ]`,
];
const filters = [
  (measure) => measure,
  (measure) => measure,
  (measure) => `filter(avg, ${measure}, y<2 & x0=0)`,
  (measure) => `filter(sum, ${measure})`,
  (measure) => `filter(max, ${measure}, "init")`,
  (measure) => `filter(first, ${measure}, x1>0)`,
];

export const propertiesOfCopies = (type) =>
  fc
    .tuple(
      fc.constantFrom(...filters),
      fc.constantFrom(...untimed, ...(type === "smp" ? [] : timed)),
      condition,
      condition,
      structure,
    )
    .map(([filter, measure, a, b, r]) => filter(measure(a, b, r)));
