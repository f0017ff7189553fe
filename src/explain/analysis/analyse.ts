/** Takes a checked package, or the part of it that some functions need, as far as the findings. */
import { PackageEmitter } from "../../amd64/emit.js";
import { createAnalyses, optimizerContext } from "../../driver/pipeline.js";
import type { Func, FuncRef } from "../../ir/ir.js";
import type { PackageProgram } from "../../ir/lower/program.js";
import type { Summary } from "../../known/summary.js";
import { optimizePackage } from "../../ssa/optimize.js";
import { PackageBuilder } from "../../ssagen/package.js";
import { timed } from "../../support/timing.js";
import { declaredName } from "../names.js";
import type { Collector } from "./collector.js";
import {
  calleesOf,
  hasChecks,
  NeedsWholeSource,
  reachesCycle,
  restsOnPackage,
  SlicedProgram,
} from "./scope.js";

export interface Question {
  /** Takes the name of a declared function. */
  readonly isWanted: (name: string) => boolean;
  /** Analyse every function, as a build does, whichever are wanted. */
  readonly isWhole: boolean;
  readonly wantsAssembly?: boolean;
  readonly skipsChecks?: boolean;
  /** From an earlier answer. These callees need not be optimized again. */
  readonly summaries?: ReadonlyMap<string, Summary>;
}

export interface Answer {
  /** Of declared functions, by symbol. */
  readonly summaries: Map<string, Summary>;
  readonly assembly: string;
}

/** The findings go to `collector`. */
export function analyse(program: PackageProgram, question: Question, collector: Collector): Answer {
  const { inliner, escapes } = createAnalyses(program);
  const isWanted = ({ displayName }: Pick<Func, "displayName">): boolean =>
    question.isWanted(declaredName(displayName));
  const analysed = new Map<FuncRef, Func[]>();
  const bodiesOf = (ref: FuncRef): Func[] => {
    let bodies = analysed.get(ref);
    if (bodies) return bodies;
    analysed.set(ref, (bodies = timed("escape", () => escapes.analyze(ref))));
    if (ref.pkgPath === program.pkgPath && isWanted(ref))
      for (const body of bodies) timed("findings", () => collector.addFunction(body));
    return bodies;
  };

  const isSliced = program instanceof SlicedProgram;
  const declared = isSliced ? program.declaredFunctions() : program.ownFunctions();
  const roots = declared.filter(isWanted);
  let needed: Set<FuncRef> | undefined;
  if (!question.isWhole) {
    // What is inlined around a cycle of calls depends on where the inliner enters it.
    for (const ref of isSliced ? [] : declared.slice(0, declared.findLastIndex(isWanted)))
      timed("inline", () => inliner.expanded(ref));
    const wanted = roots.flatMap(bodiesOf);
    if (isSliced && reachesCycle(roots, bodiesOf)) throw new NeedsWholeSource();
    if (question.skipsChecks || !hasChecks(wanted)) return { summaries: new Map(), assembly: "" };
    needed = new Set(roots);
    for (const ref of needed) {
      for (const callee of calleesOf(bodiesOf(ref)))
        if (!question.summaries?.has(callee.symbol)) needed.add(callee);
    }
    if (restsOnPackage([...needed].flatMap(bodiesOf), program)) needed = undefined;
  }
  if (isSliced && !needed) throw new NeedsWholeSource();

  const builder = new PackageBuilder(program, (ref) =>
    !needed || needed.has(ref) ? bodiesOf(ref) : [],
  );
  if (needed) builder.buildOnly(needed);
  else builder.build();
  const context = optimizerContext(program, builder.data);
  const optimized = timed("ssa", () =>
    optimizePackage(builder.functions, {
      ...context,
      summaryOf: (symbol) => question.summaries?.get(symbol) ?? context.summaryOf(symbol),
      explainCheck: (check) =>
        void (isWanted({ displayName: check.func }) && collector.addCheck(check)),
    }),
  );
  const pieces: string[] = [];
  if (question.wantsAssembly) {
    const emitter = new PackageEmitter(program.options, (piece) => pieces.push(piece));
    optimized.finish((func) => timed("amd64", () => emitter.addFunction(func)));
    emitter.finish([]);
  } else timed("ssa", () => optimized.decideChecks(({ header }) => isWanted(header)));
  const symbols = new Set(declared.map(({ symbol }) => symbol));
  const summaries = new Map([...optimized.summaries].filter(([symbol]) => symbols.has(symbol)));
  return { summaries, assembly: pieces.join("") };
}
