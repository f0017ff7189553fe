/**
 * A points-to graph, solved by propagating addresses along constraints (Andersen's analysis).
 *
 * It ignores the order of statements, tells fields apart by offset, and merges the elements of an
 * array. An address that has passed through `unsafe` has the offset ANYWHERE, and so has all that
 * is loaded or stored through it, so no assumption about layout survives a cast.
 *
 * Invariant, once solved: every pointer that a node can hold at run time is into one of its
 * addresses' regions, or it has the unknown region and the pointer is into one that escapes.
 *
 * A node holds a bounded number of addresses, so solving takes time linear in the constraints.
 */
import type { Func } from "../../ir/ir.js";
import type { Type } from "../../ir/types.js";
import type { Step } from "../../ir/walk.js";
import { addOffsets, ANYWHERE, mayBeError, pointerOffsets } from "./layout.js";
import { Mark, Node, Region } from "./regions.js";
import type { Address, Constraint, Input, Place, Value, Witness } from "./regions.js";

const mostAddressesInNode = 100;
const mostAddressesInRegion = 32;
/** Past this, only the fields of what a parameter points to get inputs of their own. */
const mostInputsOfPointer = 20;

export const writeMarks = Mark.written | Mark.bytesWritten;

export class Graph {
  readonly unknown = new Region("unknown");
  /** Points to the unknown region alone. */
  readonly unknownPointer = this.pointerTo(this.unknown);
  readonly inputs = new Map<string, Region>();
  private readonly inputCounts: number[] = [];
  /** The step that new constraints come from. */
  step: Step | undefined;
  private queue: Node[] | undefined;

  constructor(
    private readonly longestPath: number,
    /** Hears, once, of each closure that unseen code may call. */
    private readonly openClosure: (closure: Func) => void,
  ) {}

  pointerTo(region: Region, offset = 0): Node {
    const node = new Node();
    this.add(node, region, offset, undefined);
    return node;
  }

  inputRegion(input: Input, parent?: Region): Region {
    const key = `${input.pointer} ${input.path.join()} ${input.isDeep}`;
    let region = this.inputs.get(key);
    if (!region) {
      this.inputs.set(key, (region = new Region("input")));
      this.inputCounts[input.pointer] = (this.inputCounts[input.pointer] ?? 0) + 1;
      region.input = input;
      region.parent = parent;
    }
    return region;
  }

  copy(from: Node | undefined, to: Node, offset = 0): void {
    if (from && from !== to) this.constrain({ kind: "copy", from, step: this.step, to, offset });
  }

  shifted(from: Node | undefined, offset: number): Node | undefined {
    if (!from || offset === 0 || (from === this.unknownPointer && offset !== ANYWHERE)) return from;
    const to = new Node();
    this.copy(from, to, offset);
    return to;
  }

  merged(a: Node | undefined, b: Node | undefined): Node | undefined {
    if (!a || !b) return a ?? b;
    const both = new Node();
    this.copy(a, both);
    this.copy(b, both);
    return both;
  }

  addressOf({ base, offset }: Place): Node | undefined {
    return base instanceof Region ? this.pointerTo(base, offset) : this.shifted(base, offset);
  }

  loadPointer(base: Place["base"], offset: number): Node | undefined {
    if (!base || base === this.unknownPointer)
      return base && this.shifted(this.unknownPointer, offset);
    if (base instanceof Region) {
      return offset === ANYWHERE
        ? this.shifted(this.allCellsOf(base), ANYWHERE)
        : this.cell(base, offset);
    }
    const to = new Node();
    this.constrain({ kind: "load", from: base, step: this.step, to, offset });
    return to;
  }

  /** Whatever can be reached from `start` in any number of loads, including none. */
  reachableFrom(start: Node | undefined): Node | undefined {
    if (!start) return undefined;
    const all = new Node();
    this.copy(start, all);
    this.constrain({ kind: "load", from: all, step: this.step, to: all, offset: ANYWHERE });
    return all;
  }

  storePointer(base: Place["base"], offset: number, value: Node | undefined): void {
    if (!base || !value) return;
    if (base instanceof Region) this.storeInto(base, offset, value);
    else this.constrain({ kind: "store", from: base, step: this.step, value, offset });
  }

  load({ base, offset }: Place, type: Type): Value {
    return pointerOffsets(type).map((at) => this.loadPointer(base, addOffsets(offset, at)));
  }

  store({ base, offset }: Place, type: Type, value: Value): void {
    pointerOffsets(type).forEach((at, index) => {
      this.storePointer(base, addOffsets(offset, at), value[index]);
    });
  }

  unknownValue(type: Type): Value {
    return pointerOffsets(type).map(() => this.unknownPointer);
  }

  mark(from: Node | undefined, marks: number): void {
    if (!from) return;
    if (from === this.unknownPointer) this.unknown.marks |= marks;
    else this.constrain({ kind: "mark", from, step: this.step, marks });
  }

  escape(value: Value): void {
    for (const node of value) this.mark(node, Mark.escapes);
  }

  watch(from: Node | undefined, notify: (region: Region) => void): void {
    if (from) this.constrain({ kind: "watch", from, step: this.step, notify });
  }

  solve(): void {
    for (let batch = this.queue; batch; batch = this.queue) {
      this.queue = undefined;
      for (const node of batch) this.propagate(node);
    }
    this.step = undefined;
  }

  markRegion(region: Region, marks: number, witness?: Witness): void {
    const added = marks & ~region.marks;
    if (added === 0) return;
    region.marks |= added;
    if (added & Mark.written) region.firstWrite = this.step;
    if (region.has(Mark.escapes)) this.unknown.marks |= region.marks & writeMarks;
    if (region === this.unknown) return;
    if (added & Mark.escapes) {
      region.escape = witness;
      this.publishContents(region);
      this.markRegion(region, Mark.called);
    }
    if (added & Mark.called && region.closure) this.openClosure(region.closure);
    if (added & Mark.exposed) this.publishContents(region);
  }

  private constrain(constraint: Constraint): void {
    constraint.from.constraints.push(constraint);
    this.enqueue(constraint.from);
  }

  private enqueue(node: Node): void {
    if (node.isQueued || node.addresses.length === 0 || node.constraints.length === 0) return;
    node.isQueued = true;
    (this.queue ??= []).push(node);
  }

  private propagate(node: Node): void {
    node.isQueued = false;
    const { addresses, constraints, solvedAddresses, solvedConstraints } = node;
    const addressCount = (node.solvedAddresses = addresses.length);
    const constraintCount = (node.solvedConstraints = constraints.length);
    const first = addressCount > solvedAddresses ? 0 : solvedConstraints;
    for (let index = first; index < constraintCount; index++) {
      const constraint = constraints[index];
      this.step = constraint.step;
      for (let at = index < solvedConstraints ? solvedAddresses : 0; at < addressCount; at++) {
        this.apply(constraint, addresses[at]);
      }
    }
  }

  private apply(constraint: Constraint, { region, offset }: Address): void {
    switch (constraint.kind) {
      case "copy":
        return this.add(constraint.to, region, addOffsets(offset, constraint.offset), constraint);
      case "load": {
        const at = addOffsets(offset, constraint.offset);
        if (region === this.unknown) return this.add(constraint.to, region, at, undefined);
        this.addInitialContents(constraint.to, region, at);
        if (at === ANYWHERE) return this.copy(this.allCellsOf(region), constraint.to, ANYWHERE);
        return this.copy(this.cell(region, at), constraint.to);
      }
      case "store":
        return this.storeInto(region, addOffsets(offset, constraint.offset), constraint.value);
      case "mark":
        return this.applyMarks(region, offset, constraint.marks, constraint.from);
      case "watch":
        return constraint.notify(region);
    }
  }

  private applyMarks(region: Region, offset: number, given: number, node: Node): void {
    let marks = given;
    if (marks & Mark.written && offset === ANYWHERE) marks |= Mark.bytesWritten;
    // Nothing is known of the type in an interface that `unsafe` has made.
    if (marks & (Mark.printed | Mark.invoked) && offset === ANYWHERE) {
      marks |= region.input ? Mark.hasMethods : Mark.escapes;
    }
    const all = marks | region.marks;
    const printsByMethod = (all & Mark.printed) !== 0 && (all & Mark.hasMethods) !== 0;
    if ((printsByMethod || all & Mark.invoked) && !region.input && marks & ~region.marks) {
      // A method gets a copy of a boxed value, but an error may be wrapped as it is.
      const { boxed } = region;
      if (!boxed || (printsByMethod && mayBeError(boxed))) marks |= Mark.escapes;
      else this.mark(this.allCellsOf(region), Mark.escapes);
    }
    if (marks & ~region.marks) this.markRegion(region, marks, { node, step: this.step });
  }

  /** Unseen code may read and replace what the region holds. */
  private publishContents(region: Region): void {
    this.mark(this.allCellsOf(region), Mark.escapes);
    this.add(this.everyCellOf(region), this.unknown, 0, undefined);
  }

  private storeInto(region: Region, offset: number, value: Node): void {
    if (region === this.unknown) this.mark(value, Mark.escapes);
    else if (offset === ANYWHERE) this.copy(value, this.everyCellOf(region), ANYWHERE);
    else this.copy(value, this.cell(region, offset));
  }

  private cell(region: Region, offset: number): Node {
    for (const cell of region.cells) if (cell.offset === offset) return cell;
    const cell = new Node(region, offset);
    region.cells.push(cell);
    if (region.everyCell) this.link(region.everyCell, cell);
    if (region.allCells) this.link(cell, region.allCells);
    return cell;
  }

  private allCellsOf(region: Region): Node {
    if (region.allCells) return region.allCells;
    const all = (region.allCells = new Node());
    this.addInitialContents(all, region, ANYWHERE);
    for (const part of region.contents) this.link(part, all);
    return all;
  }

  private everyCellOf(region: Region): Node {
    if (region.everyCell) return region.everyCell;
    const every = (region.everyCell = new Node(region, ANYWHERE));
    for (const cell of region.cells) this.link(every, cell);
    if (region.allCells) this.link(every, region.allCells);
    return every;
  }

  /** A copy that no statement makes. */
  private link(from: Node, to: Node): void {
    this.constrain({ kind: "copy", from, step: undefined, to, offset: 0 });
  }

  /** An input starts out pointing to more of the caller's memory. Its cells have only what is new. */
  private addInitialContents(node: Node, region: Region, field: number): void {
    if (!region.input || region.has(Mark.escapes)) return;
    const { pointer, path, isDeep } = region.input;
    const hasRoom =
      path.length < this.longestPath && this.inputCounts[pointer] < mostInputsOfPointer;
    const isPrecise = !isDeep && (path.length === 0 || hasRoom);
    const inner = { pointer, path: isPrecise ? [...path, field] : path, isDeep: !isPrecise };
    const offset = isPrecise && field !== ANYWHERE ? 0 : ANYWHERE;
    this.add(node, this.inputRegion(inner, region), offset, undefined);
  }

  private add(node: Node, target: Region, offset: number, arrival: Constraint | undefined): void {
    // What a full node cannot track escapes.
    if (node.addresses.length >= mostAddressesInNode && arrival) {
      this.markRegion(target, Mark.escapes);
    }
    const address = this.address(target.has(Mark.escapes) ? this.unknown : target, offset);
    if (node.addresses.includes(address)) return;
    node.addresses.push(address);
    node.arrivals.push(arrival);
    if (node.region) address.region.holders.push(node);
    this.enqueue(node);
  }

  private address(region: Region, wanted: number): Address {
    const { addresses } = region;
    const offset = region === this.unknown && wanted !== ANYWHERE ? 0 : wanted;
    for (const address of addresses) if (address.offset === offset) return address;
    if (addresses.length >= mostAddressesInRegion && offset !== ANYWHERE) {
      return this.address(region, ANYWHERE);
    }
    const address = { region, offset };
    addresses.push(address);
    return address;
  }
}
