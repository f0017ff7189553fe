/** Chooses the files of a directory that belong to a linux/amd64 build. */
import {
  closeSync,
  constants,
  fstatSync,
  openSync,
  readdirSync,
  readFileSync,
  readSync,
} from "node:fs";
import { resolve } from "node:path";
import type { AssemblySources } from "../../assembler/package.js";
import { holds, parseConstraint } from "../../syntax/constraint.js";
import { attempt, BuildError } from "../failure.js";
import { displayPath, isDirectory } from "../paths.js";
import { isProvided } from "../private-names.js";
import { gatherAssembly, outsideNamesIn, usesPrivateState } from "./assembly.js";
import { readHeader } from "./header.js";
import type { Location, Source } from "./package.js";
import { goSetting } from "./settings.js";

const SYSTEMS = new Set(
  `aix android darwin dragonfly freebsd hurd illumos ios js linux nacl netbsd openbsd plan9 solaris
  wasip1 windows zos`.split(/\s+/),
);
const ARCHITECTURES = new Set(
  `386 amd64 amd64p32 arm armbe arm64 arm64be loong64 mips mipsle mips64 mips64le mips64p32
  mips64p32le ppc ppc64 ppc64le riscv riscv64 s390 s390x sparc sparc64 wasm`.split(/\s+/),
);

const MAX_SOURCE_MEBIBYTES = 128;

/** By these tags packages offer a version of themselves that is only Go. */
const PURE_GO_TAGS = ["purego", "math_big_pure_go"];
/** Has amd64's word size and byte order, and hardly any package has assembly for it. */
const PORTABLE_ARCHITECTURE = "mips64le";

export function sourceFrom(name: string, bytes: Buffer, absolutePath = resolve(name)): Source {
  return { file: { name, absolutePath }, bytes, header: readHeader(bytes) };
}

function readBytes(absolutePath: string, failure: string): Buffer {
  // Without the second flag, opening a pipe would wait for a writer.
  const descriptor = openSync(absolutePath, constants.O_RDONLY | constants.O_NONBLOCK);
  try {
    const stats = fstatSync(descriptor);
    if (!stats.isFile()) throw new BuildError(`${failure}: not a regular file`);
    if (stats.size > MAX_SOURCE_MEBIBYTES * 2 ** 20) {
      throw new BuildError(`${failure}: the limit for one file is ${MAX_SOURCE_MEBIBYTES} MiB`);
    }
    const bytes = Buffer.allocUnsafe(stats.size);
    const isWhole = stats.size > 0 && readSync(descriptor, bytes, 0, stats.size, 0) === stats.size;
    return isWhole ? bytes : readFileSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

function readSourceAt(absolutePath: string, name: string, failure = `cannot read ${name}`): Source {
  return sourceFrom(
    name,
    attempt(failure, () => readBytes(absolutePath, failure)),
    absolutePath,
  );
}

export function readSource(path: string, name?: string): Source {
  const absolutePath = resolve(path);
  return readSourceAt(
    absolutePath,
    name ?? displayPath(absolutePath),
    `cannot read ${name ?? path}`,
  );
}

function suffixMatches(fileName: string, tags: ReadonlySet<string>): boolean {
  const parts = fileName
    .split(".")[0]
    .replace(/_test$/, "")
    .split("_")
    .slice(1);
  const last = parts.at(-1) ?? "";
  const system = ARCHITECTURES.has(last) ? (parts.at(-2) ?? "") : last;
  return (!ARCHITECTURES.has(last) || tags.has(last)) && (!SYSTEMS.has(system) || tags.has(system));
}

function constraintHolds({ file, header }: Source, tags: ReadonlySet<string>): boolean {
  if (header.constraint === undefined) return true;
  if (header.hasSecondConstraint)
    throw new BuildError(`${file.name}: multiple //go:build comments`);
  const constraint = parseConstraint(header.constraint);
  if (!constraint)
    throw new BuildError(`${file.name}: malformed build constraint: ${header.constraint}`);
  return holds(constraint, (tag) => tags.has(tag));
}

/** False for the files that `go` leaves out even when they are named. */
export function isCompilable({ header }: Source): boolean {
  if (header.packageName === "documentation") return false;
  return !header.imports.some(({ path }) => path === "C") || goSetting("CGO_ENABLED") !== "0";
}

export interface Listing {
  sources: Source[];
  /** The `_test.go` files, of the package itself and of its external test package. */
  tests: Source[];
  /** Some Go files were left out by their names or constraints. */
  hasExcluded: boolean;
  /** An assembly file, even an empty one, permits functions without bodies. */
  hasAssembly: boolean;
  assembly?: AssemblySources;
}

function listFor(directory: string, names: string[], tags: ReadonlySet<string>): Listing {
  const absolutePrefix = resolve(directory, "x").slice(0, -1);
  const shownPrefix = displayPath(`${absolutePrefix}x`).slice(0, -1);
  const chosen = names
    .filter((name) => suffixMatches(name, tags))
    .map((name) => readSourceAt(absolutePrefix + name, shownPrefix + name))
    .filter((source) => constraintHolds(source, tags) && isCompilable(source));
  const ending = (suffix: string): Source[] =>
    chosen.filter(({ file }) => file.name.endsWith(suffix));
  const assembly = ending(".s");
  return {
    sources: ending(".go").filter(({ file }) => !file.name.endsWith("_test.go")),
    tests: ending("_test.go"),
    hasExcluded: chosen.length < names.length,
    hasAssembly: assembly.length > 0,
    assembly: gatherAssembly(directory, assembly),
  };
}

/** The private names that the files which `purego` would replace take from the standard library. */
function linkedNamesIn(sources: Source[]): [path: string, name: string][] {
  return sources
    .filter(({ header }) => header.constraint?.includes("purego"))
    .flatMap(({ bytes }) => [
      ...bytes.toString("latin1").matchAll(/^\/\/go:linkname +\S+ +([a-z]+)\.(\w+)/gm),
    ])
    .map(([, path, name]) => [path, name]);
}

function needsGc(
  { assembly, sources }: Listing,
  tags: ReadonlySet<string>,
  library: string,
): boolean {
  const names = [...outsideNamesIn(assembly), ...linkedNamesIn(sources)];
  if (names.some(([path, name]) => !isProvided(library, path, name))) return true;
  const amd64Level = [...tags].filter((tag) => tag.startsWith("amd64.v")).length;
  return assembly !== undefined && usesPrivateState(assembly, amd64Level);
}

/**
 * Chooses as `go` does, unless those files need gc's insides. Such a package gets its Go version, if
 * it has one: under `purego`, or for an architecture without assembly. `library` is lib/.
 */
export function listDirectory(
  { directory, importPath, origin }: Location,
  tags: ReadonlySet<string>,
  withTests: boolean,
  library: string,
): Listing {
  const entries = attempt(`cannot read ${displayPath(directory)}`, () =>
    readdirSync(directory, { withFileTypes: true }),
  );
  const names = entries
    .filter(
      ({ name }) => /^[^._].*\.(go|s)$/s.test(name) && (withTests || !name.endsWith("_test.go")),
    )
    .filter(
      (entry) =>
        entry.isFile() || (entry.isSymbolicLink() && !isDirectory(`${directory}/${entry.name}`)),
    )
    .map(({ name }) => name)
    .sort();
  const native = listFor(directory, names, tags);
  // FIPS 140 mode needs a checksum from gc's linker. Under `purego` it declares itself unsupported.
  // The other standard packages that need gc are those that lib/ replaces.
  const isStandard = origin === "goroot" || origin === "embedded";
  const isTiedToGc = isStandard
    ? importPath === "crypto/internal/fips140"
    : needsGc(native, tags, library);
  if (!isTiedToGc) return native;
  const pureTags = new Set([...tags, ...PURE_GO_TAGS]);
  const pure = listFor(directory, names, pureTags);
  if (pure.sources.length > 0 && !needsGc(pure, tags, library)) return pure;
  const portableTags = [...pureTags].filter((tag) => !tag.startsWith("amd64"));
  const portable = listFor(directory, names, new Set([...portableTags, PORTABLE_ARCHITECTURE]));
  const hasReplacement = portable.sources.some(({ file }) =>
    native.sources.every((source) => source.file.name !== file.name),
  );
  const dropsNativeFiles = portable.sources.length < native.sources.length;
  const isUsable = !portable.assembly && portable.sources.length > 0;
  return isUsable && (hasReplacement || dropsNativeFiles) ? portable : native;
}
