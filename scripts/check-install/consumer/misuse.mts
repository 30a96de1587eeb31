// Each marked line must fail to compile with that error, and no other line may.
import { DirectedGraph } from "graphology";
import { createSolver, loadGraph, shortestPaths } from "multiqueue-sssp";
import { MultiQueue } from "multiqueue-sssp/queue";

const graph = await loadGraph("saved.gr.gz");
const roads = new DirectedGraph<{ name: string }, { minutes: number }>();

await import("multiqueue-sssp/dist/sssp/solver.js"); // TS2307
await createSolver("saved.gr.gz"); // TS2345
await createSolver(graph, { queue: "fibonacci" }); // TS2322
await shortestPaths(roads, "Paris", { getEdgeWeight: "miles" }); // TS2322
(await shortestPaths(graph, 1)).pathTo(2).length; // TS2531
graph.csr; // TS2339
MultiQueue.create({ capacity: 64 }); // TS2741
