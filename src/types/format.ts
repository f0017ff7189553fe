/** Types, operands and whole messages in gc's notation. */
import { formatExpr } from "../syntax/format.js";
import { formatConstant, quote } from "./format-constant.js";
import type { Message, MessageValue } from "./message.js";
import type {
  Chan,
  Interface,
  Package,
  Signature,
  Struct,
  Type,
  TypeParam,
  TypeSymbol,
  VarSymbol,
} from "./model.js";
import type { Mode, Operand } from "./operand.js";
import { isUntyped } from "./predicates.js";
import { isGeneric, isValid, unalias, underlying } from "./structure.js";
import { typeSetOf } from "./typeset.js";

/** Inference can build types whose text doubles at each step. */
const maxTypesPerMessage = 5000;

const modeNames: Record<Mode, string> = {
  invalid: "invalid operand",
  none: "no value",
  builtin: "built-in",
  type: "type",
  constant: "constant",
  nil: "nil",
  variable: "variable",
  mapElement: "map index expression",
  commaOk: "comma, ok expression",
  value: "value",
};

/** What gc calls a type of this kind. */
export function kindName(type: Type): string {
  const shape = underlying(type);
  return shape.kind === "basic"
    ? (shape.spelling ?? shape.name.replace("unsafe.", ""))
    : shape.kind === "signature"
      ? "func"
      : shape.kind;
}

/** Writes one message. */
export class Formatter {
  /** The text shows something that an earlier error left invalid. */
  mentionsInvalid = false;
  /** The packages that qualify names in the text. */
  readonly packages = new Set<Package>();
  private typeCount = 0;

  /** Packages whose names are in `ambiguousNames` are shown by path. */
  constructor(
    private readonly home: Package | undefined,
    private readonly ambiguousNames: ReadonlySet<string> = new Set(),
  ) {}

  message({ parts, values }: Message): string {
    return values.reduce<string>(
      (text, value, index) => text + this.value(value) + parts[index + 1],
      parts[0],
    );
  }

  private value(value: MessageValue): string {
    if (typeof value !== "object") return String(value);
    if ("parts" in value) return this.message(value);
    if ("mode" in value) return this.operand(value);
    return "pos" in value ? formatExpr(value) : this.type(value);
  }

  private operand({ mode, expr, type, constant }: Operand): string {
    if (mode === "nil") return "nil";
    const text = formatExpr(expr);
    if (mode === "invalid") this.mentionsInvalid = true;
    if (mode === "invalid" || mode === "none" || mode === "builtin" || mode === "type") {
      return `${text} (${modeNames[mode]})`;
    }
    const shown = constant && formatConstant(constant);
    const what = shown === undefined || shown === text ? modeNames[mode] : `constant ${shown}`;
    return isUntyped(type)
      ? `${text} (${this.type(type)} ${what})`
      : `${text} (${what} of ${this.describe(type)})`;
  }

  private describe(type: Type): string {
    const actual = unalias(type);
    if (actual.kind === "typeParam") {
      const emptiness = typeSetOf(actual).terms?.length === 0 ? " with empty type set" : "";
      return `type ${this.type(type)} constrained by ${this.type(actual.constraint)}${emptiness}`;
    }
    if (!isValid(underlying(type))) this.mentionsInvalid = true;
    const kind = type.kind === "named" || type.kind === "alias" ? `${kindName(type)} ` : "";
    return `${isGeneric(type) && kind ? "generic " : ""}${kind}type ${this.type(type)}`;
  }

  type(type: Type): string {
    if (++this.typeCount > maxTypesPerMessage) return "…";
    switch (type.kind) {
      case "basic":
        if (isValid(type)) return type.spelling ?? type.name;
        this.mentionsInvalid = true;
        return "invalid type";
      case "pointer":
        return `*${this.type(type.elem)}`;
      case "slice":
        return `[]${type.isReadOnly ? "." : ""}${this.type(type.elem)}`;
      case "array":
        return `[${type.length}]${this.type(type.elem)}`;
      case "map":
        return `map[${this.type(type.key)}]${this.type(type.elem)}`;
      case "chan":
        return this.channel(type);
      case "struct":
        return this.struct(type);
      case "signature":
        return `func${this.signature(type)}`;
      case "tuple":
        return `(${this.variables(
          type.types.map((element, index) => ({ name: type.names?.[index] ?? "", type: element })),
          false,
        )})`;
      case "interface":
        return this.interface(type);
      case "union":
        return type.terms.map((term) => (term.tilde ? "~" : "") + this.type(term.type)).join(" | ");
      case "typeParam":
        return type.symbol.name;
      default: {
        const args =
          type.typeArgs.length > 0
            ? `[${this.list(type.typeArgs)}]`
            : this.typeParams(type.typeParams);
        return this.qualified(type.symbol) + args;
      }
    }
  }

  private list(types: Type[]): string {
    return types.map((type) => this.type(type)).join(", ");
  }

  private qualified({ name, pkg }: TypeSymbol): string {
    if (!pkg || pkg === this.home) return name;
    this.packages.add(pkg);
    return `${this.ambiguousNames.has(pkg.name) ? JSON.stringify(pkg.path) : pkg.name}.${name}`;
  }

  private channel({ direction, elem }: Chan): string {
    const keyword = { both: "chan", send: "chan<-", receive: "<-chan" }[direction];
    const needsParentheses =
      direction === "both" && elem.kind === "chan" && elem.direction === "receive";
    return needsParentheses ? `${keyword} (${this.type(elem)})` : `${keyword} ${this.type(elem)}`;
  }

  private struct({ fields }: Struct): string {
    const texts = fields.map(
      ({ name, type, embedded, tag }) =>
        `${embedded ? "" : `${name} `}${this.type(type)}${tag && ` ${quote(tag)}`}`,
    );
    return `struct{${texts.join("; ")}}`;
  }

  private interface({ methods, embedded }: Interface): string {
    const sorted = methods.toSorted((first, second) => (first.name < second.name ? -1 : 1));
    const texts = sorted.map(({ name, type }) => name + this.signature(type as Signature));
    return `interface{${[...texts, ...embedded.map((type) => this.type(type))].join("; ")}}`;
  }

  private signature({ typeParams, params, results, variadic }: Signature): string {
    const head = `${this.typeParams(typeParams)}(${this.variables(params, variadic)})`;
    if (results.length === 0) return head;
    const tail = this.variables(results, false);
    return results.length === 1 && !results[0].name ? `${head} ${tail}` : `${head} (${tail})`;
  }

  private variables(variables: Pick<VarSymbol, "name" | "type">[], variadic: boolean): string {
    const texts = variables.map(({ name, type }, index) => {
      const hasDots = variadic && index === variables.length - 1 && type.kind === "slice";
      return (name && `${name} `) + (hasDots ? `...${this.type(type.elem)}` : this.type(type));
    });
    return texts.join(", ");
  }

  private typeParams(params: TypeParam[]): string {
    const texts = params.map(({ symbol, constraint }, index) =>
      constraint === params.at(index + 1)?.constraint
        ? symbol.name
        : `${symbol.name} ${this.type(constraint)}`,
    );
    return params.length === 0 ? "" : `[${texts.join(", ")}]`;
  }
}

/** Names from packages other than `home` are qualified. */
export function formatType(type: Type, home?: Package): string {
  return new Formatter(home).type(type);
}
