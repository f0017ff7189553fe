/** The effects and result ranges of the runtime's functions, as rows for functions.ts. */
import type { ResultBound, ResultRange, Summary } from "./summary.js";

const longest = String(2n ** 48n);
const largest = String(2n ** 63n - 1n);

function range(low: number, high: number | string, ...bounds: ResultBound[]): ResultRange {
  return { low: String(low), high: String(high), bounds };
}

function atMost(param: number, addend = 0): ResultBound {
  return { sign: -1, params: [[param, 1]], constant: String(addend) };
}

function atLeast(param: number, addend = 0): ResultBound {
  return { sign: 1, params: [[param, -1]], constant: String(-addend) };
}

/** The match of `findBytes` ends inside the data. */
const matchFits: ResultBound = {
  sign: -1,
  params: [
    [1, 1],
    [3, -1],
  ],
  constant: "0",
  unlessNegative: true,
};

const readsOnly: Summary = { writes: [] };
const allocates: Summary = { writes: [], pointer: "fresh" };
const writesFirst: Summary = { writes: [], writesThrough: [0] };
const makesString: Summary = { ...writesFirst, results: [null, range(0, longest)] };
// Compiled code takes nothing else from a map but through a pointer that it has just been given.
const changesMap: Summary = { writes: [["map.len", ""]] };

function forEachKeyKind(name: string, summary: Summary): Record<string, Summary> {
  const suffixes = ["", "_fast32", "_fast64", "_faststr"];
  return Object.fromEntries(suffixes.map((suffix) => [name + suffix, summary]));
}

export const runtimeEffects: Readonly<Record<string, Summary>> = {
  mallocgc: allocates,
  mallocgcinto: { writes: [], writesThrough: [3], pointer: "valid" },
  newscan: allocates,
  newnoscan: allocates,
  makeslice: allocates,
  makeslicecopy: allocates,
  growslice: { writes: [], pointer: "valid", results: [null, range(0, largest, atLeast(1))] },
  roundupsize: readsOnly,
  memmove: writesFirst,
  memclr: writesFirst,
  movepointers: writesFirst,
  clearpointers: writesFirst,
  memequal: readsOnly,

  cmpstring: readsOnly,
  concatstrings: makesString,
  growstring: makesString,
  slicebytetostring: writesFirst,
  stringtoslicebyte: { ...writesFirst, results: [null, range(0, longest, atLeast(2))] },
  concatbytes: { ...writesFirst, results: [null, range(0, longest, atLeast(2))] },
  slicerunetostring: makesString,
  stringtoslicerune: { writes: [], writesThrough: [0, 1] },
  intstring: { ...writesFirst, results: [null, range(1, 4)] },
  decoderune: {
    writes: [],
    results: [range(0, 0x10ffff), range(1, longest, atLeast(2, 1), atMost(1))],
  },
  countrunes: { writes: [], results: [range(0, longest, atMost(1))] },
  findByte: { writes: [], results: [range(-1, longest, atMost(1, -1))] },
  findBytes: { writes: [], results: [range(-1, longest, atMost(1), matchFits)] },
  countByte: { writes: [], results: [range(0, longest, atMost(1))] },

  typeequal: readsOnly,
  efaceeq: readsOnly,
  ifaceeq: readsOnly,
  getitab: { writes: [], writesThrough: [2] },

  makemap: { writes: [], writesThrough: [2], pointer: "valid" },
  ...forEachKeyKind("mapaccess", readsOnly),
  ...forEachKeyKind("mapassign", { ...changesMap, pointer: "valid" }),
  ...forEachKeyKind("mapdelete", changesMap),
  mapclear: changesMap,
  mapiterinit: { writes: [], writesThrough: [2] },
  mapiternext: writesFirst,
  makechan: { writes: [], pointer: "valid" },
};
