/** What the generator knows at one point of a program. */
import type { Random } from "../../test/support/random.js";
import type { Statement } from "./program.js";

export const integerTypes =
  "int int int uint int8 uint8 int16 uint16 int32 uint32 int64 uint64".split(" ");
export const integerElements = ["uint8", "uint8", "uint16", "int32", "int"];
export const elementTypes = [...integerElements, "float32", "float64"];

/** The type parameter of a generic helper, which can be any integer. */
export const typeParameter = "T";

/**
 * What a program uses that changes what the optimizer may assume. That goes for the whole
 * executable, so the programs of one batch have the same dialect.
 */
export interface Dialect {
  readonly casts?: boolean;
  readonly reflects?: boolean;
  /** It writes unexported fields through `reflect.NewAt`. */
  readonly exposesFields?: boolean;
}

export interface Variable {
  name: string;
  type: string;
  /** A loop's end depends on it, so nothing else may write it. */
  isFixed?: boolean;
}

export interface Helper {
  name: string;
  parameters: string[];
  result: string;
}

/** An index and a sequence that the code around has related. */
export interface Pairing {
  index: Variable;
  sequence: Variable;
}

/** Shared by all scopes of a program. */
export interface Context {
  random: Random;
  dialect: Dialect;
  /** Whether it may use the language of Go 1.27. Its generic helpers are then methods. */
  hasGo127: boolean;
  helpers: Helper[];
  /** Package-level variables, which every function sees. */
  globals: Variable[];
  nameCount: number;
  /** Whether the program keeps the field `pos` from ever being negative. */
  guardsField: boolean;
  /** Makes a few statements of any kind. */
  block(scope: Scope): Statement[];
}

export class Scope {
  variables: Variable[];
  pairings: Pairing[] = [];
  depth = 0;
  /** Loops around this point, counting those that may be in callers. */
  loopDepth = 0;
  canBreak = false;
  /** Closures may not call closures, which keeps recursion out. */
  inClosure = false;
  result: string | undefined;

  constructor(readonly context: Context) {
    this.variables = [...context.globals];
  }

  get random(): Random {
    return this.context.random;
  }

  inner(changes: Partial<Scope> = {}): Scope {
    const copied = { variables: [...this.variables], depth: this.depth + 1 };
    return Object.assign(new Scope(this.context), this, copied, changes);
  }

  block(): Statement[] {
    return this.context.block(this);
  }

  fresh(stem: string): string {
    return stem + ++this.context.nameCount;
  }

  declare(type: string, isFixed = false): Variable {
    const variable = { name: this.fresh("v"), type, isFixed };
    this.variables.push(variable);
    return variable;
  }

  define(type: string, value: string): Statement {
    const { name } = this.declare(type);
    return { line: `var ${name} ${type} = ${value}; _ = ${name}`, declares: [name] };
  }

  pair(index: Variable, sequence: Variable): void {
    this.pairings = [...this.pairings, { index, sequence }];
  }

  /** Prefers recent variables. */
  find(accepts: (variable: Variable) => boolean): Variable | undefined {
    const found = this.variables.filter(accepts);
    if (found.length === 0) return undefined;
    return this.random.pick(this.random.chance(0.4) ? found.slice(-2) : found);
  }

  ofType(type: string): Variable | undefined {
    return this.find((variable) => variable.type === type);
  }

  writable(accepts: (type: string) => boolean): Variable | undefined {
    return this.find(({ type, isFixed }) => !isFixed && accepts(type));
  }

  /** A slice of integers, or a string. Every function has one. */
  sequence(): Variable {
    return this.find(({ type }) => type === "string" || isIntegerSlice(type))!;
  }

  /** Calls one of the makers, and another if that returns nothing. */
  oneOf<Made>(...makers: (() => Made | undefined | false)[]): Made {
    for (;;) {
      const made = this.random.pick(makers)();
      if (made) return made;
    }
  }
}

export const isInteger = (type: string): boolean =>
  type === typeParameter || integerTypes.includes(type);
export const isSlice = (type: string): boolean => type.startsWith("[]");
export const isIntegerSlice = (type: string): boolean => isSlice(type) && isInteger(type.slice(2));
export const elementOf = (type: string): string => (type === "string" ? "uint8" : type.slice(2));
