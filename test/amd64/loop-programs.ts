/** Random Go programs full of short loops over slices that may overlap or be too short. */
import type { Random } from "./generator.js";

const INTEGERS = ["uint8", "int8", "uint16", "int16", "uint32", "int32", "uint64", "int"];
const TYPES = [...INTEGERS, "uint8", "uint8", "int32", "float32", "float64"];

const PRELUDE = `package main

type number interface {
	uint8 | int8 | uint16 | int16 | uint32 | int32 | uint64 | int | float32 | float64
}

var state uint64

func below(limit int) int {
	state = state*6364136223846793005 + 1442695040888963407
	return int(state>>33) % limit
}

func absolute[T number](x T) T {
	if x < 0 {
		return -x
	}
	return x
}

func filled[T number]() []T {
	s := make([]T, 200)
	spread := []int{3, 40, 1 << 30}[below(3)]
	for i := range s {
		s[i] = T(below(spread)*below(spread) - spread)
	}
	return s
}

func part[T number](s []T) []T {
	start := below(1 + below(60))
	return s[start : start+below(2)*70+below(70)]
}

func digest[T number](sum uint64, s ...T) uint64 {
	for _, v := range s {
		if v == v {
			sum = sum*1000003 + uint64(int64(v)) + uint64(int64(v*64))
		}
	}
	return sum
}

func drive[T, U number](name string, kernel func(a, b []T, c []U, k T, lo, hi int) (U, int)) {
	sum := uint64(0)
	for round := 0; round < 40; round++ {
		first, second, third := filled[T](), filled[T](), filled[U]()
		if round%2 == 0 {
			second = first
		}
		func() {
			defer func() {
				if failure, ok := recover().(error); ok {
					sum = digest(sum, []byte(failure.Error())...)
				}
			}()
			r, at := kernel(part(first), part(second), part(third), first[0], below(6)-1, below(90))
			sum = digest(sum+uint64(at), r)
		}()
		sum = digest(digest(digest(sum, first...), second...), third...)
	}
	println(name, sum)
}
`;

const HEADS = [
  "for i := range a",
  "for i := range c",
  "for i := lo; i < hi; i++",
  "for i := 1; i <= len(b)-3; i++",
  "for i := hi; i >= lo; i--",
  "for i := len(a) - 1; i > 2; i--",
  "for i := int32(lo); i < int32(hi); i++",
  "for i := uint(hi); i != 0; i--",
  "for i, j := 0, hi; i < j; i, j = i+1, j-1",
  "for i := lo; i+2 < len(a); i += 2",
  "for i := 0; i < 4; i++",
];

class Kernel {
  private readonly elem: string;
  private readonly other: string;

  constructor(private readonly random: Random) {
    this.elem = random.pick(TYPES);
    this.other = random.below(2) === 0 ? this.elem : random.pick(TYPES);
  }

  write(name: string): string {
    const { random, elem, other } = this;
    const body = Array.from({ length: 1 + random.below(1 + random.below(3)) }, () =>
      this.statement(),
    );
    return `
//go:noinline
func ${name}(a, b []${elem}, c []${other}, k ${elem}, lo, hi int) (${other}, int) {
	r := ${other}(lo)
	for range ${random.pick(["1", "hi%3"])} {
		${random.pick(HEADS)} {
			_ = i
			${body.join("\n\t\t\t")}
		}
	}
	return r, -1
}
`;
  }

  private element(slice: string): string {
    return `${slice}[${this.random.pick(["i", "i", "i", "i", "i", "i+1", "i-1", "i+20", "int(i)+lo", "int(i+1)*lo&63"])}]`;
  }

  private statement(): string {
    const { random, elem, other } = this;
    const [value, term] = [this.expression(elem, 2), this.expression(other, 1)];
    const target = this.element(random.pick(["a", "b"]));
    const folding = INTEGERS.includes(other) ? ["+", "+", "-", "^", "|", "&"] : ["+"];
    return random.pick([
      `${target} = ${value}`,
      `${target} += ${value}`,
      `${this.element("c")} = ${term}`,
      `{ v := ${value}; if ${this.condition()} { v = k }; ${target} = v }`,
      `r ${random.pick(folding)}= ${term}`,
      `r = ${random.pick(["min", "max"])}(r, ${term})`,
      `if ${this.condition()} { r += ${random.pick(["1", "3", `${other}(k)`])} }`,
      `if ${this.condition()} { return r, int(i) }`,
    ]);
  }

  private condition(): string {
    const { random, elem } = this;
    const comparison = random.pick(["==", "==", "!=", "<", "<=", ">", ">="]);
    return `${this.element("a")} ${comparison} ${random.pick(["k", "7", this.expression(elem, 0)])}`;
  }

  private expression(type: string, depth: number): string {
    const { random } = this;
    if (depth > 0 && INTEGERS.includes(type) && random.below(4) === 0) {
      return `${type}(${this.expression(random.pick(["int", "int32", "uint32"]), depth)})`;
    }
    if (depth === 0 || random.below(3) === 0) {
      const leaves = [..."aabbc"].map((slice) => this.element(slice));
      return `${type}(${random.pick([...leaves, "k", "i", "lo"])})`;
    }
    const [left, right] = [0, 1].map(() => this.expression(type, depth - 1));
    const forms = [`(${left} ${random.pick([..."+-*"])} ${right})`, `(${left} + 3)`, `(-${left})`];
    if (!INTEGERS.includes(type)) return random.pick([...forms, `(${left} / ${right})`]);
    return random.pick([
      ...forms,
      `(${left} ${random.pick(["&", "|", "^", "&^"])} ${right})`,
      `(${left} ${random.pick(["<<", ">>"])} ${1 + random.below(7)})`,
      `${random.pick(["min", "max"])}(${left}, ${random.pick([right, "0", "127"])})`,
      `((${left}*${random.pick([3, 77])} + ${right}) >> ${1 + random.below(7)})`,
      `absolute(${left} - ${right})`,
    ]);
  }
}

export function randomLoopProgram(random: Random, kernels: number): string {
  const names = Array.from({ length: kernels }, (_, index) => `kernel${index}`);
  const functions = names.map((name) => new Kernel(random).write(name));
  const calls = names.map((name) => `\tdrive("${name}", ${name})\n`);
  return `${PRELUDE}${functions.join("")}\nfunc main() {\n${calls.join("")}}\n`;
}
