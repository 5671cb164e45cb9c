import { extname } from 'node:path';
import { InputError } from '#engine/base/input-error';
import { reportRequest } from '#main/app/services/report-request';
import { ProjectFile } from '#main/app/store/project-file';
import { invertedAmong } from '#main/contract/cell-properties';
import { withCutOffs } from '#main/contract/interpretation';
import { PROPERTY_NAMES } from '#main/contract/quantities';
import { PAPERS, REPORT_FORMATS, REPORT_LAYOUT, SECTION_KEYS, type ReportLayout } from '#main/contract/report-layout';
import { validated } from '#main/contract/schema-errors';
import { printInChromium } from '#main/hosts/browser/print';
import { readSource } from '#main/runtime/source-files';
import { printWithContents } from '#main/workflows/report/contents';
import type { ReportRequest } from '#main/workflows/report/report-job';
import { OVERWRITE_FLAG } from '../files/destination';
import { claimBesideProject } from '../files/project-originals';
import { flag, idOf, oneOf, required, type Arguments, type Command } from '../flags/arguments';
import { print, warn } from '../output';
import { cutOffsIn } from '../selected-run';

/** Each of a flag's values, checked as if it had been given alone. */
const each = <T>(args: Arguments, name: string, read: (one: Arguments) => T | undefined) =>
  args.flags[name]?.split(',').map((value) => read({ ...args, flags: { [name]: value.trim() } })!);

function checked(given: object): Partial<ReportLayout> {
  validated(REPORT_LAYOUT, given);
  return Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined));
}

/** `--cutoff` applies to the first property reported, which depends on the run. */
function withGivenCutOffs<T extends Pick<ReportRequest, 'run' | 'layout'>>(args: Arguments, request: T): T {
  const { run, layout } = request;
  const reported = layout.property ? [layout.property] : invertedAmong(run.result.properties);
  if (args.flags['magnetic-cutoff'] && !reported.includes('susceptibility'))
    throw new InputError(`--magnetic-cutoff is for susceptibility, and this report of ${run.name} has none.`);
  const cutOffs = { ...run.interpretation.cutOffs };
  cutOffs[reported[0]] = withCutOffs(cutOffs[reported[0]], cutOffsIn(args, 'cutoff'));
  cutOffs.susceptibility = withCutOffs(cutOffs.susceptibility, cutOffsIn(args, 'magnetic-cutoff'));
  return { ...request, run: { ...run, interpretation: { ...run.interpretation, cutOffs } } };
}

function changesIn(args: Arguments): Partial<ReportLayout> {
  const { title, author, notes } = args.flags;
  const wanted = each(args, 'sections', (one) => oneOf(one, 'sections', SECTION_KEYS));
  return checked({
    ...{ title, author, notes },
    property: oneOf(args, 'property', PROPERTY_NAMES),
    fades: 'no-fade' in args.flags ? false : undefined,
    paper: oneOf(args, 'paper', PAPERS),
    run: idOf(args, 'run'),
    compared: each(args, 'compare', (one) => idOf(one, 'compare')),
    sections: wanted && [...new Set([...wanted, ...SECTION_KEYS])].map((key) => ({ key, on: wanted.includes(key) })),
  });
}

export const reportCommand: Command = {
  usage: 'report PROJECT [--run ID] --out FILE',
  summary: "Writes a run's report, as it was laid out in the window. Flags apply to this file only.",
  operands: [1, 1],
  flags: [
    flag(
      '--run ID',
      "The run to report. Default: the one chosen for the project's report, else the preferred one, else the latest of real data",
    ),
    flag('--out FILE', 'The file to write: .html, .pdf or .docx. A PDF needs Chromium, Chrome or Edge'),
    flag('--compare ID,ID', 'Other runs to compare with the reported one'),
    flag(`--property ${PROPERTY_NAMES.join('|')}`, 'The property of a joint run to report. Default: both'),
    flag(
      '--cutoff X',
      "The cut-off contrast for the first property reported, in g/cm³ or SI: positive, negative, or both as 0.2,-0.3. Default: the run's own",
    ),
    flag('--magnetic-cutoff SI', "The cut-off for the susceptibility of a joint run. Default: the run's own"),
    flag('--no-fade', 'Show the cells below the depth of investigation unfaded'),
    flag('--title TEXT', "The report's title. Default: the project's name"),
    flag('--author TEXT', "The report's author"),
    flag('--notes TEXT', "Text for the report's Notes section"),
    flag('--logo FILE', 'A PNG or JPEG logo for the cover'),
    flag(`--paper ${PAPERS.join('|')}`, 'The paper size. Default: A4'),
    flag('--sections LIST', `The report's sections, in order, from ${SECTION_KEYS.join(',')}`),
    OVERWRITE_FLAG,
  ],
  async run(args) {
    const out = required(args, 'out');
    const format = REPORT_FORMATS.find((extension) => `.${extension}` === extname(out).toLowerCase());
    if (!format) throw new InputError(`${out}: the extension names the format, and a report is .html, .pdf or .docx.`);
    const changes = changesIn(args);
    const stored = ProjectFile.read(args.operands[0], (project) => reportRequest(project, changes));
    const request = stored.run ? withGivenCutOffs(args, stored) : stored;
    const logo = args.flags.logo ? readSource(args.flags.logo) : request.logo;
    const write = claimBesideProject(args, [out]);
    const { writeReport } = await import('#main/workflows/report/report-job');
    const { bytes, warnings } = await writeReport({ ...request, logo, format: format === 'pdf' ? 'html' : format });
    await write({ [out]: format === 'pdf' ? await printWithContents(bytes, printInChromium) : bytes });
    warn(warnings);
    print(`Wrote ${out}.`);
  },
};
