import { finish, type Method, tuning } from "../core/index.js";
import { refuseElimination } from "../direct/index.js";
import {
  FixedStrategy,
  fixedPoint,
  gaussSeidel,
  type Iteration,
  type IterationScheme,
  jacobi,
  type LinearSystem,
  power,
} from "../iterative/index.js";
import {
  type AbsorptionProblem,
  type AbsorptionSolution,
  eliminateAbsorption,
  eliminateStationary,
  iterateStationary,
  iterationOptions,
  type LinearOptions,
  type MakeStrategy,
  multilevelOptions,
  proveAbsorption,
  relaxationOptions,
  STATIONARY_VECTORS,
  type StationaryProblem,
  type StationarySolution,
} from "../linear/index.js";
import { SymbolicCycles } from "../multilevel/index.js";
import { autoAbsorption, autoStationary, autoSubsolvers } from "../policy/index.js";
import { gmres, gmresOptions } from "./gmres.js";

export type { AbsorptionSolution, LinearOptions } from "../linear/index.js";
export { Unfinished } from "../linear/index.js";
export { faultOfLevels } from "../multilevel/index.js";

interface Solve {
  stationary(problem: StationaryProblem, options: LinearOptions): StationarySolution;
  absorption(problem: AbsorptionProblem, options: LinearOptions): AbsorptionSolution;
}

type MakeScheme = (system: LinearSystem, options: LinearOptions) => IterationScheme;

const gth: Solve = {
  stationary: (problem, options) =>
    eliminateStationary(problem, tuning.direct.limit, options) ?? refuseElimination(problem.chain),
  absorption: (problem, options) =>
    eliminateAbsorption(problem, tuning.direct.limit, options) ?? refuseElimination(problem.chain),
};

/** A method that keeps to one scheme, or to its damped form if that oscillates. */
function fixed(scheme: MakeScheme, damped?: MakeScheme): Solve {
  const strategy: MakeStrategy = (system, options) =>
    new FixedStrategy(system, scheme(system, options), damped?.(system, options), options.monitor);
  return {
    // It starts from the uniform distribution, as in the literature, so that step counts can be compared.
    stationary: (problem, options) =>
      finish(iterateStationary({ ...problem, start: undefined }, { ...autoSubsolvers, strategy }, options)),
    absorption: (problem, options) => finish(proveAbsorption(problem, strategy, options)),
  };
}

function relaxation(name: string, iteration: (system: LinearSystem, omega: number) => Iteration): MakeScheme {
  return (system, { omega = tuning.linear.omega }) =>
    fixedPoint(system, iteration(system, omega), { name, repeats: tuning.linear.sweepsPerTest });
}

const jor = relaxation("jor", jacobi);
const sor = relaxation("sor", (system, omega) => gaussSeidel(system, ["forward"], omega));
const undampedJacobi = relaxation("jacobi", (system) => jacobi(system));
const undampedGaussSeidel = relaxation("gs", (system) => gaussSeidel(system, ["forward"]));

/** The paper's aggregation needs a distribution to weigh states with, and a diagram. Without them its smoothing is left. */
function symbolicCycles(name: string, sparse: boolean): MakeScheme {
  return (system, options) => {
    const { chain, side } = system;
    const { omega = tuning.linear.omega, levels, boundaries, monitor } = options;
    if (side === "right" || !chain.tiles.diagram) {
      monitor?.explain({ event: "chose", subject: "jor", reason: `${name} needs a steady state of a diagram` });
      return jor(system, options);
    }
    const cycles = new SymbolicCycles(chain, chain.tiles.diagram, { omega, levels, boundaries, sparse });
    return fixedPoint(system, cycles, { name });
  };
}

/** The methods for steady state, reachability and expected rewards. */
export const linearMethods = {
  auto: {
    summary: "elimination where it is cheap, else accelerated sweeps or multilevel cycles, as they converge",
    options: iterationOptions,
    solve: { stationary: autoStationary, absorption: autoAbsorption },
  },
  gth: { summary: "elimination without subtraction, exact but for rounding", solve: gth },
  power: {
    summary: "power method on the uniformized chain",
    options: iterationOptions,
    solve: fixed(relaxation("power", power)),
  },
  jacobi: { summary: "Jacobi iteration", options: iterationOptions, solve: fixed(undampedJacobi, jor) },
  jor: { summary: "Jacobi with relaxation by `omega`", options: relaxationOptions, solve: fixed(jor) },
  gs: {
    summary: "Gauss-Seidel, in ascending order of the states",
    options: iterationOptions,
    solve: fixed(undampedGaussSeidel, sor),
  },
  sor: { summary: "Gauss-Seidel with relaxation by `omega`", options: relaxationOptions, solve: fixed(sor) },
  gmres: { summary: "restarted GMRES, preconditioned by Gauss-Seidel", options: gmresOptions, solve: fixed(gmres) },
  ml: {
    summary: "multilevel aggregation on the decision diagram, at `levels`",
    options: multilevelOptions,
    solve: fixed(symbolicCycles("ml", false)),
  },
  mls: {
    summary: "the same with sparse blocks between the levels, which is faster",
    options: multilevelOptions,
    solve: fixed(symbolicCycles("mls", true)),
  },
} satisfies Record<string, Method<Solve>>;

/** The long-run means of some measures. */
export function solveStationary(problem: StationaryProblem, options: LinearOptions): StationarySolution {
  const { workspace, size } = problem.chain;
  workspace.require(STATIONARY_VECTORS, size);
  // A single state has no equation to iterate.
  const [solve, declared] = methodFor(size === 1 ? { ...options, method: "gth" } : options);
  return solve.stationary(problem, declared);
}

/** The reward that is earned from each state until absorption. */
export function solveAbsorption(problem: AbsorptionProblem, options: LinearOptions): AbsorptionSolution {
  const [solve, declared] = methodFor(options);
  return solve.absorption(problem, declared);
}

/** A method is given only the settings that it declares. */
function methodFor(options: LinearOptions): [Solve, LinearOptions] {
  const { method: name = "auto", epsilon, absolute, monitor, boundaries } = options;
  if (!Object.hasOwn(linearMethods, name)) throw new RangeError(`There is no linear method "${name}".`);
  const method: Method<Solve> = linearMethods[name as keyof typeof linearMethods];
  const declared = Object.entries(options).filter(([setting]) => method.options?.[setting]);
  return [method.solve, { ...Object.fromEntries(declared), epsilon, absolute, monitor, boundaries }];
}
