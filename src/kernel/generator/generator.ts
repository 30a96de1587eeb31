/* The hot loops of the graph generator, built twice like the search kernel. generate/kernel-loader.ts is their host. */
export { sweep, tally } from "./neighbours.js";
export { weigh } from "./weights.js";
