/** Says how the lines with errors differ from those that a test marks, if they do. */
export function compareLines(
  marked: readonly number[],
  reported: readonly { line: number; message: string }[],
): string | undefined {
  const missed = marked.filter((line) => !reported.some((error) => error.line === line));
  const extra = reported.filter(({ line }) => !marked.includes(line));
  const parts = [
    ...(missed.length > 0 ? [`no error on line ${missed.join(", ")}`] : []),
    ...extra.map(({ line, message }) => `line ${line}: ${message}`),
  ];
  return parts.length > 0 ? parts.join("; ") : undefined;
}
