/** Prints expressions as gc's messages do: on one line, with bodies and elements left out. */
import type { Binary, ChanType, Expr, Field, FuncType, SliceExpr } from "./ast.js";

export function formatExpr(expr: Expr): string {
  switch (expr.kind) {
    case "name":
      return expr.name;
    case "literal":
      return expr.text;
    case "composite":
      return `${formatOptional(expr.typeExpr)}{${expr.elements.length > 0 ? "…" : ""}}`;
    case "funcLiteral":
      return `${formatExpr(expr.signature)} {${expr.body.statements.length > 0 ? "…" : ""}}`;
    case "paren":
      return `(${formatExpr(expr.operand)})`;
    case "selector":
      return `${formatExpr(expr.operand)}.${expr.member.name}`;
    case "index":
      return `${formatExpr(expr.operand)}[${formatList(expr.indices)}]`;
    case "slice":
      return formatSlice(expr);
    case "assertion":
      return `${formatExpr(expr.operand)}.(${formatOptional(expr.typeExpr) || "type"})`;
    case "call":
      return `${formatExpr(expr.callee)}(${formatList(expr.args)}${expr.hasDots ? "..." : ""})`;
    case "unary":
      return expr.operator + formatExpr(expr.operand);
    case "binary":
      return formatBinary(expr);
    case "arrayType":
      return `[${formatOptional(expr.length) || "..."}]${formatExpr(expr.elem)}`;
    case "sliceType":
      return `[]${expr.isReadOnly ? "." : ""}${formatExpr(expr.elem)}`;
    case "dotsType":
      return `...${formatExpr(expr.elem)}`;
    case "mapType":
      return `map[${formatExpr(expr.key)}]${formatExpr(expr.elem)}`;
    case "chanType":
      return formatChannel(expr);
    case "structType":
      return `struct{${formatFields(expr.fields, "; ")}}`;
    case "interfaceType":
      return `interface{${expr.elements.map(formatInterfaceElement).join("; ")}}`;
    case "funcType":
      return `func${formatSignature(expr)}`;
    case "bad":
      return "<bad expr>";
  }
}

function formatOptional(expr: Expr | undefined): string {
  return expr ? formatExpr(expr) : "";
}

function formatList(list: Expr[]): string {
  return list.map(formatExpr).join(", ");
}

function formatSlice({ operand, low, high, max, hasThreeIndices }: SliceExpr): string {
  const bounds = hasThreeIndices ? [low, high, max] : [low, high];
  return `${formatExpr(operand)}[${bounds.map(formatOptional).join(":")}]`;
}

function formatBinary(expr: Binary): string {
  let text = "";
  let left: Expr = expr;
  for (; left.kind === "binary"; left = left.left) {
    text = ` ${left.operator} ${formatExpr(left.right)}${text}`;
  }
  return formatExpr(left) + text;
}

function formatChannel({ direction, elem }: ChanType): string {
  const keyword = { both: "chan", send: "chan<-", receive: "<-chan" }[direction];
  const isAmbiguous = elem.kind === "chanType" && elem.direction === "receive";
  return `${keyword} ${isAmbiguous ? `(${formatExpr(elem)})` : formatExpr(elem)}`;
}

function formatFields(fields: Field[], separator: string): string {
  let text = "";
  fields.forEach(({ name, typeExpr, tag }, index) => {
    const next = fields.at(index + 1);
    if (name && next?.typeExpr === typeExpr) {
      text += `${name.name}, `;
      return;
    }
    text += [name?.name, formatExpr(typeExpr), tag?.text].filter(Boolean).join(" ");
    if (next) text += separator;
  });
  return text;
}

function formatInterfaceElement({ name, typeExpr }: Field): string {
  const isMethod = name && typeExpr.kind === "funcType";
  return isMethod ? name.name + formatSignature(typeExpr) : formatExpr(typeExpr);
}

function formatSignature({ params, results }: FuncType): string {
  const head = `(${formatFields(params, ", ")})`;
  if (results.length === 0) return head;
  const tail = formatFields(results, ", ");
  return results.length === 1 && !results[0].name ? `${head} ${tail}` : `${head} (${tail})`;
}
