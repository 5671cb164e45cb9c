import { strFromU8 } from 'fflate';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { reportRequest } from '#main/app/services/report-request';
import { ProjectFile } from '#main/app/store/project-file';
import { jointBoxes, magneticBoxes, makeProject, twoBoxes } from '#test/made-project';
import { scratchFolder } from '#test/program';
import { writeReport } from './report-job';

const here = scratchFolder();
afterAll(here.remove);
beforeAll(() => makeProject(here.path('p.plumbline'), [jointBoxes(), magneticBoxes(), twoBoxes()]));

const wordsOf = (html) => html.replace(/<style[^]*?<\/style>|<[^>]*>/g, ' ').replace(/\s+/g, ' ');

async function write(changes) {
  const request = ProjectFile.read(here.path('p.plumbline'), (project) => reportRequest(project, changes));
  const { bytes, warnings } = await writeReport({ ...request, format: 'html' });
  return { words: wordsOf(strFromU8(bytes)), warnings };
}

it('tells of a magnetic run in its own terms, and compares it only with its like', async () => {
  const { words, warnings } = await write({ run: 2, compared: [3] });
  // One reference has gravity in its title.
  expect(words.replace(/References.*?(?=\d+ Fit to)/, '')).not.toMatch(
    /mGal|g\/cm|tonnage|gauss|gravity|densit|excess mass/i,
  );
  for (const text of ['inversion of magnetic data', '50,000 nT at 65°/025°', 'Magnetic 1', 'Susceptibility (SI)'])
    expect(words).toContain(text);
  expect(warnings).toEqual(['Run 3 has no susceptibility, so it is not compared.']);
});

it('tells of both properties of a joint run, and of each survey in its own unit', async () => {
  const { words } = await write({ run: 1 });
  expect(words).not.toMatch(/\b(NaN|undefined|Infinity)\b/);
  for (const text of [
    'Joint 3-D inversion of gravity, magnetic and gravity gradient data',
    ...['Gravity (mGal)', 'Total-field anomaly (nT)', 'Gradient gxz (E)', 'gravity from holes.csv down each hole'],
    ...['Dense 1', 'Magnetic 1', '−37°/090°', 'Gold lines enclose density contrast', 'are greyed'],
  ])
    expect(words).toContain(text);
});

it('keeps to one property, unfaded, on the command line', () => {
  const flags = '--run 1 --sections bodies,slices --out r.html --overwrite';
  expect(here.run(`report p.plumbline ${flags} --property susceptibility --cutoff 0.04`).status).toBe(0);
  expect(wordsOf(here.text('r.html'))).toMatch(/^(?!.*(Dense 1|Tonnage)).*above \+0\.04 SI/);
  here.run(`report p.plumbline ${flags} --no-fade --cutoff 0.7 --magnetic-cutoff 0.01`);
  expect(wordsOf(here.text('r.html'))).toMatch(/^(?!.*are greyed).*above \+0\.7 g\/cm³.*above \+0\.01 SI/);
  expect(here.run('report p.plumbline --run 3 --property susceptibility --out s.html')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Run 3 has no susceptibility'),
  });
});

it('gives the depth of investigation no table of its own', async () => {
  const { words } = await write({ run: 1, property: 'density' });
  expect(words).toMatch(/Equivalent box m Within DOI Dense 1/);
});
