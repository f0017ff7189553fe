/**
 * Slot promotion, or scalar replacement: a slot whose address is used only to load, store, copy
 * and clear at constant offsets is cut into pieces, and each piece becomes an SSA variable.
 *
 * Sound because nothing else can reach such a slot. A function that recovers is left alone: it
 * resumes with its slots as a panic left them. A piece that holds a pointer is always a whole
 * aligned word, so the collector still finds it.
 *
 * Gives up on a slot with overlapping accesses of different extents, or with too many pieces.
 */
import { Emitter, untypedAccess } from "../emitter.js";
import { integerOfSize, isFloat, sizeOf } from "../integers.js";
import { onlyAccesses } from "../memory/aliases.js";
import { extentOf, locate } from "../memory/location.js";
import { rootOf } from "../memory/pointers.js";
import type { Access, Block, Value, ValueType } from "../ssa.js";
import type { Unit } from "../unit.js";
import { discard, replace } from "../values.js";
import { Variable } from "../variable.js";
import { cleanUp } from "./cleanup.js";

/** A copy to or from a promoted slot costs an instruction for each piece. */
const mostPiecesCopied = 24;
const mostPieces = 64;
/** Promoting a closure or a pointer can free the slot that it pointed to, for the next round. */
const mostRounds = 6;

interface Piece {
  readonly offset: number;
  readonly size: number;
  readonly type: ValueType;
  readonly access: Access;
  variable?: Variable;
}

/** A range of a slot that is copied or cleared. `partner` is the other end, if that is a slot. */
interface Span {
  readonly offset: number;
  readonly size: number;
  readonly isCopy: boolean;
  readonly partner?: { readonly plan: SlotPlan; readonly offset: number };
}

class SlotPlan {
  isPromotable = true;
  /** In order, and never overlapping. */
  readonly pieces: Piece[] = [];
  readonly spans: Span[] = [];

  constructor(readonly name: string | undefined) {}

  /** Tells whether the piece is new. */
  addPiece(piece: Piece): boolean {
    const index = this.pieces.findIndex((other) => other.offset + other.size > piece.offset);
    const next = index < 0 ? undefined : this.pieces[index];
    if (next && next.offset < piece.offset + piece.size) {
      const isSame = next.offset === piece.offset && next.size === piece.size;
      if (!isSame || (next.type === "bool") !== (piece.type === "bool")) this.isPromotable = false;
      return false;
    }
    if (this.pieces.length >= mostPieces) this.isPromotable = false;
    else this.pieces.splice(index < 0 ? this.pieces.length : index, 0, piece);
    return this.isPromotable;
  }

  piecesIn(offset: number, size: number): Piece[] {
    return this.pieces.filter((piece) => piece.offset >= offset && piece.offset < offset + size);
  }

  /** Covers what is copied but never accessed, by the largest aligned integers that fit. */
  fillGaps(): void {
    const edges = this.spans.flatMap(({ offset, size }) => [offset, offset + size]);
    for (const span of this.spans) {
      for (
        let at = span.offset;
        span.isCopy && this.isPromotable && at < span.offset + span.size;
      ) {
        const next = this.pieces.find((piece) => piece.offset + piece.size > at);
        if (next && next.offset <= at) {
          at = next.offset + next.size;
          continue;
        }
        const end = Math.min(next?.offset ?? Infinity, ...edges.filter((edge) => edge > at));
        const size = [8, 4, 2].find((each) => at % each === 0 && at + each <= end) ?? 1;
        this.addPiece({
          offset: at,
          size,
          type: integerOfSize(size) ?? "i8",
          access: untypedAccess,
        });
      }
    }
  }

  /** Whether each span is made of whole pieces, and not of too many. */
  fitsSpans(): boolean {
    return this.spans.every(({ offset, size, isCopy }) => {
      const splits = (edge: number): boolean =>
        this.pieces.some((piece) => piece.offset < edge && edge < piece.offset + piece.size);
      if (splits(offset) || splits(offset + size)) return false;
      return !isCopy || this.piecesIn(offset, size).length <= mostPiecesCopied;
    });
  }
}

type Plans = Map<Value, SlotPlan>;

export function promoteSlots(unit: Unit): boolean {
  if (unit.func.header.recovers) return false;
  for (let round = 0; round < mostRounds; round++) {
    const plans = surveySlots(unit);
    const slotCount = plans.size;
    settlePieces(plans);
    if (plans.size === 0) return round > 0;
    new Promoter(unit, plans).run();
    if (plans.size === slotCount) break;
    cleanUp(unit);
  }
  return true;
}

function surveySlots({ func }: Unit): Plans {
  const plans: Plans = new Map();
  function planOf(pointer: Value): SlotPlan | undefined {
    const root = pointer.type === "ptr" ? rootOf(pointer) : undefined;
    if (root?.aux?.kind !== "slot") return undefined;
    let plan = plans.get(root);
    if (!plan) plans.set(root, (plan = new SlotPlan(root.aux.name)));
    return plan;
  }
  for (const block of func.blocks) {
    for (const user of block.values) {
      if (user.op === "OffPtr" || user.op === "NilCheck") continue;
      for (let index = 0; index < user.args.length; index++) {
        const plan = planOf(user.args[index]);
        if (plan?.isPromotable) recordUse(plan, user, index, planOf);
      }
    }
    for (const control of block.controls) {
      const plan = planOf(control);
      if (plan) plan.isPromotable = false;
    }
  }
  return plans;
}

function recordUse(
  plan: SlotPlan,
  user: Value,
  index: number,
  planOf: (pointer: Value) => SlotPlan | undefined,
): void {
  const { offset, index: variableIndex } = locate(user.args[index], 0);
  if (!onlyAccesses(user, index) || user.op === "MemEqual" || variableIndex) {
    plan.isPromotable = false;
  } else if (user.op !== "Move" && user.op !== "Zero" && user.aux?.kind === "access") {
    const { type } = user.op === "Load" ? user : user.args[1];
    // A copy may go to or from another field, or an element, so only the scalar carries over.
    plan.addPiece({ offset, size: sizeOf(type), type, access: { ...user.aux, container: "" } });
  } else {
    const size = extentOf(user);
    const isCopy = user.op === "Move";
    const otherPlan = isCopy ? planOf(user.args[1 - index]) : undefined;
    const other = otherPlan && locate(user.args[1 - index], 0);
    const partner = other && !other.index ? { plan: otherPlan, offset: other.offset } : undefined;
    plan.spans.push({ offset, size, isCopy, partner });
    if (size > (isCopy ? 8 * mostPiecesCopied : Number.MAX_VALUE)) plan.isPromotable = false;
  }
}

/** Slots that are copied to one another must be cut alike. */
function sharePieces(plans: Plans): void {
  const pending = [...plans.values()];
  for (let plan = pending.pop(); plan; plan = pending.pop()) {
    if (!plan.isPromotable) continue;
    for (const { offset, size, partner } of plan.spans) {
      if (!partner?.plan.isPromotable) continue;
      const added = plan
        .piecesIn(offset, size)
        .filter((piece) => piece.offset + piece.size <= offset + size)
        .filter((piece) =>
          partner.plan.addPiece({ ...piece, offset: piece.offset - offset + partner.offset }),
        );
      if (added.length > 0) pending.push(partner.plan);
    }
  }
}

/** Leaves only the slots that will be promoted. */
function settlePieces(plans: Plans): void {
  sharePieces(plans);
  for (const plan of plans.values()) plan.fillGaps();
  sharePieces(plans);
  for (const [slot, plan] of plans) {
    if (!plan.isPromotable || !plan.fitsSpans()) plans.delete(slot);
  }
}

class Promoter extends Emitter {
  /** Reads of what a variable held when their block began, as Copies that await an operand. */
  private readonly openReads: { readonly copy: Value; readonly variable: Variable }[] = [];

  constructor(
    unit: Unit,
    private readonly plans: Plans,
  ) {
    super(unit, unit.func.entry, unit.func.header.pos);
  }

  run(): void {
    // Addresses are found first: one may come from a load that is about to be replaced.
    const work = this.unit.func.blocks.map((block) => block.values.map((each) => this.ends(each)));
    this.unit.func.blocks.forEach((block, index) => this.rewriteBlock(block, work[index]));
    for (const { copy, variable } of this.openReads) copy.args = [variable.readAtStart(copy.block)];
  }

  /** For each address of a memory instruction, the promoted slot that it lies in. */
  private ends({ op, args }: Value): (End | undefined)[] | undefined {
    if (op !== "Load" && op !== "Store" && op !== "Zero" && op !== "Move") return undefined;
    const ends = args.slice(0, op === "Move" ? 2 : 1).map((address) => {
      const plan = this.plans.get(rootOf(address));
      return plan && { plan, offset: locate(address, 0).offset };
    });
    return ends.some(Boolean) ? ends : undefined;
  }

  private rewriteBlock(block: Block, work: ((End | undefined)[] | undefined)[]): void {
    const { values } = block;
    this.block = block;
    block.values = [];
    values.forEach((value, index) => {
      const ends = work[index];
      this.pos = value.pos;
      if (ends) this.rewrite(value, ends[0], ends[1]);
      else if (value.op !== "NilCheck" || !this.checksSlot(value)) block.values.push(value);
    });
  }

  private checksSlot(check: Value): boolean {
    let pointer = check.args[0];
    while (pointer.op === "OffPtr") pointer = pointer.args[0];
    return pointer.op === "SlotAddr";
  }

  private rewrite(value: Value, first: End | undefined, source: End | undefined): void {
    if (value.op === "Move") {
      this.copyPieces(value, first, source);
    } else if (first) {
      const size = value.op === "Zero" ? extentOf(value) : 1;
      for (const piece of first.plan.piecesIn(first.offset, size)) {
        if (value.op === "Load") {
          replace(value, this.reinterpret(this.read(first.plan, piece), value.type));
          return;
        }
        const stored = value.op === "Zero" ? this.constant(piece.type, 0n) : value.args[1];
        this.write(first.plan, piece, stored);
      }
    }
    discard(value);
  }

  /** Reads everything before it writes, since the two ends may overlap. */
  private copyPieces(move: Value, target: End | undefined, source: End | undefined): void {
    const guide = target ?? source;
    if (!guide) return;
    const pieces = guide.plan.piecesIn(guide.offset, extentOf(move));
    const contents = pieces.map(({ offset, type, access }) => {
      const distance = offset - guide.offset;
      if (!source) return this.load(type, this.offset(move.args[1], distance), access);
      return this.read(source.plan, source.plan.piecesIn(source.offset + distance, 1)[0]);
    });
    pieces.forEach((piece, index) => {
      if (target) return this.write(target.plan, piece, contents[index]);
      const address = this.offset(move.args[0], piece.offset - guide.offset);
      const store = this.store(address, contents[index], piece.access);
      // A word that was only ever copied, or seen through `unsafe`, may be a pointer.
      const isOfUnknownType = piece.size === 8 && ["", "uintptr"].includes(piece.access.scalar);
      if (isOfUnknownType) store.constant = move.constant;
    });
  }

  private variableOf(plan: SlotPlan, piece: Piece): Variable {
    const name = plan.pieces.length === 1 ? plan.name : undefined;
    return (piece.variable ??= new Variable(this.unit, piece.type, name));
  }

  private read(plan: SlotPlan, piece: Piece): Value {
    const variable = this.variableOf(plan, piece);
    const assigned = variable.assignedIn(this.block);
    if (assigned) return assigned;
    const placeholder = this.constant(piece.type, 0n);
    const copy = this.unit.func.newValue(this.block, "Copy", piece.type, [placeholder], this.pos);
    this.openReads.push({ copy, variable });
    return copy;
  }

  private write(plan: SlotPlan, piece: Piece, value: Value): void {
    this.variableOf(plan, piece).assign(this.block, this.reinterpret(value, piece.type));
  }

  private reinterpret(value: Value, type: ValueType): Value {
    const goesThroughInteger =
      value.type !== type &&
      [value.type, type].includes("ptr") &&
      (isFloat(type) || isFloat(value.type));
    return this.convert(
      "Bitcast",
      type,
      goesThroughInteger ? this.convert("Bitcast", "i64", value) : value,
    );
  }
}

interface End {
  readonly plan: SlotPlan;
  readonly offset: number;
}
