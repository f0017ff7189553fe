/** Installs gominic outside the checkout as its users do, then uses it with no Go on PATH. */
import * as fs from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { expect, test } from "vitest";
import { project, root, run } from "../support/gominic.js";

/** `command` is run by the shell in a checkout, with a temporary prefix for global packages. */
async function installAndUse(command: string, checkout: string) {
  const cwd = project({ "x.go": 'package main\n\nfunc main() { print("installed") }\n' });
  const prefix = project();
  // Under `npm test` the variables of that npm would steer this one.
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^npm_(config_(global_|local_)?prefix|package|lifecycle)/.test(name),
  );
  await execa("sh", ["-c", command], {
    cwd: checkout,
    extendEnv: false,
    env: {
      ...Object.fromEntries(inherited),
      npm_config_prefix: prefix,
      npm_config_prefer_offline: "true",
      npm_config_audit: "false",
    },
  });
  const home = join(prefix, "lib/node_modules/gominic");
  expect(fs.lstatSync(home).isDirectory()).toBe(true);
  expect(fs.existsSync(join(home, "node_modules/esbuild"))).toBe(false);
  const installed = () => fs.readdirSync(home, { recursive: true });
  const before = installed();

  const tools = project();
  for (const tool of ["node", "as", "ld", "readlink"]) {
    fs.symlinkSync((await execa("sh", ["-c", `command -v ${tool}`])).stdout, join(tools, tool));
  }
  const env = { PATH: tools, GOROOT: "", GOMINICCACHE: "", XDG_CACHE_HOME: join(cwd, "cache") };
  const result = await run(join(prefix, "bin/gominic"), ["run", "x.go"], { cwd, env });
  expect(result.stderr).toBe("installed");
  expect(fs.existsSync(join(cwd, "cache/gominic"))).toBe(true);
  expect(installed()).toEqual(before);
}

test("from a tarball", async () => {
  const destination = project();
  await execa("npm", ["pack", "--pack-destination", destination], { cwd: root });
  await installAndUse("npm install -g gominic-*.tgz", destination);
});

test.skipIf(!fs.existsSync(join(root, ".git")))("by the README's command", () => {
  const [command] = /^npm install .*/m.exec(fs.readFileSync(join(root, "README.md"), "utf8"))!;
  return installAndUse(command, root);
});
