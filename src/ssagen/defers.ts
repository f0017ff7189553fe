/** The list of pending calls in a DeferFrame, as runtime/abi.h lays it out. */
import type * as ir from "../ir/ir.js";
import type { Value } from "../ssa/ssa.js";
import {
  DEFER_FUNCTION_OFFSET,
  DEFER_SIZE,
  INNERMOST_OFFSET,
  OUTER_OFFSET,
  PENDING_OFFSET,
} from "../support/abi.js";
import { allocateBytes, isInFrame } from "./allocation.js";
import type { Builder } from "./builder.js";
import { accessOf, ANYWHERE } from "./scalars.js";

const access = accessOf("defer", ANYWHERE);

export function pushDefer(builder: Builder, { args, site }: ir.Effect): void {
  const [frame, closure] = args.map((arg) => builder.scalar(arg));
  const record = isInFrame(site)
    ? builder.frameSpace(DEFER_SIZE)
    : allocateBytes(builder, builder.int(DEFER_SIZE), true);
  const pending = builder.offset(frame, PENDING_OFFSET);
  builder.store(record, builder.load("ptr", pending, access), access);
  builder.store(builder.offset(record, DEFER_FUNCTION_OFFSET), closure, access);
  builder.store(pending, record, access);
}

/** Does what `deferreturn` would, and calls that only if something is pending. */
export function leaveDefers(builder: Builder, frame: Value): void {
  const fieldAt = (type: "ptr" | "i64", offset: number): Value =>
    builder.load(type, builder.offset(frame, offset), access);
  const unlink = (): Value[] => {
    // As an integer, since a pointer into the stack needs no write barrier.
    builder.store(fieldAt("ptr", INNERMOST_OFFSET), fieldAt("i64", OUTER_OFFSET), access);
    return [];
  };
  const run = (): Value[] => builder.runtime("deferreturn", [frame]);
  builder.choose(builder.isNil(fieldAt("ptr", PENDING_OFFSET)), unlink, run);
}

export function dropDefer(builder: Builder, { args }: ir.Effect): void {
  const pending = builder.offset(builder.scalar(args[0]), PENDING_OFFSET);
  const record = builder.load("ptr", pending, access);
  builder.store(pending, builder.load("ptr", record, access), access);
}
