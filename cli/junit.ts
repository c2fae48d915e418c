export interface TestCase {
  name: string;
  seconds: number;
  failure?: string;
  details: string;
}

/** XML cannot hold most control characters at all, not even as references. */
function escaped(text: string): string {
  return text
    .replace(/(?![\t\n\r])\p{Cc}|[\ufffe\uffff]/gu, '\ufffd')
    .replace(/[<>&"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function junitReport(cases: TestCase[]): string {
  const elements = cases.map(({ name, seconds, failure, details }) => {
    const start = `<testcase classname="kernite" name="${escaped(name)}" time="${seconds.toFixed(3)}"`;
    if (failure === undefined) return `    ${start}/>`;
    return `    ${start}><failure message="${escaped(failure)}">${escaped(details)}</failure></testcase>`;
  });
  const failures = cases.filter(({ failure }) => failure !== undefined).length;
  return `<?xml version="1.0" encoding="UTF-8"?>
<testsuites>
  <testsuite name="kernite" tests="${cases.length}" failures="${failures}" errors="0">
${elements.join('\n')}
  </testsuite>
</testsuites>
`;
}
