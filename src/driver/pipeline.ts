/** Takes a checked package through the middle and back ends. */
import { emitPackage } from "../amd64/emit.js";
import { mergeData, type TranslatedPackage } from "../assembler/package.js";
import { createEscapeAnalysis } from "../escape/escape.js";
import type { Summary as EscapeSummary } from "../escape/analysis/summary.js";
import { Collector } from "../explain/collector.js";
import type { Explanation } from "../explain/finding.js";
import { createInliner } from "../ir/inline/inliner.js";
import type { Profile } from "../ir/inline/profile.js";
import type { FuncRef } from "../ir/ir.js";
import { PackageProgram } from "../ir/lower/program.js";
import { withOwnTypes } from "../ir/types.js";
import type { Summary } from "../known/summary.js";
import { LinkSummary } from "../plan/summary.js";
import { PackageBuilder } from "../ssagen/package.js";
import { optimizePackage, type PackageContext } from "../ssa/optimize.js";
import { programRoots } from "../ssa/reachable.js";
import type { Diagnostic } from "../support/diagnostic.js";
import type { CompileOptions } from "../support/options.js";
import { timed } from "../support/timing.js";
import type { CheckedPackage, FuncSymbol, Package } from "../types/model.js";

/** What each stage knows about a function that importers can use. Export data holds it as JSON. */
interface Summaries {
  readonly inline?: Profile;
  readonly escape?: EscapeSummary;
  readonly ssa?: Summary;
}

export interface CompiledPackage {
  assembly: string;
  /** For the plan of the link. */
  linkSummary: Uint8Array;
  notes: Diagnostic[];
  /** By symbol. */
  summaries: Map<string, Summaries>;
  /** The functions that importers may inline. */
  exportedBodies: Set<FuncSymbol>;
  /** Under `-d=explain`. */
  explanation?: Explanation;
  /** The HTML that `GOSSAFUNC` asks for. */
  ssaPage?: string;
}

export function compilePackage(
  checked: CheckedPackage,
  options: CompileOptions,
  translated?: TranslatedPackage,
  packageAt?: (path: string) => Package | undefined,
): CompiledPackage {
  return withOwnTypes(() => runStages(checked, options, translated, packageAt));
}

function runStages(
  checked: CheckedPackage,
  options: CompileOptions,
  translated?: TranslatedPackage,
  packageAt?: (path: string) => Package | undefined,
): CompiledPackage {
  const program = new PackageProgram(checked, options, packageAt);
  const imported = (ref: FuncRef | undefined): Summaries | undefined =>
    ref && (program.homeOf(ref)?.summaryOf(ref.symbol) as Summaries | undefined);
  const inliner = createInliner(program, (ref) => imported(ref)?.inline);
  const escapes = createEscapeAnalysis(
    program,
    (ref) => timed("inline", () => inliner.expanded(ref)),
    (ref) => imported(ref)?.escape,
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
    summaryOf: (symbol) => imported(data.referencedFunctions.get(symbol))?.ssa,
    dataOf: (symbol) => data.symbols.get(symbol),
    defineData: (symbol) => void data.define(symbol),
    note: (position, message) => program.note(position, message),
    deliverPage: (html) => void (ssaPage = html),
    explainCheck: collector && ((check) => collector.addCheck(check)),
  };
  const roots = options.skipsUnreachable ? programRoots(data.symbols.values()) : undefined;
  const optimized = timed("ssa", () => optimizePackage(functions, context, roots));
  const goData = [...data.symbols.values()];
  const allData = translated ? mergeData(goData, translated) : goData;
  const assembly = timed("amd64", () =>
    emitPackage(optimized.functions, allData, options, translated?.functions),
  );

  const linkSummary = timed("summarize", () => {
    const summary = new LinkSummary(program.pkgPath, context.dataOf);
    for (const func of optimized.functions) summary.addFunction(func);
    for (const func of translated?.functions ?? []) summary.addTranslated(func);
    for (const symbol of allData) summary.addData(symbol);
    return summary.encode();
  });

  const summaries = new Map<string, Summaries>();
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
    linkSummary,
    notes: program.notes,
    summaries,
    exportedBodies,
    explanation: collector?.explanation,
    ssaPage,
  };
}
