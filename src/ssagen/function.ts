/** Builds SSA form from one function of the intermediate form, after escape analysis. */
import type * as ir from "../ir/ir.js";
import type { Linkage } from "../ssa/data.js";
import { type Block, byteSizes, Func, type Slot, type Value } from "../ssa/ssa.js";
import { poisonFrameOnReturn } from "./allocation.js";
import { Builder, type BuildEnvironment } from "./builder.js";
import { enter, leave, signatureOf } from "./calls.js";
import { DEFER_FRAME_SIZE } from "../support/abi.js";
import { leaveDefers } from "./defers.js";
import { buildPlace, buildValue } from "./expressions.js";
import { mayRecover } from "./recovery.js";
import { scalarTypeOf } from "./scalars.js";
import { buildStatement } from "./statements.js";
import { buildTypeChain, findTypeChain } from "./type-dispatch.js";
import { createWith } from "./variables.js";

const evaluators = { value: buildValue, place: buildPlace };

export interface FunctionSettings {
  readonly linkage: Linkage;
  readonly isReported: boolean;
}

/** Also gives the closures that the function makes, which the caller must build in turn. */
export function buildFunction(
  source: ir.Func,
  { linkage, isReported }: FunctionSettings,
  env: BuildEnvironment,
): { func: Func; closures: Iterable<ir.Func> } {
  const { symbol, displayName, pos, role, defers, isInitializer } = source;
  const { params, results } = signatureOf(source);
  const header = {
    linkage,
    trustsTypes: env.options.trustsTypes ?? false,
    isReported,
    params,
    results,
    symbol,
    displayName,
    pos,
    isWrapper: role === "wrapper",
    isInitializer,
    heat: env.heat,
    defers,
    recovers: defers && (!env.options.optimize || mayRecover(source)),
  };
  const builder = new Builder(new Func(header), source, env, evaluators);
  new Graph(builder).build();
  if (env.options.debug["escape/verify"]) poisonFrameOnReturn(builder);
  builder.registers.resolve();
  const { func, closures, reinterpretsMemory, addsToPointers, implies } = builder;
  const trustsTypes = header.trustsTypes && !reinterpretsMemory;
  func.header = { ...header, trustsTypes, addsToPointers, implies };
  return { func, closures };
}

/** Follows the control flow, so that code that cannot be reached is never built. */
class Graph {
  private readonly blocks = new Map<ir.Block, Block>();
  private readonly waiting: [ir.Block, Block][] = [];
  private readonly resultArea: Value | undefined;
  private readonly deferFrame: Slot = {
    kind: "slot",
    size: DEFER_FRAME_SIZE,
    align: 8,
    name: undefined,
  };

  constructor(private readonly builder: Builder) {
    this.resultArea = enter(builder);
  }

  build(): void {
    const { builder } = this;
    builder.end("plain", [], [this.blockFor(builder.source.blocks[0])]);
    for (const [source, block] of this.waiting) {
      builder.block = block;
      const { statements } = source;
      for (let at = 0; at < statements.length; at++) {
        const statement = statements[at];
        if (statement.kind === "effect" && statement.op === "enterDefers")
          this.enterDefers(statement);
        else if (buildStatement(builder, statement, statements[at + 1])) at++;
      }
      this.buildExit(source.exit);
    }
  }

  private blockFor(target: ir.Block): Block {
    const source = skipEmpty(target);
    let block = this.blocks.get(source);
    if (!block) {
      block = this.builder.newBlock(source.exit.kind === "unreachable");
      this.blocks.set(source, block);
      this.waiting.push([source, block]);
    }
    return block;
  }

  private buildExit(exit: ir.Exit): void {
    const { builder } = this;
    builder.pos = exit.pos;
    if (exit.kind === "return") return this.buildReturn();
    if (exit.kind === "unreachable") return builder.end("exit", [], []);
    const chain = builder.env.options.optimize && findTypeChain(exit);
    if (chain) return buildTypeChain(builder, chain, (target) => this.blockFor(target));
    const controls = "value" in exit ? builder.value(exit.value) : [];
    const targets = exit.targets.map((target) => this.blockFor(target));
    const successors = new Map([...new Set(targets)].map((block, index) => [block, index]));
    if (successors.size === 1) return builder.end("plain", [], [targets[0]]);
    if (exit.kind === "switch") {
      const bits = 8 * byteSizes[scalarTypeOf(exit.value.type)];
      builder.block.cases = exit.cases.map((value, index) => ({
        value: BigInt.asIntN(bits, value),
        successor: successors.get(targets[index + 1]) ?? 0,
      }));
    }
    builder.end(exit.kind === "switch" ? "switch" : "if", controls, [...successors.keys()]);
  }

  private enterDefers({ results: [token], pos }: ir.Effect): void {
    const { builder } = this;
    builder.pos = pos;
    const frame = builder.slotAddress(this.deferFrame);
    const info = {
      convention: "go",
      hasClosure: false,
      returnsTwice: true,
      results: ["bool"],
    } as const;
    const [isRecovered] = builder.call(info, [builder.symbol("runtime.deferenter"), frame]);
    const [recovery, body] = [builder.newBlock(true), builder.newBlock()];
    builder.end("if", [isRecovered], [recovery, body]);
    builder.block = recovery;
    builder.runtime("deferreturn", [frame]);
    if (builder.func.header.recovers) leave(builder, this.resultArea);
    else builder.end("exit", [], []);
    builder.block = body;
    createWith(builder, token, [frame]);
  }

  private buildReturn(): void {
    const { builder } = this;
    if (builder.source.defers) leaveDefers(builder, builder.slotAddress(this.deferFrame));
    leave(builder, this.resultArea);
  }
}

/** Passes over blocks that only jump. The bound stops at a loop of them. */
function skipEmpty(start: ir.Block): ir.Block {
  let block = start;
  for (
    let hops = 0;
    hops < 8 && block.statements.length === 0 && block.exit.kind === "jump";
    hops++
  ) {
    [block] = block.exit.targets;
  }
  return block;
}
