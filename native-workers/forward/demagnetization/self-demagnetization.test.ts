import { expect, it } from 'vitest';
import { seededRandom } from '#engine/base/random';
import { domainBelow, forEachCell, relativeVolumes } from '#engine/geometry/domain';
import { centresOf } from '#engine/geometry/mesh';
import { frameOf } from '#engine/geometry/mesh-frame';
import { pointsFrom } from '#engine/geometry/points';
import { dot, peakOf } from '#engine/numerics/linalg/vectors';
import { forwardModel } from '#engine/run/forward';
import { greatestDifference, pool } from '#test/engine';
import { pointField } from '../fields/field-kernel';
import { magneticKernel, unitVector } from '../fields/magnetic';
import { demagnetizedForward, internalField } from './self-demagnetization';

const field = { intensity: 52_000, inclination: -53, declination: 6.5 };
const inducing = unitVector(field);
const even = (count, width) => Array(count).fill(width);
const cubes = { origin: [-150, -150, 150], dx: even(30, 10), dy: even(30, 10), dz: even(30, 10) };
const growing = Array.from({ length: 30 }, (_, k) => 5 * 1.045 ** k);
const uneven = { ...cubes, dx: [45, 25, ...even(16, 10), 14, 20, 36], dz: growing };
const [turnedEast, turnedNorth] = frameOf({ origin: [0, 0, 0], rotation: 30 }).toMap(-150, -150);
const turned = { ...cubes, origin: [turnedEast, turnedNorth, 150], rotation: 30 };

/** Axes east, north and down: down a dip to the east, along the strike, and across the plane. */
const axesAt = (dip) => {
  const [cos, sin] = [Math.cos((dip * Math.PI) / 180), Math.sin((dip * Math.PI) / 180)];
  return [
    [cos, 0, sin],
    [0, 1, 0],
    [-sin, 0, cos],
  ];
};

function ellipsoidOn(mesh, radii, dip, value) {
  const [domain, { east, north, elevation }, { toMap }] = [domainBelow(mesh), centresOf(mesh), frameOf(mesh)];
  const model = new Float64Array(domain.count);
  let volume = 0;
  forEachCell(domain, (cell, i, j, k) => {
    const place = [...toMap(east[i], north[j]), -elevation[k]];
    if (Math.hypot(...axesAt(dip).map((axis, a) => dot(axis, place) / radii[a])) >= 1) return;
    model[cell] = value;
    volume += mesh.dx[i] * mesh.dy[j] * mesh.dz[k];
  });
  return { domain, model, volume };
}

/** M = χH₀/(1 + Nχ) along each axis, with N = (abc/2) ∫ ds/((s + a²)·√((s + a²)(s + b²)(s + c²))). */
function closedForm(radii, dip, chi) {
  const magnetization = [0, 0, 0];
  axesAt(dip).forEach((axis, a) => {
    let factor = 0;
    for (let s = 1e-3; s < 1e10; s *= Math.exp(0.01))
      factor += (0.005 * s) / (s + radii[a] ** 2) / radii.reduce((all, r) => all * Math.sqrt(1 + s / r ** 2), 1);
    axis.forEach((part, i) => (magnetization[i] += (part * chi * dot(axis, inducing)) / (1 + factor * chi)));
  });
  return magnetization;
}

const stationsAt = (z) =>
  pointsFrom(even(121, 0).map((_, i) => [z * ((i % 11) / 5 - 1), z * (Math.floor(i / 11) / 5 - 1), z]));
const forward = (mesh, values, stations, more = {}) =>
  forwardModel(pool, { mesh, model: { values }, stations, component: 'tmi', field, operator: null, ...more });

it.each([
  ['a sphere', cubes, [80, 80, 80], 0, 3, 200],
  ['a coarse sphere', cubes, [40, 40, 40], 0, 3, 200],
  ['a sphere of uneven cells', uneven, [90, 90, 90], 0, 3, 300],
  ['a pipe', cubes, [140, 45, 45], 60, 3, 2000],
  ['a dipping lens', cubes, [140, 120, 35], 45, 3, 2000],
  ['a dipping lens in a turned mesh', turned, [140, 120, 35], 45, 3, 2000],
])('%s has the field of its closed form', (_, mesh, radii, dip, chi, height) => {
  const [{ model, volume }, stations] = [ellipsoidOn(mesh, radii, dip, chi), stationsAt(height)];
  const dipole = pointField(magneticKernel(field, closedForm(radii, dip, chi)));
  const exact = stations.x.map((x, i) => volume * dipole(-x, -stations.y[i], height));
  const error = greatestDifference(forward(mesh, model, stations), exact) / peakOf(exact);
  expect(error).toBeLessThan(0.05);
});

it('a long cylinder is magnetized by χ/(1 + χ/2) across its axis, and by χ along it', () => {
  const mesh = { ...cubes, origin: [-150, -5e5, 150], dy: [1e6] };
  const { domain, model } = ellipsoidOn(mesh, [120, 1e9, 120], 0, 4);
  const inside = internalField(domain, model, inducing);
  const cells = [...model.keys()].filter((cell) => model[cell]);
  [1 / 3, 1, 1 / 3].forEach((share, part) => {
    const mean = cells.reduce((sum, cell) => sum + inside[part * domain.count + cell], 0) / cells.length;
    expect(mean / inducing[part] / share).toBeCloseTo(1, 1);
  });
});

it('leaves weak rock, a given direction and a refusal linear', () => {
  const [{ model }, stations] = [ellipsoidOn(cubes, [40, 40, 40], 0, 1), stationsAt(200)];
  const peakAt = (chi, more?) =>
    peakOf(
      forward(
        cubes,
        model.map((value) => chi * value),
        stations,
        more,
      ),
    ) / chi;
  const linear = peakAt(3, { demagnetization: 'off' });
  expect(peakAt(0.09) / linear).toBeCloseTo(1, 9);
  expect(peakAt(3, { magnetization: field }) / linear).toBeCloseTo(1, 9);
  expect(peakAt(0.09, { demagnetization: 'on' }) / linear).toBeCloseTo(1 / 1.03, 3);
});

it('has a derivative that follows the field, and its exact transpose', () => {
  const { domain, model } = ellipsoidOn(uneven, [100, 70, 30], 45, 5);
  const volumes = relativeVolumes(domain);
  const netMoment = {
    rows: 3,
    columns: 3 * domain.count,
    apply: (x, out) => out.forEach((_, part) => (out[part] = dot(volumes, x.subarray(part * domain.count)))),
    applyTranspose: (y, out) =>
      out.forEach((_, at) => (out[at] = y[Math.floor(at / domain.count)] * volumes[at % domain.count])),
  };
  const { predict, linearize } = demagnetizedForward(netMoment, domain, inducing);
  const random = seededRandom(1);
  const change = model.map((value) => 0.02 * value * random.uniform());
  const [before, after] = [model, model.map((value, cell) => value + change[cell])].map(predict);
  const [derivative, linear, back] = [linearize(model), new Float64Array(3), new Float64Array(domain.count)];
  derivative.apply(change, linear);
  const difference = after.map((value, i) => value - before[i]);
  expect(greatestDifference(linear, difference) / peakOf(difference)).toBeLessThan(0.2);
  derivative.applyTranspose(before, back);
  expect(dot(back, change) / dot(before, linear)).toBeCloseTo(1, 4);
});
