/** Gives every top-level declaration its symbols, before any of them is resolved. */
import { formatPosition } from "../../support/position.js";
import type { ConstDecl, Expr, FuncDecl, Name, VarDecl } from "../../syntax/ast.js";
import { indexOfMember } from "../members.js";
import { say } from "../message.js";
import type { FuncSymbol, Named, Symbol, Type } from "../model.js";
import { underlying, withoutPointer } from "../structure.js";
import { invalidType, newSignature } from "../universe.js";
import { otherDeclaration, type Checker } from "./context.js";
import {
  declareType,
  initializeVariables,
  newConstant,
  resolveConstant,
  templateFor,
} from "./declarations.js";
import { declareLazily, mention } from "./resolve.js";
import { fillDeclaredSignature, unpackReceiver } from "./signatures.js";
import { valueType } from "./type-uses.js";

/** Collects the declarations of the current file. */
export function collectDeclarations(checker: Checker): void {
  let template: ConstDecl | undefined;
  for (const decl of checker.env.file.file.decls) {
    switch (decl.kind) {
      case "const":
        template = templateFor(checker, decl, template);
        collectConstants(checker, decl, template);
        break;
      case "var":
        collectVariables(checker, decl);
        break;
      case "type":
        declareInPackage(checker, decl.name, declareType(checker, decl, true)[0]);
        break;
      case "func":
        collectFunction(checker, decl);
    }
  }
}

function declareInPackage(checker: Checker, name: Name, symbol: Symbol): void {
  if (symbol.kind !== "func" && isEntryPoint(checker, name.name)) {
    checker.report(name, say`cannot declare ${name} - must be func`);
  } else {
    checker.within(checker.packageScope, checker.env, () => checker.declare(name, symbol));
  }
}

function isEntryPoint(checker: Checker, name: string): boolean {
  return name === "init" || (name === "main" && checker.pkg.name === "main");
}

function collectConstants(checker: Checker, decl: ConstDecl, template: ConstDecl): void {
  decl.names.forEach((name, index) => {
    const symbol = newConstant(checker, name, true);
    declareInPackage(checker, name, symbol);
    declareLazily(checker, [symbol], () => resolveConstant(checker, symbol, decl, template, index));
  });
}

function collectVariables(checker: Checker, { names, typeExpr, values }: VarDecl): void {
  const variables = names.map((name) => ({
    ...checker.newVariable(name, invalidType),
    isPackageLevel: true,
  }));
  names.forEach((name, index) => declareInPackage(checker, name, variables[index]));
  const areSeparate = values.length === 0 || values.length === names.length;
  const groups = areSeparate
    ? variables.map((variable, index) => ({
        targets: [variable],
        exprs: values.slice(index, index + 1),
      }))
    : [{ targets: variables, exprs: values }];
  // Evaluated once, so that the variables and the tree agree on one type.
  let type: Type | undefined;
  for (const { targets, exprs } of groups) {
    const declaration = declareLazily(checker, targets, () => {
      type ??= typeExpr && valueType(checker, typeExpr);
      initializeVariables(checker, targets, type, exprs);
    });
    if (exprs.length > 0) declaration.initializer = { targets, value: exprs[0] };
  }
}

function collectFunction(checker: Checker, decl: FuncDecl): void {
  const { name, receiver, body, directives } = decl;
  const symbol: FuncSymbol = {
    kind: "func",
    name: name.name,
    pkg: checker.pkg,
    pos: name.pos,
    type: invalidType,
    isPackageLevel: !receiver,
    hasBody: body !== undefined,
    directives,
  };
  name.symbol = symbol;
  if (!receiver && name.name !== "init") declareInPackage(checker, name, symbol);
  if (checker.env.file.goMinorVersion < 22) decl.sharesLoopVariables = true;
  checker.functions.set(symbol, decl);
  declareLazily(checker, [symbol], () =>
    checker.inNewScope(() => resolveFunction(checker, decl, symbol)),
  );
}

function resolveFunction(checker: Checker, decl: FuncDecl, symbol: FuncSymbol): void {
  const { name, body } = decl;
  // Its own signature can mention a function, as in `func f([unsafe.Sizeof(f)]byte)`.
  const signature = newSignature([], [], false);
  if (!decl.receiver) symbol.type = signature;
  checker.unfinishedSignatures.set(signature, symbol);
  // What a signature mentions is never evaluated, so initialization need not wait for it.
  checker.within(checker.scope, { ...checker.env, owner: undefined }, () =>
    fillDeclaredSignature(checker, decl, signature),
  );
  checker.unfinishedSignatures.delete(signature);
  symbol.type = name.type = signature;
  if (!decl.receiver && isEntryPoint(checker, name.name)) {
    if (decl.typeParams.length > 0)
      checker.report(decl.typeParams[0].pos, say`func ${name} must have no type parameters`);
    if (signature.params.length + signature.results.length > 0) {
      checker.report(name, say`func ${name} must have no arguments and no return values`);
    }
  }
  if (body) checker.whenComplete(() => checker.checkBody(signature, body));
  else if (name.name === "init" && !decl.receiver)
    checker.report(name, say`func init must have a body`);
  else if (signature.typeParams.length > 0)
    checker.report(name, say`generic function is missing function body`);
}

/** Adds each method to its receiver's type. Errors in receivers wait for their signatures. */
export function attachMethods(checker: Checker): void {
  const methodsByType = new Map<Named, Map<string, FuncSymbol>>();
  for (const [method, { receiver }] of checker.functions) {
    const owner =
      receiver && method.name !== "_" && ownerOf(checker, unpackReceiver(receiver.typeExpr).base);
    if (!owner) continue;
    const methods = methodsByType.get(owner) ?? new Map<string, FuncSymbol>();
    methodsByType.set(owner, methods);
    const other = methods.get(method.name);
    if (other)
      checker.report(
        method.pos,
        say`method ${owner.symbol.name}.${method.name} already declared at ${formatPosition(other.pos)}`,
      );
    else methods.set(method.name, method);
  }
  for (const [owner, methods] of methodsByType) owner.methods = [...methods.values()];
}

function ownerOf(checker: Checker, base: Expr): Named | undefined {
  const symbol = base.kind === "name" ? checker.packageScope.own(base.name) : undefined;
  if (symbol?.kind !== "type") return undefined;
  if (symbol.type.kind === "alias") mention(checker, symbol);
  const owner = withoutPointer(symbol.type);
  return owner.kind === "named" && !owner.origin && owner.symbol.pkg === checker.pkg
    ? owner
    : undefined;
}

export function checkMethodNames(checker: Checker, owner: Named): void {
  const shape = underlying(owner);
  if (shape.kind !== "struct") return;
  for (const method of owner.methods) {
    const index = indexOfMember(shape.fields, method);
    if (index >= 0) {
      checker.report(
        method.pos,
        say`field and method with the same name ${method.name}${otherDeclaration(shape.fields[index])}`,
      );
    }
  }
}
