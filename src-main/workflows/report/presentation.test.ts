import { spawnSync } from 'node:child_process';
import { DOMParser } from '@xmldom/xmldom';
import { decode } from 'fast-png';
import { strFromU8, unzipSync } from 'fflate';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { cellFinder } from '#engine/geometry/cell-model';
import { reportRequest } from '#main/app/services/report-request';
import { ProjectFile } from '#main/app/store/project-file';
import { PLANNED_HOLE_COLOUR } from '#main/figures/colour-scale';
import { findChromium } from '#main/hosts/browser/launch';
import { printInChromium } from '#main/hosts/browser/print';
import { openRun } from '#main/workflows/export/finished-run';
import { makeProject, twoBoxes } from '#test/made-project';
import { scratchFolder } from '#test/program';
import { numberColumn, TEXT_WIDTH, textColumn } from './blocks';
import { composeReport } from './compose';
import { printWithContents } from './contents';
import { encodePng } from './figures/png';
import { RASTER_SCALE } from './figures/svg';
import { writeHtml } from './html';
import { writeReport } from './report-job';
import { columnWidthsOf, typesetBlock } from './typesetting';

const here = scratchFolder();
afterAll(here.remove);
let request;
beforeAll(async () => {
  await makeProject(here.path('p.plumbline'), [twoBoxes()]);
  request = ProjectFile.read(here.path('p.plumbline'), (project) => reportRequest(project));
});

const all = (parent, tag) => Array.from(parent.getElementsByTagName(tag));
const wordsOf = ({ textContent }) => textContent.replace(/\s/g, ' ');
const texts = (parent, tag) => all(parent, tag).map(wordsOf);

/** `change` gives what differs in the run, whose two boxes are outlined at cut-offs of 0.4 and −0.1. */
function pageOf(sections, change = (_run) => ({}), more = {}) {
  const run = openRun(request.run);
  const report = composeReport({
    ...{ ...request, sections, checksums: [], date: new Date(0), version: '0', ...more },
    run: { ...run, interpretation: { cutOffs: { density: [0.4, -0.1] }, notes: [] }, ...change(run) },
  });
  return new DOMParser({ onError: () => {} }).parseFromString(writeHtml(report, []), 'text/html');
}

const HOLE = { name: 'P1', collar: [452_080, 7_551_245, 400], azimuth: 45, dip: -30, length: 90 };
const withTrust = ({ result }, trust) => ({ result: { ...result, trust: { findings: [], ...trust } } });

it('cuts through every body that the summary names, and draws and judges a planned hole by its own body', () => {
  const page = pageOf(['slices', 'sections', 'trust'], (run) => withTrust(run, { plannedHoles: [HOLE] }));
  const [slices, sections, holes] = all(page, 'section');
  expect(texts(slices, 'text')).toEqual(expect.arrayContaining(['30 m deep at Light 2', 'P1']));
  expect(texts(slices, 'text').join()).toMatch(/Elevation 325 m,75 m deep at Dense 1/);
  for (const [caption, name] of [
    ['through Dense 1', 'Dense 1'],
    ['through Light 2', 'Light 2'],
    ['hole P1', 'P1'],
  ]) {
    const cut = all(sections, 'figure').find((figure) => texts(figure, 'figcaption')[0].includes(caption));
    expect(texts(cut, 'text')).toContain(name);
  }
  expect(texts(holes, 'h2')).toEqual(['3 Planned holes']);
  expect(texts(holes, 'td').slice(7, 9)).toEqual(['−0.1', '1 of 1']);
});

it('blames a bound for the bodies’ size only if they are at one', () => {
  const limitsWith = (bounded, atBound) => {
    const tallied = ({ result, properties }) => ({
      result: { ...result, settings: { ...result.settings, bounds: null } },
      properties: [{ ...properties[0], boundTally: { rock: 500, held: 0, inBodies: 50, bounded, atBound } }],
    });
    return texts(pageOf(['limits'], tallied), 'li').join();
  };
  expect(limitsWith(0, 0)).toContain('No bound limited');
  expect(limitsWith(50, 0)).toContain('within the bounds of the regions');
  expect([limitsWith(0, 0), limitsWith(50, 0)].join()).not.toContain('at a bound');
  expect(limitsWith(50, 45)).toContain('it is the bound that sets');
});

it('quotes no depth of a smooth model', () => {
  const words = (method) =>
    wordsOf(
      all(
        pageOf(['summary', 'bodies', 'slices'], ({ summary }) => ({ summary: { ...summary, method } })),
        'body',
      )[0],
    );
  const [compact, smooth] = ['compact', 'smooth'].map(words);
  for (const depth of ['Top depth', 'to a depth of', 'm deep', 'at an elevation of'])
    expect([compact.includes(depth), smooth.includes(depth)]).toEqual([true, false]);
});

it('says on the cover that the data are simulated, whichever sections are chosen', () => {
  const simulated = ({ inputs }) => ({
    inputs: inputs.map((one) => ({ ...one, data: { ...one.data, simulated: true } })),
  });
  expect(texts(pageOf(['method'], simulated), 'header')[0]).toMatch(/simulated gravity data.*The data are simulated/);
  expect(texts(pageOf(['method']), 'header')[0]).not.toContain('simulated');
});

it('labels a model without the body that misses its target, and says why a test’s cut-off differs', () => {
  const tested = (outcome) => (run) => {
    const body = { anchor: [452_190, 7_551_135, 350], depthToTop: 40, depthToBase: 90, peakContrast: 0.75 };
    const test = { kind: 'body-test', about: 'density', body, target: 26, heldCells: 0, contrasts: [-1, 1] };
    const without = { name: 'without-body', unit: 'g/cm³', about: 'density', values: run.model.values.map(() => 0) };
    return {
      ...withTrust(run, { findings: [{ ...test, maps: { without: without.name }, ...outcome }] }),
      properties: [...run.properties, without],
    };
  };
  const failing = pageOf(['trust'], tested({ verdict: 'required', chiSquared: 30_171, cutOff: 0.3 }));
  expect(texts(failing, 'figcaption')[0]).toMatch(
    /without the body, which fails to fit.*30,171 against a target of 26/,
  );
  expect(texts(failing, 'p').join()).toContain(
    'cut-off of +0.3 g/cm³, whereas this report outlines Dense 1 at +0.4 g/cm³',
  );
  const fitting = pageOf(['trust'], tested({ verdict: 'not required', chiSquared: 25, cutOff: 0.4 }));
  expect(texts(fitting, 'section')[0]).not.toMatch(/fails to fit|appraisal used/);
});

it('maps the anomaly under a regional plane that would hide it, and says so', () => {
  const sloping = (regional) => (run) => ({ surveys: run.surveys.map((survey) => ({ ...survey, regional })) });
  const captions = (regional) => texts(pageOf(['summary', 'survey'], sloping(regional)), 'figcaption');
  expect(captions('plane').map((caption) => caption.includes('less a fitted regional plane'))).toEqual([true, false]);
  expect(captions('none').join()).not.toContain('regional');
});

it('titles a saved view with its name, and ends with the settings in words', () => {
  const views = [{ name: 'Ridge', caption: 'From 5 m up.', image: encodePng(1, 1, new Uint8Array(4)) }];
  const page = pageOf(['views', 'record'], undefined, { views });
  expect(all(page, 'figcaption')[0].textContent).toBe('Figure 1. Ridge. From 5 m up.');
  expect(all(page, 'tr').map((row) => texts(row, 'td'))).toContainEqual([
    'Method',
    'Compact bodies',
    '"method": "compact"',
  ]);
});

it('keeps a figure on one line, in a narrow column and beside its unit', () => {
  const columns = [textColumn('Body', 20), numberColumn('Northing')];
  expect(TEXT_WIDTH * columnWidthsOf(columns, [['Dense 1', '7,556,640']])[1]).toBeGreaterThan(68);
  expect(typesetBlock({ type: 'paragraph', text: 'From -0.5 mGal, 3 km², 2 more of line-7' }).text).toBe(
    'From −0.5\u00a0mGal, 3\u00a0km², 2 more of line-7',
  );
});

it('gives the contents of a Word document its page numbers', async () => {
  const { bytes } = await writeReport({ ...request, sections: ['method', 'limits', 'record'], format: 'docx' });
  const document = new DOMParser().parseFromString(strFromU8(unzipSync(bytes)['word/document.xml']), 'text/xml');
  const entries = all(document, 'w:hyperlink').map((link) => texts(link, 'w:t').join(' '));
  expect(entries).toEqual(
    [/Method 2$/, /Limits of the interpretation [23]$/, /Record of the run [23]$/].map((entry) =>
      expect.stringMatching(entry),
    ),
  );
});

it.skipIf(!findChromium() || spawnSync('pdftotext', ['-v']).error)(
  'prints in the contents the page of each heading',
  async () => {
    // Enough pages for the PDF to keep them in a tree.
    const notes = Array.from({ length: 330 }, () => 'A note.').join('\n\n');
    const layout = { ...request.layout, notes };
    const { bytes } = await writeReport({
      ...request,
      layout,
      sections: ['method', 'notes', 'limits'],
      format: 'html',
    });
    const input = await printWithContents(bytes, printInChromium);
    const pages = spawnSync('pdftotext', ['-layout', '-', '-'], { input }).stdout.toString().split('\f');
    const page = 1 + pages.findLastIndex((words) => words.includes('Limits of the interpretation'));
    expect(page).toBeGreaterThan(9);
    expect(pages[0]).toMatch(new RegExp(`Method +2\\b[^]*interpretation +${page}\\b`));
  },
  120_000,
);

const asSimulated = (run) => ({
  ...run,
  inputs: run.inputs.map((one) => ({ ...one, data: { ...one.data, simulated: true } })),
});

it('does not count a simulated run as evidence in a comparison', () => {
  const real = { ...openRun(request.run), name: 'Run 2' };
  const simulated = { ...asSimulated(real), name: 'Run 6' };
  const words = (...compared) => texts(pageOf(['comparison'], undefined, { compared }), 'p').join();
  expect(words(real, simulated)).toMatch(/common to Run 1 and Run 2 are.*no evidence.*simulated: Run 6/);
  expect(words(simulated)).not.toContain('common to');
  expect(words(real)).not.toContain('simulated');
});

it('draws on each compared run its own holes alone, in the window’s colour', () => {
  const compared = [{ ...openRun(request.run), name: 'Run 2' }];
  const hole = { ...HOLE, collar: [452_240, 7_551_140, 400], azimuth: 90, dip: -60 };
  const page = pageOf(['comparison'], (run) => withTrust(run, { plannedHoles: [hole] }), { compared });
  const sections = all(page, 'figure').slice(-2);
  expect(sections.map((one) => texts(one, 'text').includes('P1'))).toEqual([true, false]);
  expect(all(sections[0], 'path').map((path) => path.getAttribute('stroke'))).toContain(PLANNED_HOLE_COLOUR);
  expect(texts(sections[1], 'figcaption')[0]).toContain('through Dense 1 of Run 1');
});

it('mentions the name and note of a body that has merged into another', () => {
  const notes = [
    { at: [452_240, 7_551_150, 335], name: 'Cap', note: 'Trench first' },
    { at: [452_190, 7_551_135, 350], name: 'Lens', note: 'Drill in June' },
  ];
  const page = pageOf(['summary', 'bodies'], () => ({ interpretation: { cutOffs: { density: [0.4] }, notes } }));
  const [summary, bodies] = texts(page, 'section');
  expect(summary).toContain('it includes Cap (Trench first).');
  expect(bodies).toContain('Lens: Drill in June. At this cut-off it includes Cap (Trench first).');
});

it('tables a body that explains almost nothing, but gives it no label or section unless it is named', () => {
  // One weak cell in a corner of the model, which has its own hash so that its bodies are ranked afresh.
  const speckled = (notes) => (run) => {
    const values = run.model.values.map((value) => Math.max(0, value));
    values[cellFinder(run.model.mesh)(...SPECK)] = 0.05;
    const properties = [{ ...run.properties[0], values }];
    const result = { ...run.result, properties: [{ ...run.result.properties[0], values: 'speckled' }] };
    return { properties, result, interpretation: { cutOffs: { density: [0.04] }, notes } };
  };
  const SPECK = [452_100, 7_551_230, 335];
  const page = pageOf(['sections', 'scene', 'bodies'], speckled([]));
  expect(texts(page, 'td')).toContain('Dense 2');
  expect(texts(page, 'figure').join()).not.toContain('Dense 2');
  const named = pageOf(['sections'], speckled([{ at: SPECK, name: 'Gossan', note: '' }]));
  expect(texts(named, 'figcaption').join()).toContain('through Gossan');
});

it('puts a body’s name beside it in 3-D, and the map before the processing', () => {
  const [scene, survey] = all(pageOf(['scene', 'survey']), 'section');
  const [picture] = all(scene, 'image');
  const { width, data } = decode(Buffer.from(picture.getAttribute('href').split(',')[1], 'base64'));
  const name = all(scene, 'text').find(({ textContent }) => textContent === 'Dense 1');
  const [x, y] = ['x', 'y'].map((axis) => RASTER_SCALE * (name.getAttribute(axis) - picture.getAttribute(axis)));
  const isRed = (at) => data[at] > data[at + 2];
  expect([-18, 0, 18].some((dx) => isRed(4 * (Math.round(y - 8) * width + Math.round(x + RASTER_SCALE * dx))))).toBe(
    false,
  );
  expect(wordsOf(survey)).toMatch(/Figure \d.*No processing/);
});
