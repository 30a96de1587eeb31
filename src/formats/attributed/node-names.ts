import { inputError } from "../../errors/errors.js";
import { option } from "../../errors/option-names.js";
import { quote } from "../../errors/text.js";
import type { NodeIds } from "../../graph/ids/node-ids.js";
import { isWellFormed, TextIds } from "../../graph/ids/text-ids.js";
import type { ReadOptions } from "../read-options.js";
import { listNames } from "../table/column-names.js";
import { Column } from "./column.js";
import type { Value } from "./tree.js";

/** Where igraph, NetworkX, Gephi and Cytoscape keep what their users call a node. */
const NAME = /^(label|(shared.)?name)$/i;
const MOST_LISTED = 100;

/** The names that nodes have beside their ids. They take the ids' place if the user asks, and else get a notice. */
export class NodeNames {
  private readonly wanted: string | undefined;
  private readonly options: ReadOptions;
  private readonly attributes = new Set<string>();
  /** For each attribute that is kept: by node, an index into `texts` + 1. */
  private readonly columns = new Map<string, Column>();
  private readonly texts = new TextIds();

  constructor(options: ReadOptions) {
    this.wanted = options.nodeId?.toLowerCase();
    this.options = options;
  }

  offer(node: number, attribute: string, value: Value | undefined): void {
    if (value === undefined || value === "" || typeof value === "object") return;
    if (this.wanted === undefined) {
      if (!NAME.test(attribute)) return;
    } else if (attribute.toLowerCase() !== this.wanted) {
      if (this.attributes.size < MOST_LISTED && attribute.length < MOST_LISTED) this.attributes.add(attribute);
      return;
    }
    if (!isWellFormed(String(value))) return;
    const column = this.columns.get(attribute) ?? new Column(Uint32Array);
    this.columns.set(attribute, column);
    column.set(node, this.texts.add(String(value)) + 1);
  }

  /** The ids that the graph is to have. */
  finish(file: string, ids: NodeIds): NodeIds {
    const { nodeId } = this.options;
    if (nodeId === undefined) this.notice(ids);
    if (nodeId === undefined || ids.count === 0) return ids;
    const [column] = this.columns.has(nodeId) ? [this.columns.get(nodeId)] : this.columns.values();
    if (!column && (this.wanted === "id" || this.wanted === "key")) return ids;
    const refuse = (cause: string) => inputError(file, undefined, `${option("nodeId")} ${quote(nodeId)}: ${cause}`);
    if (!column)
      throw refuse(`the nodes have no such attribute; they have ${listNames([...this.attributes]) || "none"}`);
    const names = new TextIds();
    for (let node = 0; node < ids.count; node++) {
      if (column.get(node) === 0) throw refuse(`the node ${quote(ids.idAt(node))} lacks it`);
      const name = this.texts.idAt(column.get(node) - 1);
      const first = names.add(name);
      if (first < node)
        throw refuse(`the nodes ${quote(ids.idAt(first))} and ${quote(ids.idAt(node))} are both called ${quote(name)}`);
    }
    return names;
  }

  /** A user who knows the nodes by their names could otherwise start from the wrong one. That is the best example. */
  private notice(ids: NodeIds): void {
    let example: { attribute: string; name: string; node: number; isOtherId: boolean } | undefined;
    for (const [attribute, column] of this.columns) {
      for (let node = 0; node < ids.count && !example?.isOtherId; node++) {
        if (column.get(node) === 0) continue;
        const name = this.texts.idAt(column.get(node) - 1);
        const other = ids.indexOf(name);
        if (other !== node && (other >= 0 || !example)) example = { attribute, name, node, isOtherId: other >= 0 };
      }
    }
    if (!example) return;
    const { attribute, name, node, isOtherId } = example;
    const clash = isOtherId ? `, and the id ${quote(name)} means another node` : "";
    const which = `the one with the ${attribute} ${quote(name)} is the node ${quote(ids.idAt(node))}${clash}`;
    this.options.notify(
      `nodes go by their ids, not their labels: ${which}; to change that, give ${option("nodeId", attribute)}`,
    );
  }
}
