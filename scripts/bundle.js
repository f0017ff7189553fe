// Bundles the compiler into dist/gominic.cjs, and its launcher into dist/launch.cjs.
import { createHash } from "node:crypto";
import { mkdirSync, renameSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { rewrite } from "./bundle/rewrite.js";

/** @param {import("esbuild").BuildOptions} options */
async function bundle(options) {
  const common = { bundle: true, platform: "node", target: "node20", format: "cjs", write: false };
  const result = await build({ ...common, ...options }).catch(() => process.exit(1));
  return result.outputFiles;
}

const compiler = await bundle({
  entryPoints: ["src/cli/main.ts"],
  outfile: "dist/gominic.cjs",
  // The launcher gives the bundle a `require`, and no way to import.
  supported: { "dynamic-import": false },
  plugins: [rewrite],
  inject: ["scripts/bundle/array-helpers.js"],
  sourcemap: true,
  sourcesContent: false,
  minifyWhitespace: true,
  lineLimit: 200,
  legalComments: "external",
});
const code = compiler.find(({ path }) => path.endsWith(".cjs"));
const compilerId = createHash("sha256").update(code.contents).digest("hex").slice(0, 16);
const launcher = await bundle({
  entryPoints: ["src/cli/launch.ts"],
  outfile: "dist/launch.cjs",
  define: { COMPILER_ID: JSON.stringify(compilerId) },
});

mkdirSync("dist", { recursive: true });
for (const { path, contents } of [...compiler, ...launcher]) {
  writeFileSync(`${path}.new`, contents);
  renameSync(`${path}.new`, path);
}
