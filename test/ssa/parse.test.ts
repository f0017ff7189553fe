import { expect, test } from "vitest";
import { parseFunctions } from "../../src/ssa/parse.js";
import { formatFunc, Labels } from "../../src/ssa/print.js";
import type { Block, Value } from "../../src/ssa/ssa.js";
import { verify } from "../../src/ssa/verify.js";
import { gominic, project } from "../support/gominic.js";

const program = `package main

type cursor struct{ at int }

//go:noinline
func (c *cursor) mixed(s []int32, f func(any) string, k int) (text string, scale float64) {
	defer func() { recover() }()
	var counts [40]byte
	for i := range s {
		s[i] += 3
	}
	switch counts[k]++; counts[k/c.at] {
	case 1, 2, 4, 9:
		c.at++
	case 3, 5, 6, 7:
		kept = new(cursor)
	}
	return f(struct{ a, b int }{k, 2}), -1.5
}

var kept *cursor

func main() { new(cursor).mixed(nil, nil, 0) }
`;

test("what the compiler dumps after each pass reads back as the same text", async () => {
  const cwd = project({ "main.go": program });
  const { stderr } = await gominic(["compile", "-d=ssa/dump=mixed", "main.go"], { cwd });
  const dumps = stderr.split(/^.*after \w+: (?=func )/m).slice(1);
  expect(dumps.at(-1), stderr).toMatch(/Vector.*switch/s);
  for (const dump of dumps) {
    const [{ func, names }] = parseFunctions(dump);
    verify(func);
    const nameOf = (item: Value | Block) => names.get(item)!;
    const labels = Object.assign(new Labels(), { ofValue: nameOf, ofBlock: nameOf });
    expect(formatFunc(func, labels, false).trim()).toBe(dump.replace(/ {2}; .*/g, "").trim());
  }
});

test.for([
  ["  x:i64 = Plus 1:i64 2:i64\n  return", "3: Plus is not an op"],
  ["  x:int = Neg 1:i64\n  return", "3: int is not a type"],
  ["  x:i64 = Neg y\n  return", "3: there is no value y"],
  ["  x:i64 = Neg 1:i64\n  x:i64 = Neg 2:i64\n  return", "4: x is defined twice"],
  ["  plain -> next", "3: there is no block next"],
  ["  plain -> next\nnext: <- next\n  return", "4: these are not the blocks that lead to next"],
  ["  x:i64 = Neg 1:i64", "2: expected a block with an ending"],
])("the parser says where text is wrong: %j", ([body, problem]) => {
  expect(() => parseFunctions(`func p.f()\nentry:\n${body}`, "f.ssa")).toThrow(`f.ssa:${problem}`);
});
