/**
 * Deferred calls. Each is recorded for the runtime, which runs it after a panic. Where the pending
 * calls are known, a return takes each off the record and makes it directly, so it can be inlined.
 *
 * Sound because they are known only when every `defer` is an outermost statement, and no `goto` comes
 * before one or jumps back over it. The record always lists exactly the calls not yet begun, so a panic in one of
 * them, or a return that leaves them to the runtime, still runs the rest once each.
 */
import type { Position } from "../../support/position.js";
import type { Expr, Variable } from "../ir.js";
import { newSite, read } from "../nodes.js";
import { basic } from "../types.js";
import type { Emitter } from "./emitter.js";

/** Bounds the code that a function with many returns spends on direct calls. */
const MOST_DIRECT_CALLS = 16;

export class Defers {
  areFixed = false;
  private token: Variable | undefined;
  private readonly pending: Variable[] = [];
  private directCalls = 0;

  /** `root` emits the function as written, and not the body of one of its loops. */
  constructor(private readonly root: Emitter) {}

  /** Whether a `defer` has been lowered so far. */
  get exist(): boolean {
    return this.token !== undefined;
  }

  add(out: Emitter, closure: Expr, pos: Position): void {
    this.token ??= { ...this.root.variable("local", "", basic.unsafePointer, pos), loopDepth: 0 };
    const saved = this.areFixed ? out.hiddenLocal(closure) : undefined;
    if (saved) this.pending.unshift(saved);
    const args = [read(this.token, pos), saved ? read(saved, pos) : closure];
    out.effect("defer", args, [], pos, { site: newSite(pos, undefined) });
  }

  beforeReturn(pos: Position): void {
    const { root, token, pending } = this;
    if (!token || (this.directCalls += pending.length) > MOST_DIRECT_CALLS) return;
    for (const closure of pending) {
      root.effect("dropDefer", [read(token, pos)], [], pos);
      root.emit({
        kind: "call",
        pos,
        callee: { kind: "closure" },
        args: [read(closure, pos)],
        results: [],
      });
    }
  }

  /** Completes the entry block, once the body has shown whether the function defers at all. */
  finish(): void {
    const { func } = this.root;
    if (!this.token) return;
    const { pos } = func;
    const frame = this.root.temporary(basic.unsafePointer, pos);
    func.defers = true;
    func.blocks[0].statements.push(
      { kind: "effect", pos, op: "enterDefers", args: [], results: [frame] },
      { kind: "declare", pos, variable: this.token, value: read(frame, pos) },
    );
  }
}
