/** Finds files of Go's assembly for amd64, and reads them with what they include. */
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { execaSync } from "execa";
import type { SourceText } from "../../src/assembler/preprocess.js";

const OTHER_TARGET =
  /(^|[_/])(386|amd64p32|arm|arm64|loong64|mips\w*|ppc64\w*|riscv\w*|s390x|sparc64|wasm\w*|zos)(enc|error|v6)?\w*(\.s$|\/)/;

export function goEnv(name: string): string {
  return execaSync("go", ["env", name]).stdout;
}

/** The folders of the modules that the go.mod in `directory` requires, downloaded if need be. */
export function modulesOf(directory: string): string[] {
  const { stdout } = execaSync("go", ["mod", "download", "-json"], { cwd: directory });
  return Array.from(
    stdout.matchAll(/^\t"Dir": (".*"),$/gm),
    ([, quoted]) => JSON.parse(quoted) as string,
  );
}

export function assemblyFilesIn(root: string): string[] {
  return readdirSync(root, { recursive: true, encoding: "utf8" })
    .filter((path) => path.endsWith(".s") && !OTHER_TARGET.test(path))
    .map((path) => join(root, path))
    .filter((path) => readFileSync(path, "latin1").includes("(SB)"))
    .sort();
}

export function readText(path: string): SourceText {
  return { file: { name: basename(path), absolutePath: path }, text: readFileSync(path, "latin1") };
}

/** Looks for a header beside `path`, and then in `others`. */
export function includesFor(
  path: string,
  others: string[] = [],
): (name: string) => SourceText | undefined {
  return (name) => {
    const found = [dirname(path), ...others].map((each) => join(each, name)).find(existsSync);
    return found === undefined ? undefined : readText(found);
  };
}
