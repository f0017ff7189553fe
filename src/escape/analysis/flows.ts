/** The graph of one function and its closures, with what later decisions need to know about it. */
import type { Block, Call, Expr, Func, FuncRef, Site, Variable } from "../../ir/ir.js";
import type { Step } from "../../ir/walk.js";
import { Graph, writeMarks } from "./graph.js";
import { Mark, type Node, type Place, Region, type Value } from "./regions.js";
import type { Summary } from "./summary.js";

/** A step, and where it is. */
export interface Location {
  readonly func: Func;
  readonly block: Block;
  readonly step: Step;
}

export interface Allocation extends Location {
  readonly site: Site;
  readonly region: Region;
  /** Absent for an append, which is the step itself. */
  readonly expr: Expr | undefined;
  /** What a conversion or concatenation reads. */
  operands: Value;
}

/** A call whose callee can put its results in space that the caller supplies. */
export interface CallWithSpaces extends Location {
  readonly step: Call;
  readonly target: FuncRef;
  readonly spaces: readonly { region: Region; words: number }[];
}

export interface Write {
  readonly target: Region | Node;
  readonly isBytes: boolean;
}

export interface Context {
  summaryOf(ref: FuncRef): Summary;
  /** False unless the program is type-safe: `unsafe` may make a []byte of any memory. */
  readonly trustsTypes: boolean;
  /** How many loads away from a parameter its fields are still told apart. */
  readonly longestPath: number;
}

export class Flows {
  readonly graph: Graph;
  readonly variables = new Map<Variable, Region>();
  /** The variables, sites and call results of each function, and its deferred calls. */
  readonly regionsByFunc = new Map<Func, Region[]>();
  readonly allocations: Allocation[] = [];
  readonly callsWithSpaces: CallWithSpaces[] = [];
  readonly writes = new Map<Step, Write[]>();
  /** The arguments of each closure, apart from what it later assigns to its parameters. */
  readonly incoming = new Map<Variable, Region>();
  /** As in a Summary. A call of a known closure counts too. */
  callsOut = false;
  /** The step being added. */
  at!: Location;

  /** `funcs` starts with the declared function. */
  constructor(
    readonly funcs: readonly Func[],
    readonly context: Context,
  ) {
    this.graph = new Graph(context.longestPath, (closure) => this.open(closure));
    for (const func of funcs) this.regionsByFunc.set(func, []);
  }

  get root(): Func {
    return this.funcs[0];
  }

  newRegion(kind: Region["kind"], owner = this.at.func, depth = this.at.block.loopDepth): Region {
    const region = new Region(kind, owner, depth);
    this.regionsByFunc.get(owner)?.push(region);
    return region;
  }

  regionOf(variable: Variable): Region {
    let region = this.variables.get(variable);
    if (!region) {
      region = this.newRegion("variable", variable.owner, variable.loopDepth);
      region.variable = variable;
      this.variables.set(variable, region);
    }
    return region;
  }

  valueOf(variable: Variable): Value {
    if (!variable.type.hasPointers) return [];
    return this.graph.load({ base: this.regionOf(variable), offset: 0 }, variable.type);
  }

  setValue(variable: Variable, value: Value): void {
    if (!variable.type.hasPointers) return;
    this.graph.store({ base: this.regionOf(variable), offset: 0 }, variable.type, value);
  }

  allocate(site: Site | undefined, expr: Expr | undefined, operands: Value = []): Region {
    const region = this.newRegion("allocation");
    const { func, block, step } = this.at;
    if (site) this.allocations.push({ func, block, step, site, region, expr, operands });
    return region;
  }

  /** Records that the current step writes to memory. */
  write(target: Place["base"], mayBeBytes: boolean): void {
    if (!target) return;
    const isBytes = mayBeBytes || !this.context.trustsTypes;
    const marks = isBytes ? writeMarks : Mark.written;
    if (target instanceof Region) this.graph.markRegion(target, marks);
    else this.graph.mark(target, marks);
    this.noteWrite({ target, isBytes });
  }

  /** The current step runs unknown code, or lets it run on another goroutine. */
  synchronize(): void {
    this.write(this.graph.unknown, true);
  }

  noteWrite(write: Write): void {
    const writes = this.writes.get(this.at.step);
    if (writes) writes.push(write);
    else this.writes.set(this.at.step, [write]);
  }

  passArgument(param: Variable, value: Value): void {
    const base = this.incoming.get(param);
    this.graph.store({ base, offset: 0 }, param.type, value);
  }

  private open(closure: Func): void {
    const { graph } = this;
    for (const param of closure.params) this.passArgument(param, graph.unknownValue(param.type));
    for (const result of closure.results) graph.escape(this.valueOf(result));
  }
}
