/** Builds a package's functions and data, and then whatever those turn out to need. */
import { Descriptors, ownerOf } from "../data/descriptors.js";
import { address, zeros } from "../data/items.js";
import { DataTable } from "../data/table.js";
import { StaticValues } from "../data/values.js";
import { globalSymbol } from "../ir/functions.js";
import { namesInGenericCode } from "../ir/generic-names.js";
import type * as ir from "../ir/ir.js";
import type { PackageProgram } from "../ir/lower/program.js";
import { pointerTo } from "../ir/types.js";
import { withContext } from "../support/diagnostic.js";
import { timed } from "../support/timing.js";
import type { VarSymbol } from "../types/model.js";
import type { Func } from "../ssa/ssa.js";
import type { BuildEnvironment } from "./builder.js";
import { buildFunction, type FunctionSettings } from "./function.js";
import { PrivateFields } from "./private-fields.js";

/** It returns without doing anything. */
function isIdle({ blocks }: Func): boolean {
  const goesStraight = blocks.every(({ kind }) => kind === "plain" || kind === "return");
  return (
    goesStraight &&
    blocks.some(({ kind }) => kind === "return") &&
    blocks.every(({ values }) => values.length === 0)
  );
}

export class PackageBuilder {
  readonly functions: Func[] = [];
  readonly data = new DataTable((ref) => this.require(ref));
  readonly env: BuildEnvironment;
  private readonly required = new Set<ir.FuncRef>();
  private readonly waiting: ir.FuncRef[] = [];

  constructor(
    private readonly program: PackageProgram,
    /** A function after inlining and escape analysis, and any variants of it. */
    private readonly bodiesOf: (ref: ir.FuncRef) => ir.Func[],
  ) {
    const { pkgPath, options, methods, functions, checked } = program;
    const { data } = this;
    const descriptors = new Descriptors(pkgPath, data, methods, functions);
    const statics = new StaticValues(data, descriptors);
    const privateFields = new PrivateFields({
      pkgPath,
      isEnabled: options.optimize && !!options.trustsTypes,
      mergesTwins: !options.seesAllConversions,
      namesInGenericCode: namesInGenericCode(checked.files),
    });
    this.env = { options, heat: program.heat, data, descriptors, statics, methods, privateFields };
  }

  build(): void {
    const { program, env } = this;
    const initializer = program.functions.initializer();
    for (const ref of [...program.ownFunctions(), initializer]) this.require(ref);
    this.buildWaiting();
    withContext("laying out variables", () => this.defineDeclarations());
    if (!this.functions.some((func) => func.header.symbol === initializer.symbol && isIdle(func)))
      this.data.anonymous("inits", 8, [address(initializer.symbol)]);
    do {
      this.buildWaiting();
      withContext("describing types", () => env.descriptors.flush());
    } while (this.waiting.length > 0);
    env.privateFields.removeIncompleteMarks(this.functions);
  }

  /** Builds functions to be analysed and not emitted, so without the package's variables and types. */
  buildOnly(refs: Iterable<ir.FuncRef>): void {
    for (const ref of refs) this.require(ref);
    this.buildWaiting();
  }

  private require(ref: ir.FuncRef): void {
    if (this.required.has(ref) || (ref.origin !== "own" && ref.origin !== "instance")) return;
    this.required.add(ref);
    this.waiting.push(ref);
  }

  private buildWaiting(): void {
    const { pkgPath } = this.program;
    for (const ref of this.waiting) {
      const settings: FunctionSettings = {
        linkage: ref.origin === "own" || this.wrapsOwnMethod(ref) ? "global" : "local",
        isReported: ref.pkgPath === pkgPath,
      };
      for (const body of this.bodiesOf(ref)) this.buildWithClosures(body, settings);
    }
    this.waiting.length = 0;
  }

  /** The itabs of other packages name it, and so does the plan of the link. */
  private wrapsOwnMethod(ref: ir.FuncRef): boolean {
    const { functions, pkgPath } = this.program;
    const kind = functions.sourceOf(ref)?.kind;
    const receiver = kind === "promotion" || kind === "forward" ? ref.type.params.at(0) : undefined;
    return receiver !== undefined && ownerOf(receiver) === pkgPath;
  }

  private buildWithClosures(root: ir.Func, settings: FunctionSettings): void {
    const bodies = [root];
    for (const body of bodies) {
      const linkage = body === root ? settings.linkage : "local";
      const isReported = settings.isReported && body.role !== "wrapper";
      const { func, closures } = timed("ssa/build", () =>
        withContext(`${body.symbol}: building SSA`, () =>
          buildFunction(body, { ...settings, linkage, isReported }, this.env),
        ),
      );
      this.functions.push(func);
      for (const closure of closures) bodies.push(closure);
    }
  }

  private defineDeclarations(): void {
    const { checked, types } = this.program;
    const { pkg, initializers } = checked;
    const initialized = new Set(initializers.flatMap(({ targets }) => targets));
    for (const symbol of pkg.names().map((name) => pkg.lookup(name))) {
      if (symbol?.kind === "var") {
        const isElsewhere =
          globalSymbol(symbol) !== globalSymbol({ ...symbol, linkName: undefined });
        if (!isElsewhere || initialized.has(symbol)) this.defineVariable(symbol, !isElsewhere);
      } else if (symbol?.kind === "type" && symbol.type.kind === "named" && pkg.path !== "main") {
        if (symbol.type.typeParams.length > 0) continue;
        this.env.descriptors.typeSymbol(pointerTo(types.convert(symbol.type)));
      }
    }
  }

  private defineVariable(variable: VarSymbol, isOwnVariable: boolean): void {
    const { types, plan } = this.program;
    const name = globalSymbol(variable);
    const type = types.convert(variable.type);
    const value = plan.evaluator.values.get(name);
    const mapInitializer = plan.mapInitializers.get(name);
    const isZero = value === undefined || value.kind === "zero";
    if (value) this.env.privateFields.noteStatic(value);
    const items = isZero ? [zeros(type.size)] : this.env.statics.itemsOf(value);
    if (mapInitializer) {
      // Only this reference keeps the record, so an unused variable takes its code with it.
      const record = [address(this.data.code(mapInitializer))];
      items.push(address(this.data.anonymous("optionalInits", 8, record)));
    }
    this.data.define({
      name,
      ...this.env.statics.storageOf(type, isZero && !mapInitializer),
      linkage: "global",
      align: Math.max(type.align, 8),
      isOwnVariable,
      items,
    });
  }
}
