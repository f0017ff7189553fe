/**
 * The intermediate form: typed, desugared functions as graphs of basic blocks.
 *
 * Calls and other effects are statements, in the order in which they run. An expression is a tree
 * that may read memory, allocate and panic, and whose operands run from left to right. No node
 * appears twice. Every conversion is explicit, so an assigned value has the type of its target.
 */
import type { KnownFunction } from "../known/functions.js";
import type { ByteString } from "../support/bytes.js";
import type { Position } from "../support/position.js";
import type * as ast from "../syntax/ast.js";
import type { Type } from "./types.js";

export interface Variable {
  /** As written; "~r0" for an unnamed result, and "" for a temporary or unnamed parameter. */
  readonly name: string;
  readonly type: Type;
  readonly pos: Position;
  /**
   * A parameter exists from the entry, and a result or local from each run of its `declare`. A
   * temporary has no `declare`: it may be assigned in several places, but it is never captured and
   * its address is never taken.
   */
  readonly role: "param" | "result" | "local" | "temporary";
  /** The function whose frame it belongs to. Closures inside that function name it directly. */
  readonly owner: Func;
  /** The loops around it in `owner`, counting those made by a backward goto. */
  loopDepth: number;
  /** Escape analysis decides. "value" means that nothing needs its address. */
  storage: "value" | "frame" | "heap";
  /** With "heap": as in a Site. */
  space?: CallerSpace;
  reason?: Reason;
}

export interface CallerSpace {
  /** A parameter that is nil, or points to uncleared memory in a caller's frame. */
  readonly pointer: Variable;
  readonly size: number;
}

/** Why something is allocated or copied. Recorded under `-m=2` and `-d=explain`. */
export interface Reason {
  // prettier-ignore
  readonly kind:
    | "escapes" | "returned" | "outlivesIteration" | "tooLarge" | "alwaysHeap" | "visibleCapacity"
    | "copied"; // a conversion whose result is in the frame
  readonly text: string;
  /** The statements through which its address travels, in order. */
  readonly path: readonly Evidence[];
  /** For a conversion between string and []byte, the write or call that rules out sharing. */
  readonly obstacle?: Evidence;
}

export interface Evidence {
  readonly pos: Position;
  readonly text: string;
}

/** A place that may allocate. */
export interface Site {
  readonly pos: Position;
  /** What `-m` calls it: an expression, or words such as "... argument". Absent if unreported. */
  readonly source: ast.Expr | string | undefined;
  /**
   * Escape analysis decides. "frame" means that the memory is dead before the site runs again or
   * the function returns; the heap remains the fallback for what proves too big at run time.
   * "shared" is a conversion between string and []byte that makes no copy. "handedOver" is a
   * bytesToString that keeps the slice's memory, unless that is on the stack or mostly unused.
   */
  placement: "heap" | "frame" | "shared" | "handedOver";
  /** With "heap": where it goes instead, if it fits and the caller has offered room. */
  space?: CallerSpace;
  /** For a `new` in the frame: it is room for a callee, and so needs no clearing. */
  isRoom?: boolean;
  /** For an append with "heap": it has a buffer in the frame, which returns move the slice out of. */
  startsInFrame?: boolean;
  /** For an append in the frame: a bool, set on taking the buffer, that forbids taking it again. */
  isTaken?: Variable;
  /** For an append in the frame: it gets only the capacity that the heap would give. */
  hasHeapCapacity?: boolean;
  /** For a concat: the result may not be one of the parts, even one that is off the stack. */
  mustCopy?: boolean;
  /** For a concat: a []byte with the latest result, which it may extend in place. */
  buffer?: Variable;
  /** Under `-d=escape/verify`, two strings that a conversion sets if it makes no copy. */
  witness?: { readonly memory: Variable; readonly copy: Variable };
  reason?: Reason;
}

/** A function that has a symbol. There is one record for each. */
export interface FuncRef {
  readonly symbol: string;
  /** The name in tracebacks. */
  readonly displayName: string;
  /** With a method's receiver as the first parameter. */
  readonly type: Type;
  /**
   * - own: declared in the package being compiled.
   * - imported: compiled with another package.
   * - instance: specialized or made up by the compiler; each package that uses it has its own copy.
   * - runtime, foreign: without a Go body, in lib/ and elsewhere.
   */
  readonly origin: "own" | "imported" | "instance" | "runtime" | "foreign";
  /** Where it was declared. */
  readonly pkgPath: string;
  /** The names of its `//go:` directives, such as "noinline" and "noescape". */
  readonly directives: ReadonlySet<string>;
  /** The parameters that `//go:readonly` names. */
  readonly readOnlyParams: ReadonlySet<number>;
  /** What the compiler knows of it by its name. */
  readonly known?: KnownFunction;
  /** Other packages can name it. */
  readonly isExported?: boolean;
  /** It initializes a package or a variable, so it runs once. */
  readonly isInitializer?: boolean;
}

export interface Capture {
  readonly variable: Variable;
  /** When false, the closure holds a copy taken as it was made. */
  readonly byReference: boolean;
  /** For a copy of a slice: its length, in terms of constants and the other copies. */
  length?: Expr;
}

export interface Func {
  readonly symbol: string;
  readonly displayName: string;
  readonly pos: Position;
  /** The function around a closure. */
  readonly parent: Func | undefined;
  /** A wrapper is hidden from tracebacks and from `recover`, and `-m` does not mention it. */
  readonly role: "declared" | "literal" | "rangeBody" | "wrapper";
  /** As in a FuncRef. */
  readonly isInitializer: boolean;
  params: Variable[];
  /** Declared in the entry block, and read by `return`. */
  results: Variable[];
  /** The first is the entry, which has no predecessors. Some may be unreachable. */
  blocks: Block[];
  /** It has an `enterDefers`. Its results are then read after the deferred calls have run. */
  defers: boolean;
  /** Escape analysis finds whether a call of it can lead to another, in sight or through unseen code. */
  recursion: "none" | "possible" | "visible";
  /** Escape analysis lists the outer variables that a closure, or one inside it, uses. */
  captures: Capture[];
}

export interface Block {
  statements: Stmt[];
  exit: Exit;
  loopDepth: number;
}

export type Exit =
  | { kind: "jump"; pos: Position; targets: [Block] }
  /** To the first target when `value` is true. */
  | { kind: "branch"; pos: Position; value: Expr; targets: [Block, Block] }
  /** On an integer: `cases[i]` goes to `targets[i + 1]`, and any other value to the first. */
  | { kind: "switch"; pos: Position; value: Expr; cases: bigint[]; targets: Block[] }
  | { kind: "return" | "unreachable"; pos: Position; targets: [] };

export type Stmt = Declare | Assign | Call | Effect;

/** Makes a new instance of a variable, holding `value` or zero. */
export interface Declare {
  kind: "declare";
  pos: Position;
  variable: Variable;
  value: Expr | undefined;
}

/** Evaluates `value`, and then the place. Without a target, only a panic can come of it. */
export interface Assign {
  kind: "assign";
  pos: Position;
  /** A variable, global or deref, an index of a slice, or a field or index of such a place. */
  target: Expr | undefined;
  value: Expr;
}

export type Callee =
  | { kind: "static"; target: FuncRef }
  /** The first argument is the function value. */
  | { kind: "closure" }
  /** The first argument is the interface, and `method` an index into its type's methods. */
  | { kind: "interface"; method: number };

export interface Call {
  kind: "call";
  pos: Position;
  callee: Callee;
  /** Variadic arguments are already in a slice. */
  args: Expr[];
  /** Temporaries, one for each result. */
  results: Variable[];
  /** Tests before it have already dealt with its likely targets. */
  isGuarded?: boolean;
}

export type EffectOp =
  | "panic" // (any); the block ends as unreachable
  | "fail" // (args...): calls the runtime's `detail`, which panics; a zero stands for its type
  | "recover" // () -> any
  | "print" // (args...); `detail` is "print" or "println"
  | "append" // (slice, elements...) -> slice; may have a site
  | "appendSlice" // (slice, slice or string) -> slice; may have a site
  | "appendZeros" // (slice, count) -> slice; may have a site
  | "copy" // (slice, slice or string) -> int
  | "clear" // (slice or map)
  | "mapSlot" // (map, key) -> pointer to the element, added if new; used at once
  | "delete" // (map, key)
  | "mapIterate" // (map) -> an iterator at the first entry, which lives in the frame
  | "mapAdvance" // (iterator)
  | "decodeRune" // (string, index) -> rune, next index
  | "send" // (channel, value)
  | "receive" // (channel) -> value, ok
  | "close" // (channel)
  /**
   * Takes (channel, value) for each send among its `cases`, and (channel) for each receive. Gives the
   * chosen case or -1, the ok of a receive, and then a value for each receive.
   */
  | "select"
  | "go" // (closure)
  | "enterDefers" // () -> the token that `defer` takes
  | "defer" // (token, closure); with a site for the record, which outside loops may be in the frame
  | "dropDefer" // (token): takes the latest deferred call off the record
  | "keepAlive"; // (value)

export interface SelectCases {
  readonly directions: readonly ("send" | "receive")[];
  readonly hasDefault: boolean;
}

export interface Effect {
  kind: "effect";
  pos: Position;
  op: EffectOp;
  args: Expr[];
  /** Temporaries. */
  results: Variable[];
  detail?: string;
  /** For a select. */
  cases?: SelectCases;
  site?: Site;
}

export type BuiltinOp =
  | "len" // of a string, slice, map or channel
  | "cap"
  | "min" // (a, b)
  | "max"
  | "complex"
  | "real"
  | "imag"
  | "mapIndex" // (map, key) -> the element or zero
  | "mapLookup" // (map, key) -> pointer to the element or nil; used at once
  | "mapKey" // (iterator) -> pointer to the key, or nil at the end; likewise
  | "mapElem" // (iterator) -> pointer to the element; likewise
  | "countRunes" // (string)
  | "changeInterface" // (interface) -> another that it is known to implement
  | "tryInterface" // (interface) -> another, or nil if it does not implement that
  | "assert" // (interface) -> any type, or a panic
  | "payload" // (interface) -> the concrete type that it is known to hold
  | "arrayPointer" // (slice) -> pointer to an array, or a panic
  | "data" // (slice or string) -> pointer
  | "unsafeAdd" // (pointer, int)
  | "unsafeSlice" // (pointer, length) -> slice or string
  // The rest have a site.
  | "new" // () or (value) -> pointer; a slice literal is a slice of a new array
  | "toInterface" // (concrete value)
  | "makeSlice" // (length) or (length, capacity)
  | "makeMap" // (hint)
  | "makeChan" // (capacity)
  | "concat" // (strings...)
  | "bytesToString"
  | "stringToBytes"
  | "runesToString"
  | "stringToRunes"
  | "runeToString"; // (int64)

/** An integer is a bigint, a float a number, and a complex number a pair. */
export type ConstantValue = boolean | bigint | number | ByteString | readonly [number, number];

export type BinaryOperator = ast.ArithmeticOperator | ast.ComparisonOperator;

type Form =
  | { kind: "constant"; value: ConstantValue }
  /** The zero value of any type, so also nil. */
  | { kind: "zero" }
  | { kind: "variable"; variable: Variable }
  | { kind: "global"; symbol: string }
  /** A function value that captures nothing. */
  | { kind: "function"; target: FuncRef }
  | { kind: "closure"; func: Func; site: Site }
  /** (struct) */
  | { kind: "field"; index: number }
  /** (array, slice or string; integer of any type) */
  | { kind: "index"; source: ast.Expr | undefined; isChecked: boolean }
  /** (slice, string or pointer to an array; low; [high; [max]]) */
  | { kind: "slice"; source: ast.Expr | undefined }
  | { kind: "deref" }
  /** (place) */
  | { kind: "addressOf" }
  | { kind: "unary"; operator: "-" | "^" | "!" }
  /** Both operands have one type, except in a shift. Strings are added by `concat`. */
  | { kind: "binary"; operator: BinaryOperator }
  /**
   * Between numbers, between types of one representation, including uintptr and pointers, or from a
   * string to a read-only slice of its bytes.
   */
  | { kind: "convert" }
  /** A struct or array: `args[i]` sets field or element `indices[i]`, and the rest are zero. */
  | { kind: "composite"; indices: number[] }
  /** (interface): whether it holds exactly the concrete type `tested`. */
  | { kind: "hasType"; tested: Type }
  | { kind: "builtin"; op: BuiltinOp; site: Site | undefined };

export type Expr = Form & { type: Type; pos: Position; args: Expr[] };

export type ExprOf<Kind extends Expr["kind"]> = Extract<Expr, { kind: Kind }>;
