// A profile: each survey's curves and residuals, above the section of its bodies.
import { polygonCentroid } from 'd3-polygon';
import { rangeOf, type Range } from '#engine/geometry/points';
import { bodyColour, type ProjectedHole } from '#main/contract/profile';
import { COMPONENTS } from '#main/contract/quantities';
import { bottomAxis, curve, leftAxis, legend, padded, plotIn, ticksOver, type Plot } from '#main/figures/axes';
import { box, clip, dots, haloLines, segment, text, truncated, type Marks } from '#main/figures/display-list';
import { numberText } from '#main/figures/number-text';
import { bearingOf, compassPoint } from '#main/figures/section-line';
import { lengthOf } from '#main/workflows/profile/line';
import type { Modelled } from '#main/workflows/profile/modelling';
import { outlineWithin } from '#main/workflows/profile/solids';
import { INK, TEXT_WIDTH } from '../blocks';
import { labels } from './annotations';
import { drawing } from './svg';

const [LEFT, WIDTH, TITLE, RESIDUALS, SECTION] = [64, TEXT_WIDTH - 64 - 20, 18, 30, 210];
/** With more stations, some are not drawn, since they would only cover each other. */
const MAX_DRAWN = 1500;
const MAX_NAMED_HOLES = 10;
const PREDICTED = { stroke: '#d9730d', lineWidth: 1.5 };
const REGIONAL = { stroke: INK.muted, dashes: [4, 3] };

function drawnRows(distances: Float64Array, values: Float64Array): [number, number][] {
  const stride = Math.ceil(distances.length / MAX_DRAWN);
  return Array.from(distances, (distance, i): [number, number] => [distance, values[i]]).filter(
    (_, i) => i % stride === 0,
  );
}

function surveyMarks({ data, curves }: Modelled, survey: number, across: Range, y: number, height: number): Marks {
  const { name, component, observed } = data.surveys[survey];
  const { distances, predicted, regional, residuals, rms } = curves[survey];
  const { unit } = COMPONENTS[component];
  const hasRegional = regional.some(Boolean);
  const range = rangeOf([observed, predicted, ...(hasRegional ? [regional] : [])].flatMap(rangeOf));
  const upper = plotIn({ x: LEFT, y: y + TITLE, width: WIDTH, height }, across, padded(range, 0.08));
  const worst = Math.max(...rangeOf(residuals).map(Math.abs)) || 1;
  const lower = plotIn({ ...upper.rect, y: y + TITLE + height + 4, height: RESIDUALS }, across, [
    -1.2 * worst,
    1.2 * worst,
  ]);
  const spots = ({ toPixel }: Plot, values: Float64Array) =>
    dots(
      drawnRows(distances, values).map((point) => toPixel(...point)),
      distances.length > 300 ? 0.8 : 1.5,
    );
  const tick = Number((0.8 * worst).toPrecision(1));
  return [
    text([LEFT, y + TITLE - 5], `${truncated(name, 70)}: ${component}`),
    text([LEFT + WIDTH, y + TITLE - 5], `RMS residual ${numberText(rms, 2)} ${unit}`, { align: 'end', colour: 'text' }),
    hasRegional && curve(upper, drawnRows(distances, regional), REGIONAL),
    [spots(upper, observed), curve(upper, drawnRows(distances, predicted), PREDICTED)],
    [box(upper.rect), leftAxis(upper, unit, ticksOver(upper.yRange, height, 24))],
    segment(lower.toPixel(across[0], 0), lower.toPixel(across[1], 0), { stroke: INK.rule }),
    [spots(lower, residuals), box(lower.rect), leftAxis(lower, 'Resid.', [-tick, tick])],
  ];
}

function holeMarks({ toPixel }: Plot, { trace, basement }: ProjectedHole): Marks {
  const fill = basement?.isReached ? 'strong' : 'surface';
  return [
    haloLines([trace.map((point) => toPixel(...point))], { lineWidth: 0.8 }),
    basement && dots([toPixel(...basement.at)], 2, { fill, stroke: 'strong', lineWidth: 0.7 }),
  ];
}

export function drawProfile(model: Modelled) {
  const { profile, data, curves } = model;
  const { line, bodies } = profile;
  const across = padded(rangeOf([0, lengthOf(line), ...curves.flatMap(({ distances }) => rangeOf(distances))]), 0.01);
  const span = across[1] - across[0];
  const outlines = bodies.map((body) => outlineWithin(body, { line, bodies, ground: data.ground }, span));
  const holes = profile.backdrop.holes ? data.holes : [];
  const ground = data.ground ?? [];
  const [low, high] = rangeOf(
    [
      ...[...outlines, ...holes.map(({ trace }) => trace)].flatMap((path) => rangeOf(path.map(([, z]) => z))),
      ...ground.flatMap(([distance, z]) => (distance >= across[0] && distance <= across[1] ? z : [])),
      ...data.surveys.flatMap(({ stations }) => rangeOf(stations.z)),
    ].filter(Number.isFinite),
  );
  const heights =
    high > low ? padded([low, high], 0.08) : padded([(high > -Infinity ? high : 0) - span / 10, Math.max(high, 0)]);

  // A page holds the section with six surveys, if their curves are low.
  const curveHeight = Math.max(40, Math.min(110, 520 / data.surveys.length - TITLE - RESIDUALS));
  const pitch = TITLE + curveHeight + RESIDUALS + 8;
  const trueHeight = (WIDTH * (heights[1] - heights[0])) / span;
  const fitting = trueHeight > 1.5 * SECTION ? SECTION / trueHeight : Math.max(1, Math.floor(SECTION / trueHeight));
  const wanted = (profile.exaggeration ?? 0) * trueHeight;
  const exaggeration = wanted >= 60 && wanted <= 1.5 * SECTION ? profile.exaggeration! : fitting;
  const rect = { x: LEFT, y: data.surveys.length * pitch + TITLE, width: WIDTH, height: trueHeight * exaggeration };
  const plot = plotIn(rect, across, heights);

  const names = [
    ...outlines.flatMap((outline, i) => {
      const seen = outline.map(([at, z]) => plot.toPixel(Math.min(across[1], Math.max(across[0], at)), z));
      const at = polygonCentroid(seen as [number, number][]);
      return Number.isFinite(at[0]) ? [{ name: bodies[i].name, at }] : [];
    }),
    ...(holes.length > MAX_NAMED_HOLES ? [] : holes).map(({ name, trace }) => {
      const [x, y] = plot.toPixel(...trace.at(-1)!);
      return { name, at: [x, y + 12] as const };
    }),
  ];
  const toEnds =
    ground.length > 0 ? [[across[0] - span, ground[0][1]], ...ground, [across[1] + span, ground.at(-1)![1]]] : [];
  const bearing = bearingOf(...line);
  const bottom = rect.y + rect.height;
  const marks = [
    data.surveys.map((_, survey) => surveyMarks(model, survey, across, survey * pitch, curveHeight)),
    clip(rect, [
      outlines.map((outline, i) => {
        const ring = [...outline, ...outline.slice(0, 1)];
        return [curve(plot, ring, { fill: bodyColour(bodies[i], i), opacity: 0.6, lineWidth: 0 }), curve(plot, ring)];
      }),
      curve(plot, toEnds, { lineWidth: 1.1 }),
      data.surveys.map(({ stations }, i) =>
        dots(
          drawnRows(curves[i].distances, stations.z).map((point) => plot.toPixel(...point)),
          0.9,
          { fill: INK.accent },
        ),
      ),
      holes.map((hole) => holeMarks(plot, hole)),
      labels(names, rect),
    ]),
    [box(rect), bottomAxis(plot, 'Distance along the line (m)'), leftAxis(plot, 'Elevation (m)')],
    text([LEFT, rect.y - 5], compassPoint((bearing + 180) % 360)),
    text([LEFT + WIDTH / 2, rect.y - 5], `Vertical exaggeration ${numberText(exaggeration, 2)}`, {
      align: 'center',
      colour: 'text',
    }),
    text([LEFT + WIDTH, rect.y - 5], compassPoint(bearing), { align: 'end' }),
    data.surveys.length > 0 &&
      legend([LEFT, bottom + 46], {
        Observed: { dashes: [2, 4], lineWidth: 2 },
        Computed: PREDICTED,
        ...(curves.some(({ regional }) => regional.some(Boolean)) && { Regional: REGIONAL }),
      }),
  ];
  return { image: drawing(bottom + 52, marks) };
}
