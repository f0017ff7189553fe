/** Puts what prove knew about a bounds check, and what it lacked, in the source's names. */
import { BOUNDS_UNSIGNED } from "../../support/abi.js";
import type { Block, Value } from "../ssa.js";
import type { Unit } from "../unit.js";
import { isBoundsCheck } from "../values.js";
import { declaredRange, type Analysis } from "./analysis.js";
import { isIntegerTest, orderOf } from "./conditions.js";
import type { CheckReasons, KnownFact, MissingFact } from "./findings.js";
import type { Guess } from "./guesses.js";
import { ingredientsOf, Names } from "./naming.js";

const mostKnownFacts = 5;
const mostBlocksSearched = 200;
const largestShownConstant = 1n << 40n;

function sourceOf({ aux }: Value): unknown {
  return aux?.kind === "bounds" ? aux.source : undefined;
}

function isLength(text: string): boolean {
  return /^(len|cap)\(/.test(text);
}

function describeTest(names: Names, test: Value, truth: boolean): string {
  const [first, second] = test.args.map((arg) => names.of(arg));
  if (test.op === "Eq" || test.op === "Neq") {
    return `${first} ${(test.op === "Eq") === truth ? "==" : "!="} ${second}`;
  }
  const { left, right, isStrict, unsigned } = orderOf(test, truth);
  const suffix = `${isStrict ? "" : "="} `;
  const text =
    left.op === "Const"
      ? `${names.of(right)} >${suffix}${names.of(left)}`
      : `${names.of(left)} <${suffix}${names.of(right)}`;
  return unsigned && left.type === "i64" ? `${text} (unsigned)` : text;
}

function describeGuess(names: Names, { parts, constant }: Guess): string | undefined {
  const fixed = parts.filter(([value]) => value.op === "Const");
  const offset = fixed.reduce(
    (sum, [value, factor]) => sum + value.constant * BigInt(factor),
    constant,
  );
  if (offset > largestShownConstant) return undefined;
  const side = (sign: number): string =>
    parts
      .filter(([value, factor]) => value.op !== "Const" && factor * sign > 0)
      .map(([value, factor]) => (factor * sign === 1 ? "" : `${factor * sign}*`) + names.of(value))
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
  /** The operands of the tests among them. */
  readonly tested: Value[] = [];

  constructor(
    private readonly unit: Unit,
    private readonly analysis: Analysis,
    private readonly names: Names,
    private readonly subjects: ReadonlySet<Value>,
  ) {}

  searchFrom(check: Value): void {
    let block: Block | undefined = check.block;
    let values = block.values.slice(0, block.values.indexOf(check));
    for (let count = 0; block && count < mostBlocksSearched; count++) {
      for (const value of values.toReversed()) {
        // The other checks of the same slice expression are no news.
        if (sourceOf(value) === undefined || sourceOf(value) !== sourceOf(check))
          this.consider(value);
      }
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
    if (
      !text ||
      text.includes("...") ||
      (isLength(text) && text.endsWith(") >= 0")) ||
      this.known.some((fact) => fact.text === text)
    )
      return;
    if (this.known.length < mostKnownFacts) this.known.push({ text, position: pos });
  }

  private consider(value: Value): void {
    const { args, aux } = value;
    const range = this.subjects.has(value) ? declaredRange(this.unit, value) : undefined;
    if (range && BigInt(range.low) >= -1n)
      this.add(`${this.names.of(value)} >= ${range.low}`, value);
    if (isBoundsCheck(value) && this.concerns([args[0]])) {
      const relation = value.op === "IsInBounds" ? "<" : "<=";
      this.add(`0 <= ${this.names.of(args[0])} ${relation} ${this.names.of(args[1])}`, value);
    } else if (value.op === "FieldRead" && aux?.kind === "field" && this.subjects.has(args[0])) {
      if (this.analysis.limitOf(aux) !== undefined)
        this.add(`${this.names.of(args[0])} >= 0`, value);
    }
  }

  private considerEntrance(block: Block): void {
    const guesses = this.analysis.invariants.get(block)?.guesses ?? [];
    // Of those that differ only in their constant, the strongest comes first and is the one shown.
    const shown = new Set<string>();
    for (const guess of guesses.toSorted((first, second) =>
      Number(first.constant - second.constant),
    )) {
      const isAboutSubject = guess.parts.some(
        ([value]) => value.block === block && this.subjects.has(value),
      );
      const shape = guess.parts
        .map(([{ id }, factor]) => `${factor}*${id}`)
        .sort()
        .join();
      if (guess.isRefuted || !isAboutSubject || shown.has(shape)) continue;
      shown.add(shape);
      this.add(describeGuess(this.names, guess), block);
    }
    const from = this.unit.dominators.soleEntranceOf(block);
    if (from?.kind !== "if") return;
    const [test] = from.controls;
    if (!isIntegerTest(test) || !this.concerns(test.args)) return;
    if (this.known.length < mostKnownFacts)
      this.tested.push(...test.args.filter((arg) => this.concerns([arg])));
    this.add(describeTest(this.names, test, from.succs[0] === block), from);
  }
}

function reasonsFor(
  check: Value,
  names: Names,
  hasLower: boolean,
  hasUpper: boolean,
): CheckReasons {
  const { index, limit } = names;
  const relation = check.op === "IsInBounds" ? "<" : "<=";
  const missing: MissingFact[] = [];
  // An unsigned index that looks negative is too large.
  const isUnsigned = check.aux?.kind === "bounds" && (check.aux.code & BOUNDS_UNSIGNED) !== 0;
  if (!hasLower && !isUnsigned) missing.push({ side: "lower", text: `${index} >= 0` });
  if (!hasUpper || (!hasLower && isUnsigned))
    missing.push({ side: "upper", text: `${index} ${relation} ${limit}` });
  return { index, limit, known: [], missing, obstacles: [] };
}

/** For a check that prove never saw. */
export function unexplained(check: Value): CheckReasons {
  return reasonsFor(check, new Names(check), false, false);
}

export function explainCheck(
  unit: Unit,
  analysis: Analysis,
  check: Value,
  hasLower: boolean,
  hasUpper: boolean,
): CheckReasons {
  const names = new Names(check);
  const ingredients = ingredientsOf(check.args[0]);
  const subjects = new Set([...ingredients, check.args[1]].filter(({ op }) => op !== "Const"));
  const finder = new PremiseFinder(unit, analysis, names, subjects);
  finder.searchFrom(check);
  const obstacles = findObstacles(analysis, check, names, hasLower, finder.tested);
  if (!hasUpper && check.args[1].op === "Load" && names.hasEarlier(names.limit)) {
    obstacles.push(`${names.limit} is read again, after a call or store that may have changed it`);
  }
  return { ...reasonsFor(check, names, hasLower, hasUpper), known: finder.known, obstacles };
}

function findObstacles(
  analysis: Analysis,
  check: Value,
  names: Names,
  hasLower: boolean,
  tested: Value[],
): string[] {
  const { known } = analysis;
  const time = analysis.timeOf(check);
  const obstacles: string[] = [];
  const sums = tested.filter(({ op }) => op === "Add" || op === "Sub");
  for (const value of new Set([...ingredientsOf(check.args[0]), ...sums])) {
    const name = names.of(value);
    const isSum = value.op === "Add" || value.op === "Sub";
    if (isSum && known.formOf(value, false, time) === known.termOf(value, false).alone) {
      obstacles.push(`${names.spelledOut(value)} may overflow`);
    } else if (value.op === "Mul" && value.args[1].op !== "Const") {
      obstacles.push(`${name} is a product of two variables`);
    } else if (value.op === "Load" && !hasLower && value.type === "i64" && !isLength(name)) {
      obstacles.push(`${name} comes from memory that may hold any value`);
    }
  }
  return obstacles.filter((text) => !text.includes("..."));
}
