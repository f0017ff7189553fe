/** What uniform-arrays.js calls. */

const empty = [null];
empty.pop();

/** V8 takes `[]` for an array of small integers, but a slice keeps its original's layout. */
export function $emptyArray() {
  return empty.slice();
}

export function $map(items, change) {
  return items.length === 0 ? empty.slice() : items.map(change);
}

/** V8's own is slow, and marks its result as having holes. This one does not skip holes. */
export function $flatMap(items, change) {
  const result = empty.slice();
  for (let index = 0, { length } = items; index < length; index++) {
    const part = change(items[index], index, items);
    if (!Array.isArray(part)) result.push(part);
    else for (let at = 0; at < part.length; at++) result.push(part[at]);
  }
  return result;
}
