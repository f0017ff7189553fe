/** Copies function bodies. A copy has its own variables, sites and closures, none yet placed. */
import type { Position } from "../support/position.js";
import type { Block, Exit, Expr, Func, Site, Stmt, Variable } from "./ir.js";
import { deref, newFunc, newSite, newVariable, read } from "./nodes.js";

/** How the code of one function changes as it is copied into `owner`. */
export interface Destination {
  readonly owner: Func;
  readonly addedLoopDepth: number;
  /** Its parameters and results become locals. */
  readonly isInlined: boolean;
  position(pos: Position): Position;
}

type Header = Parameters<typeof newFunc>[0];

const samePosition = (pos: Position): Position => pos;

export class Copier {
  private readonly destinations = new Map<Func, Destination>();
  private readonly variables = new Map<Variable, Variable>();
  private readonly addresses = new Map<Variable, Variable>();

  constructor(private readonly closureSymbol: (original: Func) => string) {}

  /** Makes the copy use `replacement` wherever the original has `variable`. */
  substitute(variable: Variable, replacement: Variable): void {
    this.variables.set(variable, replacement);
  }

  /** Makes the copy reach `variable` through `pointer`. */
  substituteAddress(variable: Variable, pointer: Variable): void {
    this.addresses.set(variable, pointer);
  }

  /** Fills in `copy`. Any parameters that it already has come last. */
  into(copy: Func, original: Func): Func {
    copy.defers = original.defers;
    copy.blocks = this.body(original, {
      owner: copy,
      addedLoopDepth: 0,
      isInlined: false,
      position: samePosition,
    });
    copy.params.unshift(...original.params.map((param) => this.variable(param)));
    copy.results = original.results.map((result) => this.variable(result));
    return copy;
  }

  body(original: Func, to: Destination): Block[] {
    this.destinations.set(original, to);
    const copies = new Map<Block, Block>();
    for (const block of original.blocks) {
      copies.set(block, {
        statements: block.statements.map((statement) => this.statement(statement, to)),
        exit: block.exit,
        loopDepth: block.loopDepth + to.addedLoopDepth,
      });
    }
    const blocks = [...copies.values()];
    for (const block of blocks) {
      const targets = block.exit.targets.map((target) => copies.get(target));
      block.exit = this.exit(block.exit, targets as Block[], to);
    }
    return blocks;
  }

  /** A variable of a function that is not being copied stays itself. */
  variable(original: Variable): Variable {
    let copy = this.variables.get(original);
    if (copy) return copy;
    const to = this.destinations.get(original.owner);
    if (!to) return original;
    const { name, type } = original;
    const role = to.isInlined && original.role !== "temporary" ? "local" : original.role;
    const loopDepth = original.loopDepth + to.addedLoopDepth;
    copy = newVariable({ name, type, role, pos: to.position(original.pos) }, to.owner, loopDepth);
    this.variables.set(original, copy);
    return copy;
  }

  private exit(original: Exit, targets: Block[], to: Destination): Exit {
    const { kind } = original;
    const pos = to.position(original.pos);
    if (kind !== "branch" && kind !== "switch") return { kind, pos, targets } as Exit;
    const value = this.expr(original.value, to);
    if (kind === "branch") return { kind, pos, value, targets: targets as [Block, Block] };
    return { kind, pos, value, cases: original.cases, targets };
  }

  private statement(original: Stmt, to: Destination): Stmt {
    const pos = to.position(original.pos);
    if (original.kind === "declare") {
      const value = original.value && this.expr(original.value, to);
      return { kind: "declare", pos, variable: this.variable(original.variable), value };
    }
    if (original.kind === "assign") {
      const target = original.target && this.expr(original.target, to);
      return { kind: "assign", pos, target, value: this.expr(original.value, to) };
    }
    const args = original.args.map((arg) => this.expr(arg, to));
    const results = original.results.map((result) => this.variable(result));
    if (original.kind === "call" && !original.isGuarded)
      return { kind: "call", pos, callee: original.callee, args, results };
    const copy = { ...original, pos, args, results };
    if (copy.kind === "effect" && copy.site) copy.site = copySite(copy.site, to);
    return copy;
  }

  private expr(original: Expr, to: Destination): Expr {
    const pos = to.position(original.pos);
    if (original.kind === "variable") {
      const pointer = this.addresses.get(original.variable);
      return pointer ? deref(read(pointer, pos), pos) : read(this.variable(original.variable), pos);
    }
    const { kind, type } = original;
    const isLeaf = original.args.length === 0;
    const args = isLeaf ? original.args : original.args.map((arg) => this.expr(arg, to));
    // The commonest forms are spelled out, since spreading objects of many shapes is slow.
    if (kind === "constant") return { kind, type, pos, args, value: original.value };
    if (kind === "field") return { kind, type, pos, args, index: original.index };
    if (kind === "binary") return { kind, type, pos, args, operator: original.operator };
    if (kind === "global") return { kind, type, pos, args, symbol: original.symbol };
    if (kind === "slice") return { kind, type, pos, args, source: original.source };
    if (kind === "index")
      return { kind, type, pos, args, source: original.source, isChecked: original.isChecked };
    if (kind === "builtin") {
      const site = original.site && copySite(original.site, to);
      return { kind, type, pos, args, op: original.op, site };
    }
    if (kind === "deref" || kind === "addressOf" || kind === "convert" || kind === "zero")
      return { kind, type, pos, args };
    const copy = { ...original, pos, args };
    if (copy.kind === "closure") {
      const { func } = copy;
      const symbol = this.closureSymbol(func);
      copy.func = this.into(newFunc({ ...headerOf(func), symbol, parent: to.owner }), func);
      copy.site = copySite(copy.site, to);
    }
    return copy;
  }
}

function copySite({ pos, source }: Site, to: Destination): Site {
  return newSite(to.position(pos), source);
}

export function headerOf({ symbol, displayName, pos, parent, role, isInitializer }: Func): Header {
  return { symbol, displayName, pos, parent, role, isInitializer };
}

/** Copies a declared function, adding `suffix` to its symbol and to those of its closures. */
export function cloneFunc(original: Func, suffix = ""): Func {
  const copier = new Copier((closure) => closure.symbol + suffix);
  return copier.into(
    newFunc({ ...headerOf(original), symbol: original.symbol + suffix }),
    original,
  );
}
