/** The list of pending calls in a DeferFrame, as runtime/abi.h lays it out. */
import type * as ir from "../ir/ir.js";
import { DEFER_FUNCTION_OFFSET, DEFER_SIZE, PENDING_OFFSET } from "../support/abi.js";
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

export function dropDefer(builder: Builder, { args }: ir.Effect): void {
  const pending = builder.offset(builder.scalar(args[0]), PENDING_OFFSET);
  const record = builder.load("ptr", pending, access);
  builder.store(pending, builder.load("ptr", record, access), access);
}
