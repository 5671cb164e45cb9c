import { inspectDrillTable } from '#main/formats/holes/recognize';
import { inspectWireframes } from '#main/formats/surfaces/index';
import { readSource } from '#main/runtime/source-files';
import { inspectFile } from '#main/workflows/read/parse-file';
import { JSON_FLAG, type Command } from '../flags/arguments';
import { FIELD_FLAG, SURVEY_FLAGS, tableChoicesOf } from '../flags/table-flags';
import { print, printJson, warn } from '../output';

const COUNTED = {
  survey: 'readings',
  grid: 'nodes with a value',
  surface: 'points',
  mesh: 'cells',
  model: 'values',
  holes: 'rows',
  region: 'corners',
  control: 'points',
};

export const inspectCommand: Command = {
  usage: 'inspect FILE [--json]',
  summary: 'Says what a file holds, as the importer reads it.',
  operands: [1, 1],
  flags: [JSON_FLAG, ...SURVEY_FLAGS, FIELD_FLAG],
  async run(args) {
    const file = readSource(args.operands[0]);
    const found =
      (await inspectWireframes(file)) ??
      ('channel' in args.flags || 'component' in args.flags ? undefined : await inspectDrillTable(file)) ??
      (await inspectFile(file, { choices: tableChoicesOf(args) }));
    warn(found.warnings);
    if ('json' in args.flags) return printJson(found);
    print(
      `A ${found.kind === 'holes' ? 'drill table' : found.kind} (${found.format}) of ${found.count.toLocaleString('en')} ${COUNTED[found.kind]}`,
    );
    const ranges = [
      ['east', found.xRange],
      ['north', found.yRange],
      ['elevation', found.zRange],
      [found.channel ?? 'values', found.kind === 'surface' ? undefined : found.valueRange],
    ] as const;
    for (const [label, range] of ranges)
      if (range) print(`  ${label.padEnd(14)} ${range.map((end) => Number(end.toPrecision(12))).join(' to ')}`);
    for (const [label, text] of found.details ?? []) print(`  ${label.padEnd(14)} ${text}`);
  },
};
