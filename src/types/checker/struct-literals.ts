/** The elements of struct literals. */
import type { CompositeLiteral, Expr } from "../../syntax/ast.js";
import { findMember, type FieldMember } from "../members.js";
import { say, type Message } from "../message.js";
import type { Struct, StructField, Type } from "../model.js";
import { isExported } from "../names.js";
import { unalias, underlying } from "../structure.js";
import type { Checker } from "./context.js";
import { libraryHint } from "./names.js";
import { assign, evaluateValueFor } from "./values.js";

/** The field that an element sets: its index after those of the embedded fields that lead to it. */
interface Destination {
  readonly path: number[];
  readonly fields: StructField[];
}

export function checkStruct(
  checker: Checker,
  expr: CompositeLiteral,
  type: Type,
  struct: Struct,
): void {
  const { elements } = expr;
  const isKeyed = elements.at(0)?.key !== undefined;
  const taken = new TakenFields();
  for (const [position, element] of elements.entries()) {
    const { key } = element;
    const found =
      isKeyed !== (key !== undefined)
        ? say`mixture of field:value and value elements in struct literal`
        : key
          ? keyedField(checker, key, type, struct)
          : positionalField(checker, position, type, struct);
    const field = "path" in found ? found.fields.at(-1) : undefined;
    const value = evaluateValueFor(checker, element.value, field?.type);
    const culprit = key ?? element.value;
    if (!("path" in found)) {
      if (isKeyed || key || position <= struct.fields.length) checker.report(culprit, found);
      continue;
    }
    if (found.path.length > 1) {
      const spelling = found.fields.map(({ name }) => name).join(".");
      const feature = say`use of promoted field ${spelling} in struct literal of type ${type}`;
      if (!checker.requireVersion(culprit, 27, feature)) continue;
    }
    if (key) element.fieldPath = found.path;
    assign(checker, value, field?.type, "struct literal");
    const objection = key && taken.add(found);
    if (objection) checker.report(key, objection);
  }
  if (!isKeyed && elements.length > 0 && elements.length < struct.fields.length) {
    checker.report(expr.end, say`too few values in struct literal of type ${type}`);
  }
}

/** The fields that a literal has set so far, by their paths. */
class TakenFields {
  private readonly whole = new Set<string>();
  /** For each embedded field that is partly set, one of the fields inside it. */
  private readonly partly = new Map<string, string>();

  add({ path, fields }: Destination): Message | undefined {
    const { name } = fields[path.length - 1];
    const own = path.join();
    if (this.whole.has(own)) return say`duplicate field name ${name} in struct literal`;
    const inner = this.partly.get(own);
    if (inner)
      return say`cannot specify embedded field ${name} and enclosed promoted field ${inner}`;
    const enclosing = path.slice(1).map((_, depth) => path.slice(0, depth + 1).join());
    const outer = fields[enclosing.findIndex((each) => this.whole.has(each))] as
      StructField | undefined;
    if (outer)
      return say`cannot specify promoted field ${name} and enclosing embedded field ${outer.name}`;
    this.whole.add(own);
    for (const each of enclosing) if (!this.partly.has(each)) this.partly.set(each, name);
    return undefined;
  }
}

function fieldsOn({ path, symbol }: FieldMember, struct: Struct): StructField[] {
  const fields: StructField[] = [];
  let outer: Type = struct;
  for (const index of path) {
    const shape = underlying(outer);
    if (shape.kind !== "struct") break;
    fields.push(shape.fields[index]);
    outer = shape.fields[index].type;
  }
  return [...fields, symbol];
}

function keyedField(
  checker: Checker,
  key: Expr,
  type: Type,
  struct: Struct,
): Destination | Message {
  if (key.kind !== "name") return say`invalid field name ${key} in struct literal`;
  const member = findMember(struct, { name: key.name, pkg: checker.pkg });
  if (typeof member !== "string" && member.kind === "field") {
    if (member.isIndirect) return say`invalid implicit pointer indirection to reach ${key}`;
    return { path: [...member.path, member.index], fields: fieldsOn(member, struct) };
  }
  const unknown = say`unknown field ${key} in struct literal of type ${type}`;
  const near = findMember(struct, { name: key.name }, true);
  if (typeof near === "string" || near.kind !== "field") {
    const owner = unalias(type);
    return say`${unknown}${libraryHint(checker, owner.kind === "named" ? owner.symbol.pkg : undefined, key.name)}`;
  }
  const similar = near.symbol;
  if (similar.name === key.name)
    return say`cannot refer to unexported field ${key} in struct literal of type ${type}`;
  const isHidden = similar.pkg !== checker.pkg && !isExported(similar.name);
  return say`${unknown}, but does have ${isHidden ? "unexported " : ""}${similar.name}`;
}

function positionalField(
  checker: Checker,
  position: number,
  type: Type,
  { fields }: Struct,
): Destination | Message {
  if (position >= fields.length) return say`too many values in struct literal of type ${type}`;
  const { name, pkg } = fields[position];
  if (pkg.path === checker.pkg.path || isExported(name))
    return { path: [position], fields: [fields[position]] };
  return say`implicit assignment to unexported field ${name} in struct literal of type ${type}`;
}
