import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, it } from 'vitest';
import { isCommand, openingOf, wordsOf } from './opening';

it('finds the project among the words that a system or Chromium gives', () => {
  const project = resolve('a b.plumbline');
  const opening = (argv, isPackaged) => openingOf(wordsOf(argv, isPackaged));
  expect(opening(['plumbline', '--inspect=0', pathToFileURL(project).href], true)).toEqual({ project });
  expect(opening(['electron', '--inspect=0', '.', 'a b.plumbline'], false)).toEqual({ project });
  expect(opening(['electron', '.', '--example=cube'], false)).toEqual({ example: 'cube' });
  expect(opening(['plumbline', '--example', 'cube'], true)).toEqual({ example: 'cube' });
  expect(opening(['plumbline', '--disable-gpu'], true)).toEqual({});
});

it('leaves a command all of its words', () => {
  const words = ['invert', 'a.csv', '--bounds', '-1,0', '--overwrite'];
  expect(wordsOf(['plumbline', '--no-sandbox', ...words], true)).toEqual(words);
  expect(wordsOf(['plumbline', '--no-sandbox', '--', ...words], true)).toEqual(words);
  expect(['serve', 'fit-body', '--help', 'north.plumbline', undefined].filter(isCommand)).toHaveLength(3);
});
