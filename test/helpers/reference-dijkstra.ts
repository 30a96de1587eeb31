/** The quadratic Dijkstra of the textbooks, on `[tail, head, weight]` triples. It shares nothing with the product. */
export function referenceDistances(nodeCount, arcs, source) {
  const out = Array.from({ length: nodeCount }, () => []);
  for (const [tail, head, weight] of arcs) out[tail].push([head, weight]);
  const distances = Array(nodeCount).fill(Infinity);
  distances[source] = 0;
  const open = new Set([source]);
  while (open.size > 0) {
    let nearest = -1;
    for (const node of open) if (nearest < 0 || distances[node] < distances[nearest]) nearest = node;
    open.delete(nearest);
    for (const [head, weight] of out[nearest]) {
      if (distances[nearest] + weight >= distances[head]) continue;
      distances[head] = distances[nearest] + weight;
      open.add(head);
    }
  }
  return distances;
}
