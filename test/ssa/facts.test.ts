/** Compares what the optimizer concludes with brute force on 8-bit integers. */
import { expect, test } from "vitest";
import { cleanUp } from "../../src/ssa/passes/cleanup.js";
import { simplify } from "../../src/ssa/passes/simplify.js";
import { formatFunc, formatValue } from "../../src/ssa/print.js";
import { analyze } from "../../src/ssa/prove/analysis.js";
import { verify } from "../../src/ssa/verify.js";
import { Random } from "../support/random.js";
import { evaluator, inputCount, randomTest, randomValue } from "./bytes.js";
import { newFunction, pos } from "./support.js";

const cases = Number(process.env.SSA_CASES ?? 100);

/** A chain of branches, with arithmetic between them, that ends in tests to decide. */
function randomChain(random: Random) {
  const { func, unit, to, params } = newFunction(["i8", "i8"]);
  const values = [...params];
  const path = [];
  for (let depth = 1 + random.below(4); depth > 0; depth--) {
    for (let count = random.below(3); count > 0; count--)
      values.push(randomValue(random, to, values));
    const [inside, outside] = [func.newBlock(pos), func.newBlock(pos)];
    const step = { condition: randomTest(random, to, values), truth: random.chance(0.5) };
    to.branch(step.condition, step.truth ? inside : outside, step.truth ? outside : inside);
    to.block = inside;
    path.push(step);
  }
  values.push(randomValue(random, to, values));
  const questions = Array.from({ length: 12 }, () => randomTest(random, to, values));
  return { func, unit, end: to.block, values, path, questions };
}

test("every range and decision of the fact table holds for every input", () => {
  let decisions = 0;
  for (let seed = 1; seed <= cases; seed++) {
    const { func, unit, end, values, path, questions } = randomChain(new Random(seed));
    const analysis = analyze(unit, () => undefined)!;
    const time = analysis.endOf(end);
    const evaluate = evaluator();
    let inputs = Uint16Array.from({ length: inputCount }, (_, input) => input);
    for (const { condition, truth } of path) {
      const outcomes = evaluate(condition);
      inputs = inputs.filter((input) => outcomes[input] === +truth);
    }
    const expectWithin = (value, mask: number, low: number, high: number) => {
      const table = evaluate(value);
      const wrong = inputs.find(
        (input) => (table[input] & mask) < low || (table[input] & mask) > high,
      );
      if (wrong === undefined) return;
      expect.fail(
        `seed ${seed}, input ${wrong}: ${formatValue(value)} is not in [${low}, ${high}]\n${formatFunc(func)}`,
      );
    };
    if (analysis.known.facts.isImpossible(time)) expect(inputs.length, `seed ${seed}`).toBe(0);
    for (const value of values) {
      for (const unsigned of [false, true]) {
        const { low, high } = analysis.known.rangeOf(value, unsigned, time);
        expectWithin(value, unsigned ? 255 : -1, Number(low), Number(high));
      }
    }
    for (const question of questions) {
      const truth = analysis.known.decide(question, time);
      if (truth === undefined || inputs.length === 0) continue;
      expectWithin(question, 1, +truth, +truth);
      decisions++;
    }
  }
  expect(decisions).toBeGreaterThan(2 * cases);
});

test("the algebraic rules keep every value", () => {
  for (let seed = 1; seed <= cases; seed++) {
    const random = new Random(seed);
    const { func, unit, to, params } = newFunction(["i8", "i8"], ["i8", "i8", "bool"]);
    const values = [...params];
    while (values.length < 8) values.push(randomValue(random, to, values.slice(-3)));
    func.entry.kind = "return";
    func.entry.controls = [...values.slice(-2), randomTest(random, to, values)];
    const [text, before] = [formatFunc(func), func.entry.controls.map(evaluator())];
    simplify(unit);
    cleanUp(unit);
    verify(func);
    const after = func.entry.controls.map(evaluator());
    const agree = after.every(
      (table, index) =>
        Buffer.compare(Buffer.from(table.buffer), Buffer.from(before[index].buffer)) === 0,
    );
    expect(agree, `seed ${seed}\n${text}\nbecame\n${formatFunc(func)}`).toBe(true);
  }
});
