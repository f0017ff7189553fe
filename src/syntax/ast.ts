/**
 * The syntax tree: plain data, so that export data can carry it. Types are expressions here, and
 * the checker tells them apart.
 *
 * A node's `pos` is where gc reports it: the operator of a binary expression or assignment, the
 * dot of a selector, the bracket of an index or call, the brace of a composite literal,
 * the parenthesis of a function type, and otherwise the first token. `startOf` gives where an
 * expression starts for gc: at its first token, except that it looks no further left than the
 * bracket of a slice expression.
 */
import type { ByteString } from "../support/bytes.js";
import type { Position, SourceFile } from "../support/position.js";

export interface Node {
  pos: Position;
}

export interface ExprNode extends Node {
  kind: string;
}

export interface Name extends ExprNode {
  kind: "name";
  name: string;
}

export interface Literal extends ExprNode {
  kind: "literal";
  literalKind: "int" | "float" | "imaginary" | "rune" | "string";
  /** As written. */
  text: string;
  /** A string's bytes or a rune's code point. Absent for numbers. */
  decoded?: ByteString | number;
  /** The lexer has already reported an error in it. */
  malformed?: boolean;
}

export interface CompositeLiteral extends ExprNode {
  kind: "composite";
  typeExpr?: Expr;
  elements: Element[];
  end: Position;
}

export interface Element {
  key?: Expr;
  value: Expr;
}

export interface FuncLiteral extends ExprNode {
  kind: "funcLiteral";
  signature: FuncType;
  body: Block;
}

export interface Paren extends ExprNode {
  kind: "paren";
  operand: Expr;
}

export interface Selector extends ExprNode {
  kind: "selector";
  operand: Expr;
  member: Name;
}

/** An index, or a list of type arguments. */
export interface Index extends ExprNode {
  kind: "index";
  operand: Expr;
  indices: Expr[];
}

export interface SliceExpr extends ExprNode {
  kind: "slice";
  operand: Expr;
  low?: Expr;
  high?: Expr;
  max?: Expr;
  hasThreeIndices: boolean;
}

export interface Assertion extends ExprNode {
  kind: "assertion";
  operand: Expr;
  /** Absent in `x.(type)`. */
  typeExpr?: Expr;
}

export interface Call extends ExprNode {
  kind: "call";
  callee: Expr;
  args: Expr[];
  hasDots: boolean;
  end: Position;
}

/** `*` is a dereference or a pointer type, and `~` a term of a constraint. */
export type UnaryOperator = "+" | "-" | "!" | "^" | "*" | "&" | "<-" | "~";
// prettier-ignore
export type ArithmeticOperator = "+" | "-" | "*" | "/" | "%" | "&" | "|" | "^" | "&^" | "<<" | ">>";
export type ComparisonOperator = "==" | "!=" | "<" | "<=" | ">" | ">=";
export type BinaryOperator = ArithmeticOperator | ComparisonOperator | "&&" | "||";

export interface Unary extends ExprNode {
  kind: "unary";
  operator: UnaryOperator;
  operand: Expr;
}

export interface Binary extends ExprNode {
  kind: "binary";
  operator: BinaryOperator;
  left: Expr;
  right: Expr;
}

export interface ArrayType extends ExprNode {
  kind: "arrayType";
  /** Absent in `[...]T`. */
  length?: Expr;
  elem: Expr;
}

export interface SliceType extends ExprNode {
  kind: "sliceType";
  elem: Expr;
  /** `[].T`, of the `roslices` experiment. */
  isReadOnly?: boolean;
}

/** The `...T` of a variadic parameter. */
export interface DotsType extends ExprNode {
  kind: "dotsType";
  elem: Expr;
}

export interface MapType extends ExprNode {
  kind: "mapType";
  key: Expr;
  elem: Expr;
}

export type ChanDirection = "both" | "send" | "receive";

export interface ChanType extends ExprNode {
  kind: "chanType";
  direction: ChanDirection;
  elem: Expr;
}

/** A field, parameter, method or embedded element. In `a, b T` both share one `typeExpr`. */
export interface Field extends Node {
  name?: Name;
  typeExpr: Expr;
  tag?: Literal;
}

export interface StructType extends ExprNode {
  kind: "structType";
  fields: Field[];
}

export interface InterfaceType extends ExprNode {
  kind: "interfaceType";
  elements: Field[];
}

export interface FuncType extends ExprNode {
  kind: "funcType";
  params: Field[];
  results: Field[];
}

/** Stands where the parser reported an error. */
export interface BadExpr extends ExprNode {
  kind: "bad";
}

// prettier-ignore
export type Expr =
  | Name | Literal | CompositeLiteral | FuncLiteral | Paren | Selector | Index | SliceExpr
  | Assertion | Call | Unary | Binary | ArrayType | SliceType | DotsType | MapType | ChanType
  | StructType | InterfaceType | FuncType | BadExpr;

export interface Block extends Node {
  kind: "block";
  statements: Stmt[];
  end: Position;
}

export interface EmptyStmt extends Node {
  kind: "empty";
}

export interface DeclStmt extends Node {
  kind: "declaration";
  decls: (ConstDecl | VarDecl | TypeDecl)[];
}

export interface LabeledStmt extends Node {
  kind: "labeled";
  label: Name;
  statement: Stmt;
}

export interface ExprStmt extends Node {
  kind: "expression";
  expr: Expr;
}

export interface SendStmt extends Node {
  kind: "send";
  channel: Expr;
  value: Expr;
}

export interface AssignStmt extends Node {
  kind: "assign";
  defines: boolean;
  targets: Expr[];
  values: Expr[];
}

/** `x op= value`, or `x++` and `x--` when there is no value. */
export interface UpdateStmt extends Node {
  kind: "update";
  operator: ArithmeticOperator;
  target: Expr;
  value?: Expr;
}

export interface CallStmt extends Node {
  kind: "go" | "defer";
  call: Expr;
}

export interface ReturnStmt extends Node {
  kind: "return";
  values: Expr[];
}

export interface BranchStmt extends Node {
  kind: "break" | "continue" | "goto" | "fallthrough";
  label?: Name;
}

export interface IfStmt extends Node {
  kind: "if";
  init?: Stmt;
  condition: Expr;
  body: Block;
  otherwise?: IfStmt | Block;
}

/** A loop, switch or select. */
export interface Breakable extends Node {
  /** Some `break` leaves it. */
  hasBreak?: boolean;
}

export interface ForStmt extends Breakable {
  kind: "for";
  init?: Stmt;
  condition?: Expr;
  post?: Stmt;
  body: Block;
}

export interface RangeStmt extends Breakable {
  kind: "range";
  defines: boolean;
  targets: Expr[];
  operand: Expr;
  body: Block;
}

export interface CaseClause extends Node {
  /** Absent for `default`. */
  values?: Expr[];
  body: Stmt[];
}

export interface SwitchStmt extends Breakable {
  kind: "switch";
  init?: Stmt;
  tag?: Expr;
  clauses: CaseClause[];
  end: Position;
}

export interface TypeSwitchStmt extends Breakable {
  kind: "typeSwitch";
  init?: Stmt;
  binding?: Name;
  operand: Expr;
  clauses: CaseClause[];
  end: Position;
}

export interface CommClause extends Node {
  /** Absent for `default`. */
  communication?: Stmt;
  body: Stmt[];
}

export interface SelectStmt extends Breakable {
  kind: "select";
  clauses: CommClause[];
  end: Position;
}

// prettier-ignore
export type Stmt =
  | Block | EmptyStmt | DeclStmt | LabeledStmt | ExprStmt | SendStmt | AssignStmt | UpdateStmt
  | CallStmt | ReturnStmt | BranchStmt | IfStmt | ForStmt | RangeStmt | SwitchStmt
  | TypeSwitchStmt | SelectStmt;

/** A `//go:name arguments` comment. */
export interface Directive extends Node {
  name: string;
  arguments: string;
}

export interface ImportDecl extends Node {
  kind: "import";
  /** May be `.` or `_`. */
  localName?: Name;
  path: Literal;
}

export interface ConstDecl extends Node {
  kind: "const";
  names: Name[];
  typeExpr?: Expr;
  /** Empty when the previous line of the group is repeated. */
  values: Expr[];
  /** Its place in its group, so 0 starts a new one. */
  iota: number;
}

export interface VarDecl extends Node {
  kind: "var";
  names: Name[];
  typeExpr?: Expr;
  values: Expr[];
  directives: Directive[];
}

export interface TypeDecl extends Node {
  kind: "type";
  name: Name;
  typeParams: Field[];
  isAlias: boolean;
  typeExpr: Expr;
}

export interface FuncDecl extends Node {
  kind: "func";
  name: Name;
  receiver?: Field;
  typeParams: Field[];
  signature: FuncType;
  body?: Block;
  directives: Directive[];
}

export type Decl = ConstDecl | VarDecl | TypeDecl | FuncDecl;

export interface File extends Node {
  source: SourceFile;
  packageName: Name;
  imports: ImportDecl[];
  decls: Decl[];
  /** Every `//go:` comment, whether or not a declaration took it. */
  directives: Directive[];
  /** The language version that a `//go:build go1.N` line selects: the N. */
  goMinorVersion?: number;
}

export function unparen(expr: Expr): Expr {
  let inner = expr;
  while (inner.kind === "paren") inner = inner.operand;
  return inner;
}

export function startOf(expr: Expr): Position {
  for (let first = expr; ;) {
    switch (first.kind) {
      case "selector":
      case "index":
      case "assertion":
        first = first.operand;
        break;
      case "call":
        first = first.callee;
        break;
      case "binary":
        first = first.left;
        break;
      case "composite":
        if (!first.typeExpr) return first.pos;
        first = first.typeExpr;
        break;
      default:
        return first.pos;
    }
  }
}
