/*
 * The hot loops for a large DIMACS file, in AssemblyScript. They are the three steps of graph/construction/block-sort.ts for
 * the usual case, and leave all others to the JavaScript there. formats/numbered/dimacs/site.ts is their host.
 */
export { countLines, placeLines } from "./lines.as.js";
export { sortBlock } from "./sort.as.js";
