import type * as ast from "../syntax/ast.js";
import type { Type } from "../types/model.js";
import { coreType } from "../types/typeset.js";
import { signatureOf, typeParamsOf } from "./methods.js";

/** Properties that lead out of the syntax tree. */
const annotations = new Set(["pos", "end", "type", "symbol", "typeArgs", "constant", "selection"]);

export function isGeneric({ name: { symbol } }: ast.FuncDecl): boolean {
  return symbol?.kind === "func" && typeParamsOf(signatureOf(symbol)).length > 0;
}

/** Every name by which a package's generic functions could refer to a field. */
export function namesInGenericCode(files: readonly ast.File[]): Set<string> {
  const names = new Set<string>();
  const waiting: unknown[] = files
    .flatMap((file) => file.decls)
    .flatMap((decl) => (decl.kind === "func" && isGeneric(decl) ? [decl.body] : []));
  while (waiting.length > 0) {
    const node = waiting.pop();
    if (typeof node !== "object" || node === null) continue;
    const expr = node as ast.Expr;
    if (expr.kind === "name") names.add(expr.name);
    if (expr.kind === "composite" && expr.type && expr.elements.some(({ key }) => !key)) {
      for (const name of fieldNamesOf(expr.type)) names.add(name);
    }
    for (const [key, child] of Object.entries(node)) if (!annotations.has(key)) waiting.push(child);
  }
  return names;
}

function fieldNamesOf(type: Type): string[] {
  const core = coreType(type);
  if (core?.kind === "pointer") return fieldNamesOf(core.elem);
  return core?.kind === "struct" ? core.fields.map((field) => field.name) : [];
}
