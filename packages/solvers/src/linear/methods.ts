import { OutOfReachError } from "@sojourn/bdd";
import { type Method, tuning } from "../core/index.js";
import { type Eliminated, eliminate, leastEliminationWork, refuseElimination } from "../direct/index.js";
import { SymbolicCycles } from "../multilevel/index.js";
import { AutoPilot, type Reserves } from "./auto-pilot.js";
import { FixedPilot } from "./fixed-pilot.js";
import { gaussSeidel, jacobi, power } from "./iterations.js";
import type { Equations, LinearOptions } from "./problem.js";
import { iterationOptions, multilevelOptions, relaxationOptions } from "./problem.js";
import { abandon, type Pilot, type Solving } from "./run.js";

/** Makes the pilot for one system of equations. A problem may need several, one after the other. */
export type MakePilot = (equations: Equations, reserves?: Reserves) => Pilot;

/** A stationary or an absorption problem, as the methods see it: it knows how to read either kind of solution. */
export interface Task<Solution> {
  readonly equations: Equations;
  fromElimination(eliminated: Eliminated): Solution;
  iterate(makePilot: MakePilot): Solving<Solution>;
}

type Solve = <Solution>(task: Task<Solution>, options: LinearOptions) => Solution;

/** Below 1, relaxation damps the oscillation of a periodic chain. The multilevel paper and PRISM use this value. */
const DEFAULT_OMEGA = 0.9;
/** Work that `auto` grants elimination at once (some tenths of a second), on a chain that is quick to set up. */
const FIRST_ALLOWANCE = 9e8;
const QUICK_SET_UP = 4.5e7;
/** On a larger chain a failed try would take gigabytes, so elimination waits until all else has failed. */
const LONGEST_SET_UP = 6e8;
/** A chain with no more transitions per state than this is nearly a line or a tree, and has little fill-in. */
const NARROW = 2.5;

function tryElimination<Solution>(task: Task<Solution>, work: number, options: LinearOptions): Solution | undefined {
  const eliminated = eliminate(task.equations.chain, task.equations.b, work, options);
  return eliminated && task.fromElimination(eliminated);
}

const gth: Solve = (task, options) =>
  tryElimination(task, tuning.direct.limit, options) ?? refuseElimination(task.equations.chain);

/** Iterates, and whenever the end is not in sight, lets elimination try with a share of the time spent so far. */
const auto: Solve = (task, options) => {
  const attempt = (work: number) => {
    try {
      return tryElimination(task, work, options);
    } catch (error) {
      if (error instanceof OutOfReachError) return undefined;
      throw error;
    }
  };
  const { chain } = task.equations;
  const setUp = leastEliminationWork(chain);
  const narrow = chain.transitions <= NARROW * chain.size;
  const promising = setUp <= (narrow ? FIRST_ALLOWANCE / 2 : QUICK_SET_UP);
  let allowance = promising ? FIRST_ALLOWANCE : setUp / 2;
  let solution = promising ? attempt(allowance) : undefined;
  if (solution) return solution;
  const solving = task.iterate((equations, reserves) => new AutoPilot(equations, reserves));
  try {
    for (let spent = 0; !solution; ) {
      const next = solving.next();
      if (next.done) return next.value;
      spent += next.value.spent;
      if (setUp > LONGEST_SET_UP && !narrow) continue;
      if (Math.min(spent, next.value.remaining) < 4 * allowance) continue;
      allowance *= 4;
      solution = attempt(Math.min(allowance, tuning.direct.limit));
    }
  } catch (error) {
    solution = error instanceof OutOfReachError ? attempt(tuning.direct.limit) : undefined;
    if (!solution) throw error;
  } finally {
    abandon(solving);
  }
  return solution;
};

/** A method that keeps to one iteration. */
function fixed(make: (equations: Equations, options: LinearOptions) => Pilot): Solve {
  return (task, options) => {
    const solving = task.iterate((equations) => make(equations, options));
    for (;;) {
      const next = solving.next();
      if (next.done) return next.value;
    }
  };
}

/** Aggregation needs a distribution to weigh states with, and a diagram. Without them the smoothing is left: JOR. */
function multilevel(name: "ml" | "mls"): Solve {
  return fixed((equations, { omega = DEFAULT_OMEGA, levels, boundaries }) => {
    const { chain, side } = equations;
    if (side === "right" || !chain.tiles.diagram) return new FixedPilot(equations, "jor", jacobi(equations, omega));
    const cycles = new SymbolicCycles(chain, chain.tiles.diagram, {
      omega,
      levels,
      boundaries,
      sparse: name === "mls",
    });
    return new FixedPilot(equations, name, cycles, 1);
  });
}

/** The methods for steady state, reachability and expected rewards. */
export const linearMethods = {
  auto: {
    summary: "elimination where it is cheap, else accelerated sweeps that change course as needed",
    options: iterationOptions,
    solve: auto,
  },
  gth: { summary: "elimination without subtraction, exact but for rounding", solve: gth },
  power: {
    summary: "power method on the uniformized chain",
    options: iterationOptions,
    solve: fixed((equations) => new FixedPilot(equations, "power", power(equations))),
  },
  jacobi: {
    summary: "Jacobi iteration",
    options: iterationOptions,
    solve: fixed((equations) =>
      new FixedPilot(equations, "jacobi", jacobi(equations, 1)).orDamped("jor", jacobi(equations, DEFAULT_OMEGA)),
    ),
  },
  jor: {
    summary: "Jacobi with relaxation by --omega",
    options: relaxationOptions,
    solve: fixed((equations, { omega = DEFAULT_OMEGA }) => new FixedPilot(equations, "jor", jacobi(equations, omega))),
  },
  gs: {
    summary: "Gauss-Seidel, in ascending order of the states",
    options: iterationOptions,
    solve: fixed((equations) =>
      new FixedPilot(equations, "gs", gaussSeidel(equations, 1, ["forward"])).orDamped(
        "sor",
        gaussSeidel(equations, DEFAULT_OMEGA, ["forward"]),
      ),
    ),
  },
  sor: {
    summary: "Gauss-Seidel with relaxation by --omega",
    options: relaxationOptions,
    solve: fixed(
      (equations, { omega = DEFAULT_OMEGA }) =>
        new FixedPilot(equations, "sor", gaussSeidel(equations, omega, ["forward"])),
    ),
  },
  ml: {
    summary: "multilevel aggregation on the decision diagram, at --levels",
    options: multilevelOptions,
    solve: multilevel("ml"),
  },
  mls: {
    summary: "the same with sparse blocks between the levels, which is faster",
    options: multilevelOptions,
    solve: multilevel("mls"),
  },
} satisfies Record<string, Method<Solve>>;

export function solveTask<Solution>(task: Task<Solution>, options: LinearOptions): Solution {
  const name = options.method ?? "auto";
  if (!Object.hasOwn(linearMethods, name)) throw new RangeError(`There is no linear method "${name}".`);
  return linearMethods[name as keyof typeof linearMethods].solve(task, options);
}
