import type { Csr } from "../../graph/csr.js";
import type { Graph } from "../../graph/graph.js";
import type { SolverSettings } from "../options.js";
import type { Query } from "../query.js";
import type { SolveResult } from "../result/result.js";
import type { Allocator } from "../workspace/allocator.js";
import type { WorkspacePlan } from "../workspace/layout.js";
import type { GraphTables } from "../workspace/workspace.js";
import type { GraphProfile } from "./profile.js";
import type { SearchThread } from "./search-thread.js";

/** A method as one thread runs it. When a search starts, all nodes are unreached. */
export interface Search {
  /** Run by the calling thread alone. Returns whether there is anything left for `run`. */
  open(query: Query, profile: GraphProfile): boolean;
  /** Run by all threads at once. It returns when the distances are final, or soon after an abort. */
  run(thread: number): void;
  /** Whether it overwrites all distances without reading any, so that they need no reset. */
  readonly overwritesAll?: boolean;
}

/** A kind of search. The layers above know nothing else about it. */
export interface SearchMethod {
  readonly name: MethodName;
  /** Whether several threads can share one search. */
  readonly isParallel: boolean;
  /** Whether its loops are the kernel's, and so have a WebAssembly build. */
  readonly runsInKernel: boolean;
  /** Present if it uses the graph's index. Its workspaces then hold only the arcs of the core. */
  readonly index?: {
    coreArcs(graph: Graph, reverse: boolean): Csr;
    /** The share by which its distances may differ from the sums along their paths. It is 0 for whole weights. */
    readonly tolerance: number;
  };
  /** From this many searches on, it is better to give each thread its own, which needs no locks or waits. */
  fewestAcross(threads: number): number;
  /** Once for each graph: the memory that all its workspaces share. */
  allocateTables?(csr: Csr, settings: SolverSettings, allocator: Allocator): GraphTables;
  /** Once for each workspace: the memory that its threads share beside it, as their `methodMemory`. */
  allocate?(plan: WorkspacePlan, reverse: boolean): object;
  /** Present if it leaves some queries to another method. `run` searches with the one that it is given. */
  dispatch?(query: Query, run: (method: SearchMethod) => Promise<SolveResult>): Promise<SolveResult>;
  createSearch(thread: SearchThread): Search;
  /** Work for the calling thread, in a new workspace, while the workers start. */
  warmUp?(caller: SearchThread, startWorkers: () => Promise<unknown>): Promise<void>;
}

export type MethodName = "bucket" | "element" | "sequential" | "indexed";
