import { expect, it } from 'vitest';
import { mapFrame, plotIn, scaleBar } from './axes';
import { flatMarks } from './display-list';

const plotOf = (width, metres, fontSize) =>
  plotIn({ x: 30, y: 0, width, height: width }, [452_030, 452_030 + metres], [7_551_000, 7_551_000 + metres], fontSize);

it.each([
  [180, 900, 9],
  [500, 37, 9],
  [300, 42_000, 11],
  [1200, 2500, 11],
])('labels a map %i px and %i m wide at its true coordinates, with no overlap', (width, metres, fontSize) => {
  const plot = plotOf(width, metres, fontSize);
  const labels = flatMarks(mapFrame(plot)).filter(({ text }) => /^[\d,]{7,}$/.test(text));
  for (const [axis, angle] of [0, -90].entries()) {
    const own = labels.filter((mark) => mark.angle === angle);
    expect(own.length).toBeGreaterThan(0);
    own.forEach(({ at, text }, i) => {
      const value = Number(text.replaceAll(',', ''));
      expect(at[axis]).toBeCloseTo(plot.toPixel(value, value)[axis], 6);
      if (i > 0) expect(Math.abs(at[axis] - own[i - 1].at[axis])).toBeGreaterThan(0.6 * fontSize * text.length);
    });
  }
});

it('draws a scale bar as long as it says', () => {
  const [, { lines }, { text }] = flatMarks(scaleBar(plotOf(600, 12_000, 9)));
  expect([text, lines[0].at(-1)[0] - lines[0][0][0]]).toEqual(['2 km', 100]);
});
