/** Puts together the program that runs one package's tests. */
import { join } from "node:path";
import { BuildError } from "../driver/failure.js";
import { sourceFrom } from "../driver/load/files.js";
import { isExternalTest, type Loader } from "../driver/load/loader.js";
import type { LoadedPackage, Location, Source } from "../driver/load/package.js";
import { type ByteString, encodeUtf8 } from "../support/bytes.js";
import { findTestFunctions, type TestFunction } from "./discover.js";

/** A package's files, as the command line or its directory gives them. */
export interface TestTarget {
  location: Location;
  sources: Source[];
  tests: Source[];
  /** The tests are from the Go installation, and the package is from lib/. */
  isBuiltIn?: boolean;
}

/** Setting this string makes `testing.Testing` true. */
export const TESTING_VARIABLE = "testing.builtForTests";

function goString(bytes: ByteString): string {
  const escape = (character: string): string =>
    `\\x${character.charCodeAt(0).toString(16).padStart(2, "0")}`;
  return `"${bytes.replace(/[^ !#-[\]-~]/g, escape)}"`;
}

function tableEntry(qualifier: string, found: TestFunction): string {
  const fields = [goString(encodeUtf8(found.name)), `${qualifier}.${found.name}`];
  if (found.kind === "Example") {
    fields.push(goString(found.output.text), String(found.output.isUnordered));
  }
  return `\t{${fields.join(", ")}},\n`;
}

function mainSource(importPath: string, tested: LoadedPackage[]): string {
  const parts = tested.map((pkg, index) => ({
    pkg,
    qualifier: `tested${index}`,
    functions: findTestFunctions(pkg.sources.filter(({ file }) => file.name.endsWith("_test.go"))),
  }));
  const ofKind = (kind: TestFunction["kind"]): [string, TestFunction][] =>
    parts.flatMap(({ qualifier, functions }) =>
      functions
        .filter((found) => found.kind === kind)
        .map((found): [string, TestFunction] => [qualifier, found]),
    );
  const table = (kind: TestFunction["kind"]): string =>
    ofKind(kind)
      .map((entry) => tableEntry(...entry))
      .join("");
  const imports = parts.map(
    ({ pkg, qualifier, functions }) =>
      `import ${functions.length > 0 ? qualifier : "_"} ${goString(encodeUtf8(pkg.importPath))}\n`,
  );
  const testMains = ofKind("TestMain");
  if (testMains.length > 1) throw new BuildError("multiple definitions of TestMain");
  return `package main

import "os"
import "testing"
${imports.join("")}
var tests = []testing.InternalTest{\n${table("Test")}}
var benchmarks = []testing.InternalBenchmark{\n${table("Benchmark")}}
var fuzzTargets = []testing.InternalFuzzTarget{\n${table("Fuzz")}}
var examples = []testing.InternalExample{\n${table("Example")}}

type program struct{ exitCode int }

func (*program) ImportPath() string { return ${goString(encodeUtf8(importPath))} }
func (p *program) SetExitCode(code int) { p.exitCode = code }

func main() {
	p := &program{}
	m := testing.MainStart(p, tests, benchmarks, fuzzTargets, examples)
	${testMains.length > 0 ? `${testMains[0][0]}.TestMain(m)` : "m.Run()"}
	os.Exit(p.exitCode)
}
`;
}

/** The package with its own test files, and its external test package, where these exist. */
export function loadTests(loader: Loader, target: TestTarget, isListed: boolean): LoadedPackage[] {
  const { location, tests } = target;
  const { importPath } = location;
  const sources = [...target.sources, ...tests.filter((test) => !isExternalTest(test))];
  const external = tests.filter(isExternalTest);
  const tested: LoadedPackage[] = [];
  if (sources.length > 0) {
    tested.push(
      isListed ? loader.load(location) : loader.define({ ...location, path: importPath, sources }),
    );
  }
  if (external.length > 0) {
    const path = `${importPath}_test`;
    tested.push(loader.define({ ...location, importPath: path, path, sources: external }));
  }
  return tested;
}

export function loadTestMain(
  loader: Loader,
  { importPath, directory }: Location,
  tested: LoadedPackage[],
): LoadedPackage {
  const name = "_testmain.go";
  const text = Buffer.from(mainSource(importPath, tested));
  return loader.define({
    importPath: `${importPath}.test`,
    directory,
    origin: "user",
    sources: [sourceFrom(name, text, join(directory, name))],
    importsAnything: true,
  });
}
