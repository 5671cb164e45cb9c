import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { DOMParser } from '@xmldom/xmldom';
import { strFromU8, unzipSync } from 'fflate';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { rangeOf } from '#engine/geometry/points';
import { reportRequest } from '#main/app/services/report-request';
import { ProjectFile } from '#main/app/store/project-file';
import { SECTION_KEYS } from '#main/contract/report-layout';
import { makeProject, twoBoxes } from '#test/made-project';
import { BIN, scratchFolder } from '#test/program';
import { encodePng } from './figures/png';
import { writeReport } from './report-job';

const MARKUP = `</style><script>alert("&")</script>\u0001`;
const PICTURE = encodePng(1, 1, Uint8Array.of(9, 9, 9, 255));
const here = scratchFolder();
afterAll(here.remove);

beforeAll(async () => {
  const cells = [{ from: 40, to: 60, measured: 0.9, recovered: 0.75 }];
  const holes = [
    { name: MARKUP, trace: [400, 300].map((z) => [452_240, 7_551_150, z]), used: false, cells, misfit: 0.15 },
  ];
  const first = {
    ...{ ...twoBoxes(), holes, name: MARKUP, surveyName: 'a<script>.csv' },
    steps: [
      { type: 'polynomial', off: true },
      { type: 'bouguer', density: 2.5 },
    ],
    summary: { notes: ['a<script>.csv: Took away a slab.'], warnings: [MARKUP] },
  };
  const second = {
    ...twoBoxes(40),
    settings: { bounds: [-1, 1] },
    summary: { converged: false, method: 'newfangled' },
  };
  const flat = { ...twoBoxes(), values: twoBoxes().values.fill(0), readings: twoBoxes().readings.slice(0, 5) };
  const view = (run, caption) => ({
    kind: 'view',
    name: 'View',
    data: { view: 'map', run, caption, display: {} },
    files: { image: PICTURE },
  });
  const documents = [
    {
      kind: 'report',
      name: 'Report',
      data: { run: 1, compared: [2, 9], title: MARKUP, author: MARKUP, notes: MARKUP },
      files: { logo: PICTURE },
    },
    {
      kind: 'section',
      name: 'Dog-leg',
      data: {
        vertices: [
          [452_000, 7_551_000],
          [452_240, 7_551_150],
          [452_400, 7_551_150],
        ],
      },
    },
    ...[view(1, MARKUP), view(2, 'Of another run')],
  ];
  const notes = [{ at: [452_240, 7_551_150, 335], name: MARKUP, note: MARKUP }];
  await makeProject(here.path('p.plumbline'), [{ ...first, interpretation: { notes } }, second, flat], {
    documents,
    crs: 'epsg:28354',
  });
});

const write = async (format, changes?) => {
  const request = ProjectFile.read(here.path('p.plumbline'), (project) => reportRequest(project, changes));
  return (await writeReport({ ...request, format })).bytes;
};
const only = (...keys) => [...new Set([...keys, ...SECTION_KEYS])].map((key) => ({ key, on: keys.includes(key) }));
const pageOf = (bytes) => new DOMParser({ onError: () => {} }).parseFromString(strFromU8(bytes), 'text/html');
const all = (parent, tag) => Array.from(parent.getElementsByTagName(tag));
const texts = (parent, tag) => all(parent, tag).map(({ textContent }) => textContent);

it('tells all of a run in one page that needs nothing else, with users’ markup as text', async () => {
  const bytes = await write('html');
  const [html, page] = [strFromU8(bytes), pageOf(bytes)];
  // All but the appraisals, profiles, quick depths and rock units, of which this run has none.
  expect(texts(page, 'h2')).toHaveLength(SECTION_KEYS.length - 4);
  expect(texts(page, 'h1')).toEqual([MARKUP.slice(0, -1)]);
  expect([html.includes('<script'), html.split('</style>').length]).toEqual([false, 2]);
  expect(html.match(/(src=|href=|url\()(?!"?(data:|#))/g)).toBeNull();
  expect(html).not.toMatch(/[\s>",M](NaN|undefined|Infinity)\b/);

  const rows = all(page, 'tr').map((row) => texts(row, 'td').slice(1).join(' | '));
  const survey = ['x,y,z,gz,sd', ...twoBoxes().readings.map((row) => row.toSpliced(4, 1).join())].join('\n');
  expect(rows).toEqual(
    expect.arrayContaining([
      expect.stringMatching(/^\d+% \| 452,240 \| 7,551,150 \| 335 \| 40 \| 90 \| 360 \| 270$/),
      expect.stringMatching(/2\.5\sg\/cm³[^]*\| Took away a slab\.$/),
      'No | 1 | 0.900 | 0.750 | 0.150',
      '– | −1 to 1\u00a0g/cm³',
      createHash('sha256').update(survey).digest('hex'),
    ]),
  );
  expect([html.includes('GDA94 / MGA zone 54'), html.includes('Changed on import')]).toEqual([true, false]);
  const captions = texts(page, 'figcaption').join();
  expect([captions.includes('Dog-leg'), captions.includes('Of another run')]).toEqual([true, false]);
  for (const drawing of all(page, 'figure').flatMap((figure) => all(figure, 'svg').slice(0, 1)))
    expect(drawing.textContent).toMatch(/\((m|g\/cm³|standard deviations)\)/);
});

it('draws a body at its own coordinates, with north up', async () => {
  const [map] = all(pageOf(await write('html', { sections: only('summary') })), 'figure');
  const place = (content) => {
    const label = all(map, 'text').find(({ textContent }) => textContent.startsWith(content));
    return ['x', 'y'].map((axis) => Number(label.getAttribute(axis)));
  };
  const [[left], [right], [, south], [, north]] = ['452,100', '452,200', '7,551,100', '7,551,200'].map(place);
  expect([right > left, north < south]).toEqual([true, true]);
  const corners = all(map, 'path')
    .find((path) => path.getAttribute('stroke') === '#fff')
    .getAttribute('d')
    .split(/[ML]/)
    .slice(1)
    .map((pair) => pair.split(' ').map(Number));
  const easts = corners.map(([x]) => 452_100 + (100 * (x - left)) / (right - left));
  const norths = corners.map(([, y]) => 7_551_100 + (100 * (y - south)) / (north - south));
  expect([...rangeOf(easts), ...rangeOf(norths)].map(Math.round)).toEqual([452_180, 452_300, 7_551_120, 7_551_180]);
});

it('keeps to the sections chosen, in their order, but never hides that a run missed its target', async () => {
  const page = pageOf(await write('html', { run: 2, sections: only('limits', 'method', 'holes') }));
  expect(texts(page, 'h2')).toEqual(['1 Limits of the interpretation', '2 Method']);
  expect(texts(page, 'header')[0]).toContain('Run 2 did not converge');
  expect(texts(page, 'p').join()).toContain('“newfangled”');
});

it('reports an empty model under one line of stations', async () => {
  const html = strFromU8(await write('html', { run: 3, compared: [] }));
  expect(html).toContain('The model contains no bodies.');
  expect(html).not.toMatch(/[\s>",M](NaN|undefined|Infinity)\b/);
});

it('writes an editable document, with its figures drawn without a browser', async () => {
  const parts = unzipSync(await write('docx', { paper: 'Letter', sections: only('summary', 'holes') }));
  const parsed = (name) =>
    new DOMParser({ onError: (_, fault) => expect.fail(fault) }).parseFromString(strFromU8(parts[name]), 'text/xml');
  for (const name of Object.keys(parts).filter((name) => name.endsWith('.xml'))) parsed(name);
  const document = parsed('word/document.xml');
  expect(texts(document, 'w:t')).toEqual(expect.arrayContaining([MARKUP.slice(0, -1), 'Summary', '452,240']));
  expect(all(document, 'w:pgSz')[0].getAttribute('w:w')).toBe('12240');
  const figures = Object.entries(parts).filter(([name, bytes]) => name.endsWith('.png') && bytes.length > 10_000);
  expect(figures).toHaveLength(2);
});

it('says on the command line what is wrong, or that it has nothing to print with', () => {
  const refusal = (flags, env = {}) => {
    const words = [BIN, 'report', 'p.plumbline', '--sections', 'method', ...flags.split(' ')];
    const { status, stderr } = spawnSync(process.execPath, words, {
      ...here.options,
      env: { ...here.options.env, ...env },
    });
    return `${status} ${stderr}`;
  };
  here.write('logo.png', 'not a picture');
  expect(refusal('--out r.pdf', { PLUMBLINE_BROWSER: here.path('absent') })).toMatch(/^2 .*A PDF needs Chromium/);
  expect(refusal('--out r.html --logo logo.png')).toMatch(/^2 .*logo.png is not a PNG or JPEG/);
  expect(refusal('--out r.html --compare 7')).toMatch(/^2 .*has no run 7/);
  here.write('r.html', 'precious');
  expect(refusal('--out r.html')).toMatch(/^2 .*r.html already exists/);
});
