/**
 * Keeps a vector search from reading a page that the scalar loop would not touch. Being in bounds
 * is not enough: part of a mapping may be protected, or lie past the end of its file.
 *
 * The search goes in stretches. One starts at an iteration that is sure to run, since all before it
 * went on, and ends where a load would leave that iteration's page. Its last vector steps back to
 * end there too, which is harmless because it only reads again what has been passed.
 */
import { trailingZeros } from "../integers.js";
import type { Block, Value } from "../ssa.js";
import { elementSize } from "./overlap.js";
import type { FoldingEmitter, Prefix } from "./prefix.js";

const PAGE_SIZE = 4096n;

export class Stretches {
  /** Where each stretch is measured. The guards lead here. */
  readonly head: Block;
  /** The iteration at which a stretch's first vector starts. */
  readonly start: Value;
  private readonly to: FoldingEmitter;
  private readonly done: Value;
  private readonly lastStart: Value;

  /** The loads go up through memory, one element at a time. */
  constructor(
    private readonly prefix: Prefix,
    loads: readonly Value[],
    laneCount: number,
  ) {
    const to = prefix.newBlock();
    this.to = to;
    this.head = to.block;
    this.done = to.emit("Phi", "i64", [to.constant("i64", 0n)]);
    const stop = loads.reduce(
      (least, load) => this.smaller("LessU", least, this.pageEndOf(load)),
      prefix.safeCount,
    );
    this.lastStart = to.advance(stop, BigInt(-laneCount));
    this.start = this.smaller("Less", this.done, this.lastStart);
  }

  /**
   * Ends `body`, after which `next` iterations are done, with the ways back to `first` and on to
   * `end`. Returns the iterations done on each of the new edges into `end`.
   */
  close(body: FoldingEmitter, next: Value, first: Block, end: Block): Value[] {
    const { to, prefix, done, lastStart } = this;
    const between = prefix.newBlock();
    body.branch(body.compare("Leq", next, lastStart), first, between.block);
    between.branch(between.compare("LessU", next, prefix.safeCount), this.head, end);
    done.args.unshift(next);
    // A search that starts right before the end of a page has nothing to step back over.
    to.branch(to.compare("Leq", to.constant("i64", 0n), lastStart), first, end);
    return [next, done];
  }

  /** The first iteration in which `load` reaches a later page than in iteration `done`. */
  private pageEndOf(load: Value): Value {
    const { to, prefix, done } = this;
    const size = BigInt(elementSize(load));
    const first = to.convert("Bitcast", "i64", prefix.first(load.args[0]));
    const lastByte = to.advance(to.binary("Add", first, to.scale(done, size)), size - 1n);
    const room = to.binary("And", to.unary("Com", lastByte), PAGE_SIZE - 1n);
    return to.advance(
      to.binary("Add", done, to.shift("RshUMasked", room, trailingZeros(size))),
      1n,
    );
  }

  private smaller(order: "Less" | "LessU", first: Value, second: Value): Value {
    const { to } = this;
    return to.emit("CondSelect", "i64", [to.compare(order, first, second), first, second]);
  }
}
