/** Struct and interface types. */
import {
  startOf,
  unparen,
  type Expr,
  type Field,
  type InterfaceType,
  type Name,
  type StructType,
} from "../../syntax/ast.js";
import { formatPosition, type Position } from "../../support/position.js";
import { identical } from "../identity.js";
import { say, type Objection } from "../message.js";
import type { FuncSymbol, Interface, Struct, StructField, Type } from "../model.js";
import { memberKey } from "../names.js";
import { isBasic } from "../predicates.js";
import { flatten, isInterface, isTypeParam, isValid, unalias, underlying } from "../structure.js";
import { invalidType } from "../universe.js";
import { evaluateElement } from "./constraints.js";
import { otherDeclaration, type Checker } from "./context.js";
import { fieldTypes, valueType } from "./type-uses.js";

export function evaluateStruct(checker: Checker, node: StructType): Struct {
  const types = fieldTypes(node.fields, ({ typeExpr }) => valueType(checker, typeExpr));
  const fields: StructField[] = [];
  const byName = new Map<string, StructField>();
  node.fields.forEach((written, index) => {
    const field = newField(checker, written, types[index]);
    const other = byName.get(field.name);
    if (other && field.name !== "_") {
      checker.report(field.pos, say`${field.name} redeclared${otherDeclaration(other)}`);
    } else {
      byName.set(field.name, field);
      fields.push(field);
    }
  });
  return { kind: "struct", fields };
}

function newField(checker: Checker, { name, typeExpr, tag }: Field, type: Type): StructField {
  const { pkg } = checker;
  const tagText = typeof tag?.decoded === "string" ? tag.decoded : "";
  if (name) return { name: name.name, pkg, pos: name.pos, type, embedded: false, tag: tagText };
  const typeName = embeddedName(typeExpr);
  if (!typeName) {
    checker.report(typeExpr, say`invalid embedded field type ${typeExpr}`);
    return { name: "_", pkg, pos: typeExpr.pos, type: invalidType, embedded: true, tag: "" };
  }
  checker.whenComplete(() => {
    const objection = whyNotEmbeddable(type);
    if (objection) checker.report(typeExpr, say`embedded field type cannot be ${objection}`);
  });
  return { name: typeName.name, pkg, pos: typeName.pos, type, embedded: true, tag: tagText };
}

function embeddedName(typeExpr: Expr): Name | undefined {
  let inner = typeExpr.kind === "unary" ? unparen(typeExpr.operand) : typeExpr;
  if (inner.kind === "index") inner = inner.operand;
  return inner.kind === "selector" ? inner.member : inner.kind === "name" ? inner : undefined;
}

function whyNotEmbeddable(type: Type): Objection {
  const actual = unalias(type);
  const base = actual.kind === "pointer" ? actual.elem : actual;
  if (isBasic(base, "unsafe.Pointer")) return say`unsafe.Pointer`;
  if (underlying(base).kind === "pointer") return say`a pointer`;
  if (isTypeParam(base)) return say`a (pointer to a) type parameter`;
  return base !== actual && isInterface(base) ? say`a pointer to an interface` : undefined;
}

export function evaluateInterface(checker: Checker, node: InterfaceType): Interface {
  const result: Interface = { kind: "interface", methods: [], embedded: [] };
  const embeddedExprs: Expr[] = [];
  for (const { name, typeExpr } of node.elements) {
    if (!name) {
      const element = evaluateElement(checker, typeExpr);
      if (isTypeParam(element)) checker.report(typeExpr, say`term cannot be a type parameter`);
      result.embedded.push(isTypeParam(element) ? invalidType : element);
      embeddedExprs.push(typeExpr);
    } else if (name.name === "_") {
      checker.report(name, say`methods must have a unique non-blank name`);
    } else {
      const type = checker.evaluateType(typeExpr);
      if (type.kind !== "signature") continue;
      const { pkg } = checker;
      const method: FuncSymbol = {
        kind: "func",
        name: name.name,
        pkg,
        pos: name.pos,
        type,
        isPackageLevel: false,
        hasBody: false,
        directives: [],
      };
      name.symbol = method;
      result.methods.push(method);
    }
  }
  if (node.elements.length > 0)
    checker.whenComplete(() => checkElements(checker, result, embeddedExprs));
  return result;
}

/** A method may come twice only through embedding, and then with one signature. */
function checkElements(
  checker: Checker,
  { methods, embedded }: Interface,
  embeddedExprs: Expr[],
): void {
  const seen = new Map<string, { method: FuncSymbol; pos: Position }>();
  const add = (method: FuncSymbol, pos: Position, mayRepeat: boolean): void => {
    const other = seen.get(memberKey(method));
    if (!other) {
      seen.set(memberKey(method), { method, pos });
    } else if (!mayRepeat || !identical(method.type, other.method.type)) {
      checker.report(
        pos,
        say`duplicate method ${method.name}\n\t${formatPosition(other.pos)}: other declaration of method ${method.name}`,
      );
    }
  };
  for (const method of methods) add(method, method.pos, false);
  embedded.forEach((element, index) => {
    const expr = embeddedExprs[index];
    const shape = underlying(element);
    if (shape.kind === "interface") {
      for (const method of flatten(shape).methods.values())
        add(method, startOf(expr), checker.env.file.goMinorVersion >= 14);
    } else if (isValid(shape)) {
      const what = shape.kind === "union" ? "interface element" : "non-interface type";
      checker.requireVersion(expr, 18, say`embedding ${what} ${element}`);
    }
  });
}
