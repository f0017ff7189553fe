/** Gathers the findings of one package while it is compiled. */
import type { Func } from "../ir/ir.js";
import { withClosures } from "../ir/walk.js";
import type { CheckFinding } from "../ssa/prove/findings.js";
import type { File } from "../syntax/ast.js";
import { describeCheck } from "./checks.js";
import type { Explanation, Finding, Suggestion } from "./finding.js";
import { describeMemory } from "./memory.js";
import { Outline } from "./outline.js";
import { suggestForMemory, suggestGuard } from "./suggestions.js";

export class Collector {
  private readonly outline: Outline;
  private readonly functions = new Set<string>();
  private readonly findings = new Map<string, Finding>();

  constructor(files: readonly File[]) {
    this.outline = new Outline(files);
  }

  /** Takes a function of the package after escape analysis. */
  addFunction(root: Func): void {
    for (const func of withClosures(root).filter(({ role }) => role !== "wrapper")) {
      this.functions.add(func.displayName);
      for (const found of describeMemory(func))
        this.add(found.finding, () => suggestForMemory(this.outline, found));
    }
  }

  addCheck(check: CheckFinding): void {
    const { source, position } = check;
    this.add(describeCheck(check), () =>
      source && !position.inlined ? suggestGuard(this.outline, source) : undefined,
    );
  }

  /** Instances, variants and the several checks of one slice expression make one finding. */
  private add(finding: Finding, suggest: () => Suggestion | undefined): void {
    const { file, line, column, kind, outcome, subject } = finding;
    const key = JSON.stringify([file, line, column, kind, outcome, subject, finding.function]);
    const earlier = this.findings.get(key);
    if (earlier) this.findings.set(key, merged(earlier, finding));
    else
      this.findings.set(key, {
        ...finding,
        suggestion: outcome === "remains" ? suggest() : undefined,
      });
  }

  get explanation(): Explanation {
    return { functions: [...this.functions], findings: [...this.findings.values()] };
  }
}

const labelOrder = ["inlined", "known", "missing", "because", "flow", "note"];

function merged(first: Finding, second: Finding): Finding {
  const isNew = ({ label, text }: Finding["details"][number]): boolean =>
    !first.details.some((detail) => detail.label === label && detail.text === text);
  const details = [...first.details, ...second.details.filter(isNew)];
  details.sort((left, right) => labelOrder.indexOf(left.label) - labelOrder.indexOf(right.label));
  const phrases = new Set([first, second].flatMap(({ reason }) => reason.split("; ")));
  return { ...first, details, reason: [...phrases].join("; ") };
}
