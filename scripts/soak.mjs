// Looks for rare wrong distances, hangs and leaks. It ends with status 1 if it finds any.
//   node scripts/soak.mjs [--solves 100000] [--memory-solves 1000] [--one-calls 200] [--deadlines 10000]
//                         [--indexes 1000] [--seed 1] [--graph FILE]

import { parseArgs } from "node:util";
import { soakDeadlines } from "./soak/deadlines.mjs";
import { soakDistances } from "./soak/distances.mjs";
import { soakIndexes } from "./soak/index.mjs";
import { roadsOrGrid, soakOneCalls, soakSolverMemory } from "./soak/memory.mjs";

const counts = {
  solves: "100000",
  "memory-solves": "1000",
  "one-calls": "200",
  deadlines: "10000",
  indexes: "1000",
  seed: "1",
};
const options = Object.fromEntries(
  Object.entries(counts).map(([name, value]) => [name, { type: "string", default: value }]),
);

try {
  const { values } = parseArgs({ options: { ...options, graph: { type: "string" } } });
  const count = (name) => {
    if (/^[1-9]\d*$/.test(values[name])) return Number(values[name]);
    throw new Error(`--${name} must be a whole number from 1, not "${values[name]}"`);
  };
  const [solves, memorySolves, oneCalls, deadlines, indexes, seed] = Object.keys(counts).map(count);
  console.log(await soakDistances(solves, seed));
  const graph = await roadsOrGrid(values.graph);
  console.log(await soakSolverMemory(memorySolves, graph));
  console.log(await soakOneCalls(oneCalls));
  console.log(await soakDeadlines(deadlines, graph, seed));
  console.log(await soakIndexes(indexes, seed));
} catch (error) {
  console.error(`soak: ${error.message}`);
  process.exit(1);
}
