/** The first and last bytes of syntax, of which the tree keeps only the place to report. */
import type { ByteString } from "../../support/bytes.js";
import { startOf, type Expr, type Stmt } from "../../syntax/ast.js";

export function firstOffsetOf(node: Expr | Stmt): number {
  switch (node.kind) {
    case "expression":
      return firstOffsetOf(node.expr);
    case "assign":
      return firstOffsetOf(node.targets[0]);
    case "update":
      return firstOffsetOf(node.target);
    case "send":
      return firstOffsetOf(node.channel);
    case "selector":
    case "index":
    case "slice":
    case "assertion":
      return firstOffsetOf(node.operand);
    case "call":
      return firstOffsetOf(node.callee);
    case "binary":
      return firstOffsetOf(node.left);
    case "composite":
      return node.typeExpr ? firstOffsetOf(node.typeExpr) : startOf(node).offset;
    default:
      return node.pos.offset;
  }
}

const TOKEN = /\/\/.*|\/\*[^]*?\*\/|"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|`[^`]*`|[\w\x80-\xff]+|\S/g;

/** The end of the first token from `start` on, or of the first brackets if `isBracketed`. */
function scan(text: ByteString, start: number, isBracketed: boolean): number {
  TOKEN.lastIndex = start;
  let depth = 0;
  for (let match = TOKEN.exec(text); match; match = TOKEN.exec(text)) {
    if ("([{".includes(match[0])) depth++;
    if (!isBracketed || (")]}".includes(match[0]) && --depth === 0)) return TOKEN.lastIndex;
  }
  return text.length;
}

/** The offset after its last byte. */
export function endOf(expr: Expr, text: ByteString): number {
  switch (expr.kind) {
    case "name":
    case "bad":
      return scan(text, expr.pos.offset, false);
    case "literal":
      return expr.literalKind === "string" || expr.literalKind === "rune"
        ? scan(text, expr.pos.offset, false)
        : expr.pos.offset + expr.text.length;
    case "call":
    case "composite":
      return expr.end.offset + 1;
    case "funcLiteral":
      return expr.body.end.offset + 1;
    case "selector":
      return endOf(expr.member, text);
    case "unary":
      return endOf(expr.operand, text);
    case "binary":
      return endOf(expr.right, text);
    case "arrayType":
    case "sliceType":
    case "dotsType":
    case "mapType":
    case "chanType":
      return endOf(expr.elem, text);
    case "funcType": {
      const params = scan(text, expr.pos.offset, true);
      const result = expr.results.at(-1);
      if (!result) return params;
      const isList = /^\s*\(/.test(text.slice(params, result.pos.offset + 1));
      return isList ? scan(text, params, true) : endOf(result.typeExpr, text);
    }
    default:
      return scan(text, expr.pos.offset, true);
  }
}
