import { existsSync, readFileSync, rmSync } from 'node:fs';
import { buildTools, installAndBuild, npmMeanwhile, testInElectron, tool } from './steps.mjs';

installAndBuild();
// Node reads these at every start, and the tests start hundreds of programs that use no network.
delete process.env.NODE_EXTRA_CA_CERTS;
buildTools();
rmSync('test-results', { recursive: true, force: true });

const totals = { passed: 0, failed: 0, skipped: 0 };

/** A step that fails without a failing test still counts as one failure. */
function count(succeeded, report, read) {
  const [passed, failed, skipped] =
    report && existsSync(report) ? read(JSON.parse(readFileSync(report, 'utf8'))) : [0, 0, 0];
  totals.passed += passed;
  totals.failed += Math.max(failed, succeeded ? 0 : 1);
  totals.skipped += skipped;
}

const checks = ['lint', 'typecheck', 'imports:check', 'format:check'].map((script) =>
  npmMeanwhile(['run', '--silent', script]),
);
for (const succeeded of await Promise.all(checks)) count(succeeded);
count(
  tool('vitest', 'vitest', [
    'run',
    '--reporter=default',
    '--reporter=json',
    '--outputFile.json=test-results/unit.json',
  ]),
  'test-results/unit.json',
  (report) => [report.numPassedTests, report.numFailedTests, report.numPendingTests],
);
const [BROWSER, ELECTRON] = ['test-results/e2e.json', 'test-results/electron.json'];
const windowCounts = ({ stats }) => [stats.expected, stats.unexpected + stats.flaky, stats.skipped];
count(tool('@playwright/test', 'playwright', ['test', '--project=browser']), BROWSER, windowCounts);
count(
  testInElectron(['--project=electron', '--grep=@desktop'], { PLAYWRIGHT_JSON_OUTPUT_FILE: ELECTRON }),
  ELECTRON,
  windowCounts,
);

const windowReport = [BROWSER, ELECTRON].map((file) => (existsSync(file) ? readFileSync(file, 'utf8') : '')).join();
for (const reason of new Set(windowReport.match(/Skipped: [^"]+/g))) console.log(reason);
if (!process.env.PLUMBLINE_SAMPLES)
  console.log('Skipped: the tests on real files, since PLUMBLINE_SAMPLES is not set.');
if (!process.env.PLUMBLINE_TEST_SLURM)
  console.log('Skipped: the tests on Slurm, since scripts/with-slurm.sh did not start one.');
if (totals.skipped > 0) console.log(`${totals.skipped} tests were skipped.`);
console.log(`${totals.passed} passed, ${totals.failed} failed`);
process.exit(totals.failed > 0 ? 1 : 0);
