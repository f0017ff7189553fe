/** The settings that `go env` shows, read without running it. */
import { readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { attempt } from "../failure.js";
import { isFile } from "../paths.js";

const texts = new Map<string, string>();

/** From a file of NAME=value lines, in which the last one counts. */
export function settingInFile(file: string, name: string): string | undefined {
  let text = texts.get(file);
  if (text === undefined) {
    text = isFile(file) ? attempt(`cannot read ${file}`, () => readFileSync(file, "utf8")) : "";
    texts.set(file, text);
  }
  const line = text.split(/\r?\n/).findLast((each) => each.startsWith(`${name}=`));
  return line?.slice(name.length + 1) || undefined;
}

/** From the environment, or else from the file that `go env -w` writes. Never empty. */
export function goSetting(name: string): string | undefined {
  const { [name]: value, GOENV, XDG_CONFIG_HOME } = process.env;
  if (value) return value;
  if (GOENV === "off") return undefined;
  const configHome = XDG_CONFIG_HOME || join(homedir(), ".config");
  return settingInFile(GOENV || join(configHome, "go", "env"), name);
}

function goPath(): string {
  return goSetting("GOPATH")?.split(":")[0] || join(homedir(), "go");
}

export function moduleCacheDirectory(): string {
  return goSetting("GOMODCACHE") ?? join(goPath(), "pkg", "mod");
}

/** Where `install` puts executables. */
export function binDirectory(): string {
  return goSetting("GOBIN") ?? join(goPath(), "bin");
}
