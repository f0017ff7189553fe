/** Puts together the program that runs one package's tests. */
import { join } from "node:path";
import { BuildError } from "../driver/failure.js";
import { sourceFrom } from "../driver/load/files.js";
import { isExternalTest, type Loader } from "../driver/load/loader.js";
import {
  type LoadedPackage,
  type Location,
  type Source,
  withDependencies,
} from "../driver/load/package.js";
import { type ByteString, encodeUtf8 } from "../support/bytes.js";
import type { Coverage } from "./cover/instrument.js";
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

/** The imports and methods by which package testing gets at the counters. */
function coverageSource({ mode, scope, packages }: Coverage, tested: LoadedPackage[]): string[] {
  const linked = new Set(withDependencies(tested).map(({ importPath }) => importPath));
  const imports = packages.flatMap(({ importPath }, index) =>
    linked.has(importPath) ? `import covered${index} ${goString(encodeUtf8(importPath))}\n` : [],
  );
  const blocks = packages.map(({ blocks }) => goString(encodeUtf8(blocks.join("\n"))));
  const counters = packages.map(({ importPath, counters }, index) =>
    linked.has(importPath) ? `covered${index}.${counters}[:]` : "nil",
  );
  const methods = `
func (*program) CoverSettings() (string, string) { return "${mode}", ${goString(encodeUtf8(scope))} }
func (*program) Covered() ([]string, [][]uint32) {
	return []string{${blocks.join(", ")}}, [][]uint32{${counters.join(", ")}}
}
`;
  return [imports.join(""), methods];
}

function mainSource(importPath: string, tested: LoadedPackage[], coverage?: Coverage): string {
  const [coverImports, coverMethods] = coverage ? coverageSource(coverage, tested) : ["", ""];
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
${imports.join("")}${coverImports}
var tests = []testing.InternalTest{\n${table("Test")}}
var benchmarks = []testing.InternalBenchmark{\n${table("Benchmark")}}
var fuzzTargets = []testing.InternalFuzzTarget{\n${table("Fuzz")}}
var examples = []testing.InternalExample{\n${table("Example")}}

type program struct{ exitCode int }

func (*program) ImportPath() string { return ${goString(encodeUtf8(importPath))} }
func (p *program) SetExitCode(code int) { p.exitCode = code }
${coverMethods}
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
  coverage: Coverage | undefined,
): LoadedPackage {
  const name = "_testmain.go";
  const text = Buffer.from(mainSource(importPath, tested, coverage));
  return loader.define({
    importPath: `${importPath}.test`,
    directory,
    origin: "user",
    sources: [sourceFrom(name, text, join(directory, name))],
    importsAnything: true,
  });
}
