import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, it } from 'vitest';
import { decodeText } from './decode';

const ROW = '500000.5,6400000.25,110.1,20.45\n';
const SAVED = {
  'UTF-8': (text) => Buffer.from(text),
  'UTF-8 with its mark': (text) => Buffer.from(`\uFEFF${text}`),
  'UTF-16': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
  'big-endian UTF-16': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(),
  'Windows-1252': (text) => iconv.encode(text, 'windows-1252'),
};
const decoded = (bytes) => decodeText({ name: 'a.csv', bytes }).text;

it.each(Object.entries(SAVED))('reads %s wherever its one letter beyond ASCII lies', (_, save) => {
  const rows = fc.constantFrom(0, 1, 40, 9000);
  fc.assert(
    fc.property(fc.constantFrom(...'°µ³²éö–’'), rows, rows, (letter, before, after) => {
      const text = `${ROW.repeat(before)}g (${letter}Gal)\n${ROW.repeat(after)}`;
      return decoded(save(text)) === text;
    }),
    { seed: 18, numRuns: 25 },
  );
});

it.each(Object.entries(SAVED))('reads titles in %s that could pass for something else', (_, save) => {
  for (const title of ['Estação,Elevação,µGal', 'BMR survey, in µm/s²', 'MZ1', 'Gzz (Eötvös)', '26°15\'48"S'])
    expect(decoded(save(`${title}\n${ROW}`))).toBe(`${title}\n${ROW}`);
});

it('reads UTF-16 whose title has no Latin letter', () => {
  const text = `${'Гравиметрическая съёмка 重力測量'.repeat(3)}\n${ROW.repeat(3)}`;
  expect(decoded(SAVED['UTF-16'](text))).toBe(text);
});

it('refuses what is empty or not text', () => {
  expect(() => decoded(Buffer.alloc(0))).toThrow('a.csv is empty');
  expect(() => decoded(Uint8Array.from({ length: 999 }, (_, i) => (i * i) % 251))).toThrow('a.csv is a binary file');
});
