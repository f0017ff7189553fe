/** Summaries that come from a declaration or a promise, and not from a body. */
import type { FuncRef } from "../../ir/ir.js";
import type { Type } from "../../ir/types.js";
import { writeMarks } from "./graph.js";
import { ANYWHERE, INTERFACE_DATA, pointerCount, pointerOffsets } from "./layout.js";
import { Mark } from "./regions.js";
import { SLICE_SPACE } from "../../support/abi.js";
import { UNKNOWN_REGION } from "./summary.js";
import type { Pointer, RegionSummary, Summary } from "./summary.js";

const unknownPointers: readonly Pointer[] = [[UNKNOWN_REGION, 0]];

const allocatorSummary: Summary = {
  regions: [{ marks: 0, stores: [] }],
  results: [[[0, ANYWHERE]]],
  unknownWrites: 0,
  callsOut: false,
  spaces: [{ region: 0, words: SLICE_SPACE / 8 }],
};

/** The positions, among all the pointers in the parameters, of those in one of them. */
function pointersOf({ params }: Type, index: number): number[] {
  const first = pointerCount(params.slice(0, index));
  return pointerOffsets(params[index]).map((_, at) => first + at);
}

function pointee(pointer: number, marks: number): RegionSummary {
  return { input: { pointer, path: [], isDeep: false }, marks, stores: [] };
}

function withRegions(type: Type, regions: RegionSummary[], unknownWrites: number): Summary {
  const results = Array.from({ length: pointerCount(type.results) }, () => unknownPointers);
  return { regions, results, unknownWrites, callsOut: unknownWrites !== 0, spaces: [] };
}

/** True of any function. */
export function worstSummary(type: Type): Summary {
  const regions = Array.from({ length: pointerCount(type.params) }, (_, pointer) =>
    pointee(pointer, Mark.escapes),
  );
  return withRegions(type, regions, writeMarks);
}

/** For an intrinsic, or a function without a Go body. */
export function declaredSummary(ref: FuncRef): Summary {
  const { type, known: { intrinsic, memory } = {} } = ref;
  if (intrinsic?.kind === "atomic") return atomicSummary(type);
  if (intrinsic || memory === "quiet") return withRegions(type, [], 0);
  if (memory === "allocates") return allocatorSummary;
  if (!ref.directives.has("noescape")) return worstSummary(type);
  const regions = type.params.flatMap((_, index) =>
    ref.readOnlyParams.has(index) ? [] : pointersOf(type, index).flatMap(writtenThroughout),
  );
  return withRegions(type, regions, writeMarks);
}

function writtenThroughout(pointer: number): RegionSummary[] {
  return [false, true].map((isDeep) => ({
    input: { pointer, path: [], isDeep },
    marks: writeMarks | Mark.called,
    stores: [[ANYWHERE, unknownPointers]],
  }));
}

function atomicSummary(type: Type): Summary {
  if (type.params[0].elem.hasPointers) return worstSummary(type);
  return { ...withRegions(type, [pointee(0, Mark.written)], writeMarks), callsOut: false };
}

/** What callers may assume of a function whose body gave `found`. */
export function withPromises(found: Summary, ref: FuncRef): Summary {
  if (ref.known?.memory === "quiet") return declaredSummary(ref);
  return ref.known?.memory === "prints" ? withPrintedOperands(found, ref.type) : found;
}

/** Replaces what analysis found about the operands of a printing function by what fmt promises. */
function withPrintedOperands(found: Summary, type: Type): Summary {
  const [pointer] = pointersOf(type, type.params.length - 1);
  const isOperand = ([region]: Pointer): boolean =>
    found.regions[region]?.input?.pointer === pointer;
  const forget = (pointers: readonly Pointer[]): Pointer[] =>
    pointers.map((each) => (isOperand(each) ? unknownPointers[0] : each));
  const regions = found.regions.map(({ input, marks, stores }): RegionSummary =>
    input?.pointer === pointer
      ? { input, marks: 0, stores: [] }
      : { input, marks, stores: stores.map(([offset, values]) => [offset, forget(values)]) },
  );
  const input = { pointer, path: [INTERFACE_DATA], isDeep: false };
  regions.push({ input, marks: Mark.printed, stores: [] });
  return { ...found, regions, results: found.results.map(forget), unknownWrites: writeMarks };
}
