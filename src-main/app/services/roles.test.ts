import { afterAll, expect, it } from 'vitest';
import { applicationIn } from '#test/application';
import { scratchFolder } from '#test/program';
import { CSV } from '#test/specimens/tables';

const here = scratchFolder();
const application = applicationIn(here);
afterAll(() => (application.close(), here.remove()));

const GRID = 'ncols 2\nnrows 2\nxllcenter 499900\nyllcenter 6999900\ncellsize 400\n98 99\n96 97\n';
const dataOf = (id) => application.state().inputs.find((input) => input.id === id).data;

it('a grid that came in as a survey becomes terrain in one edit, and the survey that it displaced returns', async () => {
  here.write('a.csv', CSV);
  here.write('b.asc', GRID);
  const survey = await application.bring('a.csv', { choices: { crs: 'EPSG:28354' } });
  const grid = await application.bring('b.asc', {
    kind: 'survey',
    choices: { crs: 'EPSG:28354', gravityUnit: 'uGal' },
  });
  expect(application.state().draft.inputs).toEqual([grid]);

  await application.call('import.stage', { input: grid });
  await application.call('import.accept', { replace: grid, kind: 'terrain' });
  expect(dataOf(grid)).toMatchObject({ kind: 'terrain', inspection: { taken: { zRange: [96, 99] } } });
  expect(dataOf(grid).inspection.crs).toMatch(/^EPSG:28354/);
  expect(application.state().draft.inputs.toSorted()).toEqual([survey, grid]);

  await application.call('edit.undo');
  expect([dataOf(grid).kind, application.state().draft.inputs]).toEqual(['survey', [grid]]);
});

it('the command line lists the inputs and changes a role, either way', () => {
  const { path } = application.state();
  application.close();
  const inputs = (...flags) => here.run(['inputs', path, ...flags]);
  expect(inputs('--input', '2', '--use-as', 'terrain').stdout).toMatch(/^1 +survey +a.csv\n2 +terrain +b.asc/);
  const back = inputs('--input', '2', '--use-as', 'survey', '--gravity-unit', 'mGal', '--json');
  expect(JSON.parse(back.stdout)[1]).toEqual({ id: 2, name: 'b.asc', kind: 'survey', count: 4 });
  expect(inputs('--input', '9').stderr).toContain('has no survey or terrain 9');
  expect(inputs('--use-as', 'terrain').stderr).toContain('--input ID');
});
