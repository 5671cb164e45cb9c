import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { PACKAGE_ROOT } from '#main/runtime/installation';
import { inReadingOrder, placeOf, placesOn, readPage, search, wordsOf } from './pages';

const docs = readdirSync(join(PACKAGE_ROOT, 'docs'), { recursive: true }).map((name) =>
  `docs/${name}`.replaceAll('\\', '/'),
);
const manual = ['README.md', 'CONTRIBUTING.md', ...docs.filter((path) => path.endsWith('.md'))].map((path) =>
  readPage(path, readFileSync(join(PACKAGE_ROOT, path), 'utf8')),
);

it('every link, anchor and picture in the manual resolves', () => {
  const resolves = ({ path, anchor }) =>
    anchor
      ? manual.find((page) => page.path === path)?.sections.some((section) => section.anchor === anchor)
      : existsSync(join(PACKAGE_ROOT, path));
  const broken = manual.flatMap((page) =>
    placesOn(page)
      .filter((place) => !resolves(place))
      .map(({ path, anchor = '' }) => `${page.path} → ${path}#${anchor}`),
  );
  expect(broken).toEqual([]);
});

it('the README lists every page, and some page uses every picture', () => {
  const reached = (pages) => pages.flatMap(placesOn).map(({ path }) => path);
  const [listed, used] = [reached([manual[0]]), reached(manual)];
  expect(docs.filter((path) => path.includes('.') && !(path.endsWith('.md') ? listed : used).includes(path))).toEqual(
    [],
  );
});

it('anchors and links are read as GitHub reads them', () => {
  const { sections } = readPage('docs/a.md', '# A\n\n## Is `--rule` any good?\n\n## Rules for α\n\n## A\n');
  expect(sections.map(({ anchor }) => anchor)).toEqual(['a', 'is---rule-any-good', 'rules-for-α', 'a-1']);
  expect(placeOf('#rules-for-α', 'docs/a.md')).toEqual({ path: 'docs/a.md', anchor: 'rules-for-α' });
  expect(placeOf('../README.md', 'docs/a.md')).toEqual({ path: 'README.md' });
  expect(placeOf('https://example.test/a.md', 'docs/a.md')).toBeUndefined();
});

it('a page that the front page does not list comes last', () => {
  const pages = Object.entries({ new: '', a: '', front: '[b](b) then [a](a), [b](b)', b: '' }).map((entry) =>
    readPage(...entry),
  );
  expect(inReadingOrder(pages, 'front').map(({ path }) => path)).toEqual(['front', 'a', 'b', 'new']);
});

it('a search needs every word, at the start of a word, and ranks titles first', () => {
  const page = readPage(
    'a.md',
    '# A\n\nThe greatest hole.\n\n## B\n\n| x |\n| - |\n| **Tests** of a hole (1) |\n\n## Hole tests\n',
  );
  const found = (query) => search([page], wordsOf(query)).map(({ title }) => title);
  expect(found(' TEST  hole ')).toEqual(['Hole tests', 'B']);
  expect(found('(1')).toEqual(['B']);
  expect(found('')).toEqual([]);
});

it.each(['latitude correction', 'decimate'])('a search for "%s" leads to the page on preparing a survey', (query) =>
  expect(search(manual, wordsOf(query))[0].path).toBe('docs/preparation.md'),
);
