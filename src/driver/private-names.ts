/**
 * Libraries reach private functions and variables of gc's runtime and library by `//go:linkname`.
 * Ours have private names too, some of them the same with another meaning, so such a link to
 * `runtime.name` is led to `internal/private/runtime.name` instead. If lib/ does not define that,
 * the linker complains, and only when the program can reach the use.
 */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { FuncSymbol, Package } from "../types/model.js";
import { category, isIn } from "../types/predicates.js";
import type { Location, Source } from "./load/package.js";

const PREFIX = "internal/private/";
const PRIVATE_NAME = /^(runtime|reflect|sync|time)\.(\S+\.)?[a-z_]\w*$/;
const LINK = /^\/\/go:linkname[ \t]+\S+[ \t]+(runtime|reflect|sync|time)\./gm;

/** What the C runtime itself has, with gc's meaning. */
const KEPT = /^runtime\.(zerobase|zeroVal|staticuint64s|memmove|memequal|cmpstring)$/;

/** The packages of lib/ that a package needs without importing them. */
export function privatePackagesFor({ origin }: Location, sources: Source[]): string[] {
  if (origin === "embedded") return [];
  const linking = sources.filter(({ bytes }) => bytes.includes("//go:linkname"));
  if (origin === "goroot") return linking.length > 0 ? ["internal/hooks"] : [];
  const links = linking.flatMap(({ bytes }) => [...bytes.toString("latin1").matchAll(LINK)]);
  return [...new Set(links.map(([, path]) => PREFIX + path))];
}

/**
 * Libraries say `//go:noescape` even of functions like typedmemmove. They get away with it where gc
 * has put the values on the heap anyway, but we keep more of them in frames. So the promise is
 * believed only of a function that has no second pointer to store the first one in, or to return.
 */
function dropDoubtfulPromise(func: FuncSymbol): void {
  if (func.type.kind !== "signature") return;
  const mayPoint = ({ type }: { type: FuncSymbol["type"] }): boolean =>
    !isIn(type, category.numeric | category.boolean);
  const { params, results } = func.type;
  if (params.filter(mayPoint).length > 1 || results.some(mayPoint))
    func.directives = func.directives.filter(({ name }) => name !== "noescape");
}

/** `imports` holds what `privatePackagesFor` gave. */
export function redirectPrivateNames(pkg: Package, imports: ReadonlyMap<string, unknown>): void {
  if (pkg.isEmbedded || ![...imports.keys()].some((path) => path.startsWith(PREFIX))) return;
  for (const symbol of pkg.names().map((name) => pkg.lookup(name))) {
    if (symbol?.kind !== "func" && symbol?.kind !== "var") continue;
    if (!symbol.linkName || !PRIVATE_NAME.test(symbol.linkName)) continue;
    if (!KEPT.test(symbol.linkName)) symbol.linkName = PREFIX + symbol.linkName;
    if (symbol.kind === "func") dropDoubtfulPromise(symbol);
  }
}

/**
 * In the Go installation, a function without a body is one that gc's runtime supplies under the
 * function's own name, and here internal/hooks does. It is never a C function.
 */
export function linkToHooks(pkg: Package): void {
  for (const symbol of pkg.names().map((name) => pkg.lookup(name))) {
    if (symbol?.kind === "func" && !symbol.hasBody)
      symbol.linkName ??= `${pkg.path}.${symbol.name}`;
  }
}

/** The package that stands in for `path` when assembly names `path·name`. */
export function providerOf(path: string, name: string): string {
  return PRIVATE_NAME.test(`${path}.${name}`) ? PREFIX + path : path;
}

/** Whether lib/, which is at `library`, has something with gc's meaning under that name. */
export function isProvided(library: string, path: string, name: string): boolean {
  if (providerOf(path, name) === path || KEPT.test(`${path}.${name}`)) return true;
  const directory = join(library, PREFIX + path);
  const declaration = new RegExp(`^(func|var) ${name}\\b`, "m");
  return readdirSync(directory).some((file) =>
    declaration.test(readFileSync(join(directory, file), "utf8")),
  );
}

/** An undefined symbol as the user knows it. */
export function describeMissing(symbol: string): string {
  if (!symbol.startsWith(PREFIX)) return symbol;
  return `${symbol.slice(PREFIX.length).replace(/\.abi0$/, "")} (private to gc; gominic has nothing with the same meaning)`;
}
