import { execFile } from 'node:child_process';
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { InputError } from '#engine/base/input-error';
import { electronArguments } from '#main/runtime/installation';
import { findChromium, OFFLINE_FLAGS, rootFlags } from './launch';

const INSTEAD = 'Save the report as .html and print that from any browser, or as .docx.';
const TIME_LIMIT_MS = 120_000;

export async function printInChromium(html: Uint8Array): Promise<Uint8Array> {
  const { electron } = process.versions;
  const chromium = electron ? process.execPath : findChromium();
  if (!chromium)
    throw new InputError(
      `A PDF needs Chromium, Chrome or Edge, on the path or named in PLUMBLINE_BROWSER, and none was found. ${INSTEAD}`,
    );
  const folder = await mkdtemp(join(tmpdir(), 'plumbline-print-'));
  const [page, pdf, profile] = ['report.html', 'report.pdf', 'profile'].map((name) => join(folder, name));
  const flags = ['--disable-gpu', `--user-data-dir=${profile}`, ...OFFLINE_FLAGS, ...rootFlags()];
  const printing = electron
    ? ['--ozone-platform=headless', ...electronArguments('printer'), page, pdf]
    : [
        '--headless',
        `--print-to-pdf=${pdf}`,
        '--no-pdf-header-footer',
        '--generate-pdf-document-outline',
        pathToFileURL(page).href,
      ];
  try {
    await writeFile(page, html);
    await promisify(execFile)(chromium, [...flags, ...printing], { timeout: TIME_LIMIT_MS });
    return await readFile(pdf);
  } catch {
    throw new InputError(`${chromium} could not print the report. ${INSTEAD}`);
  } finally {
    await rm(folder, { recursive: true, force: true, maxRetries: 5 });
  }
}
