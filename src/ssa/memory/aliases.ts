/**
 * Alias analysis. Two accesses are apart when their offsets from one address, the objects that
 * they start from, or Go's types say so. A slot or fresh allocation is private when its address is
 * only ever used to access it: then no other pointer, no call and no panic can reach it. Types count
 * only in a program that is type-safe as a whole (src/driver/type-safety.ts).
 *
 * Other goroutines are assumed to write only across a synchronization. Each of those is an atomic
 * op or a call without a summary, and counts as a write to everything that is not private.
 */
import { table } from "../../support/arrays.js";
import { classOf } from "../ops.js";
import type { Access, Value } from "../ssa.js";
import type { Unit } from "../unit.js";
import { resolve, symbolOf } from "../values.js";
import { areComparable, extentOf, locate, locationOf, type Location } from "./location.js";
import { isFresh, isNil, rootOf } from "./pointers.js";

/** Whether operand `index` of `user` is an address that goes no further than `user`. */
export function onlyAccesses(user: Value, index: number): boolean {
  switch (user.op) {
    case "Store":
      return index === 0;
    case "Load":
    case "Move":
    case "Zero":
    case "MemEqual":
    case "NilCheck":
      return true;
    default:
      return false;
  }
}

export function writesMemory(value: Value): boolean {
  return classOf(value.op) === "effect";
}

function typesOverlap(access: Access, scalar: string, container: string): boolean {
  return (
    (access.scalar === scalar || access.scalar === "" || scalar === "") &&
    (access.container === container || access.container === "" || container === "")
  );
}

/** Whether they are different fields of the elements of one array, whatever the indexes. */
function areApartInElement(first: Location, second: Location): boolean {
  const { scale } = first;
  if (first.base !== second.base || scale !== second.scale || scale <= 1) return false;
  const distance = (((second.offset - first.offset) % scale) + scale) % scale;
  return distance >= first.size && distance + second.size <= scale;
}

/** It stays valid while a pass simplifies or moves values, as long as no address newly escapes. */
export class Aliases {
  private readonly locations: (Location | undefined)[];
  private escapes: Uint8Array | undefined = undefined;
  private readonly trustsTypes: boolean;

  constructor(private readonly unit: Unit) {
    this.locations = table(unit.func.valueCount);
    this.trustsTypes = unit.func.header.trustsTypes;
  }

  locationOf(value: Value): Location {
    return this.locations[value.id] ?? this.relocate(value);
  }

  /** For an instruction whose address has been simplified. */
  relocate(value: Value): Location {
    const location = locationOf(value);
    if (value.id < this.locations.length) this.locations[value.id] = location;
    return location;
  }

  isPrivate(root: Value): boolean {
    if (root.op !== "SlotAddr" && !isFresh(this.unit, root)) return false;
    return this.findEscapes()[root.id] === 0 && !this.unit.func.header.recovers;
  }

  /** Scans the function once. A pass that takes blocks apart calls this beforehand. */
  findEscapes(): Uint8Array {
    if (this.escapes) return this.escapes;
    const { func } = this.unit;
    const escapes = new Uint8Array(func.valueCount);
    for (const block of func.blocks) {
      for (const user of block.values) {
        const { args, op } = user;
        if (op === "OffPtr" || op === "AddPtr" || op === "Copy") continue;
        for (let index = 0; index < args.length; index++) {
          if (args[index].type === "ptr" && !onlyAccesses(user, index)) {
            escapes[rootOf(args[index]).id] = 1;
          }
        }
      }
      for (const control of block.controls) escapes[rootOf(control).id] = 1;
    }
    return (this.escapes = escapes);
  }

  mayOverlap(first: Location, second: Location): boolean {
    if (areComparable(first, second)) {
      return (
        first.offset < second.offset + second.size && second.offset < first.offset + first.size
      );
    }
    const { scalar, container } = second.access;
    if (this.trustsTypes && !typesOverlap(first.access, scalar, container)) return false;
    const firstRoot = resolve(first.root);
    const secondRoot = resolve(second.root);
    if (firstRoot === secondRoot) return !areApartInElement(first, second);
    return !this.isApartFrom(firstRoot, secondRoot) && !this.isApartFrom(secondRoot, firstRoot);
  }

  /** `writer` is an instruction for which `writesMemory` holds. */
  mayWrite(writer: Value, location: Location): boolean {
    if (location.access.isConstant || this.isReadOnly(location.root)) return false;
    const { op } = writer;
    if (op === "Store" || op === "Move" || op === "Zero") {
      return this.mayOverlap(this.locationOf(writer), location);
    }
    if (op === "KeepAlive" || this.isPrivate(location.root)) return false;
    const effects = op === "Call" ? this.unit.calleeSummary(writer) : undefined;
    if (!effects?.writes) return true;
    for (const written of effects.writes) {
      if (!this.trustsTypes || typesOverlap(location.access, written[0], written[1])) return true;
    }
    return !!effects.writesThrough?.some((number) => {
      const target = writer.args[number + 1];
      return !isNil(target) && this.mayOverlap(locate(target, Infinity), location);
    });
  }

  /** Whether the contents of `location` can matter to `value`, or to a panic that it raises. */
  mayRead(value: Value, location: Location): boolean {
    switch (value.op) {
      case "Load":
        return this.mayOverlap(this.locationOf(value), location);
      case "Store":
      case "Zero":
        return false;
      case "Move":
        return this.mayOverlap(locate(value.args[1], extentOf(value)), location);
      case "MemEqual":
        return [0, 1].some((at) => this.mayOverlap(locate(value.args[at], Infinity), location));
      default: {
        const opClass = classOf(value.op);
        return (opClass === "effect" || opClass === "check") && !this.isPrivate(location.root);
      }
    }
  }

  private isReadOnly(root: Value): boolean {
    const symbol = symbolOf(root);
    return symbol !== undefined && this.unit.context.dataOf(symbol)?.section === "rodata";
  }

  /** Whether `own` is a whole object into which the different root `other` cannot point. */
  private isApartFrom(own: Value, other: Value): boolean {
    if (own.op === "Addr") return other.op === "Addr";
    if (own.op !== "SlotAddr" && !isFresh(this.unit, own)) return false;
    const { op } = other;
    if (op === "Addr" || op === "SlotAddr" || op === "Param" || op === "ClosurePtr") return true;
    return isFresh(this.unit, other) || this.isPrivate(own);
  }
}
