/** The imports of one file. */
import { decodeUtf8 } from "../../support/bytes.js";
import type { ImportDecl } from "../../syntax/ast.js";
import { quote } from "../format-constant.js";
import { say } from "../message.js";
import type { Package, PackageSymbol, Symbol } from "../model.js";
import { isExported } from "../names.js";
import { invalidType, unsafePackage } from "../universe.js";
import { otherDeclaration, type Checker } from "./context.js";

/** Declares the import in the current scope, which is its file's. */
export function declareImport(checker: Checker, decl: ImportDecl): void {
  const { localName, path: literal } = decl;
  if (typeof literal.decoded !== "string" || literal.malformed) return;
  const path = decodeUtf8(literal.decoded);
  const problem = whyInvalidPath(path);
  if (problem) {
    checker.report(literal, say`invalid import path (${problem})`);
    return;
  }
  const imported = load(checker, decl, path);
  const name = localName?.name ?? imported.name;
  const pos = localName?.pos ?? literal.pos;
  if (name === "init") {
    checker.report(pos, say`cannot import package as init - init must be a func`);
    return;
  }
  const symbol: PackageSymbol = {
    kind: "package",
    name,
    pkg: checker.pkg,
    pos,
    type: invalidType,
    isPackageLevel: false,
    imported,
  };
  if (name === ".") declareMembers(checker, symbol);
  else checker.declare(localName ?? { kind: "name", name, pos }, symbol);
  if (name === "_" || checker.brokenImports.has(imported)) return;
  const alias = name === "." || name === lastElement(path) ? "" : ` as ${name}`;
  checker.unusedImports.set(symbol, say`${quote(literal.decoded)} imported${alias} and not used`);
}

function lastElement(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

function whyInvalidPath(path: string): string | undefined {
  if (path === "") return "empty string";
  const code = /[^\p{L}\p{M}\p{N}\p{P}\p{S}]|[!"#$%&'()*,:;<=>?[\\\]^{|}`\ufffd]/u
    .exec(path)?.[0]
    .codePointAt(0);
  if (code === undefined) return undefined;
  const shown = code < 0x20 ? "" : ` '${String.fromCodePoint(code)}'`;
  return `invalid character U+${code.toString(16).toUpperCase().padStart(4, "0")}${shown}`;
}

function load(checker: Checker, decl: ImportDecl, path: string): Package {
  const result = path === "unsafe" ? unsafePackage : checker.options.importPackage(path);
  if (typeof result !== "string") {
    checker.errors.imports.add(result);
    return result;
  }
  checker.report(decl.path, say`${result}`);
  const standIn: Package = {
    ...unsafePackage,
    path,
    name: lastElement(path),
    lookup: () => undefined,
    names: () => [],
  };
  checker.brokenImports.add(standIn);
  return standIn;
}

function declareMembers(checker: Checker, dotImport: PackageSymbol): void {
  const { imported, pos } = dotImport;
  for (const name of imported.names().filter(isExported)) {
    const symbol = imported.lookup(name) as Symbol;
    const other = checker.scope.own(name);
    if (other) {
      checker.report(pos, say`${name} redeclared in this block${otherDeclaration(other)}`);
    } else {
      checker.scope.add(name, symbol);
      checker.env.file.dotImports.set(symbol, dotImport);
    }
  }
}

/** A name may not be both imported into the current file and declared in the package. */
export function checkImportConflicts(checker: Checker): void {
  const { scope, dotImports } = checker.env.file;
  for (const name of scope.names()) {
    const [declared, symbol] = [checker.packageScope.own(name), scope.own(name) as Symbol];
    if (!declared) continue;
    const dotImport = dotImports.get(symbol);
    const { imported } = dotImport ?? (symbol as PackageSymbol);
    const source = `${dotImport ? "dot-import" : "import"} of package ${imported.name} (${JSON.stringify(imported.path)})`;
    checker.report(
      declared.pos,
      say`${name} already declared through ${source}${otherDeclaration(symbol)}`,
    );
  }
}
