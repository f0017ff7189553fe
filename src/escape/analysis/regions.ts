/** The data of the points-to graph. */
import type { Func, Variable } from "../../ir/ir.js";
import type { Type } from "../../ir/types.js";
import type { Step } from "../../ir/walk.js";

/** What may be done to a region. */
export const Mark = {
  /** Code that the analysis cannot see may keep its address. */
  escapes: 1,
  written: 2,
  /** The write may change the elements of a []byte. */
  bytesWritten: 4,
  /** As a function value, it is called with arguments that the analysis cannot see. */
  called: 8,
  /** As the data of an interface, it is the receiver of an unknown method. */
  invoked: 16,
  /** As the data of an interface, it is printed by package fmt. */
  printed: 32,
  /** Its address becomes a uintptr. */
  exposed: 64,
  /** As a string, it may be the whole result of a concatenation in this function. */
  joined: 128,
  /** The same, in a callee. */
  joinedByCallee: 256,
  /** `cap` is applied to a slice of it. */
  measured: 512,
  /** It is the data of an interface whose type is not safe to print. */
  hasMethods: 1024,
} as const;

/** Which part of the caller's memory an input region stands for. */
export interface Input {
  /** Counts the pointers in all the parameters. */
  readonly pointer: number;
  /** The offsets of the loads that lead there from what that points to. */
  readonly path: readonly number[];
  /** It stands instead for everything that one or more further loads reach. */
  readonly isDeep: boolean;
}

/**
 * - unknown: globals, and all memory that has escaped.
 * - input: memory that the caller passed.
 * - variable: all the instances of one.
 * - allocation: all that one site makes.
 * - returned: memory that a callee makes in one call.
 * - scratch: a value in the middle of an expression, or the arguments of a closure.
 * - deferred: the calls that a function has deferred.
 */
export type RegionKind =
  "unknown" | "input" | "variable" | "allocation" | "returned" | "scratch" | "deferred";

/** A set of objects in memory. */
export class Region {
  marks = 0;
  readonly cells: Node[] = [];
  /** Has what is in any cell. */
  allCells: Node | undefined;
  /** What this has is in every cell. */
  everyCell: Node | undefined;
  readonly addresses: Address[] = [];
  /** The nodes that belong to a region, and may point to this one. */
  readonly holders: Node[] = [];

  input: Input | undefined;
  /** The input that this one is loaded from. */
  parent: Region | undefined;
  variable: Variable | undefined;
  closure: Func | undefined;
  /** A callee returned it: a closure that does nothing with function arguments but call them. */
  onlyCallsArguments = false;
  /** The type of the value, if this is the data of an interface. */
  boxed: Type | undefined;

  escape: Witness | undefined;
  firstWrite: Step | undefined;

  constructor(
    readonly kind: RegionKind,
    readonly owner?: Func,
    readonly loopDepth = 0,
  ) {}

  has(mark: number): boolean {
    return (this.marks & mark) !== 0;
  }

  /** The nodes whose addresses together are all that the region holds. */
  get contents(): readonly Node[] {
    return this.everyCell ? [...this.cells, this.everyCell] : this.cells;
  }
}

/** There is one record for each offset in a region. */
export interface Address {
  readonly region: Region;
  readonly offset: number;
}

/** Where a region was found to be held. `step` is what uses the node, if anything does. */
export interface Witness {
  readonly node: Node;
  readonly step?: Step;
}

/** What must hold for each address in the node `from`. */
export type Constraint = { readonly from: Node; readonly step: Step | undefined } & (
  | { readonly kind: "copy"; readonly to: Node; readonly offset: number }
  | { readonly kind: "load"; readonly to: Node; readonly offset: number }
  | { readonly kind: "store"; readonly value: Node; readonly offset: number }
  | { readonly kind: "mark"; readonly marks: number }
  | { readonly kind: "watch"; readonly notify: (region: Region) => void }
);

/** One pointer, in memory or in the middle of an expression, with the addresses it may have. */
export class Node {
  readonly addresses: Address[] = [];
  /** The constraint that brought each address. */
  readonly arrivals: (Constraint | undefined)[] = [];
  readonly constraints: Constraint[] = [];
  solvedAddresses = 0;
  solvedConstraints = 0;
  isQueued = false;
  /** It is the operand of the conversion that `region` stands for, and no cell of that. */
  isOperand = false;

  constructor(
    readonly region?: Region,
    readonly offset = 0,
  ) {}
}

/** A node for each of the `pointerOffsets` of a type. One that is absent points nowhere. */
export type Value = readonly (Node | undefined)[];

/** Memory at an offset in a region, or in whatever a node points to. */
export interface Place {
  readonly base: Region | Node | undefined;
  readonly offset: number;
}
