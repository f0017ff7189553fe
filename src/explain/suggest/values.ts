/**
 * A value in place of a pointer: `[]T` for `[]*T`, and a field `T` for one of `*T`.
 *
 * The *holder* is a local variable or an unexported field, so all its uses are in sight. Each
 * pointer that it gets must be new, and none may leave it. Then no two share an object, and nothing
 * can tell them from values.
 */
import type { Position } from "../../support/position.js";
import type { Element, Expr, Field, RangeStmt } from "../../syntax/ast.js";
import { formatType } from "../../types/format.js";
import type { Package, StructField, Type } from "../../types/model.js";
import { isExported } from "../../types/names.js";
import { unalias, underlying, withoutPointer } from "../../types/structure.js";
import type { Edit, Suggestion } from "../finding.js";
import { isAddressed, isAssigned, isCallOf, isOfKind, isSame, localOf } from "./meaning.js";
import { isExpr, type Outline, type Outlines, type Part } from "./outline.js";

interface Holder {
  readonly name: string;
  /** Of its declaration, which also tells it from others. */
  readonly pos: Position;
  readonly type: Type;
  readonly pkg?: Package;
  readonly isField: boolean;
}

/** Nothing where the change cannot be made. */
type Edits = Edit[] | undefined;

function joined(all: Edits[]): Edits {
  return all.every((edits) => edits !== undefined) ? all.flat() : undefined;
}

function isElement(part: Part | undefined): part is Element & Part {
  return !!part && part.kind === undefined && "value" in part;
}

function fieldAt(type: Type | undefined, path: readonly number[]): Holder | undefined {
  let field: StructField | undefined;
  for (const index of path) {
    const outer = field?.type ?? type;
    const shape = outer && underlying(withoutPointer(outer));
    if (shape?.kind !== "struct") return undefined;
    field = shape.fields[index];
  }
  return field && !field.embedded && !isExported(field.name)
    ? { ...field, isField: true }
    : undefined;
}

/** For a variable, a selector or the key of a literal. */
function holderOf(outline: Outline, expr: Expr | undefined): Holder | undefined {
  const parent = outline.parentOf(expr);
  if (isElement(parent) && parent.key === expr && parent.fieldPath) {
    const literal = outline.parentOf(parent);
    return isExpr(literal) ? fieldAt(literal.type, parent.fieldPath) : undefined;
  }
  if (expr?.kind === "selector")
    return expr.selection?.kind === "field"
      ? fieldAt(expr.operand.type, expr.selection.path)
      : undefined;
  const local = localOf(expr);
  return local && { ...local, isField: false };
}

function mentionsOf(outline: Outline, holder: Holder): Expr[] {
  return outline
    .named(holder.name)
    .map((name) => {
      const parent = outline.parentOf(name);
      return parent?.kind === "selector" && parent.member === name ? parent : name;
    })
    .filter((expr) => holderOf(outline, expr)?.pos === holder.pos);
}

/** What is stored in `place` here, by an assignment or a literal. */
function storedIn(outline: Outline, place: Expr): Expr | undefined {
  const parent = outline.parentOf(place);
  if (isElement(parent)) return parent.key === place ? parent.value : undefined;
  const isPaired = parent?.kind === "assign" && parent.targets.length === parent.values.length;
  return isPaired ? parent.values[parent.targets.indexOf(place)] : undefined;
}

/** The holder that a pointer goes into, perhaps by way of a variable. */
function destinationOf(outline: Outline, pointer: Expr): Holder | undefined {
  const parent = outline.parentOf(pointer);
  if (isElement(parent)) return holderOf(outline, parent.key);
  if (isCallOf(parent, "append")) return holderOf(outline, parent.args[0]);
  if (parent?.kind !== "assign") return undefined;
  const target = parent.targets[parent.values.indexOf(pointer)] as Expr | undefined;
  const variable = localOf(target);
  const last = parent.defines && variable && latest(outline.mentionsOf(variable));
  if (last && last !== target) return destinationOf(outline, last);
  return holderOf(outline, target?.kind === "index" ? target.operand : target);
}

function latest(exprs: Expr[]): Expr {
  return exprs.reduce((last, each) => (each.pos.offset > last.pos.offset ? each : last));
}

function withoutFirstByte(outline: Outline, expr: Expr): Edit {
  return outline.edit(expr.pos.offset, expr.pos.offset + 1, "");
}

/** Turns a new pointer into its value. A variable may hold it first, to have its fields set. */
function freshValue(outline: Outline, expr: Expr): Edits {
  if (expr.kind === "unary" && expr.operator === "&" && expr.operand.kind === "composite")
    return [withoutFirstByte(outline, expr)];
  if (isCallOf(expr, "new") && expr.args[0].denotesType && isOfKind(expr.args[0], "struct"))
    return [outline.replace(expr, `${outline.textOf(expr.args[0])}{}`)];
  const variable = localOf(expr);
  const mentions = variable ? outline.mentionsOf(variable) : [];
  const declaration = mentions.find(({ pos }) => pos === variable?.pos);
  const value = declaration && storedIn(outline, declaration);
  if (!value || localOf(value) || latest(mentions) !== expr) return undefined;
  const list = outline.listOf(outline.parentOf(declaration) ?? declaration);
  const isStoredOnce = list.some((statement) => statement === outline.statementOf(expr));
  const isPlain = (name: Expr): boolean =>
    outline.around(name).at(-1) === outline.around(expr).at(-1) &&
    (name === declaration || name === expr || !!fieldUseOf(outline, name));
  return isStoredOnce && mentions.every(isPlain) ? freshValue(outline, value) : undefined;
}

/** For `pointer.a.b`, where no address inside the object gets out: whether it is read or written. */
function fieldUseOf(outline: Outline, pointer: Expr): "read" | "write" | undefined {
  let place = pointer;
  for (const parent of outline.around(pointer).slice(1)) {
    const isInside = place === pointer || isOfKind(place, "struct") || isOfKind(place, "array");
    if (isInside && parent.kind === "selector" && parent.selection?.kind === "field")
      place = parent;
    else if (parent.kind === "index" && parent.operand === place && isOfKind(place, "array"))
      place = parent;
    else break;
  }
  if (place === pointer || isAddressed(outline, place)) return undefined;
  return isAssigned(outline, place) ? "write" : "read";
}

/** Takes the star out of `*T` or `[]*T`. */
function withoutStar(outline: Outline, typeExpr: Expr | undefined): Edits {
  const pointer = typeExpr?.kind === "sliceType" ? typeExpr.elem : typeExpr;
  return pointer?.kind === "unary" ? [withoutFirstByte(outline, pointer)] : undefined;
}

function pointerUse(outline: Outline, mention: Expr): Edits {
  if (outline.parentOf(mention)?.kind === "selector") return [];
  const value = storedIn(outline, mention);
  return value && freshValue(outline, value);
}

/** A range's variable becomes a copy, so nothing in the loop may write to the elements. */
function onlyReads(outline: Outline, loop: RangeStmt, holder: Holder): boolean {
  const item = loop.targets.at(1);
  const variable = localOf(item);
  if (!item || (item.kind === "name" && item.name === "_")) return true;
  const uses = variable ? outline.mentionsOf(variable, loop.body) : [];
  const elements = mentionsOf(outline, holder)
    .filter((mention) => outline.isIn(mention, loop.body))
    .map((mention) => outline.parentOf(mention))
    .filter((parent) => parent?.kind === "index");
  return loop.defines && [...uses, ...elements].every((use) => fieldUseOf(outline, use) === "read");
}

function sliceValue(outline: Outline, mention: Expr, value: Expr): Edits {
  if (value.kind === "name") return value.symbol?.kind === "nil" ? [] : undefined;
  if (value.kind === "slice") return isSame(value.operand, mention) ? [] : undefined;
  if (value.kind === "composite")
    return value.elements.length === 0 ? withoutStar(outline, value.typeExpr) : undefined;
  if (isCallOf(value, "make")) return withoutStar(outline, value.args[0]);
  if (!isCallOf(value, "append") || value.hasDots || !isSame(value.args[0], mention)) return;
  return joined(value.args.slice(1).map((item) => freshValue(outline, item)));
}

function sliceUse(outline: Outline, mention: Expr, holder: Holder): Edits {
  const parent = outline.parentOf(mention);
  const value = storedIn(outline, mention);
  if (value) return sliceValue(outline, mention, value);
  if (isCallOf(parent, "len", "cap")) return [];
  if (parent?.kind === "var")
    return parent.names.length === 1 && parent.values.length === 0
      ? withoutStar(outline, parent.typeExpr)
      : undefined;
  if (parent?.kind === "range")
    return parent.operand === mention && onlyReads(outline, parent, holder) ? [] : undefined;
  if (parent?.kind === "index") {
    const item = storedIn(outline, parent);
    return item ? freshValue(outline, item) : fieldUseOf(outline, parent) && [];
  }
  // The other half of `s = append(s, p)` or `s = s[:n]`.
  const statement = outline.parentOf(parent);
  const isFirst = isCallOf(parent, "append")
    ? parent.args[0] === mention
    : parent?.kind === "slice";
  const isKept = statement?.kind === "assign" && statement.targets.length === 1;
  return isFirst && isKept && isSame(statement.targets[0], mention) ? [] : undefined;
}

/** A copy of the struct would share the object before the change, and not after it. */
function isNeverCopied(all: readonly Outline[], struct: Type): boolean {
  const isInPlace = (outline: Outline, expr: Expr): boolean => {
    const parent = outline.parentOf(expr);
    if (parent?.kind === "unary") return parent.operator === (expr.denotesType ? "*" : "&");
    if (parent?.kind === "composite") return parent.typeExpr === expr;
    if (parent?.kind === "selector") return !expr.denotesType && parent.operand === expr;
    return parent?.kind === "type" ? parent.name === expr : isCallOf(parent, "new");
  };
  return all.every((outline) =>
    outline.parts.every(
      (part) =>
        !isExpr(part) || !part.type || unalias(part.type) !== struct || isInPlace(outline, part),
    ),
  );
}

/** The edit of the field's declaration, and the name of its struct. */
function redeclare(all: readonly Outline[], holder: Holder): [Edits, string] | undefined {
  for (const outline of all) {
    const { decl } = outline;
    if (decl.kind !== "type" || decl.typeExpr.kind !== "structType") continue;
    const { fields } = decl.typeExpr;
    const field = fields.find(({ name }) => name?.pos === holder.pos);
    if (!field) continue;
    const isShared = (other: Field): boolean =>
      other !== field && other.typeExpr === field.typeExpr;
    const struct = decl.name.symbol?.type;
    if (!struct || decl.typeParams.length > 0 || fields.some(isShared)) return undefined;
    if (!isNeverCopied(all, struct)) return undefined;
    return [withoutStar(outline, field.typeExpr), decl.name.name];
  }
  return undefined;
}

/** `made` is `&T{...}` or `new(T)`. */
export function suggestValue(
  outlines: Outlines,
  home: Outline,
  made: Expr,
): Suggestion | undefined {
  const holder = freshValue(home, made) && destinationOf(home, made);
  const isSlice = holder?.type.kind === "slice" && holder.type.elem.kind === "pointer";
  if (!holder || !(isSlice || (holder.isField && holder.type.kind === "pointer"))) return undefined;
  const editsIn = (outline: Outline): Edits =>
    joined(
      mentionsOf(outline, holder).map((mention) =>
        isSlice ? sliceUse(outline, mention, holder) : pointerUse(outline, mention),
      ),
    );
  if (!editsIn(home)) return undefined;
  const all = holder.isField ? outlines.all() : [home];
  const uses = joined(all.map(editsIn));
  const [declaration, struct] = !uses ? [] : holder.isField ? (redeclare(all, holder) ?? []) : [[]];
  if (!uses || !declaration) return undefined;
  const type = formatType(made.type?.kind === "pointer" ? made.type.elem : holder.type, holder.pkg);
  const changes = [
    ...(struct
      ? [
          `fmt and reflect see the new type of ${struct}, and a copy of one made elsewhere no longer shares it`,
        ]
      : []),
    ...(struct && isSlice
      ? ["a loop over it must not have its items changed by the functions that it calls"]
      : []),
    ...(struct && !isSlice
      ? ["setting it again overwrites the old value, which its methods must not have kept"]
      : []),
  ];
  return {
    text: `make ${struct ? `the field ${struct}.` : ""}${holder.name} a ${isSlice ? "[]" : ""}${type}, and store values in it instead of pointers`,
    changes: changes.join("; ") || undefined,
    edits: [...declaration, ...uses],
  };
}
