// Inverts a small survey with an installed or packaged copy, which proves its SQLite, WebAssembly and workers.
// Usage: node scripts/try-installed.mjs FOLDER, the folder that holds the copy's package.json.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const cwd = mkdtempSync(join(tmpdir(), 'plumbline-try-'));
process.on('exit', () => rmSync(cwd, { recursive: true, force: true }));

// Under out/, a package missing from the copy would be found in the source tree's node_modules.
const given = resolve(process.argv[2]);
const copy = given.startsWith(fileURLToPath(new URL('../out/', import.meta.url))) ? join(cwd, 'plumbline') : given;
if (copy !== given) cpSync(given, copy, { recursive: true });
const plumbline = (words) =>
  execFileSync(process.execPath, [join(copy, 'bin', 'plumbline.js'), ...words.split(' ')], {
    cwd,
    encoding: 'utf8',
    stdio: 'pipe',
  });

/** A point mass 150 m down, whose peak is 1 mGal. */
const gz = (x, y) => 150 ** 3 / Math.hypot(x, y, 150) ** 3;
const places = Array.from({ length: 15 }, (_, index) => 50 * (index - 7));
const rows = places.flatMap((y) => places.map((x) => [x, y, 0, gz(x, y), 0.02].join()));
writeFileSync(join(cwd, 'survey.csv'), ['x,y,z,gz,sigma', ...rows].join('\n'));

plumbline('invert survey.csv --project trial.plumbline');
const [run] = JSON.parse(plumbline('runs trial.plumbline --json'));
assert.ok(run.chiSquared < 2 * rows.length, 'The data are not fitted.');
plumbline('report trial.plumbline --out report.docx');
assert.equal(readFileSync(join(cwd, 'report.docx'), 'latin1').slice(0, 2), 'PK');
for (const file of ['LICENSE', 'out/NOTICES.txt', 'out/renderer/index.html', 'out/node/library.js'])
  assert.ok(existsSync(join(copy, file)), `${file} is missing.`);
console.log(`Plumbline ${plumbline('--version').trim()} inverted a survey, kept it in a project and wrote its report.`);
