/**
 * Decides, before anything is compiled, what the optimizer may assume about a whole program.
 *
 * A program is *type-safe* when no code outside lib/ can give memory a second type, or write it by
 * its address. Only then do accesses of different types lie apart, and only then does a package see
 * every write to its unexported fields. One package can hand a reinterpreted pointer to any other,
 * so the answer is the same for all of them, and it is part of their cache keys.
 *
 * Sound because reinterpreting takes foreign code, assembly, a `//go:linkname`, or a value of type
 * unsafe.Pointer. A source file can come by such a value only if some file names the type, or one
 * of the library's functions that have it in their signatures. The scan is of the raw text, so a
 * comment or an unrelated name that looks like one of these costs speed, and nothing else.
 *
 * lib/ is compiled once for all programs, so never as type-safe. It returns no reinterpreted pointer,
 * and src/ssagen withdraws the trust from a function into which one of its casts is inlined.
 */
import type { Assumptions } from "../support/options.js";
import {
  dependenciesOf,
  type LoadedPackage,
  type Source,
  withDependencies,
} from "./load/package.js";

/** The library's ways to an unsafe.Pointer, and to the kernel with an address. */
// prettier-ignore
export const namesThatReachMemory: readonly string[] = [
  "UnsafePointer", "NewAt", "SliceAt", "SetPointer", "SetCgoTraceback",
  "LoadPointer", "StorePointer", "SwapPointer", "CompareAndSwapPointer",
  "Syscall", "Syscall6", "RawSyscall", "RawSyscall6", "AllThreadsSyscall", "AllThreadsSyscall6",
];
const reachesMemory = new RegExp(String.raw`\b(?:${namesThatReachMemory.join("|")})\b`);

/** All of package unsafe but sizes, offsets, and the two idioms between strings and bytes. */
const usesUnsafe =
  /\bunsafe\s*(?:\/[/*]|\.\s*(?:\/[/*]|Pointer|Add|Slice\b(?!\(unsafe\.StringData\()|String\b(?!\(unsafe\.SliceData\()))/;
/** With one operand, the directive only offers a name to others. */
const takesLinkName = /go:linkname[^\S\n]+\S+[^\S\n]+\S/;

function mayReinterpret({ bytes, header }: Source): boolean {
  const text = bytes.toString("latin1");
  if (reachesMemory.test(text)) return true;
  const imports = header.imports.filter(({ path }) => path === "unsafe");
  if (imports.length === 0) return false;
  const isRenamed = imports.some(({ localName }) => localName !== undefined && localName !== "_");
  return isRenamed || usesUnsafe.test(text) || takesLinkName.test(text);
}

const verdicts = new WeakMap<LoadedPackage, boolean>();

function isTypeSafe(pkg: LoadedPackage): boolean {
  const verdict =
    verdicts.get(pkg) ??
    (pkg.foreignFiles.length === 0 && !pkg.assembly && !pkg.sources.some(mayReinterpret));
  verdicts.set(pkg, verdict);
  return verdict;
}

/** For each package of the program that `roots` and their dependencies make up. */
export function assumptionsFor(roots: LoadedPackage[]): (pkg: LoadedPackage) => Assumptions {
  const packages = withDependencies(roots).filter(({ origin }) => origin !== "embedded");
  const isSafe = packages.every(isTypeSafe);
  const imported = new Set(packages.flatMap(dependenciesOf));
  const reflects = [...imported].some(({ importPath }) => importPath === "reflect");
  return (pkg) => {
    const trustsTypes = isSafe && pkg.origin !== "embedded";
    return { trustsTypes, seesAllConversions: trustsTypes && !reflects && !imported.has(pkg) };
  };
}
