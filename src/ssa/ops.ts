/**
 * The operations of SSA form. One op serves every width, which its operands' types give, and the
 * op says whether they are signed. Diagnostics add the width to get gc's names, such as `Less64`.
 */

/** How a pass may treat an instruction. */
export type OpClass =
  /** Depends on its operands alone and cannot fail, so it may run anywhere. */
  | "pure"
  /** May be removed when unused, but belongs where it is: checks above it may be guarding it. */
  | "pinned"
  /** Panics unless its condition holds. A panic reads all memory that outlives or leaves the frame. */
  | "check"
  /** Tells the optimizer something, and makes no code. Its operands do not count as used. */
  | "marker"
  | "effect";

const opClasses = {
  /** `constant`: an integer in its signed form, 0 or 1, a nil pointer, or a float's bits. */
  Const: "pure",
  /** The address of the symbol in `aux`, plus `constant`. */
  Addr: "pure",
  /** The address of the stack slot in `aux`. */
  SlotAddr: "pure",
  /** Scalar number `constant` of the function's arguments. In the entry block only. */
  Param: "pinned",
  /** The closure through which the function was called. In the entry block only. */
  ClosurePtr: "pinned",
  /** One operand for each predecessor, in their order. Phis come first in their block. */
  Phi: "pinned",
  Copy: "pure",
  /** Part number `constant` of a tuple. It lies in the tuple's block, right after it. */
  Select: "pinned",
  /** (condition, ifTrue, ifFalse), of any scalar type. */
  CondSelect: "pure",

  // Integer arithmetic wraps. And, Or and Xor also take bools.
  Add: "pure",
  Sub: "pure",
  Mul: "pure",
  Neg: "pure",
  And: "pure",
  Or: "pure",
  Xor: "pure",
  Com: "pure",
  Not: "pure",
  /**
   * The divisor has been checked against zero. The least integer divided by -1 is itself;
   * `constant` is 1 when that case cannot arise.
   */
  Div: "pinned",
  Mod: "pinned",
  /** `constant` is 1 when neither operand has its top bit set. */
  DivU: "pinned",
  ModU: "pinned",
  /** The upper half of the double-width product; i32 and i64 only. */
  HMul: "pure",
  HMulU: "pure",
  /** (value, count). The count is an unsigned i64 of any size, as in Go. */
  Lsh: "pure",
  Rsh: "pure",
  RshU: "pure",
  /** The same, with the count taken modulo 64 for an i64 and modulo 32 otherwise. */
  LshMasked: "pure",
  RshMasked: "pure",
  RshUMasked: "pure",
  /** (value, i64 count), modulo the width. */
  RotateLeft: "pure",
  /** These three give an i64. Ctz of zero is the operand's width; `constant` 1 rules zero out. */
  Ctz: "pure",
  BitLen: "pure",
  PopCount: "pure",
  Bswap: "pure",
  /** (x, y) to the tuple (high, low) of their unsigned 128-bit product. */
  MulWide: "pure",
  /** (high, low, y) to the tuple (quotient, remainder). It stays below the test that high < y. */
  DivWide: "effect",
  /** (x, y, carry of 0 or 1) to the tuple (result, carry). */
  AddCarry: "pure",
  SubBorrow: "pure",
  /** 0 for 0, and all ones for a positive i64. */
  Slicemask: "pure",

  // Pointers. A result points into the same object as its operand, or just past its end.
  /** (pointer, i64 bytes). */
  AddPtr: "pure",
  /** Adds `constant` bytes. */
  OffPtr: "pure",

  // Comparisons give a bool. Eq and Neq also take pointers and bools, LessU and LeqU pointers.
  Eq: "pure",
  Neq: "pure",
  Less: "pure",
  Leq: "pure",
  LessU: "pure",
  LeqU: "pure",

  // Floating point is never fused or reordered.
  AddF: "pure",
  SubF: "pure",
  MulF: "pure",
  DivF: "pure",
  NegF: "pure",
  AbsF: "pure",
  SqrtF: "pure",
  /** As Go's builtins: NaN wins, and -0 is below +0. */
  MinF: "pure",
  MaxF: "pure",
  /** `constant` is 0 for nearest even, 1 down, 2 up, 3 towards zero. Needs GOAMD64=v2. */
  RoundF: "pure",
  EqF: "pure",
  NeqF: "pure",
  LessF: "pure",
  LeqF: "pure",

  // Conversions, from the operand's type to the value's.
  SignExt: "pure",
  /** Also from a bool, to any integer type. */
  ZeroExt: "pure",
  Trunc: "pure",
  /** From an i32 or i64. */
  IntToFloat: "pure",
  /** From an i64. */
  UintToFloat: "pure",
  /** To an i32 or i64. Out of range, the result is the least integer, as under gc. */
  FloatToInt: "pure",
  /** To an i64, with gc's results out of range. */
  FloatToUint: "pure",
  FloatToFloat: "pure",
  /** Between a float and an integer of its size, or between a pointer and an i64. */
  Bitcast: "pure",

  // Memory. Instructions act in the order in which their block lists them.
  /** (address), with an `Access`. The address has been checked. */
  Load: "pinned",
  /** (address, value), with an `Access`. For these three, memory/barriers.ts explains `constant`. */
  Store: "effect",
  /** (to, from, i64 bytes). The two may overlap. Like Zero, it may have an `Access` for all that it writes. */
  Move: "effect",
  /** (address, i64 bytes). */
  Zero: "effect",
  /** (a, b, i64 bytes) to a bool. */
  MemEqual: "pinned",
  /** (i64 bytes) to fresh heap memory, with an `Allocation`. */
  Alloc: "pinned",
  /** Extends the frame by the slot in `aux` and gives its address, or nil if the stack is deep. */
  Annex: "effect",
  /** Keeps its operand in a register or on the stack until here, and its object as it is. */
  KeepAlive: "effect",

  // Made by the vectorizer, after which only cleanup runs.
  /** With a `VectorInstruction`. */
  Vector: "pinned",
  VectorLoad: "pinned",
  VectorStore: "effect",
  /** Follows the last use of 256-bit registers. */
  VectorEnd: "effect",

  // Sequentially consistent: no access to shared memory moves across one.
  AtomicLoad: "effect",
  /** (address, value), like the next four. AtomicStore has no result; they give the old value. */
  AtomicStore: "effect",
  AtomicSwap: "effect",
  AtomicAdd: "effect",
  AtomicAnd: "effect",
  AtomicOr: "effect",
  /** (address, old, new) to a bool. */
  AtomicCompareAndSwap: "effect",

  /** (code address, [closure], scalars...) to a tuple, with a `CallInfo`. An Addr is called directly. */
  Call: "effect",

  /** (index, length), both i64: unsigned index < length, with a `BoundsCheck`. */
  IsInBounds: "check",
  /** (bound, limit): unsigned bound <= limit. The limit is never negative. */
  IsSliceInBounds: "check",
  /**
   * (pointer), to at least `constant` bytes. It fails by a fault, which a following access near the
   * pointer may raise for it.
   */
  NilCheck: "check",
  /** (bool). When false, calls the symbol in `aux`, which takes nothing and does not return. */
  Check: "check",
  /** (bool): what the optimizer claims, under `-d=ssa/prove/verify`. Never reaches the back end. */
  Assert: "check",

  /** (length) or (length, capacity): from here on, 0 <= length <= capacity <= `constant`. */
  AssumeLength: "marker",
  /** (value): the source reads this value from, or gives it to, the `PrivateField` in `aux`. */
  FieldRead: "marker",
  FieldWrite: "marker",
} as const satisfies Record<string, OpClass>;

export type Op = keyof typeof opClasses;

// A map is several times faster than an object that is indexed by many different names.
const classesByOp = new Map<string, OpClass>(Object.entries(opClasses));

export function isOp(name: string): name is Op {
  return classesByOp.has(name);
}

export function classOf(op: Op): OpClass {
  return classesByOp.get(op) as OpClass;
}
