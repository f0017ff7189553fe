/** Takes a checked package through the middle and back ends. */
import { emitPackage } from "../amd64/emit.js";
import { createEscapeAnalysis } from "../escape/escape.js";
import { Collector } from "../explain/collector.js";
import type { Explanation } from "../explain/finding.js";
import { createInliner } from "../ir/inline/inliner.js";
import { PackageProgram } from "../ir/lower/program.js";
import { PackageBuilder } from "../ssagen/package.js";
import { optimizePackage, type PackageContext } from "../ssa/optimize.js";
import { programRoots } from "../ssa/reachable.js";
import type { Diagnostic } from "../support/diagnostic.js";
import type { CompileOptions } from "../support/options.js";
import { timed } from "../support/timing.js";
import type { CheckedPackage, FuncSymbol } from "../types/model.js";

export interface CompiledPackage {
  assembly: string;
  notes: Diagnostic[];
  /** By symbol, what each stage knows about a function that importers can use. */
  summaries: Map<string, unknown>;
  /** The functions that importers may inline. */
  exportedBodies: Set<FuncSymbol>;
  /** Under `-d=explain`. */
  explanation?: Explanation;
  /** The HTML that `GOSSAFUNC` asks for. */
  ssaPage?: string;
}

export function compilePackage(checked: CheckedPackage, options: CompileOptions): CompiledPackage {
  const program = new PackageProgram(checked, options);
  const inliner = createInliner(program);
  const escapes = createEscapeAnalysis(program, (ref) =>
    timed("inline", () => inliner.expanded(ref)),
  );
  const collector = options.debug.explain ? new Collector(checked.files) : undefined;
  const builder = new PackageBuilder(program, (ref) => {
    const bodies = timed("escape", () => escapes.analyze(ref));
    if (ref.pkgPath === program.pkgPath) for (const body of bodies) collector?.addFunction(body);
    return bodies;
  });
  builder.build();

  const { functions, data } = builder;
  let ssaPage: string | undefined;
  const context: PackageContext = {
    options,
    summaryOf(symbol) {
      const ref = data.referencedFunctions.get(symbol);
      return ref && program.summaryOf(ref, "ssa");
    },
    dataOf: (symbol) => data.symbols.get(symbol),
    defineData: (symbol) => void data.define(symbol),
    note: (position, message) => program.note(position, message),
    deliverPage: (html) => void (ssaPage = html),
    explainCheck: collector && ((check) => collector.addCheck(check)),
  };
  const roots = options.skipsUnreachable ? programRoots(data.symbols.values()) : undefined;
  const optimized = timed("ssa", () => optimizePackage(functions, context, roots));
  const assembly = timed("amd64", () =>
    emitPackage(optimized.functions, [...data.symbols.values()], options),
  );

  const summaries = new Map<string, unknown>();
  const exportedBodies = new Set<FuncSymbol>();
  for (const ref of checked.pkg.path === "main" ? [] : program.ownFunctions()) {
    const ssa = optimized.summaries.get(ref.symbol);
    summaries.set(ref.symbol, {
      inline: inliner.summaryOf(ref),
      escape: escapes.summaryOf(ref),
      ssa,
    });
    const source = program.functions.sourceOf(ref);
    if (source?.kind === "declaration" && inliner.exportsBody(ref))
      exportedBodies.add(source.symbol);
  }
  return {
    assembly,
    notes: program.notes,
    summaries,
    exportedBodies,
    explanation: collector?.explanation,
    ssaPage,
  };
}
