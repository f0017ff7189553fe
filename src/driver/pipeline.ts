/** Takes a checked package through the middle and back ends. */
import { PackageEmitter } from "../amd64/emit.js";
import { mergeData, type TranslatedPackage } from "../assembler/package.js";
import type { DataTable } from "../data/table.js";
import { createEscapeAnalysis, type EscapeAnalysis } from "../escape/escape.js";
import type { Summary as EscapeSummary } from "../escape/analysis/summary.js";
import { createInliner, type Inliner } from "../ir/inline/inliner.js";
import type { Profile } from "../ir/inline/profile.js";
import type { FuncRef } from "../ir/ir.js";
import { PackageProgram } from "../ir/lower/program.js";
import { withOwnTypes } from "../ir/types.js";
import type { Summary } from "../known/summary.js";
import { LinkSummary } from "../plan/summary.js";
import { PackageBuilder } from "../ssagen/package.js";
import { optimizePackage, type PackageContext } from "../ssa/optimize.js";
import { programRoots } from "../ssa/reachable.js";
import type { DataSymbol } from "../ssa/data.js";
import type { Func } from "../ssa/ssa.js";
import type { Diagnostic } from "../support/diagnostic.js";
import type { CompileOptions } from "../support/options.js";
import { timed } from "../support/timing.js";
import type { Exports } from "../types/export/write.js";
import type { CheckedPackage, FuncSymbol, Package } from "../types/model.js";

/** What each stage knows about a function that importers can use. Export data holds it as JSON. */
interface Summaries {
  readonly inline?: Profile;
  readonly escape?: EscapeSummary;
  ssa?: Summary;
}

/** Gets the results of a compilation as they come, in this order. */
export interface PackageOutput {
  /** Comes before the late passes, since importers need nothing of those. */
  exports(exports: Exports): void;
  assembly(piece: string): void;
}

export interface CompiledPackage {
  /** For the plan of the link. */
  linkSummary: Uint8Array;
  notes: Diagnostic[];
  /** The HTML that `GOSSAFUNC` asks for. */
  ssaPage?: string;
}

export function compilePackage(
  checked: CheckedPackage,
  options: CompileOptions,
  output: PackageOutput,
  translated?: TranslatedPackage,
  packageAt?: (path: string) => Package | undefined,
): CompiledPackage {
  return withOwnTypes(() =>
    runStages(new PackageProgram(checked, options, packageAt), output, translated),
  );
}

function importedSummaries(program: PackageProgram, ref?: FuncRef): Summaries | undefined {
  return ref && (program.homeOf(ref)?.summaryOf(ref.symbol) as Summaries | undefined);
}

/** Both work on a function when it is first asked for. */
export function createAnalyses(program: PackageProgram): {
  inliner: Inliner;
  escapes: EscapeAnalysis;
} {
  const inliner = createInliner(program, (ref) => importedSummaries(program, ref)?.inline);
  const escapes = createEscapeAnalysis(
    program,
    {
      of: (ref) => timed("inline", () => inliner.expanded(ref)),
      release: (ref) => inliner.release(ref),
    },
    (ref) => importedSummaries(program, ref)?.escape,
  );
  return { inliner, escapes };
}

export function optimizerContext(
  program: PackageProgram,
  { symbols, referencedFunctions }: DataTable,
): PackageContext {
  return {
    options: program.options,
    summaryOf: (symbol) => importedSummaries(program, referencedFunctions.get(symbol))?.ssa,
    dataOf: (symbol) => symbols.get(symbol),
    defineData: (symbol) => void symbols.set(symbol.name, symbol),
    note: (position, message) => program.note(position, message),
  };
}

interface Built {
  readonly functions: Func[];
  readonly data: Map<string, DataSymbol>;
  readonly context: PackageContext;
  /** By symbol. */
  readonly summaries: Map<string, Summaries>;
  /** The functions that importers may inline. */
  readonly exportedBodies: Set<FuncSymbol>;
}

/** Goes as far as SSA form. Nothing that it returns holds on to the intermediate form. */
function build(program: PackageProgram): Built {
  const { inliner, escapes } = createAnalyses(program);
  const builder = new PackageBuilder(program, (ref) => timed("escape", () => escapes.analyze(ref)));
  builder.build();

  const summaries = new Map<string, Summaries>();
  const exportedBodies = new Set<FuncSymbol>();
  for (const ref of program.pkgPath === "main" ? [] : program.ownFunctions()) {
    summaries.set(ref.symbol, { inline: inliner.summaryOf(ref), escape: escapes.summaryOf(ref) });
    const source = program.functions.sourceOf(ref);
    if (source?.kind === "declaration" && inliner.exportsBody(ref))
      exportedBodies.add(source.symbol);
  }
  const { functions, data } = builder;
  const context = optimizerContext(program, data);
  return { functions, data: data.symbols, context, summaries, exportedBodies };
}

function runStages(
  program: PackageProgram,
  output: PackageOutput,
  translated?: TranslatedPackage,
): CompiledPackage {
  const { options } = program;
  const { functions, data, context, summaries, exportedBodies } = build(program);
  let ssaPage: string | undefined;
  context.deliverPage = (html) => void (ssaPage = html);
  const roots = options.skipsUnreachable ? programRoots(data.values()) : undefined;
  // The list is emptied, so that each function can be let go once it is written.
  const analyzed = timed("ssa", () => optimizePackage(functions.splice(0), context));
  for (const [symbol, summary] of summaries) summary.ssa = analyzed.summaries.get(symbol);
  output.exports({ summaries, exportedBodies });

  const emitter = new PackageEmitter(options, (piece) => output.assembly(piece));
  const linkSummary = new LinkSummary(program.pkgPath, context.dataOf);
  const emit = (func: Func): void => {
    linkSummary.addFunction(func);
    timed("amd64", () => emitter.addFunction(func));
  };
  timed("ssa", () => analyzed.finish(emit, roots));
  const goData = [...data.values()];
  const allData = translated ? mergeData(goData, translated) : goData;
  timed("amd64", () => emitter.finish(allData, translated?.functions));
  for (const func of translated?.functions ?? []) linkSummary.addTranslated(func);
  for (const symbol of allData) linkSummary.addData(symbol);
  return {
    linkSummary: linkSummary.encode(),
    notes: program.notes,
    ssaPage,
  };
}
