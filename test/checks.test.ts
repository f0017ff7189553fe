/** Runs errorcheck on testdata/ and asmcheck on codegen-tests/, one process for each directory. */
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { goFilesIn, gominic, root } from "./support/gominic.js";

function checkEach(command: string, files: string[]) {
  for (const directory of new Set(files.map((file) => dirname(file)))) {
    const group = files.filter((file) => dirname(file) === directory);
    test(`${command} ${directory} (${group.length} files)`, async () => {
      const { stderr, exitCode } = await gominic([command, ...group]);
      expect(stderr).toBe("");
      expect(exitCode).toBe(0);
    });
  }
}

const isErrorcheck = (file: string) =>
  readFileSync(join(root, file), "utf8").startsWith("// errorcheck");

checkEach("errorcheck", goFilesIn("testdata").filter(isErrorcheck));
checkEach("asmcheck", goFilesIn("codegen-tests"));
