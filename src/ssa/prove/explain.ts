/** Puts what prove knew about a bounds check, and what it lacked, in the source's names. */
import type { Op } from "../ops.js";
import type { Block, Value } from "../ssa.js";
import type { Unit } from "../unit.js";
import { isBoundsCheck } from "../values.js";
import { declaredRange, type Analysis } from "./analysis.js";
import { isIntegerTest, orderOf } from "./conditions.js";
import type { CheckReasons, KnownFact, MissingFact } from "./findings.js";
import type { Guess } from "./guesses.js";

const mostKnownFacts = 5;
const mostBlocksSearched = 200;
const deepestExpression = 4;
const largestShownConstant = 1n << 40n;

// prettier-ignore
const operators: Partial<Record<Op, string>> = {
  Add: "+", Sub: "-", Mul: "*", Div: "/", DivU: "/", Mod: "%", ModU: "%", And: "&", Or: "|", Xor: "^",
  Lsh: "<<", LshMasked: "<<", Rsh: ">>", RshU: ">>", RshMasked: ">>", RshUMasked: ">>",
};

function nameOf(value: Value, depth = 0): string {
  const { op, args } = value;
  if (op === "Const") return String(value.constant);
  if (value.name !== undefined) return value.name;
  if (op === "ZeroExt" || op === "SignExt" || op === "Trunc") return nameOf(args[0], depth);
  const operator = operators[op];
  if (!operator || depth === deepestExpression) return "...";
  const [left, right] = args.map((arg) => nameOf(arg, depth + 1));
  const text = op === "Add" && right.startsWith("-") ? left + right : left + operator + right;
  return depth === 0 ? text : `(${text})`;
}

/** The values that `value` is computed from, and itself. */
function ingredientsOf(value: Value, found = new Set<Value>(), depth = 0): Set<Value> {
  if (value.op === "Const") return found;
  found.add(value);
  const isArithmetic = value.op in operators || value.op.endsWith("Ext") || value.op === "Trunc";
  if (isArithmetic && depth < deepestExpression) {
    for (const arg of value.args) ingredientsOf(arg, found, depth + 1);
  }
  return found;
}

function describeTest(test: Value, truth: boolean): string {
  const [first, second] = test.args.map((arg) => nameOf(arg));
  if (test.op === "Eq" || test.op === "Neq") {
    return `${first} ${(test.op === "Eq") === truth ? "==" : "!="} ${second}`;
  }
  const { left, right, isStrict, unsigned } = orderOf(test, truth);
  const suffix = `${isStrict ? "" : "="} `;
  const text =
    left.op === "Const"
      ? `${nameOf(right)} >${suffix}${nameOf(left)}`
      : `${nameOf(left)} <${suffix}${nameOf(right)}`;
  return unsigned && left.type === "i64" ? `${text} (unsigned)` : text;
}

function describeGuess({ parts, constant }: Guess): string | undefined {
  const fixed = parts.filter(([value]) => value.op === "Const");
  const offset = fixed.reduce(
    (sum, [value, factor]) => sum + value.constant * BigInt(factor),
    constant,
  );
  if (offset > largestShownConstant) return undefined;
  const side = (sign: number): string =>
    parts
      .filter(([value, factor]) => value.op !== "Const" && factor * sign > 0)
      .map(([value, factor]) => (factor * sign === 1 ? "" : `${factor * sign}*`) + nameOf(value))
      .join("+");
  const [greater, lesser] = [side(1), side(-1)];
  if (!lesser) return `${greater} >= ${-offset}`;
  if (!greater) return `${lesser} <= ${offset}`;
  if (offset === -1n) return `${lesser} < ${greater}`;
  return `${lesser} <= ${greater}${offset === 0n ? "" : `${offset > 0n ? "+" : ""}${offset}`}`;
}

/** Lists what the analysis assumed on its way down to a check, as far as it bears on `subjects`. */
class PremiseFinder {
  readonly known: KnownFact[] = [];

  constructor(
    private readonly unit: Unit,
    private readonly analysis: Analysis,
    private readonly subjects: ReadonlySet<Value>,
  ) {}

  searchFrom(check: Value): void {
    let block: Block | undefined = check.block;
    let values = block.values.slice(0, block.values.indexOf(check));
    for (let count = 0; block && count < mostBlocksSearched; count++) {
      for (const value of values.toReversed()) this.consider(value);
      this.considerEntrance(block);
      block = this.unit.dominators.parentOf(block);
      values = block?.values ?? [];
    }
  }

  private concerns(values: readonly Value[]): boolean {
    return values.some((value) =>
      [...ingredientsOf(value)].some((each) => this.subjects.has(each)),
    );
  }

  private add(text: string | undefined, { pos }: Value | Block): void {
    if (!text || text.includes("...") || this.known.some((fact) => fact.text === text)) return;
    if (this.known.length < mostKnownFacts) this.known.push({ text, position: pos });
  }

  private consider(value: Value): void {
    const { args, aux } = value;
    const range = this.subjects.has(value) ? declaredRange(this.unit, value) : undefined;
    if (range && BigInt(range.low) >= -1n) this.add(`${nameOf(value)} >= ${range.low}`, value);
    if (isBoundsCheck(value) && this.concerns([args[0]])) {
      const relation = value.op === "IsInBounds" ? "<" : "<=";
      this.add(`0 <= ${nameOf(args[0])} ${relation} ${nameOf(args[1])}`, value);
    } else if (value.op === "FieldRead" && aux?.kind === "field" && this.subjects.has(args[0])) {
      if (this.analysis.limitOf(aux) !== undefined) this.add(`${nameOf(args[0])} >= 0`, value);
    }
  }

  private considerEntrance(block: Block): void {
    for (const guess of this.analysis.invariants.get(block)?.guesses ?? []) {
      const isAboutSubject = guess.parts.some(
        ([value]) => value.block === block && this.subjects.has(value),
      );
      if (!guess.isRefuted && isAboutSubject) this.add(describeGuess(guess), block);
    }
    const from = this.unit.dominators.soleEntranceOf(block);
    if (from?.kind !== "if") return;
    const [test] = from.controls;
    if (isIntegerTest(test) && this.concerns(test.args))
      this.add(describeTest(test, from.succs[0] === block), from);
  }
}

function missingFacts(check: Value, hasLower: boolean, hasUpper: boolean): MissingFact[] {
  const [index, limit] = check.args.map((arg) => nameOf(arg));
  const relation = check.op === "IsInBounds" ? "<" : "<=";
  const missing: MissingFact[] = [];
  if (!hasLower) missing.push({ side: "lower", text: `${index} >= 0` });
  if (!hasUpper) missing.push({ side: "upper", text: `${index} ${relation} ${limit}` });
  return missing;
}

/** For a check that prove never saw. */
export function unexplained(check: Value): CheckReasons {
  const [index, limit] = check.args.map((arg) => nameOf(arg));
  return { index, limit, known: [], missing: missingFacts(check, false, false), obstacles: [] };
}

export function explainCheck(
  unit: Unit,
  analysis: Analysis,
  check: Value,
  hasLower: boolean,
  hasUpper: boolean,
): CheckReasons {
  const ingredients = ingredientsOf(check.args[0]);
  const finder = new PremiseFinder(
    unit,
    analysis,
    new Set([...ingredients, check.args[1]].filter(({ op }) => op !== "Const")),
  );
  finder.searchFrom(check);
  return {
    ...unexplained(check),
    known: finder.known,
    missing: missingFacts(check, hasLower, hasUpper),
    obstacles: findObstacles(analysis, check, ingredients, hasLower),
  };
}

function findObstacles(
  analysis: Analysis,
  check: Value,
  ingredients: Set<Value>,
  hasLower: boolean,
): string[] {
  const { known } = analysis;
  const time = analysis.timeOf(check);
  const obstacles: string[] = [];
  for (const value of ingredients) {
    const isSum = value.op === "Add" || value.op === "Sub";
    if (isSum && known.formOf(value, false, time) === known.termOf(value, false).alone) {
      obstacles.push(`${nameOf({ ...value, name: undefined })} may overflow`);
    } else if (value.op === "Mul" && value.args[1].op !== "Const") {
      obstacles.push(`${nameOf(value)} is a product of two variables`);
    } else if (value.op === "Load" && !hasLower && value.type === "i64") {
      obstacles.push(`${nameOf(value)} comes from memory that may hold any value`);
    }
  }
  return obstacles.filter((text) => !text.includes("..."));
}
