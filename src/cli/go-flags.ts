/**
 * Lets commander read flags as Go users type them. Each is declared as `--name <value>`, and the
 * command line is rewritten to that form first: `-o x` and `-m` become `--o=x` and `--m=true`.
 */
import { type Command, Option } from "commander";
import { UsageError } from "../driver/failure.js";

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
  return value !== undefined && value !== "false" && value !== "0";
}

/** Rewrites the arguments of `command`. With `stopsAtOperand`, those after the first are data. */
export function normalizeFlags(
  command: Command,
  args: string[],
  stopsAtOperand: boolean,
): string[] {
  const flags: string[] = [];
  const operands: string[] = [];
  for (let index = 0; index < args.length; index++) {
    const [, name, attached] = /^--?([^=]+)(?:=(.*))?$/s.exec(args[index]) ?? [];
    if (args[index] === "--" || (!name && stopsAtOperand)) {
      operands.push(...args.slice(args[index] === "--" ? index + 1 : index));
      break;
    }
    const flag = command.options.find((option) => option.long === `--${name}`);
    if (!name) operands.push(args[index]);
    else if (!(flag instanceof GoFlag))
      flags.push(name === "h" ? "--help" : `--${args[index].replace(/^-+/, "")}`);
    else if (flag.valueName === "...") {
      flags.push(...args.slice(index + 1).map((word) => `--${name}=${word}`));
      break;
    } else {
      const value = attached ?? (flag.valueName ? args[++index] : "true");
      if (value === undefined) throw new UsageError(`flag needs an argument: -${name}`);
      flags.push(`--${name}=${value}`);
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
