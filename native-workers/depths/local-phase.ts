// Depths to linear sources from the phase of the analytic signal, a = ∂T/∂x + i·∂T/∂z, with x across the strike and z
// down. A source of index N at x₀, a distance D down, gives a = C/(D − i(x − x₀))^(N+1) (Nabighian 1972), whose phase,
// the tilt angle, is arg C + (N + 1)·atan((x − x₀)/D). The field's and the magnetization's directions and the source's
// dip are all in arg C. So to take it off is to reduce to the pole, and is stable at any latitude.
import { meanOf } from '#engine/base/statistics';
import { dot } from '#engine/numerics/linalg/vectors';
import type { Source } from './euler';
import type { Window } from './window';

export type Reading = Pick<Source, 'across' | 'distance'>;

const centred = (values: Float64Array, mean = meanOf(values)) => values.map((value) => value - mean);

/** The analytic signal less the regional gradient, and arg C, from a least-squares fit of the source's own signal. */
function localSignal(window: Window, { across, distance, index }: Source) {
  const [re, im] = [window.gradient[0], window.sampled('down')];
  const angles = window.offsets[0].map((x) => Math.atan((x - across) / distance));
  const [modelRe, modelIm] = [Math.cos, Math.sin].map((part) =>
    angles.map((angle) => Math.cos(angle) ** (index + 1) * part((index + 1) * angle)),
  );
  const [u, v] = [centred(modelRe), centred(modelIm)];
  const [cRe, cIm] = [dot(u, re) + dot(v, im), dot(u, im) - dot(v, re)].map((sum) => sum / (dot(u, u) + dot(v, v)));
  const [meanRe, meanIm] = [meanOf(modelRe), meanOf(modelIm)];
  return {
    re: centred(re, meanOf(re) - cRe * meanRe + cIm * meanIm),
    im: centred(im, meanOf(im) - cRe * meanIm - cIm * meanRe),
    phase: Math.atan2(cIm, cRe),
  };
}

/** The nodes that are nearer the source in plan than a fraction of its depth. */
const nodesOver = ({ offsets: [x] }: Window, { across, distance }: Source, fraction: number) =>
  [...x.keys()].filter((i) => Math.abs(x[i] - across) <= fraction * distance);

/**
 * Tilt-depth (Salem and others 2007). Over a contact the tilt is atan((x − x₀)/D), so D is half the distance between
 * its ±45° contours. Other sources have those contours at ±45°·(N + 1). They are placed by a line through the nodes.
 */
export function tiltDepth(window: Window, source: Source): Reading {
  const { re, im, phase } = localSignal(window, source);
  const [cos, sin] = [Math.cos(phase), Math.sin(phase)];
  const nodes = nodesOver(window, source, 1);
  const x = Float64Array.from(nodes, (i) => window.offsets[0][i]);
  const tangents = Float64Array.from(nodes, (i) =>
    Math.tan(Math.atan2(im[i] * cos - re[i] * sin, re[i] * cos + im[i] * sin) / (source.index + 1)),
  );
  const distance = dot(centred(x), x) / dot(centred(x), tangents);
  return { across: meanOf(x) - distance * meanOf(tangents), distance };
}

/**
 * Source parameter imaging (Thurston and Smith 1997). The local wavenumber, the tilt's slope, is
 * k = (N + 1)·D/(D² + (x − x₀)²), so D is (N + 1)/k at its peak. The peak is that of this curve through the nodes.
 */
export function wavenumberDepth(window: Window, source: Source): Reading {
  const { re, im } = localSignal(window, source);
  const [acrossDown] = window.turned([window.sampled('eastDown'), window.sampled('northDown')]);
  const downDown = window.sampled('downDown');
  const nodes = nodesOver(window, source, 0.75);
  const shapes = Float64Array.from(
    nodes,
    (i) => 1 / (1 + ((window.offsets[0][i] - source.across) / source.distance) ** 2),
  );
  // By Laplace's equation, ∂²T/∂x² is −∂²T/∂z².
  const wavenumbers = Float64Array.from(
    nodes,
    (i) => (re[i] * acrossDown[i] + im[i] * downDown[i]) / (re[i] ** 2 + im[i] ** 2),
  );
  return { across: source.across, distance: ((source.index + 1) * dot(shapes, shapes)) / dot(shapes, wavenumbers) };
}
