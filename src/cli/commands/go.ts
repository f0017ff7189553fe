/** The commands that compile nothing for gominic, and are left to `go`. */
import { execute, statusOf } from "../../driver/execute.js";
import { BuildError } from "../../driver/failure.js";
import { findOnPath } from "../../driver/load/go-command.js";
import { goSetting } from "../../driver/load/settings.js";
import { isFile } from "../../driver/paths.js";
import { withCleanup } from "../../driver/scratch.js";

// prettier-ignore
export const GO_COMMANDS = [
  "bug", "doc", "env", "fix", "fmt", "generate", "get", "list", "mod", "telemetry", "tool", "vet", "work",
];

/** Also `help` for one of those, and `version` of executables. */
export function isForGo([name, ...rest]: string[]): boolean {
  if (name === "help") return GO_COMMANDS.includes(rest[0]);
  if (name === "version") return rest.length > 0 && !/^--?h(elp)?$/.test(rest[0]);
  return GO_COMMANDS.includes(name);
}

/** Gives the exit status. */
export async function passToGo(args: string[]): Promise<number> {
  const root = goSetting("GOROOT");
  const command = findOnPath("go") ?? (root && `${root}/bin/go`);
  if (!command || !isFile(command))
    throw new BuildError(`\`${args[0]}\` is passed to \`go\`, which is not on PATH; install Go`);
  // Signals are caught, and so can be passed on, only while there is something to clean up.
  const ending = await withCleanup(
    () => undefined,
    () => execute(command, args),
  );
  return statusOf(ending);
}
