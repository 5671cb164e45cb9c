import { afterAll, expect, it } from 'vitest';
import { unpack } from '#main/runtime/packing';
import { applicationIn } from '#test/application';
import { DATUM_CASES } from '#test/datum-cases';
import { scratchFolder } from '#test/program';

const here = scratchFolder();
const application = applicationIn(here);
afterAll(() => (application.close(), here.remove()));

const ask = application.call;
const take = (source, reading) => ask('import.stage', source).then(() => ask('import.accept', reading));
const firstOf = (id) =>
  ['x', 'y', 'z'].map((key) => {
    const hash = application.session.state().project.inputs.find((input) => input.id === id).data.arrays[key];
    return unpack(application.session.project.arrays.getAll([hash]), hash)[0];
  });

it('keeps terrain under a survey that is converted to another datum', async () => {
  const { from, to, given, right } = DATUM_CASES[0];
  const rows = [0, 1, 2, 3].map((i) => [given[0] + 900 * (i % 2), given[1] + 900 * (i >> 1), 300]);
  const csv = (name, header, more = []) => ({
    name,
    bytes: Buffer.from([header, ...rows.map((row) => [...row, ...more])].join('\n')),
  });
  const survey = await take(csv('survey.csv', 'x,y,z,gz', [1]), { choices: { crs: from } });
  const stated = await take(csv('a.csv', 'x,y,z'), { kind: 'terrain', choices: { crs: from, heightOffset: 5 } });
  const local = await take(csv('b.csv', 'x,y,z'), { kind: 'terrain', choices: { heightOffset: 5 } });
  await take({ input: survey }, { replace: survey, choices: { toCrs: to } });
  const place = right.map((value) => expect.closeTo(value, 0));
  expect([survey, stated, local].map(firstOf)).toEqual([300, 305, 305].map((z) => [...place, z]));
});
