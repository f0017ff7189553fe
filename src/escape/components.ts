/** Tarjan's strongly connected components, without recursion. */

interface Visit<Item> {
  readonly item: Item;
  readonly order: number;
  lowest: number;
  readonly successors: Iterator<Item>;
}

/** Hands `finish` each component that `start` reaches, after all the others that it reaches. */
export function forEachComponent<Item>(
  start: Item,
  successorsOf: (item: Item) => Iterable<Item>,
  finish: (component: Item[]) => void,
): void {
  /** Infinity for an item whose component is finished. */
  const orders = new Map<Item, number>();
  const unfinished: Item[] = [];
  const path: Visit<Item>[] = [];
  const enter = (item: Item): void => {
    const order = unfinished.push(item) - 1;
    orders.set(item, order);
    path.push({ item, order, lowest: order, successors: successorsOf(item)[Symbol.iterator]() });
  };
  enter(start);
  while (path.length > 0) {
    const top = path[path.length - 1];
    const next = top.successors.next();
    if (!next.done) {
      const order = orders.get(next.value);
      if (order === undefined) enter(next.value);
      else top.lowest = Math.min(top.lowest, order);
      continue;
    }
    path.pop();
    if (top.lowest < top.order) {
      const parent = path[path.length - 1];
      parent.lowest = Math.min(parent.lowest, top.lowest);
      continue;
    }
    const component = unfinished.splice(top.order);
    for (const item of component) orders.set(item, Infinity);
    finish(component);
  }
}
