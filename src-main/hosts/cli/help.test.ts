import { format, resolveConfig } from 'prettier';
import { afterAll, expect, it } from 'vitest';
import { rangeText } from '#engine/base/typed-values';
import { SETTING_FIELDS } from '#engine/run/settings';
import { scratchFolder } from '#test/program';
import { RUN_FLAGS } from './flags/run-flags';

const here = scratchFolder();
afterAll(here.remove);

const flagsIn = (command) => here.succeed(command).stdout.match(/^ {2}--[a-z-]+/gm);

it("invert's help has the flags that a job needs and an example, and --help-all has every flag", () => {
  expect(flagsIn('invert --help').length).toBeLessThan(16);
  expect(here.succeed('invert --help').stdout).toMatch(/Examples:\n {2}plumbline invert .*--help-all/s);
  expect(flagsIn('invert --help-all')).toEqual(expect.arrayContaining(RUN_FLAGS.map(({ name }) => `  --${name}`)));
});

it('every command has its help, and the lab has one heading', () => {
  const { stdout } = here.succeed('--help');
  expect(stdout.split(/^Lab: .*$/m)[1]).toContain('compare-solvers');
  for (const [, name] of stdout.matchAll(/^ {2}([a-z-]+) /gm))
    expect(here.succeed(`${name} --help`).stdout).toContain(`Usage: plumbline ${name}`);
});

// `npx vitest run cli/help --update` writes the page again.
it("the manual's tables of settings are those of the schema", async () => {
  const keyOf = ({ name }) => name.replace(/-(.)/g, (_, letter) => letter.toUpperCase());
  const rows = RUN_FLAGS.flatMap((flag) =>
    SETTING_FIELDS.filter(({ key }) => key === keyOf(flag)).map((field) => ({ ...field, ...flag })),
  );
  const valuesOf = ({ value, choices, min, max, unit }) =>
    choices
      ? value.replace(/[^|]+/g, '`$&`').replaceAll('|', ', ')
      : [`\`${value.replace('|', '` or `')}\``, max < 1e6 ? rangeText({ min, max, unit }) : unit]
          .filter(Boolean)
          .join(', ');
  const tables = [...new Set(rows.map(({ section }) => section))].flatMap((heading) => [
    `\n## ${heading}\n`,
    '| Setting | Flag | Values | If it is left out | Methods |',
    '|---|---|---|---|---|',
    ...rows
      .filter(({ section }) => section === heading)
      .map(
        (row) =>
          `| ${[row.label, `\`--${row.name}\``, valuesOf(row), row.automatic, row.methods?.join(', ') ?? 'All'].join(' | ')} |`,
      ),
  ]);
  const page = [
    '# Settings of a run\n',
    "Every setting is automatic until you give it. The window explains each under its field, and so does `plumbline invert --help-all`. In a [settings file](command-line.md#settings-files) its key is the flag's name in camel case, such as `cellSize`.",
    ...tables,
  ].join('\n');
  const options = { ...(await resolveConfig('docs/settings.md')), parser: 'markdown' };
  await expect(await format(page, options)).toMatchFileSnapshot('../../../docs/settings.md');
});
