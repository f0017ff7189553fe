/**
 * Merges narrow loads that are assembled into one integer, and narrow stores that take one apart,
 * in either byte order. The wide access goes where the last narrow one was, so every check has
 * passed by then. No write may lie between the loads, and nothing but pure values between the
 * stores, so a panic never finds a different set of bytes written.
 */
import { Emitter, untypedAccess } from "../emitter.js";
import { integerOfSize, isInteger, toUnsigned, widthOf } from "../integers.js";
import { writesMemory } from "../memory/aliases.js";
import { areComparable, isSameAccess, locationOf, type Location } from "../memory/location.js";
import { classOf } from "../ops.js";
import type { Access, Block, Value, ValueType } from "../ssa.js";
import type { Unit } from "../unit.js";
import { countUses, discard, hasConstantOperand, replace } from "../values.js";

const mostStoresInRow = 64;

/** A narrow access, and the position of its bits in the whole. */
interface Part {
  readonly access: Value;
  readonly location: Location;
  readonly shift: number;
}

/** What to emit right after an instruction. */
type Insertions = Map<Value, (to: Emitter) => void>;

export function combineAccesses(unit: Unit): boolean {
  const insertions: Insertions = new Map();
  let uses: Int32Array | undefined;
  const isUsedOnce = (value: Value): boolean => (uses ??= countUses(unit.func))[value.id] === 1;
  for (const block of unit.func.blocks) {
    planLoads(block, isUsedOnce, insertions);
    planStores(block, insertions);
  }
  for (const block of new Set([...insertions.keys()].map((value) => value.block))) {
    const { values } = block;
    block.values = [];
    for (const value of values) {
      block.values.push(value);
      insertions.get(value)?.(new Emitter(unit, block, value.pos));
    }
  }
  return insertions.size > 0;
}

/** For parts in address order that lie side by side and fill an integer. */
function wholeType(parts: readonly Part[]): ValueType | undefined {
  const [{ location: first }] = parts;
  let size = 0;
  for (const { location } of parts) {
    if (!areComparable(location, first) || location.offset !== first.offset + size)
      return undefined;
    size += location.size;
  }
  return integerOfSize(size);
}

function byteOrderOf(parts: readonly Part[]): "little" | "big" | undefined {
  const [first] = parts;
  const distance = ({ location }: Part): number => 8 * (location.offset - first.location.offset);
  if (parts.every((part) => part.shift === first.shift + distance(part))) return "little";
  const isBig = parts.every(
    (part) => part.location.size === 1 && part.shift === first.shift - distance(part),
  );
  return isBig ? "big" : undefined;
}

function lowestShift(parts: readonly Part[]): number {
  return Math.min(...parts.map(({ shift }) => shift));
}

function commonAccess(parts: readonly Part[]): Access {
  const { access } = parts[0].location;
  return parts.every(({ location }) => isSameAccess(location.access, access))
    ? access
    : untypedAccess;
}

const byAddress = (first: Part, second: Part): number =>
  first.location.offset - second.location.offset;

function planLoads(
  block: Block,
  isUsedOnce: (value: Value) => boolean,
  insertions: Insertions,
): void {
  const { values } = block;
  for (let index = values.length - 1; index > 0; index--) {
    const root = values[index];
    const parts: Part[] = [];
    if (!joinsBits(root) || !root.args.every((arg) => collectLoads(arg, parts, isUsedOnce)))
      continue;
    const type = wholeType(parts.sort(byAddress));
    const order = byteOrderOf(parts);
    if (!type || !order || lowestShift(parts) + widthOf(type) > widthOf(root.type)) continue;
    const last = lastOfUndisturbed(parts, values, index);
    if (!last || parts.some(({ access }) => insertions.has(access))) continue;
    for (const { access } of parts) insertions.set(access, () => undefined);
    insertions.set(last, (to) => {
      const loaded = to.load(type, parts[0].access.args[0], commonAccess(parts));
      const whole = order === "big" ? to.unary("Bswap", loaded) : loaded;
      replace(
        root,
        to.shift("LshMasked", to.convert("ZeroExt", root.type, whole), lowestShift(parts)),
      );
    });
  }
}

/** On bits that do not overlap, these three agree. */
function joinsBits({ op, type }: Value): boolean {
  return (op === "Or" || op === "Add" || op === "Xor") && isInteger(type);
}

function collectLoads(
  value: Value,
  parts: Part[],
  isUsedOnce: (value: Value) => boolean,
  depth = 0,
): boolean {
  if (joinsBits(value)) {
    return (
      depth < 7 &&
      value.args.every((arg) => collectLoads(arg, parts, isUsedOnce, depth + 1)) &&
      isUsedOnce(value)
    );
  }
  const isShifted = hasConstantOperand(value, "LshMasked");
  const extended = isShifted ? value.args[0] : value;
  const load = extended.op === "ZeroExt" ? extended.args[0] : undefined;
  if (load?.op !== "Load" || !isInteger(load.type) || !isUsedOnce(value)) return false;
  const shift = isShifted ? Number(value.args[1].constant) : 0;
  return parts.push({ access: load, location: locationOf(load), shift }) <= 8;
}

/** The last of the loads, if they all lie shortly before `end` with no write between them. */
function lastOfUndisturbed(
  parts: readonly Part[],
  values: Value[],
  end: number,
): Value | undefined {
  const missing = new Set(parts.map(({ access }) => access));
  let last: Value | undefined;
  for (let index = end; index >= Math.max(0, end - 200) && missing.size > 0; index--) {
    if (missing.delete(values[index])) last ??= values[index];
    else if (last && writesMemory(values[index])) return undefined;
  }
  return missing.size === 0 ? last : undefined;
}

/** The integer that a stored value is cut from, and how far up. */
function sourceOf(stored: Value): [source: Value, shift: number] {
  const wide = stored.op === "Trunc" ? stored.args[0] : stored;
  const isShifted = hasConstantOperand(wide, "RshUMasked") || hasConstantOperand(wide, "RshMasked");
  if (!isShifted) return [wide, 0];
  const [shifted, count] = wide.args;
  const shift = Number(count.constant);
  const isWithin = shift + widthOf(stored.type) <= widthOf(shifted.type);
  return [shifted.op === "Trunc" && isWithin ? shifted.args[0] : shifted, shift];
}

function planStores({ values }: Block, insertions: Insertions): void {
  let row: Part[] = [];
  function endRow(): void {
    if (row.length > 1) planRow(row, insertions);
    if (row.length > 0) row = [];
  }
  for (const value of values) {
    const type = value.op === "Store" ? value.args[1].type : "void";
    if (type === "i64" || !(isInteger(type) || type === "bool")) {
      if (row.length > 0 && classOf(value.op) !== "pure") endRow();
      continue;
    }
    const location = locationOf(value);
    const isApart = ({ location: other }: Part): boolean =>
      areComparable(other, location) &&
      (other.offset + other.size <= location.offset ||
        location.offset + location.size <= other.offset);
    if (row.length === mostStoresInRow || !row.every(isApart)) endRow();
    row.push({ access: value, location, shift: sourceOf(value.args[1])[1] });
  }
  endRow();
}

/** The stores of a row write different bytes, so their order does not matter. */
function planRow(row: readonly Part[], insertions: Insertions): void {
  const sorted = row.toSorted(byAddress);
  for (let start = 0; start < sorted.length; start++) {
    for (let end = Math.min(start + 8, sorted.length); end > start + 1; end--) {
      const parts = sorted.slice(start, end);
      const type = wholeType(parts);
      const build = type && wholeValue(parts, type);
      const last = row.findLast((part) => parts.includes(part));
      if (!build || !last) continue;
      insertions.set(last.access, (to) => {
        to.store(parts[0].access.args[0], build(to), commonAccess(parts));
        for (const { access } of parts) discard(access);
      });
      start = end - 1;
    }
  }
}

function wholeValue(parts: readonly Part[], type: ValueType): ((to: Emitter) => Value) | undefined {
  const stored = parts.map(({ access }) => access.args[1]);
  if (stored.every(({ op }) => op === "Const")) {
    const bits = stored.reduceRight(
      (high, part) => (high << BigInt(widthOf(part.type))) | toUnsigned(part.type, part.constant),
      0n,
    );
    return (to) => to.constant(type, bits);
  }
  const [source] = sourceOf(stored[0]);
  const order = byteOrderOf(parts);
  const shift = lowestShift(parts);
  if (!order || stored.some((part) => sourceOf(part)[0] !== source)) return undefined;
  if (shift + widthOf(type) > widthOf(source.type)) return undefined;
  return (to) => {
    const whole = to.convert("Trunc", type, to.shift("RshUMasked", source, shift));
    return order === "big" ? to.unary("Bswap", whole) : whole;
  };
}
