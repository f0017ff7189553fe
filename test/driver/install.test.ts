/** Installs gominic outside the checkout as its users do, then uses it with no Go on PATH. */
import * as fs from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { expect, test } from "vitest";
import { project, root, run } from "../support/gominic.js";

async function installAndUse(specifier: string) {
  const cwd = project({
    "package.json": "{}",
    "x.go": 'package main\n\nfunc main() { print("installed") }\n',
  });
  await execa("npm", ["install", "--prefer-offline", "--no-audit", "--no-fund", specifier], {
    cwd,
  });
  expect(fs.existsSync(join(cwd, "node_modules/esbuild"))).toBe(false);
  const installed = () => fs.readdirSync(join(cwd, "node_modules/gominic"), { recursive: true });
  const before = installed();

  const tools = project();
  for (const tool of ["node", "as", "ld", "readlink"]) {
    fs.symlinkSync((await execa("sh", ["-c", `command -v ${tool}`])).stdout, join(tools, tool));
  }
  const env = { PATH: tools, GOROOT: "", GOMINICCACHE: "", XDG_CACHE_HOME: join(cwd, "cache") };
  const result = await run(join(cwd, "node_modules/.bin/gominic"), ["run", "x.go"], { cwd, env });
  expect(result.stderr).toBe("installed");
  expect(fs.existsSync(join(cwd, "cache/gominic"))).toBe(true);
  expect(installed()).toEqual(before);
}

test("from a tarball", async () => {
  const destination = project();
  await execa("npm", ["pack", "--pack-destination", destination], { cwd: root });
  await installAndUse(join(destination, fs.readdirSync(destination)[0]));
});

test.skipIf(!fs.existsSync(join(root, ".git")))("from a git URL", () =>
  installAndUse(`git+file://${root}`),
);
