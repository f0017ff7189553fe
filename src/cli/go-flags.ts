/**
 * Lets commander read flags as Go users type them. Each is declared as `--name <value>`, and the
 * command line is rewritten to that form first: `-o x` and `-m` become `--o=x` and `--m=true`.
 */
import { type Command, Option } from "commander";
import { UsageError } from "../driver/failure.js";
import { goSetting } from "../driver/load/settings.js";

export class GoFlag extends Option {
  /** Without a `valueName` it is a switch, which takes a value only after `=`; "..." takes all the rest. */
  constructor(
    readonly flagName: string,
    readonly valueName: string | undefined,
    description: string,
  ) {
    super(`--${flagName} <value>`, description);
  }

  get term(): string {
    return this.valueName ? `-${this.flagName} ${this.valueName}` : `-${this.flagName}`;
  }

  /** Makes the option's value the list of all that were given. */
  repeatable(): this {
    return this.argParser((value: string, earlier: string[] | undefined) => [
      ...(earlier ?? []),
      value,
    ]);
  }
}

export function isOn(value: string | undefined): boolean {
  return value !== undefined && !/^(0|f|false)$/i.test(value);
}

/** Flags of `go test` that gominic lacks. They must not be taken for a test's own. */
const UNSUPPORTED_TEST_FLAG = /^(race|[am]san|exec|trace|fuzz(time|minimizetime)?)$/;

/** Flags of `go build` that gominic lacks, and that would change the program or what is done. */
const UNSUPPORTED_BUILD_FLAG =
  /^(race|[am]san|overlay|toolexec|linkshared|asmflags|pkgdir|cover(mode|pkg)?|n)$/;

function refuseIfUnsupported(word: string, command: Command, source = ""): void {
  const { name = "", attached } = parseFlag(word);
  if (!UNSUPPORTED_BUILD_FLAG.test(name) || optionNamed(command, name)) return;
  if (!isOn(attached ?? "true") || attached === "") return;
  throw new UsageError(`-${name}${source} is not supported; use go ${command.name()} for it`);
}

function parseFlag(word: string): { name?: string; attached?: string } {
  const [, name, attached] = /^--?([^=]+)(?:=(.*))?$/s.exec(word) ?? [];
  return { name, attached };
}

function optionNamed(command: Command, name: string): Option | undefined {
  const plain = command.name() === "test" ? name.replace(/^test\./, "") : name;
  return command.options.find((option) => option.long === `--${plain}`);
}

/** The flags in `GOFLAGS` that `command` has. As under `go`, the others are meant for another. */
export function defaultFlags(command: Command): string[] {
  if (!optionNamed(command, "gcflags")) return [];
  return splitWords(goSetting("GOFLAGS") ?? "").filter((word) => {
    if (command.name() !== "compile") refuseIfUnsupported(word, command, " in GOFLAGS");
    const { name, attached } = parseFlag(word);
    // Settings for `go test` must not make `explain` run benchmarks.
    if (command.name() !== "test" && name?.startsWith("bench")) return false;
    const flag = name ? optionNamed(command, name) : undefined;
    return flag instanceof GoFlag && (attached !== undefined || !flag.valueName);
  });
}

/**
 * Rewrites the arguments of `command`. For `run`, those after the first operand are data. For
 * `test`, an unknown flag ends the list of packages, and goes to the executable with what follows
 * it, less the known flags.
 */
export function normalizeFlags(command: Command, args: string[]): string[] {
  const flags: string[] = [];
  const operands: string[] = [];
  let hasForeignFlag = false;
  for (let index = 0; index < args.length; index++) {
    const word = args[index];
    const { name, attached } = parseFlag(word);
    if (word === "--" || (!name && command.name() === "run")) {
      operands.push(...args.slice(word === "--" ? index + 1 : index));
      break;
    }
    const flag = name ? optionNamed(command, name) : undefined;
    if (flag instanceof GoFlag && flag.valueName === "...") {
      flags.push(...args.slice(index + 1).map((each) => `${flag.long}=${each}`));
      break;
    } else if (flag instanceof GoFlag) {
      const value = attached ?? (flag.valueName ? args[++index] : "true");
      if (value === undefined) throw new UsageError(`flag needs an argument: -${name}`);
      flags.push(`${flag.long}=${value}`);
    } else if (name === "h" || name === "help") flags.push("--help");
    else if (!name && !hasForeignFlag) operands.push(word);
    else if (command.name() !== "test") {
      refuseIfUnsupported(word, command);
      flags.push(`--${word.replace(/^-+/, "")}`);
    } else if (UNSUPPORTED_TEST_FLAG.test(name ?? ""))
      throw new UsageError(`-${name} is not supported; use go test for it`);
    else {
      if (name !== "n") refuseIfUnsupported(word, command);
      hasForeignFlag = true;
      flags.push(`--args=${word}`);
    }
  }
  return [...flags, "--", ...operands];
}

/** Splits the value of `-gcflags` or `-ldflags` at spaces; a word may be quoted as a whole. */
export function splitWords(text: string): string[] {
  return [...text.matchAll(/'([^']*)'|"([^"]*)"|\S+/g)].map(
    ([word, single, double]) => single ?? double ?? word,
  );
}
