/** How many lines of a text are looked at. */
export const SAMPLE_LINES = 200;

const EPSILON = /^(<eps(ilon)?>|@0@|@_\w+_SYMBOL_@|ε)$/;

/**
 * Whether the first lines of a text are AT&T text. A table of measurements can have the same shape, so it is only
 * `likely` unless a label is a name for ε.
 */
export function sniff(lines: string[]): "certain" | "likely" | undefined {
  const rows = lines.filter((line) => line.trim() && line !== "--").map((line) => line.trim().split(/[ \t]+/));
  // In a Kaldi archive, each machine follows its key.
  const body = rows.filter((row, index) => index > 0 || row.length > 1 || isState(row[0]));
  const isArc = (row: string[]) => row.length >= 3 && row.length <= 5 && isState(row[0]) && isState(row[1]);
  const isFinal = (row: string[]) => row.length <= 2 && isState(row[0]);
  const others = body.filter((row) => !isArc(row) && !isFinal(row));
  const isWhole = lines.length < SAMPLE_LINES;
  if (others.some((row) => row.length > 1) || others.length > body.length / 3) return undefined;
  if (!body.some(isArc) || (isWhole && !body.some(isFinal))) return undefined;
  return body.some((row) => row.slice(2).some((label) => EPSILON.test(label))) ? "certain" : "likely";
}

function isState(field = ""): boolean {
  return /^\d+$/.test(field);
}
