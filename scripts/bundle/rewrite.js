/** An esbuild plugin that rewrites the source, guided by its types, into forms that V8 runs faster. */
import ts from "typescript";
import { indexArrays } from "./index-arrays.js";
import { uniformArrays } from "./uniform-arrays.js";

/** Each gets a node, and the same with its children rewritten. It returns a replacement, if any. */
const rules = [indexArrays, uniformArrays];

function loadProgram() {
  const { config } = ts.readConfigFile("tsconfig.json", ts.sys.readFile);
  const { options, fileNames } = ts.parseJsonConfigFileContent(config, ts.sys, process.cwd());
  const sources = fileNames.filter((name) => name.startsWith(`${process.cwd()}/src/`));
  return ts.createProgram(sources, {
    ...options,
    noEmit: false,
    noCheck: true,
    inlineSourceMap: true,
  });
}

function transformer(checker) {
  return (context) => {
    const visit = (node) => {
      const visited = ts.visitEachChild(node, visit, context);
      for (const rule of rules) {
        const replacement = rule(checker, node, visited);
        if (replacement) return replacement;
      }
      return visited;
    };
    return visit;
  };
}

/** @type {import("esbuild").Plugin} */
export const rewrite = {
  name: "rewrite",
  setup(build) {
    const program = loadProgram();
    const before = [transformer(program.getTypeChecker())];
    build.onLoad({ filter: /\.ts$/ }, ({ path }) => {
      const source = program.getSourceFile(path);
      let contents;
      if (source)
        program.emit(source, (_, text) => (contents = text), undefined, false, { before });
      return contents === undefined ? undefined : { contents, loader: "js" };
    });
  },
};
