/** The state of checking one package, which every part of the checker is handed. */
import type { Experiment } from "../../support/experiments.js";
import { formatPosition, type Position } from "../../support/position.js";
import { NEWEST_RELEASE } from "../../support/releases.js";
import {
  startOf,
  type Block,
  type Expr,
  type File,
  type FuncDecl,
  type Name,
} from "../../syntax/ast.js";
import { say, type Message } from "../message.js";
import type {
  FuncSymbol,
  Initializer,
  Named,
  Package,
  PackageSymbol,
  Signature,
  Symbol,
  Type,
  TypeParam,
  VarSymbol,
} from "../model.js";
import { invalid, type Operand } from "../operand.js";
import { ErrorLog } from "./error-log.js";
import { Scope } from "./scope.js";

export interface CheckOptions {
  readonly path: string;
  readonly isEmbedded: boolean;
  /** Returns the package, or the message of the error to report at the import. */
  importPackage(path: string): Package | string;
  /** The N of the module's `go 1.N` line. */
  readonly goMinorVersion?: number;
  /** The N of the Go 1.N whose compiler is followed where the `go` line does not decide. */
  readonly releaseMinorVersion?: number;
  /** Whether a function may lack a body, because C or assembly can supply it. */
  readonly allowsForeignFunctions: boolean;
  readonly experiments?: readonly Experiment[];
}

export const latestMinorVersion = NEWEST_RELEASE.minor;

/** The ways back into the grammar. Going through them keeps the imports free of circles. */
export interface Recursion {
  /** Checks and annotates any expression. The result may be a type, a tuple or generic. */
  evaluate(checker: Checker, expr: Expr): Operand;
  /** Checks and annotates an expression that must be a type, possibly a generic one. */
  evaluateType(checker: Checker, expr: Expr): Type;
  /** Checks a function's body in the current scope, which holds its parameters. */
  checkBody(checker: Checker, signature: Signature, body: Block): void;
}

export interface FileContext {
  readonly file: File;
  readonly scope: Scope;
  readonly goMinorVersion: number;
  /** For each name that a dot import brought in, that import. */
  readonly dotImports: Map<Symbol, PackageSymbol>;
}

/** A declaration that is resolved when it is first needed. */
export interface Declaration {
  /** Several only for `var a, b = f()`. */
  readonly symbols: Symbol[];
  /** Gives the symbols their types. */
  readonly work: () => void;
  state: "waiting" | "resolving" | "resolved";
  /** The top-level constants, variables and functions that it mentions. */
  readonly dependencies: Set<Declaration>;
  initializer?: Initializer;
}

/** What surrounds the code being checked, apart from its scope. */
export interface Environment {
  readonly file: FileContext;
  /** The top-level declaration that the code is part of. */
  readonly owner?: Declaration;
  /** The type parameters of the enclosing function or method. */
  readonly typeParams: TypeParam[];
  readonly signature?: Signature;
  readonly iota?: number;
  /** Errors in a repeated constant expression are reported at the constant that repeats it. */
  readonly errorPosition?: Position;
  /** Counts calls and receives, which keep `len` of an array from being constant. */
  effectCount: number;
}

export interface Instantiation {
  readonly params: TypeParam[];
  readonly args: Type[];
  /** Where each argument was written, or else inferred. */
  readonly positions: Position[];
}

/** An expression is blamed at its start. */
export type Culprit = Position | Expr | Operand;

export class Checker {
  readonly errors: ErrorLog;
  readonly declarations = new Map<Symbol, Declaration>();
  readonly functions = new Map<FuncSymbol, FuncDecl>();
  /** The declarations being resolved, outermost first. */
  readonly resolving: Declaration[] = [];
  /** The signatures being filled in, which cannot be called yet. */
  readonly unfinishedSignatures = new Map<Type, FuncSymbol>();
  /** The right-hand side of each type definition. */
  readonly definitions = new Map<Named, Type>();
  /** For each type known not to contain itself, the type parameters whose values it contains. */
  readonly containedParams = new Map<Named, Set<TypeParam>>();
  readonly instantiations: Instantiation[] = [];
  /** Where each instance of a generic type was first written. */
  readonly instancePositions = new Map<Named, Position>();
  /** The array, struct, channel and interface types that are written out, outer ones first. */
  readonly typeLiterals: Expr[] = [];
  readonly unusedVariables = new Set<VarSymbol>();
  readonly unusedImports = new Map<PackageSymbol, Message>();
  /** Stand-ins for imports that failed. Nothing is said about their members. */
  readonly brokenImports = new Set<Package>();
  localTypeCount = 0;
  scope: Scope;
  /** Set by `within` before any code is checked. */
  env!: Environment;
  private readonly postponed: (() => void)[] = [];

  constructor(
    readonly pkg: Package,
    readonly packageScope: Scope,
    readonly options: CheckOptions,
    private readonly recursion: Recursion,
  ) {
    this.errors = new ErrorLog(pkg);
    this.scope = packageScope;
  }

  evaluate(expr: Expr): Operand {
    return this.recursion.evaluate(this, expr);
  }

  evaluateType(expr: Expr): Type {
    return this.recursion.evaluateType(this, expr);
  }

  checkBody(signature: Signature, body: Block): void {
    this.recursion.checkBody(this, signature, body);
  }

  /** Returns the invalid operand, so that a caller can report and give up in one step. */
  report(culprit: Culprit, message: Message): Operand {
    const position =
      "line" in culprit ? culprit : startOf("mode" in culprit ? culprit.expr : culprit);
    this.errors.add((this.env as Environment | undefined)?.errorPosition ?? position, message);
    return invalid;
  }

  /** Reports, and returns false, if the file's language version is older than go1.`minor`. */
  requireVersion(culprit: Culprit, minor: number, feature: Message): boolean {
    const { goMinorVersion, file } = this.env.file;
    if (goMinorVersion >= minor) return true;
    const hint =
      file.goMinorVersion === undefined
        ? `-lang was set to go1.${goMinorVersion}; check go.mod`
        : `file declares //go:build go1.${goMinorVersion}`;
    this.report(culprit, say`${feature} requires go1.${minor} or later (${hint})`);
    return false;
  }

  /** Whether the file gets what gc has allowed since Go 1.`minor` under any `go` line. */
  follows(minor: number): boolean {
    const release = this.options.releaseMinorVersion ?? latestMinorVersion;
    return Math.max(release, this.env.file.goMinorVersion) >= minor;
  }

  lookup(name: string): Symbol | undefined {
    return Scope.lookup(this.scope, name);
  }

  /** Adds the symbol to the current scope, unless it is blank or its name is taken. */
  declare(name: Name, symbol: Symbol): boolean {
    name.symbol = symbol;
    if (name.name === "_") return false;
    const other = this.scope.own(name.name);
    if (other) this.report(name, say`${name} redeclared in this block${otherDeclaration(other)}`);
    else this.scope.add(name.name, symbol);
    return !other;
  }

  newVariable(name: Name, type: Type): VarSymbol {
    return {
      kind: "var",
      name: name.name,
      pkg: this.pkg,
      pos: name.pos,
      type,
      isPackageLevel: false,
    };
  }

  inNewScope<Result>(work: () => Result): Result {
    return this.within(new Scope(this.scope), this.env, work);
  }

  within<Result>(scope: Scope, env: Environment, work: () => Result): Result {
    const { scope: outerScope, env: outerEnv } = this;
    this.scope = scope;
    this.env = env;
    const result = work();
    this.scope = outerScope;
    this.env = outerEnv;
    return result;
  }

  /** Runs `work` once no declaration is half resolved, since it may look into any of them. */
  whenComplete(work: () => void): void {
    if (this.resolving.length === 0) return work();
    const { scope, env } = this;
    this.postponed.push(() => this.within(scope, env, work));
  }

  runPostponed(): void {
    for (const work of this.postponed.splice(0)) work();
  }
}

export function otherDeclaration({ name, pos }: { name: string; pos: Position }): string {
  return pos.line > 0 ? `\n\t${formatPosition(pos)}: other declaration of ${name}` : "";
}
