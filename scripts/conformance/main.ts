/**
 * Runs the tests of the installed Go distributions in place, prints a pass rate for each kind, and
 * fails when a test fails that failures.txt does not list.
 */
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { Argument, program } from "commander";
import { execaSync } from "execa";
import { checkerTestsOf, failureToCheck, type Installation } from "./checker-tests.js";
import { failureOfGoTest, goTestKinds, goTestsOf, NOT_COUNTED } from "./go-tests.js";

const allKinds = [...goTestKinds, "checker"];
const options = program
  .addArgument(new Argument("[kinds...]", "which tests").choices(allKinds).default(allKinds))
  .option("--flags <flags>", "more flags for gominic", "")
  .option("--only <regexp>", "only tests whose path matches", "")
  .option("--jobs <count>", "tests to run at once", `${availableParallelism()}`)
  .parse()
  .opts<{ flags: string; only: string; jobs: string }>();
const flags = options.flags.split(/\s+/).filter(Boolean);

/** The Go on PATH comes first, and then the toolchains that it has downloaded. */
function findInstallations(): Installation[] {
  const env = { GOTOOLCHAIN: "local" };
  const asked = execaSync("go", ["env", "GOROOT", "GOMODCACHE"], { env, reject: false });
  if (asked.failed) program.error("conformance: this needs Go on PATH");
  const [local, moduleCache] = asked.stdout.split("\n");
  const downloads = join(moduleCache, "golang.org");
  const toolchains = (existsSync(downloads) ? readdirSync(downloads) : [])
    .filter((name) => name.startsWith("toolchain@"))
    .map((name) => join(downloads, name));
  return [local, ...toolchains].map((root) => {
    const version = /^go1\.(\d+)/.exec(readFileSync(join(root, "VERSION"), "utf8"));
    return { root, minorVersion: Number(version?.[1]) };
  });
}

const knownList = readFileSync(new URL("failures.txt", import.meta.url), "utf8");

/** A line that starts with a version, such as `1.26 name: reason`, holds for that release only. */
function isKnown(name: string, { minorVersion }: Installation): boolean {
  return [name, `1.${minorVersion} ${name}`].some((start) => knownList.includes(`\n${start}:`));
}

async function passRate(
  kind: string,
  installation: Installation,
  names: string[],
  failureOf: (name: string) => Promise<string | undefined>,
): Promise<string[]> {
  const queue = names.filter((name) => new RegExp(options.only).test(name)).values();
  let [passed, counted] = [0, 0];
  const work = async (): Promise<void> => {
    for (const name of queue) {
      const failure = await failureOf(name);
      if (failure === NOT_COUNTED) continue;
      counted++;
      if (failure === undefined) passed++;
      if (failure === undefined && isKnown(name, installation)) console.log(`now passes: ${name}`);
      if (failure === undefined || isKnown(name, installation)) continue;
      console.log(`NEW FAILURE ${name}: ${failure.replace(/\s+/g, " ").slice(0, 200)}`);
      process.exitCode = 1;
    }
  };
  await Promise.all(Array.from({ length: Number(options.jobs) }, work));
  const percentage = ((100 * passed) / counted).toFixed(1);
  const rate = `Go 1.${installation.minorVersion}, ${kind}: ${passed} of ${counted} (${percentage}%)`;
  return counted > 0 ? [rate] : [];
}

async function passRates(kind: string, installation: Installation): Promise<string[]> {
  if (kind === "checker") {
    return passRate(kind, installation, checkerTestsOf(installation), async (name) =>
      failureToCheck(installation, name),
    );
  }
  // A downloaded toolchain has no such folder.
  const testRoot = join(installation.root, "test");
  if (!existsSync(testRoot)) return [];
  return passRate(kind, installation, goTestsOf(testRoot, kind), (name) =>
    failureOfGoTest(kind, join(testRoot, name), flags),
  );
}

const rates: string[] = [];
const installations = findInstallations();
for (const kind of program.processedArgs[0] as string[]) {
  for (const installation of installations) rates.push(...(await passRates(kind, installation)));
}
console.log(rates.join("\n"));
