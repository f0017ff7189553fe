/** Explains one package: analyses as little of it as will do, and tries out the suggestions. */
import type { Cache } from "../driver/cache.js";
import { SourceErrors } from "../driver/failure.js";
import { withChecked, type Job } from "../driver/job.js";
import type { LoadedPackage } from "../driver/load/package.js";
import { PackageProgram } from "../ir/lower/program.js";
import { symbolPrefix } from "../ir/type-names.js";
import { withOwnTypes } from "../ir/types.js";
import { InternalError, type Diagnostic } from "../support/diagnostic.js";
import { timed } from "../support/timing.js";
import { analyse, type Answer, type Question } from "./analysis/analyse.js";
import { Collector } from "./analysis/collector.js";
import { NeedsWholeSource, SlicedProgram } from "./analysis/scope.js";
import { SourceIndex, type FileText, type Heading } from "./analysis/slice.js";
import type { Explanation } from "./finding.js";
import { Memo } from "./memo.js";
import { holdsFunction, plainName, selects } from "./names.js";
import { Outlines } from "./suggest/outline.js";
import { propose, type Candidates } from "./suggest/suggest.js";
import { verify, type Workshop } from "./suggest/trial.js";

export interface Request {
  /** As `--func` gives it. */
  readonly func?: string;
  /** Analyse all of the package even so. */
  readonly isWhole?: boolean;
  readonly wantsAssembly?: boolean;
  /** Take nothing from an earlier run. */
  readonly isAfresh?: boolean;
}

interface Analysis extends Explanation, Answer {
  readonly candidates: Candidates;
  readonly isSliced: boolean;
}

type Outcome = Analysis | { errors: Diagnostic[] };

/** What to do beside answering the question. */
interface Plan {
  readonly triesSlice: boolean;
  /** Which functions' findings get suggestions. */
  readonly proposesFor?: (name: string) => boolean;
}

export class PackageExplainer {
  private readonly originals: Buffer[];
  private index: SourceIndex | undefined;

  constructor(
    private readonly pkg: LoadedPackage,
    private readonly request: Request,
  ) {
    this.originals = pkg.sources.map(({ bytes }) => bytes);
  }

  /** False if a glance at the source shows that it does not have the function. */
  get isConcerned(): boolean {
    const { func, isWhole } = this.request;
    if (func === undefined || isWhole) return true;
    const isWanted = (name: string): boolean => holdsFunction(func, name);
    return isWanted(this.qualified("init")) || this.headings(isWanted).length > 0;
  }

  explain(job: Job, cache: Cache): Explanation & { assembly: string } {
    const { func, isWhole, wantsAssembly, isAfresh } = this.request;
    const memo = new Memo(cache, job);
    const mayRecall = !isWhole && !wantsAssembly && !isAfresh;
    const recalled = mayRecall ? (memo.recall(undefined) ?? memo.recall(func)) : undefined;
    const { functions, findings, assembly } = recalled
      ? { ...recalled, assembly: "" }
      : this.analyse(job);
    if (!recalled) memo.keep(func, { functions, findings });
    return {
      functions: functions.filter(({ name }) => selects(func, name)),
      findings: findings.filter((finding) => selects(func, finding.function)),
      assembly,
    };
  }

  private analyse(job: Job): Explanation & { assembly: string } {
    const { func, isWhole, wantsAssembly } = this.request;
    const isWanted = (name: string): boolean => func === undefined || holdsFunction(func, name);
    const needsAll = func === undefined || !!isWhole || !!wantsAssembly || this.needsAll(isWanted);
    const question = { isWanted, isWhole: needsAll, wantsAssembly };
    const first = this.run(job, this.originals, question, {
      triesSlice: !needsAll,
      proposesFor: (name) => selects(func, name),
    });
    if ("errors" in first) throw new SourceErrors(first.errors);
    const findings = timed("trials", () =>
      verify(first.findings, first.candidates, this.workshop(job, first)),
    );
    return { ...first, findings };
  }

  private workshop(job: Job, { summaries, isSliced }: Analysis): Workshop {
    const names = this.pkg.sources.map(({ file }) => file.name);
    return {
      sources: new Map(names.map((name, at) => [name, this.originals[at]])),
      analyse: (changed, functions, needsChecks) => {
        const wanted = new Set([...functions].map(plainName));
        const isWanted = (name: string): boolean => wanted.has(plainName(name));
        const isWhole = this.needsAll(isWanted);
        const sources = names.map((name, at) => changed.get(name) ?? this.originals[at]);
        const question = { isWanted, isWhole, summaries, skipsChecks: !needsChecks };
        const outcome = this.run(job, sources, question, { triesSlice: isSliced && !isWhole });
        if (!("errors" in outcome)) return outcome;
        return {
          errors: outcome.errors.map(({ position: { file, offset } }) => ({
            file: file.name,
            offset,
          })),
        };
      },
    };
  }

  private qualified(name: string): string {
    return `${symbolPrefix(this.pkg.path)}.${name}`;
  }

  private headings(isWanted: Question["isWanted"]): Heading[] {
    this.index ??= this.indexOf(this.originals);
    return this.index.functions.filter(({ name }) => isWanted(this.qualified(name)));
  }

  /** Generic functions and the initializers of variables are compiled only for the whole. */
  private needsAll(isWanted: Question["isWanted"]): boolean {
    return (
      isWanted(this.qualified("init")) || this.headings(isWanted).some(({ isGeneric }) => isGeneric)
    );
  }

  /** No edit comes before an import, so the offsets of the headers hold for a trial too. */
  private indexOf(sources: readonly Buffer[]): SourceIndex {
    const { imports } = this.pkg;
    const files = this.pkg.sources.map(({ header }, at): FileText => ({
      bytes: sources[at],
      imports: header.imports.map(({ path, localName, offset }) => {
        const target = imports.get(path);
        return { offset, name: localName ?? (typeof target === "object" ? target.name : path) };
      }),
    }));
    return timed("skim", () => new SourceIndex(files));
  }

  private run(job: Job, sources: readonly Buffer[], question: Question, plan: Plan): Outcome {
    const roots = plan.triesSlice ? this.headings(question.isWanted).map(({ name }) => name) : [];
    // A slice would give an `init` function another number.
    if (roots.length > 0 && !roots.some((name) => name.startsWith("init."))) {
      const index = sources === this.originals && this.index ? this.index : this.indexOf(sources);
      const slice = timed("skim", () => index.slice(roots));
      try {
        const outcome = this.compile(job, slice.sources, sources, question, plan, slice.stubs);
        if (!("errors" in outcome)) return outcome;
      } catch (error) {
        const cause = error instanceof InternalError ? error.cause : error;
        if (!(cause instanceof NeedsWholeSource)) throw error;
      }
    }
    return this.compile(job, sources, sources, question, plan);
  }

  /** `parsed` is `sources`, or with `stubs` a slice of them. */
  private compile(
    job: Job,
    parsed: readonly Buffer[],
    sources: readonly Buffer[],
    question: Question,
    { proposesFor }: Plan,
    stubs?: ReadonlySet<string>,
  ): Outcome {
    const files = job.sources.map(({ file }, at) => ({ file, bytes: parsed[at] }));
    return withChecked({ ...job, sources: files }, ({ checked, packageAt }) =>
      withOwnTypes((): Analysis => {
        const program = new (stubs ? SlicedProgram : PackageProgram)(
          checked,
          job.options,
          packageAt,
        );
        if (stubs && program instanceof SlicedProgram) program.stubs = stubs;
        const outlines = new Outlines(checked.files, sources, () => {
          if (stubs) throw new NeedsWholeSource();
        });
        const collector = new Collector(outlines);
        const answer = analyse(program, question, collector);
        const { functions, found } = collector;
        const chosen = found.filter(({ finding }) => proposesFor?.(finding.function));
        return {
          ...answer,
          functions,
          findings: found.map(({ finding }) => finding),
          candidates: timed("suggest", () => propose(outlines, chosen)),
          isSliced: !!stubs,
        };
      }),
    );
  }
}
