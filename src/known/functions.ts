/**
 * The functions that the compiler knows by name, with all that it takes on trust about each. The
 * stages read these facts, and never a function's spelling.
 */
import { runtimeEffects } from "./runtime-effects.js";
import type { Summary } from "./summary.js";

export type AtomicAction = "Load" | "Store" | "Add" | "Swap" | "CompareAndSwap" | "And" | "Or";
export type WordType = "i32" | "i64" | "ptr";

/** The instructions that a call becomes. src/ssagen/intrinsics.ts makes them. */
export type Intrinsic =
  /** One SSA op on the arguments, with a result of the first one's type. */
  | { readonly kind: "plain"; readonly op: "SqrtF" | "AbsF" | "RotateLeft" | "Bswap" }
  | { readonly kind: "count"; readonly op: "Ctz" | "BitLen" | "PopCount" }
  | { readonly kind: "wide"; readonly op: "MulWide" | "AddCarry" | "SubBorrow" | "DivWide" }
  | { readonly kind: "bitcast"; readonly to: "i32" | "i64" | "f32" | "f64" }
  /** `mode` is that of RoundF. */
  | { readonly kind: "round"; readonly mode: number }
  | { readonly kind: "atomic"; readonly action: AtomicAction; readonly type: WordType }
  | { readonly kind: "copySign" | "leadingZeros" | "keepAlive" };

export interface KnownFunction {
  readonly intrinsic?: Intrinsic;
  /**
   * What escape analysis may assume.
   * - quiet: it keeps no argument, does not synchronize, and writes nothing that Go code can see.
   * - allocates: it returns new memory. `withRoom` names its variant that takes a caller's room.
   * - prints: it neither writes nor keeps its last, variadic operands, except through their own
   *   methods. The analysis must see the call, so it is never inlined.
   */
  readonly memory?: "quiet" | "allocates" | "prints";
  readonly withRoom?: string;
  /** A function that does the same if each operand is a string or an int. */
  readonly ofPlainOperands?: string;
  /** It takes a map's type, the map and a key of this kind, and only finds the element. */
  readonly looksUp?: "word" | "string";
  /** What the optimizer may assume of a call. */
  readonly summary?: Summary;
}

/** What the runtime starts. */
export const PROGRAM_ENTRY = "main.main";
export const COMPARE_STRINGS = "runtime.cmpstring";
/** All of reflect's ways to a method's type or code lead through it, and it is never inlined. */
export const METHOD_FINDER = "reflect.methodAt";
/** They take the place of the code, and of the unexported name, of a method that is left out. */
export const UNLINKED_METHOD = "runtime.unlinkedMethod";
export const UNLINKED_NAME = "runtime.unlinkedName";

/** Whether the C runtime or runtime/link.ld may refer to it. */
export function isLinkRoot(symbol: string): boolean {
  return symbol.startsWith("runtime.") || symbol === PROGRAM_ENTRY || symbol === "os.ownTimeout";
}

const table = new Map<string, KnownFunction>();

/** Each of `names` is separated by a space, and also counts with each of `suffixes`. */
function know(pkgPath: string, names: string, facts: KnownFunction, suffixes = [""]): void {
  for (const name of names.split(" ")) {
    for (const symbol of suffixes.map((suffix) => `${pkgPath}.${name}${suffix}`)) {
      table.set(symbol, { ...table.get(symbol), ...facts });
    }
  }
}

function intrinsic(pkgPath: string, name: string, form: Intrinsic, suffixes?: string[]): void {
  know(pkgPath, name, { intrinsic: form }, suffixes);
}

intrinsic("math", "Sqrt", { kind: "plain", op: "SqrtF" });
intrinsic("math", "Abs", { kind: "plain", op: "AbsF" });
intrinsic("math", "Copysign", { kind: "copySign" });
intrinsic("math", "RoundToEven", { kind: "round", mode: 0 });
intrinsic("math", "Floor", { kind: "round", mode: 1 });
intrinsic("math", "Ceil", { kind: "round", mode: 2 });
intrinsic("math", "Trunc", { kind: "round", mode: 3 });
intrinsic("math", "Float32bits", { kind: "bitcast", to: "i32" });
intrinsic("math", "Float64bits", { kind: "bitcast", to: "i64" });
intrinsic("math", "Float32frombits", { kind: "bitcast", to: "f32" });
intrinsic("math", "Float64frombits", { kind: "bitcast", to: "f64" });

const everyWidth = ["", "8", "16", "32", "64"];
const fullWidth = ["", "64"];
intrinsic("math/bits", "TrailingZeros", { kind: "count", op: "Ctz" }, everyWidth);
intrinsic("math/bits", "Len", { kind: "count", op: "BitLen" }, everyWidth);
intrinsic("math/bits", "OnesCount", { kind: "count", op: "PopCount" }, everyWidth);
intrinsic("math/bits", "LeadingZeros", { kind: "leadingZeros" }, everyWidth);
intrinsic("math/bits", "RotateLeft", { kind: "plain", op: "RotateLeft" }, everyWidth);
intrinsic("math/bits", "ReverseBytes", { kind: "plain", op: "Bswap" }, everyWidth);
intrinsic("math/bits", "Mul", { kind: "wide", op: "MulWide" }, fullWidth);
intrinsic("math/bits", "Add", { kind: "wide", op: "AddCarry" }, fullWidth);
intrinsic("math/bits", "Sub", { kind: "wide", op: "SubBorrow" }, fullWidth);
intrinsic("math/bits", "divideWide", { kind: "wide", op: "DivWide" }, fullWidth);

for (const action of ["Load", "Store", "Add", "Swap", "CompareAndSwap", "And", "Or"] as const) {
  const atomic = (type: WordType): Intrinsic => ({ kind: "atomic", action, type });
  intrinsic("sync/atomic", action, atomic("i32"), ["Int32", "Uint32"]);
  intrinsic("sync/atomic", action, atomic("i64"), ["Int64", "Uint64", "Uintptr"]);
  intrinsic("sync/atomic", action, atomic("ptr"), ["Pointer"]);
}

intrinsic("runtime", "KeepAlive", { kind: "keepAlive" });

know("fmt", "Print Sprint Fprint Append", { memory: "prints" }, ["", "f", "ln"]);
know("fmt", "Errorf", { memory: "prints" });
know("fmt", "Print", { ofPlainOperands: "fmt.printPlain" });
know("fmt", "Println", { ofPlainOperands: "fmt.printlnPlain" });

// It keeps a copy of the string, and its lock is no way for callers to synchronize.
know("unique", "Make[string]", { memory: "quiet" });

know("runtime", "findByte findBytes countByte cmpstring memequal", { memory: "quiet" });
know("runtime", "HashBytes roundupsize", { memory: "quiet" });
know("runtime", "mallocgc", { memory: "allocates", withRoom: "runtime.mallocgcinto" });
know("runtime", "mapaccess_fast32 mapaccess_fast64", { looksUp: "word" });
know("runtime", "mapaccess_faststr", { looksUp: "string" });
for (const [name, summary] of Object.entries(runtimeEffects)) know("runtime", name, { summary });

export function knownFunction(symbol: string): KnownFunction | undefined {
  return table.get(symbol);
}
