/* The hot loops that build a contraction hierarchy and search it, built twice like the search kernel. src/hierarchy is their host. */
export { chooseNodes, rateNodes, tuneChoice } from "./choice.js";
export { climb, farthestClimbed, forgetClimb, meetingNode, openScratch, seed, tuneClimb, visitedCount } from "./climb.js";
export { measureFirst, writeFirst } from "./first-graph.js";
export { rankNodes } from "./ranking.js";
export { measureNext, writeNext } from "./shortcuts.js";
export { openHierarchy } from "./stored-hierarchy.js";
export { forgetSweep, gather, sweepDown } from "./sweep.js";
export { findShortcuts, tuneWitness } from "./witnesses.js";
export { enterRound } from "./working-graph.js";
