// What each operator computes. Booleans are 0 and 1; NaN stands for "undefined" and is reported where it is reached.

export const unaryOperators = {
  negate: (a: number): number => 0 - a,
  not: (a: number): number => 1 - a,
  floor: Math.floor,
  ceil: Math.ceil,
  round: Math.round,
} as const;

/** A comparison with an undefined value is itself undefined. */
const comparison =
  (holds: (a: number, b: number) => boolean) =>
  (a: number, b: number): number =>
    Number.isNaN(a) || Number.isNaN(b) ? Number.NaN : Number(holds(a, b));

export const binaryOperators = {
  plus: (a: number, b: number): number => a + b,
  minus: (a: number, b: number): number => a - b,
  times: (a: number, b: number): number => a * b,
  divide: (a: number, b: number): number => a / b,
  power: (a: number, b: number): number => a ** b,
  integerPower: (a: number, b: number): number => (b < 0 ? Number.NaN : a ** b),
  mod: (a: number, b: number): number => (b > 0 ? ((a % b) + b) % b : Number.NaN),
  log: (a: number, base: number): number => Math.log(a) / Math.log(base),
  min: Math.min,
  max: Math.max,
  less: comparison((a, b) => a < b),
  lessOrEqual: comparison((a, b) => a <= b),
  equal: comparison((a, b) => a === b),
  notEqual: comparison((a, b) => a !== b),
  // One operand that decides the result hides an undefined other one, as in `x>0 & mod(y,x)=0`.
  and: (a: number, b: number): number => (a === 0 || b === 0 ? 0 : a * b),
  or: (a: number, b: number): number => (a === 1 || b === 1 ? 1 : a + b),
} as const;

export type UnaryOperator = keyof typeof unaryOperators;
export type BinaryOperator = keyof typeof binaryOperators;
