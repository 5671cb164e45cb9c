import { medianOf } from '#engine/base/statistics';
import { figure } from '#engine/base/wording';
import { depthsBelowSensor } from '#engine/forward/depth-weight';
import { latticeOf } from '#engine/geometry/lattice';
import type { Points } from '#engine/geometry/points';
import { revealNoise } from '#engine/lab/solvers/noise-revealing';
import { Bidiagonalization } from '#engine/numerics/linalg/bidiagonalization';
import { norm } from '#engine/numerics/linalg/vectors';
import { ERROR_KEYS } from '#engine/problem/settings';
import { meanSpacing } from '#engine/survey/field/coverage';
import { estimateNoise } from '#engine/survey/field/noise-level';
import { byStep, levelAt, type Tool } from './tool';
import { linearProblem, narrowed, unitOf } from './tool-setup';

const STEPS = 40;
const DISAGREEMENT = 1.25;

/** The median of |x| for a standard normal x. */
const NORMAL_MEDIAN = 0.6745;
const MIN_DETAILS = 25;

/**
 * The noise's standard deviation from the finest diagonal Haar details, after Chung and Gazzola (2024, eq. 31).
 * Undefined unless the stations lie on a grid.
 */
export function waveletNoise({ x, y }: Pick<Points, 'x' | 'y'>, values: Float64Array): number | undefined {
  const [east, north] = [latticeOf(x), latticeOf(y)];
  if (!east || !north) return undefined;
  const keyOf = (i: number, j: number) => j * (east.count + 1) + i;
  const nodes = new Map(Array.from(values, (value, at) => [keyOf(east.indices[at], north.indices[at]), value]));
  const valueAt = (i: number, j: number) => nodes.get(keyOf(i, j)) ?? NaN;
  const details = values
    .map((value, at) => {
      const [i, j] = [east.indices[at], north.indices[at]];
      return Math.abs(value - valueAt(i + 1, j) - valueAt(i, j + 1) + valueAt(i + 1, j + 1)) / 2;
    })
    .filter((detail) => !Number.isNaN(detail));
  return details.length < MIN_DETAILS ? undefined : medianOf(details) / NORMAL_MEDIAN;
}

export const noise: Tool = {
  label: 'Noise level',
  help: "Suggests one standard deviation for a survey, from cross-validation, and compares other estimates of the noise. It ignores the survey's stated errors.",
  fields: [],

  run(whole) {
    const setup = narrowed(whole, 'survey');
    const { operator, data, scales, problem } = linearProblem(setup, {
      error: { percent: 0, floor: 1 },
      misfit: null,
    });
    const { mapStations, observed, domain, sensorHeight } = problem;
    setup.stage('Cross-validating');
    const validated = estimateNoise(setup.cache.pool, { ...mapStations, values: observed });

    // Cells just under the stations can fit any noise, and would hide the plateau.
    const depths = depthsBelowSensor(domain, sensorHeight);
    const spacing = meanSpacing(mapStations);
    if (depths.some((depth) => depth >= spacing))
      depths.forEach((depth, cell) => depth < spacing && (scales[cell] = 0));
    setup.stage('Projecting');
    const process = new Bidiagonalization(operator, data);
    while (process.steps < Math.min(STEPS, data.length - 1) && process.grow());
    const { curve, plateau, flattest } = revealNoise(process);
    const typical = norm(data) / Math.sqrt(data.length);
    const figures = {
      unit: unitOf(problem),
      suggested: validated.deviation,
      plateau: plateau ? typical * plateau.level : null,
      flattest: flattest ? typical * flattest.level : null,
      wavelet: waveletNoise(mapStations, observed) ?? null,
    };

    const { unit, suggested } = figures;
    const warnings = [...setup.warnings];
    const revealed = figures.plateau ?? figures.flattest;
    if (revealed && Math.max(revealed / suggested, suggested / revealed) > DISAGREEMENT)
      warnings.push('The curve and cross-validation differ by more than 25%, so trust neither closely.');
    if (validated.unresolved) warnings.push('The noise is too small to tell from the field at this station spacing.');
    const marked = plateau ? plateau.step + 1 : flattest?.step;
    const rounded = Number(suggested.toPrecision(2));
    return {
      lines: [
        `The suggested standard deviation is ${figure(suggested, 2)} ${unit}, from cross-validation.`,
        plateau
          ? `The curve levels off after step ${plateau.step}.`
          : 'The curve has no plateau, as is usual where the mesh can fit noise. Its flattest stretch is only a guess.',
        'Noise that neighbours share, such as drift, is underestimated by all of these.',
      ],
      warnings,
      table: {
        columns: ['Estimate', `Standard deviation, ${unit}`],
        rows: [
          ['Cross-validation', suggested],
          ['Plateau', figures.plateau ?? 'No plateau'],
          ['Flattest stretch', figures.flattest ?? 'Too few steps'],
          ['Haar wavelet', figures.wavelet ?? 'Needs a grid'],
        ],
      },
      charts: [
        {
          title: 'Noise revealing',
          x: { name: 'Steps' },
          y: { name: `Level, ${unit}`, isLog: true },
          curves: [
            byStep(
              'Curve',
              curve.map((share) => typical * share),
            ),
            ...(marked && revealed
              ? [{ name: plateau ? 'Plateau' : 'Flattest stretch', as: 'mark' as const, points: [[marked, revealed]] }]
              : []),
            levelAt('Cross-validation', suggested, 1, curve.length),
          ],
        },
      ],
      ...(setup.warnings.length === 0 &&
        rounded > 0 && {
          offer: { label: `Use ${rounded} ${unit}`, settings: { [ERROR_KEYS[unit]]: String(rounded) } },
        }),
      figures,
    };
  },
};
