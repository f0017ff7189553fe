/** Heap allocation. A small object comes straight off the thread's run; runtime/abi.h has the rules. */
import { repeatMask } from "../../data/pointer-words.js";
import type { Allocation, Value } from "../../ssa/ssa.js";
import { FrameSlot, Mem, type Virtual } from "../machine.js";
import {
  GOROUTINE_STACK_OFFSET,
  STACK_TOP_OFFSET,
  THREAD_GOROUTINE,
  INLINE_CLASS_SIZES,
  MOST_FAST_WORDS,
  RUN_STRIDE,
  SHAPE_BIAS,
  THREAD_RUNS,
} from "../../support/abi.js";
import { symbolText } from "../symbols.js";
import { output, type Builder } from "./builder.js";
import { callRuntime } from "./calls.js";
import { constantOf } from "./facts.js";

const MAX_INLINE_SIZE = Math.max(...INLINE_CLASS_SIZES);
const MAX_FAST_SIZE = 8 * MOST_FAST_WORDS;

export function selectAlloc(builder: Builder, { args, aux }: Value): Virtual {
  if (aux?.kind !== "allocation") throw new Error("Alloc has no allocation information");
  const size = constantOf(args[0]) ?? 0n;
  const { layout } = aux;
  if (size > 0n && size <= MAX_INLINE_SIZE && layout?.words !== 0) {
    const sizeClass = INLINE_CLASS_SIZES.findIndex((classSize) => classSize >= size);
    if (mayRunOften(builder))
      return takeFromRun(builder, sizeClass, runOf(builder, sizeClass, Number(size), aux));
    if (layout) {
      const run = builder.compute("movl", 4, `$${runOf(builder, sizeClass, Number(size), aux)}`);
      return callRuntime(builder, "newfromrun", [run]);
    }
  }
  if (layout) {
    const { pointers, words } = layout;
    const mask =
      typeof pointers === "string"
        ? builder.compute("movl", 4, `$${symbolText(pointers)}`)
        : builder.integer(pointers);
    const operands = [builder.sourceOf(args[0]), mask, builder.integer(BigInt(words))];
    return callRuntime(builder, "newmixed", operands);
  }
  if (size > 0n && size <= MAX_FAST_SIZE) {
    const name = aux.hasPointers ? "newscan" : "newnoscan";
    return callRuntime(builder, name, [builder.integer((size + 7n) / 8n)]);
  }
  const flags = [aux.hasPointers, aux.needsZero].map((flag) => builder.integer(BigInt(flag)));
  return callRuntime(builder, "mallocgc", [builder.sourceOf(args[0]), ...flags]);
}

/** The offset from %fs of the run for such objects, as an expression of the assembler. */
function runOf(
  builder: Builder,
  sizeClass: number,
  size: number,
  { hasPointers, layout }: Allocation,
): string {
  if (typeof layout?.pointers !== "bigint")
    return String(THREAD_RUNS + RUN_STRIDE * (2 * sizeClass + Number(hasPointers)));
  const pointers = repeatMask(layout.pointers, layout.words, size / 8 / layout.words);
  return `${builder.target.pool.shape(sizeClass, pointers)}-${SHAPE_BIAS}`;
}

/** A stack is shallow up to this depth, and while less than half of it is used. */
const MOST_SHALLOW_BYTES = 4 << 20;

/** Taking the annex a second time changes nothing. */
export function selectAnnex(builder: Builder, { aux }: Value): Virtual {
  if (aux?.kind !== "slot") throw new Error("Annex has no slot");
  const annex = (builder.func.annex ??= {
    objects: new FrameSlot("annex", aux.size, aux.align),
    sizes: aux.parts ?? [aux.size],
    bottom: new FrameSlot("annex", 0, 16),
  });
  const [address, bottom, depth] = [builder.temporary(), builder.temporary(), builder.temporary()];
  const at = (slot: FrameSlot): Mem => Object.assign(new Mem(), { slot });
  builder.template(
    [
      ["xorl", "{0:4}, {0:4}"],
      ["leaq", "{4}, {1}"],
      ["movq", `%fs:${THREAD_GOROUTINE}, {2}`],
      ["movq", `${GOROUTINE_STACK_OFFSET}({2}), {2}`],
      ["movq", `${STACK_TOP_OFFSET}({2}), {2}`],
      ["subq", "{1}, {2}"],
      ["cmpq", `$${MOST_SHALLOW_BYTES}, {2}`],
      ["jae", "1f"],
      ["addq", "%fs:0, {2}"],
      ["cmpq", "{2}, {1}"],
      ["jb", "1f"],
      ["movq", "{1}, %rsp"],
      ["leaq", "{3}, {0}"],
      "1:",
    ],
    output(address),
    output(bottom),
    output(depth),
    at(annex.objects),
    at(annex.bottom),
  );
  return address;
}

/** The inline form takes four times the bytes of a call. */
function mayRunOften({ block, func }: Builder): boolean {
  const { isInitializer, heat, displayName } = func.header;
  return !block.isCold && !isInitializer && !heat?.isCold(displayName);
}

function takeFromRun(builder: Builder, sizeClass: number, run: string): Virtual {
  const object = builder.temporary();
  const instr = builder.template(
    [
      ["movq", `%fs:${run}, {0}`],
      ["cmpq", `%fs:${run}+8, {0}`],
      ["je", "{slow}"],
      ["addq", `$${INLINE_CLASS_SIZES[sizeClass]}, %fs:${run}`],
    ],
    output(object),
  );
  // `nameDeadRegisters` adds the second operand.
  instr.slowPath = [
    ["pushq", "{1}"],
    ["pushq", `$${run}`],
    ["call", "runtime.mallocgcrefill"],
    ["popq", "{0}"],
  ];
  instr.slowPathCalls = true;
  return object;
}
