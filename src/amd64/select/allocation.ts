/** Heap allocation. A small object comes straight off the thread's run; runtime/abi.h has the rules. */
import type { Value } from "../../ssa/ssa.js";
import type { Virtual } from "../machine.js";
import { output, type Builder } from "./builder.js";
import { callRuntime } from "./calls.js";
import { constantOf } from "./facts.js";

const MAX_INLINE_SIZE = 256n;
const MAX_FAST_SIZE = 2048n;
const THREAD_RUNS = 64;
const RUN_STRIDE = 32;

export function selectAlloc(builder: Builder, { args, aux }: Value): Virtual {
  if (aux?.kind !== "allocation") throw new Error("Alloc has no allocation information");
  const size = constantOf(args[0]) ?? 0n;
  if (size > 0n && size <= MAX_INLINE_SIZE && mayRunOften(builder))
    return takeFromRun(builder, Number(size), aux.hasPointers);
  if (size > 0n && size <= MAX_FAST_SIZE) {
    const name = aux.hasPointers ? "newscan" : "newnoscan";
    return callRuntime(builder, name, [builder.integer((size + 7n) / 8n)]);
  }
  const flags = [aux.hasPointers, aux.needsZero].map((flag) => builder.integer(BigInt(flag)));
  return callRuntime(builder, "mallocgc", [builder.sourceOf(args[0]), ...flags]);
}

/** The inline form takes four times the bytes of a call. */
function mayRunOften({ block, func }: Builder): boolean {
  return !block.isCold && !/[.·]init(\.\d+)?$/.test(func.header.symbol);
}

function takeFromRun(builder: Builder, size: number, hasPointers: boolean): Virtual {
  // The size classes are 8, 16, 24, 32, and then each multiple of 16.
  const step = size <= 32 ? 8 : 16;
  const steps = Math.ceil(size / step);
  const spanClass = 2 * (size <= 32 ? steps : steps + 2) + Number(hasPointers);
  const next = THREAD_RUNS + RUN_STRIDE * spanClass;
  const object = builder.temporary();
  const instr = builder.template(
    [
      ["movq", `%fs:${next}, {0}`],
      ["cmpq", `%fs:${next + 8}, {0}`],
      ["je", "{slow}"],
      ["addq", `$${steps * step}, %fs:${next}`],
    ],
    output(object),
  );
  instr.slowPath = [
    ["pushq", `$${spanClass}`],
    ["call", "runtime.mallocgcrefill"],
    ["popq", "{0}"],
  ];
  instr.slowPathCalls = true;
  return object;
}
