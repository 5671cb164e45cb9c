import { InputError } from '#engine/base/input-error';
import { flagOf } from '#engine/base/typed-values';
import { readOptions, runTool, TOOLS } from '#engine/lab/tools/index';
import type { ToolSetup } from '#engine/lab/tools/tool-setup';
import { grouped, readSettings } from '#engine/run/settings';
import type { Findings, ToolField, ToolName } from '#main/contract/lab-tools';
import { crsOf } from '#main/contract/records';
import { findingsFiles, tableText } from '#main/figures/findings-files';
import { thisMachine } from '#main/runtime/machine';
import { EngineCache } from '#main/runtime/engine-cache';
import { assembleInputs } from '#main/workflows/inputs/stored-inputs';
import type { InputRequest } from '#main/workflows/import/make-input';
import { importRequests, readRequests } from '#main/workflows/run-file/import-requests';
import type { RunSpec } from '#main/workflows/run-file/run-file';
import type { Contents } from '../files/atomic-replace';
import { OVERWRITE_FLAG } from '../files/destination';
import { claimFolder, type ResultKind } from '../files/result-folder';
import { flag, JSON_FLAG, type Command, type Flag } from '../flags/arguments';
import { flagName, RUN_FLAGS, runSpecOf, SETTINGS_FLAG } from '../flags/run-flags';
import { print, printJson, printStatus, warn } from '../output';

const FINDINGS: ResultKind = {
  record: 'findings.json',
  names:
    /^(table|map|spectrum|resolution-by-layer|noise-revealing|amplification-of-noise|misfit-by-(step|products|time)|each-rules-choice|l-curve|bounds-on-the-misfit)\.csv$/,
};

const toolFlag = ({ key, type, choices, help, unit, automatic }: ToolField): Flag => ({
  name: flagName(key),
  value: choices?.map(({ value }) => value).join(type === 'choices' ? ',' : '|') ?? 'N',
  help: `${help}${unit ? ` In ${unit}.` : ''} Default: ${automatic}`,
});

/** For a tool whose result is more than a diagnostic. */
export interface Keeping {
  /** What the folder may hold besides the usual files. */
  readonly names: RegExp;
  files(findings: Findings, setup: ToolSetup, spec: RunSpec, crs?: string): Promise<Contents>;
  record(project: string, requests: readonly InputRequest[], findings: Findings): Promise<void>;
}

/** It takes the flags of `invert`, but for any that one of its own replaces. */
export function toolCommand(name: ToolName, keeping?: Keeping): Command {
  const { help, fields } = TOOLS[name];
  const own = fields.map(toolFlag);
  const isOwn = (flag: string) => own.some((other) => other.name === flag);
  return {
    usage: `${name} SURVEY... [--out FOLDER]`,
    summary: help,
    operands: [0, 1000],
    flags: [
      ...own,
      flag('--out FOLDER', 'The folder for findings.json, and the table, each chart and any map as CSV'),
      OVERWRITE_FLAG,
      ...(keeping
        ? [
            flag(
              '--project FILE',
              'Keep the inputs and the result in this project, which is created if it does not exist',
            ),
          ]
        : []),
      JSON_FLAG,
      SETTINGS_FLAG,
      ...RUN_FLAGS.filter((flag) => !isOwn(flag.name)),
    ],
    mainFlags: [...own.map((flag) => flag.name), 'out', 'json', 'settings'],
    async run({ operands, flags: all }) {
      const given = Object.fromEntries(fields.map(({ key }) => [key, all[flagName(key)]]));
      const options = readOptions(name, given, ({ key }) => flagOf(key));
      const flags = Object.fromEntries(Object.entries(all).filter(([flag]) => !isOwn(flag)));
      const spec = await runSpecOf({ operands, flags }, flags.settings);
      if (spec.files.surveys.length === 0) throw new InputError(`No survey was given. Usage: plumbline ${this.usage}`);
      const settings = readSettings(spec.settings, spec.placeOf);
      const engineCache = new EngineCache();
      const cache = engineCache.operators(settings.threads);
      const requests = await importRequests(spec.files);
      const files = await readRequests(requests);
      const names = keeping ? new RegExp(`${FINDINGS.names.source}|${keeping.names.source}`) : FINDINGS.names;
      const write = flags.out && claimFolder({ operands, flags }, flags.out, { ...FINDINGS, names });
      const inputs = assembleInputs(files, engineCache);

      const setup = { inputs, settings: grouped(settings), machine: thisMachine(), cache, stage: printStatus };
      const findings = runTool(name, setup, options);
      const { lines, table, figures } = findings;
      const warnings = [...files.flatMap(({ inspection }) => inspection.warnings), ...findings.warnings];
      const summary = { ...figures, notes: lines, warnings };
      if (flags.project) await keeping!.record(flags.project, requests, findings);
      if (write) {
        const written = {
          ...findingsFiles(findings),
          ...(await keeping?.files(findings, setup, spec, crsOf(files.map((data) => ({ data }))))),
        };
        await write(written, summary);
        printStatus(`Wrote ${[...Object.keys(written), FINDINGS.record].join(', ')} in ${flags.out}.`);
      } else if (!table && !('json' in flags)) printStatus('Add --out FOLDER to keep the results.');
      warn(warnings);
      if ('json' in flags) printJson(summary);
      else print([...(table ? [tableText(table), ''] : []), ...lines].join('\n'));
    },
  };
}
