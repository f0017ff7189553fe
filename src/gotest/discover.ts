/** Finds the tests, benchmarks, fuzz tests and examples in `_test.go` files. */
import { SourceErrors } from "../driver/failure.js";
import type { Source } from "../driver/load/package.js";
import type { ByteString } from "../support/bytes.js";
import type { FuncDecl } from "../syntax/ast.js";
import { parseFile } from "../syntax/parse.js";

export interface ExpectedOutput {
  text: ByteString;
  isUnordered: boolean;
}

export type TestFunction =
  | { kind: "Test" | "Benchmark" | "Fuzz" | "TestMain"; name: string }
  | { kind: "Example"; name: string; output: ExpectedOutput };

/** The type in package testing that each kind of function takes a pointer to. */
const PARAMETER_TYPES = { TestMain: "M", Test: "T", Benchmark: "B", Fuzz: "F" } as const;

export const LITERAL_OR_COMMENT =
  /"(?:\\.|[^"\\])*"|`[^`]*`|'(?:\\.|[^'\\])*'|\/\/[^\n]*|\/\*[^]*?\*\//g;

/** "TestX" and "Test_x" are tests, but "Testify" is not. */
function hasPrefix(name: string, prefix: string): boolean {
  return name.startsWith(prefix) && !/^\p{Ll}/u.test(name.slice(prefix.length));
}

/** The last name in the type of the only parameter, if that is a pointer. */
function pointerParameter({ signature, typeParams }: FuncDecl): string | undefined {
  const { params, results } = signature;
  if (params.length !== 1 || results.length + typeParams.length > 0) return undefined;
  const { typeExpr } = params[0];
  if (typeExpr.kind !== "unary" || typeExpr.operator !== "*") return undefined;
  const named = typeExpr.operand.kind === "selector" ? typeExpr.operand.member : typeExpr.operand;
  return named.kind === "name" ? named.name : undefined;
}

/** The last run of comments that neither code nor a blank line interrupts, without its markers. */
function lastCommentText(code: ByteString): ByteString {
  let group: string[] = [];
  let end = 0;
  let trailsCode = false;
  for (const { 0: token, index } of code.matchAll(LITERAL_OR_COMMENT)) {
    if (!token.startsWith("/")) continue;
    const gap = code.slice(end, index);
    if (trailsCode || !/^[ \t]*\n?[ \t]*$/.test(gap)) group = [];
    trailsCode = /[^ \t\n][ \t]*$/.test(gap);
    group.push(token.startsWith("//") ? token.replace(/^\/\/ ?/, "") : token.slice(2, -2));
    end = index + token.length;
  }
  return `${group.join("\n")}\n`.replace(/[ \t]+$/gm, "").replace(/\n{3,}/g, "\n\n");
}

function expectedOutput({ body }: FuncDecl, bytes: Buffer): ExpectedOutput | undefined {
  if (!body) return undefined;
  const code = bytes.toString("latin1", body.pos.offset, body.end.offset).replaceAll("\r", "");
  const found = /^[ \t\n]*(unordered )?output: *\n?([^]*)$/i.exec(lastCommentText(code));
  return found ? { text: found[2], isUnordered: found[1] !== undefined } : undefined;
}

function classify(declaration: FuncDecl, source: Source): TestFunction | undefined {
  const { name } = declaration.name;
  if (hasPrefix(name, "Example")) {
    const { params, results } = declaration.signature;
    const output = expectedOutput(declaration, source.bytes);
    const isPlain = params.length + results.length + declaration.typeParams.length === 0;
    return output && isPlain ? { kind: "Example", name, output } : undefined;
  }
  const parameter = pointerParameter(declaration);
  const kind =
    name === "TestMain" && parameter !== "T"
      ? name
      : (["Test", "Benchmark", "Fuzz"] as const).find((prefix) => hasPrefix(name, prefix));
  if (!kind) return undefined;
  const type = PARAMETER_TYPES[kind];
  if (parameter === type) return { kind, name };
  const wanted = `func ${name}(${type.toLowerCase()} *testing.${type})`;
  const message = `wrong signature for ${name}, must be: ${wanted}`;
  throw new SourceErrors([{ position: declaration.pos, message }]);
}

/** In source order. An example that states no output is compiled but not run. */
export function findTestFunctions(sources: Source[]): TestFunction[] {
  // Syntax errors are left for the compiler, which reports them all.
  return sources.flatMap((source) =>
    parseFile(source.file, source.bytes).file.decls.flatMap((declaration) =>
      declaration.kind === "func" && !declaration.receiver
        ? (classify(declaration, source) ?? [])
        : [],
    ),
  );
}
