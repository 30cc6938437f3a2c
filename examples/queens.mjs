// Counts the ways to put n queens on an n by n board so that none attacks another, and shows one of them.
import { Manager, ONE, ZERO } from "sojourn/bdd";

const n = Number(process.argv[2] ?? 8);
const manager = new Manager();

// One bit for each square: 1 where a queen stands.
const squares = Array.from({ length: n * n }, (_, level) => ({ level, row: Math.floor(level / n), column: level % n }));
const queenOn = (square) => manager.variable(square.level);
const anyOf = (sets) => sets.reduce((a, b) => manager.or(a, b), ZERO);
const attacks = (a, b) =>
  a !== b && (a.row === b.row || a.column === b.column || Math.abs(a.row - b.row) === Math.abs(a.column - b.column));
const safeQueenOn = (square) =>
  manager.without(queenOn(square), anyOf(squares.filter((other) => attacks(square, other)).map(queenOn)));

let boards = ONE;
for (let row = 0; row < n; row++) {
  boards = manager.and(boards, anyOf(squares.filter((square) => square.row === row).map(safeQueenOn)));
  manager.collect([boards]);
}

const levels = squares.map((square) => square.level);
console.log(`${manager.count(boards, levels)} solutions in ${manager.size(boards)} nodes`);
const [first] = manager.entries(boards, levels);
for (let row = 0; first && row < n; row++) {
  const bits = first.bits.slice(row * n, (row + 1) * n);
  console.log(bits.map((bit) => (bit ? "Q" : ".")).join(" "));
}

// $ node examples/queens.mjs 8
// 92 solutions in 2453 nodes
// . . . . . . . Q
// . . . Q . . . .
// Q . . . . . . .
// . . Q . . . . .
// . . . . . Q . .
// . Q . . . . . .
// . . . . . . Q .
// . . . . Q . . .
