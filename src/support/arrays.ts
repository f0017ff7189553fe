/** Arrays of a given size that V8 marks as having no holes. */

const blanks: unknown[] = [undefined];

/**
 * An array to index by id. One made by `new Array` counts as having holes for ever, and V8 passes
 * that on to other arrays that the same code reads, which undoes its optimizations.
 */
export function table<Entry>(size: number): (Entry | undefined)[] {
  while (blanks.length < size) blanks.push(undefined);
  return blanks.slice(0, size) as undefined[];
}

export function repeated<Entry>(size: number, entry: Entry): Entry[] {
  return table<Entry>(size).fill(entry) as Entry[];
}
