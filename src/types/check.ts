/** Type-checks one package, and annotates its files as annotations.ts describes. */
import { CompileError, type Diagnostic } from "../support/diagnostic.js";
import type { File } from "../syntax/ast.js";
import { checkContainment } from "./checker/containment.js";
import {
  Checker,
  latestMinorVersion,
  type CheckOptions,
  type FileContext,
} from "./checker/context.js";
import { applyFileDirectives, checkForeignFunction } from "./checker/directives.js";
import { checkExpansion } from "./checker/expansion.js";
import { evaluate } from "./checker/expressions.js";
import { checkImportConflicts, declareImport } from "./checker/imports.js";
import { orderInitializers } from "./checker/init-order.js";
import { checkRealizable } from "./checker/realizable.js";
import { resolve } from "./checker/resolve.js";
import { Scope } from "./checker/scope.js";
import { checkBody } from "./checker/statements.js";
import { attachMethods, checkMethodNames, collectDeclarations } from "./checker/top-level.js";
import { evaluateType } from "./checker/type-exprs.js";
import { say } from "./message.js";
import type { CheckedPackage, Initializer, Package } from "./model.js";
import { predeclared } from "./universe.js";

export type { CheckOptions };

const universe = new Scope();
for (const [name, symbol] of predeclared) universe.add(name, symbol);

/** `files` have no syntax errors. If there are `errors`, the annotations are incomplete. */
export function checkPackage(
  files: File[],
  options: CheckOptions,
): { checked: CheckedPackage; errors: Diagnostic[] } {
  const scope = new Scope(universe);
  const pkg: Package = {
    path: options.path,
    name: files[0].packageName.name,
    isEmbedded: options.isEmbedded,
    lookup: (name) => scope.own(name),
    names: () => scope.names(),
    declarationOf: (func) => checker.functions.get(func),
    summaryOf: () => undefined,
  };
  const checker: Checker = new Checker(pkg, scope, options, { evaluate, evaluateType, checkBody });
  let initializers: Initializer[] = [];
  try {
    initializers = runPhases(checker, files);
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    checker.errors.add(error.position, say`${error.message}`);
  }
  return { checked: { pkg, files, initializers }, errors: checker.errors.sorted() };
}

function runPhases(checker: Checker, files: File[]): Initializer[] {
  const contexts = files.flatMap((file) => openFile(checker, file) ?? []);
  const inEachFile = (work: (checker: Checker) => void): void => {
    for (const file of contexts)
      checker.within(file.scope, { file, typeParams: [], effectCount: 0 }, () => work(checker));
  };
  inEachFile(declareImports);
  inEachFile(collectDeclarations);
  inEachFile(checkImportConflicts);
  attachMethods(checker);
  const declarations = [...new Set(checker.declarations.values())];
  for (const declaration of declarations) resolve(checker, declaration);
  checkDefinedTypes(checker);
  checker.runPostponed();
  const initializers = orderInitializers(checker, declarations);
  reportUnused(checker);
  if (checker.errors.isEmpty) checkExpansion(checker);
  if (checker.errors.isEmpty) checkRealizable(checker);
  if (checker.errors.isEmpty) {
    inEachFile(applyFileDirectives);
    for (const [symbol, decl] of checker.functions) checkForeignFunction(checker, symbol, decl);
  }
  return initializers;
}

/** Returns `undefined` for a file that belongs to another package. */
function openFile(checker: Checker, file: File): FileContext | undefined {
  const { packageName, goMinorVersion: declared } = file;
  if (packageName.name === "_") checker.report(packageName, say`invalid package name _`);
  if (packageName.name !== checker.pkg.name) {
    checker.report(packageName, say`package ${packageName}; expected package ${checker.pkg.name}`);
    return undefined;
  }
  if (declared !== undefined && declared > latestMinorVersion) {
    checker.report(
      packageName,
      say`file requires newer Go version go1.${declared} (application built with go1.${latestMinorVersion})`,
    );
  }
  // A build constraint cannot select a language older than Go 1.21, which gave it that meaning.
  const goMinorVersion =
    declared === undefined
      ? (checker.options.goMinorVersion ?? latestMinorVersion)
      : Math.max(declared, 21);
  return { file, scope: new Scope(checker.packageScope), goMinorVersion, dotImports: new Map() };
}

function declareImports(checker: Checker): void {
  for (const decl of checker.env.file.file.imports) declareImport(checker, decl);
}

function checkDefinedTypes(checker: Checker): void {
  for (const { type, kind } of checker.declarations.keys()) {
    if (kind !== "type" || type.kind !== "named") continue;
    checkContainment(checker, type);
    checkMethodNames(checker, type);
  }
}

function reportUnused(checker: Checker): void {
  for (const { name, pos } of checker.unusedVariables)
    checker.report(pos, say`declared and not used: ${name}`);
  for (const [{ pos }, message] of checker.unusedImports) checker.report(pos, message);
}
