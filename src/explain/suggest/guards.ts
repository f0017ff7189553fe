/** Tests that make bounds checks needless: a stronger form of one that is there, or one for several. */
import { unparen, type Binary, type Expr, type Index, type Stmt } from "../../syntax/ast.js";
import type { Finding, Suggestion } from "../finding.js";
import {
  asSum,
  assignsTo,
  isCallOf,
  isInt,
  isRepeatable,
  isSame,
  isShortCircuited,
} from "./meaning.js";
import type { Outline, Part } from "./outline.js";

/** A comparison, and the outcome that it had on the way to an access. */
interface Test {
  readonly comparison: Binary;
  readonly holds: boolean;
}

function testsIn(condition: Expr | undefined, holds: boolean): Test[] {
  const whole = condition && unparen(condition);
  if (whole?.kind !== "binary") return [];
  if (whole.operator !== (holds ? "&&" : "||")) return [{ comparison: whole, holds }];
  return [whole.right, whole.left].flatMap((part) => testsIn(part, holds));
}

function leavesEarly(statement: Stmt): Expr | undefined {
  if (statement.kind !== "if" || statement.otherwise) return undefined;
  const last = statement.body.statements.at(-1);
  const leaves =
    last?.kind === "expression"
      ? isCallOf(last.expr, "panic")
      : ["return", "break", "continue", "goto"].includes(last?.kind ?? "");
  return leaves ? statement.condition : undefined;
}

/** The nearest come first. */
function testsBefore(outline: Outline, access: Expr): Test[] {
  return outline.around(access).flatMap((part) => {
    const parent = outline.parentOf(part);
    if (parent?.kind === "binary" && isShortCircuited(outline, part))
      return testsIn(parent.left, parent.operator === "&&");
    if ((parent?.kind === "if" || parent?.kind === "for") && parent.body === part)
      return testsIn(parent.condition, true);
    if (parent?.kind === "if" && parent.otherwise === part) return testsIn(parent.condition, false);
    const list: Part[] = outline.listOf(part);
    return (list.slice(0, Math.max(list.indexOf(part), 0)) as Stmt[])
      .toReversed()
      .flatMap((earlier) => testsIn(leavesEarly(earlier), false));
  });
}

function lacksLowerBound({ details }: Finding): boolean {
  return details.some(({ label, text }) => label === "missing" && text.endsWith(">= 0"));
}

/** The variables whose facts a change adds to. */
export function concernsOf(outline: Outline, ...exprs: Expr[]): string[] {
  const names = exprs.flatMap((expr) => outline.all("name", expr));
  return names.flatMap(({ symbol }) =>
    symbol?.kind === "var" ? `${outline.decl.pos.offset} ${symbol.pos.offset} ${symbol.name}` : [],
  );
}

const mirrored: Partial<Record<string, string>> = { "<": ">", "<=": ">=", ">": "<", ">=": "<=" };

/** Rewrites a test of the index that lets a negative or overflowing one through. Weakest first. */
export function suggestStrongerTest(
  outline: Outline,
  access: Expr,
  finding: Finding,
): Suggestion[] {
  if (access.kind !== "index" && access.kind !== "slice") return [];
  const bounds = access.kind === "index" ? access.indices : [access.low, access.high];
  const bases = bounds.flatMap((bound) => (bound && asSum(bound).base) ?? []);
  for (const { comparison, holds } of testsBefore(outline, access)) {
    const { left, right, operator } = comparison;
    if (!mirrored[operator]) continue;
    const isLeftSmaller = operator.startsWith("<") === holds;
    const [smaller, larger] = isLeftSmaller ? [left, right] : [right, left];
    const { base, offset } = asSum(smaller);
    if (!base || !isRepeatable(base) || !bases.some((each) => isSame(each, base))) continue;
    const index = outline.textOf(base);
    const rewritten = (text: string, changes: string): Suggestion => {
      const parent = outline.parentOf(comparison);
      return {
        text:
          parent?.kind === "if"
            ? `if ${text}`
            : `${text} in place of ${outline.textOf(comparison)}`,
        changes: `${changes} ${holds ? "fails" : "meets"} this test, and no longer panics`,
        edits: [outline.replace(comparison, text)],
        concerns: concernsOf(outline, access, comparison),
      };
    };
    const withLower = (upper: string): Suggestion[] => {
      const text = holds ? `${index} >= 0 && ${upper}` : `${index} < 0 || ${upper}`;
      return lacksLowerBound(finding) ? [rewritten(text, `a negative ${index}`)] : [];
    };
    if (offset === 0n) return withLower(outline.textOf(comparison));
    if (offset < 0n || !isInt(base) || !isCallOf(larger, "len")) continue;
    const relation = isLeftSmaller ? operator : mirrored[operator];
    const upper = `${index} ${relation} ${outline.textOf(larger)}-${offset}`;
    return [rewritten(upper, `an overflowing ${index}+${offset}`), ...withLower(upper)];
  }
  return [];
}

const straightKinds = new Set(["assign", "update", "expression", "declaration", "send", "return"]);

/** The statements without branches that `statement` is one of. */
function runOf(outline: Outline, statement: Stmt): Stmt[] {
  const list = outline.listOf(statement);
  const at = list.indexOf(statement);
  const isBreak = ({ kind }: Stmt): boolean => !straightKinds.has(kind);
  const end = list.findIndex((each, index) => index >= at && isBreak(each));
  return list.slice(list.slice(0, at).findLastIndex(isBreak) + 1, end < 0 ? undefined : end);
}

/** One test before accesses that all run, so that it fails only where one of them would. */
export function suggestOneGuard(
  outline: Outline,
  access: Expr,
  checkOn: (access: Expr) => Finding | undefined,
): Suggestion | undefined {
  const statement = outline.statementOf(access);
  if (!statement || access.kind !== "index" || !isRepeatable(access)) return undefined;
  const { operand } = access;
  const { base } = asSum(access.indices[0]);
  if (base && !isInt(base)) return undefined;
  const isCertain = (part: Part): boolean =>
    !outline.around(part).some((each) => isShortCircuited(outline, each));
  const isAlike = (other: Index): boolean => {
    const sum = asSum(other.indices[0]);
    const hasBase = base && sum.base ? isSame(base, sum.base) : base === sum.base;
    return hasBase && sum.offset >= 0n && isSame(other.operand, operand) && !!checkOn(other);
  };
  const run = runOf(outline, statement);
  const covered = run.flatMap((each) =>
    outline
      .all("index", each)
      .filter((other) => outline.statementOf(other) === each && isAlike(other) && isCertain(other)),
  );
  const offsets = covered.map(({ indices }) => Number(asSum(indices[0]).offset));
  if (!covered.includes(access) || new Set(offsets).size < 2) return undefined;
  const [first, last] = [covered[0], covered[covered.length - 1]].map((each) =>
    run.findIndex((candidate) => outline.isIn(each, candidate)),
  );
  const changesThem = (each: Stmt): boolean =>
    assignsTo(outline, each, operand) || (!!base && assignsTo(outline, each, base));
  if (run.slice(first, last).some(changesThem)) return undefined;

  const [name, size] = [outline.textOf(operand), Math.max(...offsets) + 1];
  const index = base && outline.textOf(base);
  const check = checkOn(covered[offsets.indexOf(Math.min(...offsets))]);
  const needsLower = !!check && lacksLowerBound(check);
  if (needsLower && !offsets.includes(0)) return undefined;
  const upper = index ? `${index} > len(${name})-${size}` : `len(${name}) < ${size}`;
  const condition = needsLower ? `${index} < 0 || ${upper}` : upper;
  const failure = `\tpanic(${JSON.stringify(`index out of range of ${name}`)})`;
  return {
    text: `if ${condition} { panic(…) } before line ${run[first].pos.line}, for ${covered.length} accesses`,
    changes: "it panics before the first of them, and with its own message",
    edits: [outline.insertBefore(run[first], `if ${condition} {`, failure, "}")],
    concerns: concernsOf(outline, access),
  };
}
