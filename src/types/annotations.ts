/**
 * What the checker writes onto the syntax tree. Keeping it on the nodes lets export data carry a
 * generic or inlinable function as one self-contained tree.
 */
import type { Constant } from "./constant.js";
import type { Symbol, Type, VarSymbol } from "./model.js";

export interface Selection {
  kind: "field" | "method" | "methodExpression";
  /** Field indices: the embedded fields passed through, then, for a field, the field itself. */
  path: number[];
  /** The package that qualifies the member's name when it is not exported. */
  pkgPath: string;
}

declare module "../syntax/ast.js" {
  interface ExprNode {
    /**
     * The value's type, or the type that the expression denotes. An untyped operand has the type
     * it finally takes: its default type where it goes into an interface. `nil` may stay untyped,
     * and so may the parts of a constant expression and a constant shift count. The comma-ok
     * forms have the type of their first value. A generic function has its instantiated signature,
     * a function literal the signature whose symbols its body uses, and the elided `&T{...}` of
     * a nested literal the pointer type.
     */
    type?: Type;
    denotesType?: boolean;
    /** Rounded to `type`, unless that is a type parameter. */
    constant?: Constant;
  }

  interface Name {
    /**
     * What the name declares or uses, also as the member of `pkg.Name`. Every declared function
     * and method has one, even `init` and `_`. A blank assignment target has none.
     */
    symbol?: Symbol;
    /** All the type arguments, written or inferred, where it names a generic function or method. */
    typeArgs?: Type[];
  }

  interface Selector {
    /** Absent for `pkg.Name`. */
    selection?: Selection;
  }

  interface Element {
    /** With a key in a struct literal, field indices as in a `Selection`. */
    fieldPath?: number[];
  }

  interface CaseClause {
    /** In a type switch with a binding, this clause's own variable. */
    symbol?: VarSymbol;
  }

  interface FuncDecl {
    /** Before Go 1.22 a loop has one variable for all its iterations. */
    sharesLoopVariables?: boolean;
  }

  interface FuncLiteral {
    sharesLoopVariables?: boolean;
  }
}
