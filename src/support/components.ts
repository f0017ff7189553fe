/**
 * The strongly connected components of a graph, by Tarjan's algorithm with an explicit stack.
 * A component comes after every other that it can reach.
 */
export function stronglyConnectedComponents<Node>(
  nodes: Iterable<Node>,
  successors: (node: Node) => Iterable<Node>,
): Node[][] {
  const components: Node[][] = [];
  /** The nodes that are in no component yet. */
  const open: Node[] = [];
  /** Each visited node's index in `open`, or infinity once it has left. */
  const indexes = new Map<Node, number>();
  const path: { index: number; lowest: number; rest: Iterator<Node> }[] = [];
  const enter = (node: Node): void => {
    const index = open.push(node) - 1;
    indexes.set(node, index);
    path.push({ index, lowest: index, rest: successors(node)[Symbol.iterator]() });
  };
  for (const root of nodes) {
    if (!indexes.has(root)) enter(root);
    for (let frame = path.at(-1); frame; frame = path.at(-1)) {
      const next = frame.rest.next();
      if (!next.done) {
        const index = indexes.get(next.value);
        if (index === undefined) enter(next.value);
        else frame.lowest = Math.min(frame.lowest, index);
        continue;
      }
      path.pop();
      const parent = path.at(-1);
      if (parent) parent.lowest = Math.min(parent.lowest, frame.lowest);
      if (frame.lowest < frame.index) continue;
      const component = open.splice(frame.index);
      for (const node of component) indexes.set(node, Infinity);
      components.push(component);
    }
  }
  return components;
}
