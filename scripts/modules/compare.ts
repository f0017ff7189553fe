/** Compares the files that gominic's loader chooses for a generated project with `go list`'s. */
import { copyFileSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { execaSync } from "execa";
import { describeBuild } from "../../src/driver/build-info.js";
import { BuildError, SourceErrors } from "../../src/driver/failure.js";
import { Loader } from "../../src/driver/load/loader.js";
import { withDependencies } from "../../src/driver/load/package.js";
import { isStandard, Resolver } from "../../src/driver/load/resolver.js";
import { Site, type SiteOptions } from "../../src/driver/load/site.js";
import { buildTags } from "../../src/driver/load/tags.js";
import { minorOf } from "../../src/driver/load/versions.js";
import { root } from "../../test/support/gominic.js";
import { Random } from "../../test/support/random.js";
import { generateProject, type Project } from "./generate.js";
import { FileProxy, writeFiles } from "./proxy.js";

interface Request extends Omit<SiteOptions, "warn"> {
  tags: string[];
  pattern: string;
}

/** A line for each package outside the standard library, or why there are none. */
type Choice = { lines: string[] } | { refusal: string };

export interface Comparison {
  isRefused: boolean;
  /** Absent when the two agree. */
  difference?: string;
}

interface Listed {
  ImportPath: string;
  Dir: string;
  Standard?: boolean;
  GoFiles: string[];
  DefaultGODEBUG?: string;
  Module?: { Path: string; Version?: string; GoVersion?: string };
}

function go(cwd: string, ...args: string[]): { failed: boolean; stdout: string; stderr: string } {
  return execaSync("go", args, { cwd, reject: false });
}

function chosenByGo({ directory, mode, modFile, tags, pattern }: Request): Choice {
  const flags = [
    `-tags=${tags.join(",")}`,
    ...(mode ? [`-mod=${mode}`] : []),
    `-modfile=${modFile ?? ""}`,
  ];
  const json = "-json=ImportPath,Dir,Standard,GoFiles,DefaultGODEBUG,Module";
  const { failed, stdout, stderr } = go(directory, "list", "-deps", json, ...flags, pattern);
  if (failed) return { refusal: stderr };
  const packages = JSON.parse(`[${stdout.replaceAll("\n}\n{", "},{")}]`) as Listed[];
  const lines = packages
    .filter(({ Standard }) => !Standard)
    .map(({ ImportPath, Dir, GoFiles, Module, DefaultGODEBUG = "" }) => {
      const module = [Module?.Path, Module?.Version, minorOf(Module?.GoVersion ?? "1.16")];
      return [ImportPath, Dir, ...module, ...GoFiles, DefaultGODEBUG].join(" ");
    });
  return { lines };
}

function chosenByGominic({ tags, pattern, ...options }: Request): Choice {
  const site = new Site({ ...options, warn: () => undefined });
  const resolver = new Resolver(join(root, "lib"), site);
  try {
    const loader = new Loader(resolver, { tags: buildTags(site.goroot, tags, 1), userTags: tags });
    const lines = withDependencies(loader.loadArguments([pattern]))
      .filter((pkg) => !isStandard(pkg))
      .map((pkg) => {
        const { importPath, directory, module, sources } = pkg;
        const files = sources.map(({ file }) => basename(file.name));
        const godebug = pkg.name === "main" ? describeBuild(pkg, resolver, {}).godebug : "";
        const language = minorOf(module?.goVersion ?? "1.16");
        return [
          importPath,
          directory,
          module?.path,
          module?.version,
          language,
          ...files,
          godebug,
        ].join(" ");
      });
    return { lines };
  } catch (error) {
    if (error instanceof BuildError || error instanceof SourceErrors)
      return { refusal: error.message };
    throw error;
  }
}

/** Drops or changes a line, as a careless edit or merge would. */
function spoil(random: Random, file: string): void {
  if (!existsSync(file)) return;
  const lines = readFileSync(file, "utf8").split("\n");
  const at = random.pick([...lines.keys()]);
  if (!lines[at].includes(" v")) return;
  const isDropped = random.chance(0.5) || file.endsWith(".sum");
  lines[at] = isDropped ? "" : lines[at].replace(/ (v[12])\S+/, " $1.0.0");
  writeFileSync(file, lines.join("\n"));
}

/** Lets `go` tidy and vendor some projects, spoils some, and picks the flags. */
function prepare(
  random: Random,
  top: string,
  host: string,
  { mains, isWorkspace }: Project,
): Request {
  const directory = join(top, mains[0]);
  if (random.chance(0.8)) {
    for (const name of mains) {
      // Tidying drops the checksums that only the workspace needs, which `go` then adds.
      execaSync("go", ["mod", "tidy", "-e"], {
        cwd: join(top, name),
        reject: false,
        env: { GOWORK: "off" },
      });
    }
  }
  const isVendored = random.chance(0.25);
  if (isVendored) go(directory, isWorkspace ? "work" : "mod", "vendor");
  if (random.chance(0.2)) spoil(random, join(directory, "go.mod"));
  if (random.chance(0.05)) spoil(random, join(directory, "go.sum"));
  if (isVendored && random.chance(0.15))
    spoil(random, join(isWorkspace ? top : directory, "vendor/modules.txt"));

  const modFile = !isWorkspace && random.chance(0.1) ? join(directory, "other.mod") : undefined;
  if (modFile) {
    copyFileSync(join(directory, "go.mod"), modFile);
    copyFileSync(join(directory, "go.sum"), join(directory, "other.sum"));
    writeFileSync(join(directory, "go.mod"), "module unused\n");
  }
  const modes = ["readonly", "mod", ...(isVendored ? ["vendor"] : [])] as Request["mode"][];
  return {
    directory,
    modFile,
    mode: random.chance(0.2) ? random.pick(modes) : undefined,
    tags: random.chance(0.3) ? ["extra"] : [],
    pattern: random.pick([
      ".",
      ".",
      ".",
      "./...",
      "./...",
      "work",
      "all",
      `${host}/main/...`,
      `${host}/e/p`,
    ]),
  };
}

function withEnvironment<Result>(env: Record<string, string>, work: () => Result): Result {
  const saved = { ...process.env };
  Object.assign(process.env, env);
  try {
    return work();
  } finally {
    for (const name of Object.keys(env)) delete process.env[name];
    Object.assign(process.env, saved);
  }
}

function describeDifference(ours: Choice, theirs: Choice): string | undefined {
  if ("refusal" in ours)
    return "refusal" in theirs ? undefined : `only gominic refuses: ${ours.refusal}`;
  if ("refusal" in theirs) return `only go refuses: ${theirs.refusal}`;
  const only = (who: string, own: string[], other: string[]): string[] =>
    own.filter((line) => !other.includes(line)).map((line) => `${who}: ${line}`);
  const lines = [
    ...only("gominic", ours.lines, theirs.lines),
    ...only("go", theirs.lines, ours.lines),
  ];
  return lines.length > 0 ? lines.join("\n") : undefined;
}

/** Works in `scratch`/SEED. gominic goes first, so it has to fetch what tidying did not. */
export function compareGraph(seed: number, scratch: string): Comparison {
  const [random, top, host] = [new Random(seed), join(scratch, String(seed)), `graph${seed}.test`];
  const proxy = new FileProxy(top);
  const project = generateProject(random, host, proxy);
  writeFiles(join(top, "project"), project.files);
  return withEnvironment({ ...proxy.env, CGO_ENABLED: "0" }, () => {
    const request = prepare(random, join(top, "project"), host, project);
    const ours = chosenByGominic(request);
    const difference = describeDifference(ours, chosenByGo(request));
    return {
      isRefused: "refusal" in ours,
      difference: difference && `${JSON.stringify(request)}\n${difference}`,
    };
  });
}
