/**
 * Load forwarding: finds the value that a load would read, by walking back along every path until
 * a store, load or clearing of the same bytes. Where paths disagree it makes phis.
 *
 * Sound because the walk gives up at any instruction that may write those bytes, and at the
 * definition of the address, above which the same SSA value means other memory. Each walk has a
 * budget, and starts only if the location has been seen before.
 */
import { table } from "../../support/arrays.js";
import type { Block, Value } from "../ssa.js";
import type { Unit } from "../unit.js";
import { resolve } from "../values.js";
import { Variable } from "../variable.js";
import { Aliases, writesMemory } from "./aliases.js";
import { covers, hashOfLocation, isSameLocation, type Location } from "./location.js";

const stepsPerLoad = 250;

type Content = Value | "unknown" | "unchanged";

/** Must see the loads, stores, Zeros and Allocs of each block in order, dominators first. */
export class LoadForwarder {
  private readonly aliases: Aliases;
  /** By block: the instructions that read, write or allocate. */
  private readonly events: (Value[] | undefined)[];
  /** By value: its index among its block's events, or -1. */
  private readonly places: Int32Array;
  private readonly isVisited: Uint8Array;
  /** By block: the id of the last load whose search got there. */
  private readonly searchedBy: Int32Array;
  private readonly seenLocations = new Set<number>();
  private readonly clearedRoots = new Set<Value>();
  private steps = 0;

  constructor(private readonly unit: Unit) {
    const { func } = unit;
    this.aliases = new Aliases(unit);
    this.events = table(func.blockCount);
    this.places = new Int32Array(func.valueCount).fill(-1);
    this.isVisited = new Uint8Array(func.valueCount);
    this.searchedBy = new Int32Array(func.blockCount).fill(-1);
    let accessCount = 0;
    for (const block of func.blocks) {
      for (const value of block.values) {
        const isAccess = value.op === "Load" || value.op === "Store";
        if (!isAccess && value.op !== "Alloc" && !writesMemory(value)) continue;
        if (isAccess) accessCount++;
        this.places[value.id] = (this.events[block.id] ??= []).push(value) - 1;
      }
    }
    if (accessCount > 0) this.aliases.findEscapes();
  }

  /** What is in memory where a Load or Store is about to act, if that is known. */
  contentBefore(access: Value): Value | undefined {
    if (access.id >= this.places.length) return undefined;
    const location = this.aliases.relocate(access);
    const hash = hashOfLocation(location);
    const isCleared = this.clearedRoots.has(location.root);
    const isSeen = this.seenLocations.has(hash);
    this.seenLocations.add(hash);
    this.steps = stepsPerLoad;
    let content: Content = "unknown";
    // A store is worth a search if it may put back what was loaded, as in `p.s = p.s[:n]`.
    if (isCleared || (isSeen && (access.op === "Load" || access.args[1].op === "Load"))) {
      content = this.scan(access, location, access.block, this.places[access.id], 0);
    }
    if (content === "unchanged" && access.op === "Load")
      content = this.searchAbove(access, location);
    this.isVisited[access.id] = 1;
    return typeof content === "string" || content === access ? undefined : content;
  }

  /** Takes note of a Zero, Move or Alloc. */
  visit(value: Value): void {
    if (value.op === "Alloc") this.clearedRoots.add(value);
    else if (value.op === "Zero") this.clearedRoots.add(this.aliases.relocate(value).root);
    else this.aliases.relocate(value);
  }

  /** Looks at the events of `block` below index `end`, down to `start`. */
  private scan(
    access: Value,
    location: Location,
    block: Block,
    end: number,
    start: number,
  ): Content {
    const events = this.events[block.id] ?? [];
    for (let index = Math.min(end, events.length) - 1; index >= start; index--) {
      if (--this.steps < 0) return "unknown";
      const content = this.contentAfter(events[index], access, location);
      if (content !== "unchanged") return content;
    }
    const definesAddress = location.base.block === block || location.index?.block === block;
    return definesAddress || --this.steps < 0 ? "unknown" : "unchanged";
  }

  private contentAfter(event: Value, access: Value, location: Location): Content {
    const { type } = access.op === "Load" ? access : access.args[1];
    switch (event.op) {
      case "Copy":
        return "unchanged";
      case "Load": {
        const isCandidate = this.isVisited[event.id] && event.type === type;
        return isCandidate && isSameLocation(this.aliases.locationOf(event), location)
          ? event
          : "unchanged";
      }
      case "Alloc":
        if (event !== location.root) return "unchanged";
        if (event.aux?.kind !== "allocation" || !event.aux.needsZero) return "unknown";
        return this.unit.constant(type, 0n);
      case "Zero":
        if (covers(this.aliases.locationOf(event), location)) return this.unit.constant(type, 0n);
        break;
      case "Store":
        if (event.args[1].type !== type) break;
        if (isSameLocation(this.aliases.locationOf(event), location)) return resolve(event.args[1]);
        break;
      default:
        break;
    }
    return this.aliases.mayWrite(event, location) ? "unknown" : "unchanged";
  }

  private searchAbove(load: Value, location: Location): Content {
    const found: [Block, Value][] = [];
    const queue = [load.block];
    const { searchedBy } = this;
    // Nearer blocks come first, since a search that fails mostly does so at a call close by.
    for (let next = 0; next < queue.length; next++) {
      for (const block of queue[next].preds) {
        if (searchedBy[block.id] === load.id) continue;
        searchedBy[block.id] = load.id;
        const start = block === load.block ? this.places[load.id] + 1 : 0;
        const content = this.scan(load, location, block, Infinity, start);
        if (content === "unknown") return content;
        if (content !== "unchanged") found.push([block, content]);
        else if (block !== load.block) queue.push(block);
      }
    }
    if (found.length === 0) return "unknown";
    if (found.every((each) => each[1] === found[0][1])) return found[0][1];
    const variable = new Variable(this.unit, load.type, load.name);
    for (const [block, content] of found) variable.assign(block, content);
    return variable.readAtStart(load.block);
  }
}
