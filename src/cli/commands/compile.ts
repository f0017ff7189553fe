/** `gominic compile`. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Command } from "commander";
import { checkOutput, moveOutput } from "../../driver/output.js";
import { assemble } from "../../driver/tools.js";
import { GoFlag } from "../go-flags.js";
import { addCompilerFlags, type BuildOptions, type Context, Session } from "../session.js";

async function compile(
  context: Context,
  files: string[],
  options: BuildOptions & { o?: string },
): Promise<void> {
  // Here -p is the package's path, as it is to `go tool compile`.
  const { o: output, p: packagePath, ...rest } = options;
  if (output) checkOutput(output);
  const session = new Session(context, rest);
  const { assembly } = await session.compileFiles(files, packagePath);
  if (!output) return;
  await session.builder.cache.withScratch(async (scratch) => {
    const [source, object] = [join(scratch, "package.s"), join(scratch, "package.o")];
    writeFileSync(source, assembly);
    await assemble(source, object);
    moveOutput(object, output);
  });
}

export function addCompileCommand(program: Command, context: Context): void {
  const command = program
    .command("compile")
    .description("compile one package without linking it")
    .argument("<files...>")
    .addOption(new GoFlag("o", "PATH", "write the object file"))
    .addOption(new GoFlag("p", "PATH", "the package's import path; its name by default"))
    .addOption(new GoFlag("gcflags", "FLAGS", "more compiler flags").repeatable());
  addCompilerFlags(command).action((files: string[], options: BuildOptions) =>
    compile(context, files, options),
  );
}
