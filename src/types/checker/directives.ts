/** The `//go:` comments that mean something to the compiler. Others are ignored, as in gc. */
import type { Directive, File, FuncDecl } from "../../syntax/ast.js";
import { say } from "../message.js";
import type { FuncSymbol } from "../model.js";
import type { Checker } from "./context.js";

const runtimeDirectives = new Set([
  "nowritebarrier",
  "nowritebarrierrec",
  "systemstack",
  "yeswritebarrierrec",
]);

// prettier-ignore
const cgoDirectives = new Set([
  "cgo_dynamic_linker", "cgo_export_dynamic", "cgo_export_static", "cgo_import_static",
  "cgo_ldflag",
]);

function imports(file: File, path: string): boolean {
  return file.imports.some((decl) => decl.path.decoded === path);
}

/** Applies the current file's `//go:linkname` directives, and checks its `//go:embed` ones. */
export function applyFileDirectives(checker: Checker): void {
  const { file } = checker.env.file;
  for (const directive of file.directives) {
    const { name, pos } = directive;
    if (name === "linkname") applyLinkname(checker, file, directive);
    else if (runtimeDirectives.has(name))
      checker.report(pos, say`//go:${name} only allowed in runtime`);
    else if (cgoDirectives.has(name))
      checker.report(pos, say`//go:${name} only allowed in cgo-generated code`);
  }
  for (const decl of file.decls) {
    const embed = decl.kind === "var" && decl.directives.find(({ name }) => name === "embed");
    if (!embed) continue;
    const rules: [isBroken: boolean, message: string][] = [
      [
        !imports(file, "embed"),
        'requires import "embed" (or import _ "embed", if package is not used)',
      ],
      [decl.names.length > 1, "cannot apply to multiple vars"],
      [decl.values.length > 0, "cannot apply to var with initializer"],
    ];
    const broken = rules.find(([isBroken]) => isBroken);
    if (broken) checker.report(embed.pos, say`go:embed ${broken[1]}`);
    else checker.requireVersion(embed.pos, 16, say`go:embed`);
  }
}

function applyLinkname(checker: Checker, file: File, { arguments: text, pos }: Directive): void {
  const words = text.split(/\s+/).filter((word) => word !== "");
  const symbol = checker.packageScope.own(words[0]);
  if (words.length === 0 || words.length > 2) {
    checker.report(pos, say`usage: //go:linkname localname [linkname]`);
  } else if (!imports(file, "unsafe") && !checker.pkg.isEmbedded) {
    checker.report(pos, say`//go:linkname only allowed in Go files that import "unsafe"`);
  } else if (symbol?.kind !== "func" && symbol?.kind !== "var") {
    if (checker.env.file.goMinorVersion >= 18)
      checker.report(pos, say`//go:linkname must refer to declared function or variable`);
  } else if (symbol.linkName !== undefined && words.length === 2) {
    checker.report(pos, say`duplicate //go:linkname for ${words[0]}`);
  } else {
    symbol.linkName ??= words.at(1) ?? `${checker.pkg.path}.${words[0]}`;
  }
}

/** Checks that a function has a body if it needs one, and the promises made about it if not. */
export function checkForeignFunction(checker: Checker, symbol: FuncSymbol, decl: FuncDecl): void {
  const mayBeForeign =
    checker.options.allowsForeignFunctions || symbol.linkName !== undefined || symbol.name === "_";
  if (!decl.body && !mayBeForeign) checker.report(decl.pos, say`missing function body`);
  for (const directive of decl.directives) {
    if (directive.name !== "noescape" && directive.name !== "readonly") continue;
    if (decl.body)
      checker.report(
        decl.pos,
        say`can only use //go:${directive.name} with external func implementations`,
      );
    else if (directive.name === "readonly") checkReadOnlyNames(checker, directive, decl);
  }
}

/** The parameters that a `//go:readonly a, b` directive names. */
export function readOnlyNames(directive: Directive): string[] {
  return directive.arguments.split(/[\s,]+/).filter((name) => name !== "");
}

function checkReadOnlyNames(checker: Checker, directive: Directive, decl: FuncDecl): void {
  const names = readOnlyNames(directive);
  const known = [decl.receiver, ...decl.signature.params].map((field) => field?.name?.name);
  if (names.length === 0)
    checker.report(decl.pos, say`usage: //go:readonly parameter[, parameter]`);
  for (const name of names) {
    if (name === "_" || !known.includes(name))
      checker.report(decl.pos, say`//go:readonly names unknown parameter ${name} of ${decl.name}`);
  }
}
