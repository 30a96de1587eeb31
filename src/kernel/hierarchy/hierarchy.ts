/* The hot loops that build a contraction hierarchy and search it, built twice like the search kernel. src/hierarchy is their host. */
export { chooseNodes, rateNodes } from "./choice.js";
export { climb, farthestClimbed, forgetClimb, meetingNode, openClimbs, seed, visitedCount } from "./climb.js";
export { measureFirst, writeFirst } from "./first-graph.js";
export { addToFrontier, openFrontier } from "./frontier.js";
export { enterLane, gatherLanes, laneCount, startLanes, sweepLanes } from "./lanes.js";
export { tally } from "./machine.js";
export { addClimb, addCoreArc, finishPath, startPath } from "./path.js";
export { rankNodes } from "./ranking.js";
export { measureNext, writeNext } from "./shortcuts.js";
export { openHierarchy } from "./stored-hierarchy.js";
export { forgetRanks, gather, sweepRanks } from "./sweep.js";
export { distancesOfSelected, enterClimb, farthestSelected, selectAbove, startRows, sweepRows } from "./table.js";
export { findShortcuts } from "./witnesses.js";
export { enterRound } from "./working-graph.js";
