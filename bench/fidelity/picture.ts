import { peakOf } from '#engine/numerics/linalg/vectors';
import { cssColour, divergingScale } from '#main/figures/colour-scale';
import { groupsOf } from './tables';
import type { Trial } from './trials';

/** In pixels. Cells are cubes. */
const [CELL, GAP, LEFT, TOP, FOOT] = [6, 8, 104, 24, 44];
/** Colours run to this multiple of the true peak, in this many steps each way. */
const [REACH, STEPS] = [1.5, 15];
const SCALE = divergingScale(STEPS);
const AIR = '#fff';

const label = (x: number, y: number, text: string, anchor = 'middle') =>
  `<text x="${x}" y="${y}" text-anchor="${anchor}">${text}</text>`;

/** The first cell of each column in the east–west or north–south section that holds the most of the true bodies. */
function sectionThrough({ mesh: { dx, dy, dz }, truth }: Trial): number[] {
  const start = (i: number, j: number) => (j * dx.length + i) * dz.length;
  const sections = [
    ...dy.map((_, j) => dx.map((_, i) => start(i, j))),
    ...dx.map((_, i) => dy.map((_, j) => start(i, j))),
  ];
  const holdings = sections.map((starts) =>
    starts.reduce((sum, at) => sum + Math.sqrt(dz.reduce((mass, _, k) => mass + Math.abs(truth[at + k]), 0)), 0),
  );
  return sections[holdings.indexOf(Math.max(...holdings))];
}

function panel(trial: Trial, values: ArrayLike<number>, x: number, y: number): string {
  const toSteps = STEPS / (REACH * peakOf(trial.truth));
  const paths = new Map<string, string>();
  sectionThrough(trial).forEach((start, across) => {
    const colours = trial.mesh.dz.map((_, k) =>
      Number.isNaN(trial.density[start + k]) ? AIR : cssColour(SCALE, Math.round(values[start + k] * toSteps)),
    );
    for (let top = 0, k = 1; top < colours.length; k++) {
      if (colours[k] === colours[top]) continue;
      paths.set(colours[top], `${paths.get(colours[top]) ?? ''}M${across} ${top}h1V${k}h-1z`);
      top = k;
    }
  });
  const shapes = [...paths].map(([colour, path]) => `<path fill="${colour}" d="${path}"/>`);
  return `<g transform="translate(${x} ${y}) scale(${CELL})">${shapes.join('')}</g>`;
}

function colourBar(y: number): string[] {
  const xOf = (step: number) => LEFT + 8 * (step + STEPS);
  const steps = Array.from({ length: 2 * STEPS + 1 }, (_, i) => i - STEPS);
  return [
    ...steps.map((step) => `<rect x="${xOf(step)}" y="${y}" width="8" height="10" fill="${cssColour(SCALE, step)}"/>`),
    ...[-1, 0, 1].map((share) => label(xOf((share * STEPS) / REACH) + 4, y + 24, String(share))),
    label(
      xOf(STEPS) + 20,
      y + 10,
      'Contrast ÷ the greatest true contrast. The figure in each section is its model error.',
      'start',
    ),
  ];
}

/** An SVG of vertical sections: a row for each geology's first trials, with the truth and then each method. */
export function sectionsPicture(trials: readonly Trial[]): string {
  const rows = groupsOf(trials, ({ scene }) => scene.geology).map(([, own]) =>
    own.filter(({ scene }) => scene === own[0].scene),
  );
  const { dx, dz } = trials[0].mesh;
  const [across, down] = [CELL * dx.length + GAP, CELL * dz.length + GAP];
  const [width, height] = [LEFT + across * (rows[0].length + 1), TOP + down * rows.length + FOOT];
  const titles = ['truth', ...rows[0].map(({ method }) => method)];
  const parts = rows.flatMap((row, place) => {
    const y = TOP + place * down;
    return [
      label(LEFT - GAP, y + down / 2, row[0].scene.geology, 'end'),
      panel(row[0], row[0].truth, LEFT, y),
      ...row.flatMap((trial, column) => [
        panel(trial, trial.density, LEFT + (column + 1) * across, y),
        label(LEFT + (column + 2) * across - GAP - 3, y + down - GAP - 4, trial.modelError.toFixed(2), 'end'),
      ]),
    ];
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" font-family="sans-serif" font-size="12" shape-rendering="crispEdges">`,
    `<rect width="100%" height="100%" fill="${AIR}"/>`,
    ...titles.map((title, column) => label(LEFT + (column + 0.5) * across, TOP - GAP, title)),
    ...parts,
    ...colourBar(height - FOOT + GAP),
    '</svg>\n',
  ].join('\n');
}
