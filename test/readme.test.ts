import { cpSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { project, root, run } from "./support/gominic.js";

test("the README's opening example prints what it shows", async () => {
  const [, transcript] = /```console\n(.*?)```/s.exec(
    readFileSync(join(root, "README.md"), "utf8"),
  )!;
  const cwd = project();
  cpSync(join(root, "examples"), cwd, { recursive: true });
  const steps = transcript.split(/^\$ /m).slice(1);
  expect(steps).toHaveLength(3);
  for (const step of steps) {
    const [command, ...output] = step.split("\n");
    const env = { PATH: `${join(root, "bin")}:${process.env.PATH}` };
    const result = await run("sh", ["-c", command], { cwd, env });
    expect(result.stdout + result.stderr, command).toBe(output.join("\n"));
  }
});

test("the manual's links lead somewhere", () => {
  const pages = readdirSync(join(root, "docs")).filter((name) => name.endsWith(".md"));
  const broken = ["README.md", ...pages.map((name) => join("docs", name))].flatMap((page) =>
    [...readFileSync(join(root, page), "utf8").matchAll(/\]\(([\w./-]+\.(?:md|png|svg))[)#]/g)]
      .map(([, target]) => join(dirname(page), target))
      .filter((target) => !existsSync(join(root, target))),
  );
  expect(broken).toEqual([]);
});
