/** Gathers the findings of one package while it is analysed. */
import type { Func } from "../../ir/ir.js";
import { withClosures } from "../../ir/walk.js";
import type { CheckFinding } from "../../ssa/prove/findings.js";
import { locate, remains, type Detail, type Finding, type FunctionSpan } from "../finding.js";
import { hasRoomInSlice } from "../suggest/filling.js";
import type { Outlines } from "../suggest/outline.js";
import type { Found } from "../suggest/suggest.js";
import { describeCheck } from "./checks.js";
import { describeHidden } from "./hidden.js";
import { describeMemory } from "./memory.js";

export class Collector {
  private readonly spans = new Map<string, FunctionSpan>();
  private readonly byKey = new Map<string, Found>();

  constructor(private readonly outlines: Outlines) {}

  get functions(): FunctionSpan[] {
    return [...this.spans.values()];
  }

  get found(): Found[] {
    return [...this.byKey.values()];
  }

  /** Takes a function of the package after escape analysis. */
  addFunction(root: Func): void {
    for (const func of withClosures(root).filter(({ role }) => role !== "wrapper")) {
      const { displayName: name, pos } = func;
      const lastLine = this.outlines.lastLineOf(pos);
      if (!this.spans.has(name))
        this.spans.set(name, { name, file: pos.file.name, line: pos.line, lastLine });
      for (const found of describeMemory(func)) this.add(this.withKnownRoom(found));
      for (const found of describeHidden(func, this.outlines)) this.add(found);
    }
  }

  addCheck(check: CheckFinding): void {
    this.add({ finding: describeCheck(check), position: check.position, source: check.source });
  }

  /** The compiler leaves the test for growth in every append, even in one that cannot grow. */
  private withKnownRoom(found: Found): Found {
    const { finding, position, source } = found;
    if (source || !remains(finding) || finding.kind === "copy") return found;
    const outline = this.outlines.at(position);
    const call = outline?.find("call", position);
    if (!outline || !call || !hasRoomInSlice(outline, call)) return found;
    const reason = "the slice has been given room for every turn of the loop";
    const place = locate(position, [{ label: "because", text: reason }]);
    return { ...found, finding: { ...finding, ...place, outcome: "removed", reason } };
  }

  /** Instances, variants and the several checks of one slice expression make one finding. */
  private add(found: Found): void {
    const { finding } = found;
    const { file, line, column, kind, outcome, subject } = finding;
    const key = [file, line, column, kind, outcome, subject, finding.function].join("\n");
    const earlier = this.byKey.get(key);
    this.byKey.set(
      key,
      earlier ? { ...earlier, finding: merged(earlier.finding, finding) } : found,
    );
  }
}

const labelOrder = ["inlined", "known", "missing", "because", "flow", "note"];

function merged(first: Finding, second: Finding): Finding {
  const isNew = ({ label, text }: Detail): boolean =>
    !first.details.some((detail) => detail.label === label && detail.text === text);
  const details = [...first.details, ...second.details.filter(isNew)];
  details.sort((left, right) => labelOrder.indexOf(left.label) - labelOrder.indexOf(right.label));
  const phrases = new Set([first, second].flatMap(({ reason }) => reason.split("; ")));
  return { ...first, details, reason: [...phrases].join("; ") };
}
