import { describe, expect, it } from 'vitest';
import { seededRandom } from '#engine/base/random';
import { domainBelow, forEachCell } from '#engine/geometry/domain';
import { centresOf } from '#engine/geometry/mesh';
import { frameOf } from '#engine/geometry/mesh-frame';
import { ShiftedSolver } from '#engine/numerics/linalg/conjugate-gradients';
import { dot } from '#engine/numerics/linalg/vectors';
import { cubicMesh, paddedMesh } from '#engine/simulation/synthetic/meshes';
import { orientationAxes, anisotropyTensor } from './orientation';
import { Roughness } from './roughness';

const [sin, cos] = [Math.sin, Math.cos].map((turn) => (degrees) => turn((degrees * Math.PI) / 180));
const roughnessOf = (domain, orientation, lengths, rest = {}) =>
  new Roughness(domain, {
    tensor: anisotropyTensor(orientationAxes(orientation, domain.mesh), lengths),
    faults: [],
    ...rest,
  });

/** A model from a function of easting, northing and elevation on the map. */
function sampled(domain, valueAt) {
  const { east, north, elevation } = centresOf(domain.mesh);
  const model = new Float32Array(domain.count);
  forEachCell(
    domain,
    (cell, i, j, k) => (model[cell] = valueAt(...frameOf(domain.mesh).toMap(east[i], north[j]), elevation[k])),
  );
  return model;
}

function measured(roughness, model) {
  const out = new Float32Array(model.length);
  roughness.measure(model, out);
  return out;
}

describe.each([0, 35])('on a mesh turned by %d°', (rotation) => {
  const domain = domainBelow({ ...cubicMesh(9, 9, 9, 10), rotation });
  const middle = (domain.count - 1) / 2;
  const slopeToward = (roughness, bearing, plunge) => {
    const ramp = (x, y, z) => cos(plunge) * (x * sin(bearing) + y * cos(bearing)) - z * sin(plunge);
    return Math.sqrt(measured(roughness, sampled(domain, ramp))[middle]);
  };

  it('a plane striking 030° dips toward 120°, and each direction has its length', () => {
    const roughness = roughnessOf(domain, [30, 60, 0], [100, 50, 10]);
    expect(slopeToward(roughness, 30, 0)).toBeCloseTo(100, 2);
    expect(slopeToward(roughness, 120, 60)).toBeCloseTo(50, 2);
    expect(slopeToward(roughness, 300, 30)).toBeCloseTo(10, 2);
  });

  it('a plunge is below the horizontal, toward the strike', () => {
    const trend = 30 + (Math.asin(sin(20) / cos(20) / (sin(60) / cos(60))) * 180) / Math.PI;
    expect(slopeToward(roughnessOf(domain, [30, 60, 20], [100, 50, 10]), trend, 20)).toBeCloseTo(100, 2);
  });

  it('a step across a fault is free, if the fault dips the right way', () => {
    // The trace runs north at an elevation of 20 m, so the fault dips east.
    const step = sampled(domain, (x, _, z) => Number(x > 12 + (20 - z) / Math.sqrt(3)));
    const total = (faults) =>
      measured(roughnessOf(domain, [0, 0, 0], [10, 10, 10], { faults }), step).reduce((a, b) => a + b);
    expect(total([[12, -500, 20, 12, 3, 20, 12, 500, 20, 60]])).toBe(0);
    expect(total([[12, 500, 20, 12, -500, 20, 60]])).toBeGreaterThan(50);
    const short = total([[12, -500, 20, 12, 30, 20, 60]]) / total([]);
    expect(short).toBeGreaterThan(0.1);
    expect(short).toBeLessThan(0.9);
  });
});

describe('under terrain, on uneven cells, with a tilt and a fault', () => {
  const domain = domainBelow(paddedMesh([0, 0, 0], 5, 6), (x) => -40 + 30 * Math.sin(x / 90));
  const random = seededRandom(3);
  const roughness = roughnessOf(domain, [70, 40, 15], [90, 60, 10], {
    zeroBeyond: 'rock',
    faults: [[0, 0, 0, 90, 200, 0, 70]],
  });
  roughness.weights.set(sampled(domain, random.uniform));
  const [a, b] = [sampled(domain, random.normal), sampled(domain, random.normal)];
  const applied = (model) => {
    const out = new Float32Array(domain.count);
    roughness.apply(model, out);
    return out;
  };

  it('the matrix is symmetric, and is that of the measure', () => {
    expect(dot(a, applied(b)) / dot(b, applied(a))).toBeCloseTo(1, 3);
    expect(dot(a, applied(a)) / dot(roughness.weights, measured(roughness, a))).toBeCloseTo(1, 5);
  });

  it('conjugate gradients invert it', () => {
    const [shift, found] = [a.map(() => 0.5), a.map(() => 0)];
    const load = applied(a).map((value, cell) => value + shift[cell] * a[cell]);
    new ShiftedSolver(roughness, domain.count).solve(shift, load, found, 1e-6);
    expect(Math.max(...found.map((value, cell) => Math.abs(value - a[cell])))).toBeLessThan(1e-3);
  });
});
