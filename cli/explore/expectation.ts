/** The output that every schedule should give. */
export interface Expectation {
  text: string;
  /** It is only what seed 0 printed, so threads may put the same lines in another order. */
  isUnordered: boolean;
}

function linesOf(text: string): string[] {
  const lines = text.trimEnd().split('\n');
  return text.trim() === '' ? [] : lines.map((line) => line.trimEnd());
}

/** The first way in which the output falls short, if it does. */
export function describeDifference(
  { text, isUnordered }: Expectation,
  output: string,
): string | undefined {
  let [expected, actual] = [linesOf(text), linesOf(output)];
  if (isUnordered) [expected, actual] = [without(expected, actual), without(actual, expected)];
  const length = Math.max(expected.length, actual.length);
  const index = Array.from({ length }).findIndex((_, at) => expected[at] !== actual[at]);
  if (index < 0) return undefined;
  const [wanted, got] = [expected[index], actual[index]].map((line) =>
    line === undefined ? 'nothing' : JSON.stringify(line),
  );
  return isUnordered
    ? `It printed ${got} where seed 0 printed ${wanted}.`
    : `Line ${index + 1} is ${got}, and should be ${wanted}.`;
}

/** Each of `removed` takes away one equal line. */
function without(lines: string[], removed: string[]): string[] {
  const counts = new Map<string, number>();
  for (const line of removed) counts.set(line, (counts.get(line) ?? 0) + 1);
  return lines.filter((line) => {
    const left = counts.get(line) ?? 0;
    counts.set(line, left - 1);
    return left <= 0;
  });
}
