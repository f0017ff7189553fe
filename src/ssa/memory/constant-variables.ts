/**
 * Finds the variables of a main package that keep their static value: nothing writes them, and
 * their address goes nowhere. No package can import them, so this one's code and data are all
 * there is to look at, unless C, assembly or a `//go:linkname` may name them.
 */
import { PROGRAM_ENTRY } from "../../known/functions.js";
import type { PackageContext } from "../context.js";
import type { DataSymbol } from "../data.js";
import type { Func, Value } from "../ssa.js";
import { symbolOf } from "../values.js";
import { rootOf } from "./pointers.js";

/** A context in which those variables are read-only data. */
export function withConstantVariables(
  functions: readonly Func[],
  context: PackageContext,
): PackageContext {
  if (context.options.isNamedFromOutside) return context;
  if (!functions.some(({ header }) => header.symbol === PROGRAM_ENTRY)) return context;
  const mentioned = new Set<string>();
  const exposed = new Set<string | undefined>();
  for (const block of functions.flatMap((func) => func.blocks)) {
    for (const user of block.values) {
      if (user.aux?.kind === "call" && user.aux.convention === "c") return context;
      if (user.op === "Addr") mentioned.add(symbolOf(user) ?? "");
      for (let index = 0; index < user.args.length; index++) {
        const arg = user.args[index];
        if (arg.type === "ptr" && !onlyReads(user, index)) exposed.add(symbolOf(rootOf(arg)));
      }
    }
    for (const control of block.controls) exposed.add(symbolOf(rootOf(control)));
  }
  const constants = new Map<string, DataSymbol>();
  for (const name of mentioned) {
    const data = context.dataOf(name);
    if (!data || data.section === "types" || data.section === "itabs") continue;
    if (data.isOwnVariable) constants.set(name, { ...data, section: "rodata" });
    for (const item of data.items) {
      if (item.kind !== "address") continue;
      mentioned.add(item.symbol);
      exposed.add(item.symbol);
    }
  }
  return {
    ...context,
    dataOf: (name) => (exposed.has(name) ? undefined : constants.get(name)) ?? context.dataOf(name),
  };
}

function onlyReads({ op }: Value, index: number): boolean {
  if (op === "Move") return index === 1;
  return (
    op === "Load" || op === "OffPtr" || op === "AddPtr" || op === "MemEqual" || op === "NilCheck"
  );
}
