import { execaSync } from "execa";
import { expect, test } from "vitest";
import { gominic, project, run } from "../support/gominic.js";

const hasGdb = !execaSync("gdb", ["--version"], { reject: false }).failed;

const source = `package main

type pair struct{ left, right int }

var kept *pair

//go:noinline
func work(n int, name string, items []int32) int {
	if n == 0 {
		return 0
	}
	p, x := &pair{1, 2}, 1.5
	for i := 0; i < n; i++ {
		x := i + 7
		p.left += leaf(x)
	}
	kept = p
	return p.left + len(name) + int(x) + int(items[1])
}

//go:noinline
func leaf(n int) int {
	return n * 3
}

func main() {
	println(work(3, "abc", []int32{4, 5}))
}
`;

async function session(flags: string[], commands: string[]) {
  const cwd = project({ "sample.go": source });
  const built = await gominic(["build", ...flags, "sample.go"], { cwd });
  expect(built.stderr).toBe("");
  const script = commands.flatMap((command) => ["-ex", command]);
  return (await run("gdb", ["-nx", "-batch", ...script, "./sample"], { cwd })).stdout;
}

test.skipIf(!hasGdb)("gdb steps and prints arguments and locals under -N -l", async () => {
  const output = await session(
    ["-N", "-l"],
    ["break main.work", "break sample.go:15", "run", "print name", "print items.array[1]"]
      .concat(["continue", "print x", "print *p", "delete", "tbreak sample.go:17", "continue"])
      .concat(["print x", "next"]),
  );
  expect(output).toContain("main.work (n=3,");
  const printed = output.match(/(?<=^\$\d+ = (0x\w+ )?)[^0].*/gm);
  expect(printed).toEqual(['"abc"', "5", "7", "{left = 1, right = 2}", "1.5"]);
  expect(output).toMatch(/^18\t\treturn p.left/m);
});

test.skipIf(!hasGdb)("gdb unwinds optimized code whose frame is set up late", async () => {
  const output = await session([], ["break main.leaf", "run", "backtrace 3"]);
  expect(output).toMatch(
    /#0 +main.leaf .*sample.go:23\n#1 .* main.work .*sample.go:15\n#2 .* main.main .*sample.go:27/,
  );
});
