import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { seededRandom } from '#engine/base/random';
import { domainBelow, toWholeMesh } from '#engine/geometry/domain';
import { cellCount, growingWidths } from '#engine/geometry/mesh';
import { pointsFrom } from '#engine/geometry/points';
import { gramOf } from '#engine/numerics/linalg/operator';
import { dot, norm, peakOf } from '#engine/numerics/linalg/vectors';
import { startPool } from '#main/runtime/node-pool';
import { greatestDifference, pool } from '#test/engine';
import { GRAVITY_KERNELS } from '../fields/field-kernel';
import { prismField } from '../fields/prism-field';
import { OperatorCache } from './cache';
import { OPERATORS, operatorCandidates } from './choice';

const ground = (x, y) => 950 + 45 * Math.sin(x / 90) * Math.cos(y / 70);

/** A mesh of odd shape at UTM coordinates, under terrain. Stations are on a grid with gaps, or draped at random. */
function layoutFor(seed, gridded, kernel = GRAVITY_KERNELS.gz, most = 24) {
  const random = seededRandom(seed);
  const count = (limit) => 1 + Math.floor(limit * random.uniform());
  const [nx, ny] = [count(most), count(most)];
  const padding = gridded ? [] : growingWidths(25, 1.5, count(4));
  const mesh = {
    origin: [5e5, 7e6, 1000],
    dx: [...Array(nx).fill(20), ...padding],
    dy: [...Array(ny).fill(30), ...padding],
    dz: growingWidths(10, 1.1, 9 + count(12)),
  };
  const stations = Array.from({ length: count(25 * most) }, () => {
    const [x, y] = gridded
      ? [5e5 - 33 + 20 * count(nx + 4), 7e6 - 50 + 30 * count(ny + 2)]
      : [5e5 + 20 * nx * random.uniform(), 7e6 + 30 * ny * random.uniform()];
    return [x, y, gridded ? 1012 : ground(x, y) + 1];
  });
  return { kernel, domain: domainBelow(mesh, ground), stations: pointsFrom(stations) };
}

const noise = (length, seed) => {
  const random = seededRandom(seed);
  return Float64Array.from({ length }, random.normal);
};
const product = (operator, x) => {
  const out = new Float64Array(operator.rows);
  operator.apply(x, out);
  return out;
};
const transposed = (operator, y) => {
  const out = new Float64Array(operator.columns);
  operator.applyTranspose(y, out);
  return out;
};

function errorOf(operator, { kernel, domain, stations }) {
  const model = noise(domain.count, 1).map(Math.abs);
  const exact = prismField(
    pool,
    kernel,
    domain.mesh,
    toWholeMesh(domain, model, new Float64Array(cellCount(domain.mesh))),
    stations,
  );
  return greatestDifference(product(operator, model), exact) / peakOf(exact);
}

function using(kind, layout, level, work, on = pool) {
  const operator = OPERATORS[kind].build(on, layout, level);
  try {
    return work(operator);
  } finally {
    operator.release();
  }
}

describe.each([
  ['dense', 0, 1e-6],
  ['fft', 0, 2e-6],
  ['hierarchical', 0, 1e-3],
  ['hierarchical', 1, 1e-4],
  ['hierarchical', 2, 2e-5],
])('the %s operator at level %i', (kind, level, limit) => {
  const forLayouts = (check) =>
    fc.assert(
      fc.property(fc.nat(), (seed) => {
        const layout = layoutFor(seed, kind === 'fft');
        using(kind, layout, level, (operator) => check(operator, layout));
      }),
      { numRuns: 10 },
    );

  it(`is within ${limit} of exact prisms`, () =>
    forLayouts((operator, layout) => expect(errorOf(operator, layout)).toBeLessThan(limit)));

  it('has an exact adjoint', () =>
    forLayouts((operator) => {
      const [x, y] = [noise(operator.columns, 2), noise(operator.rows, 3)];
      // Taken first, to show that it leaves nothing behind in the air cells.
      const back = transposed(operator, y);
      const forth = product(operator, x);
      expect(Math.abs(dot(forth, y) - dot(back, x)) / (norm(forth) * norm(y))).toBeLessThan(2e-6);
    }));

  it('serves any field kernel', () => {
    const layout = layoutFor(5, true, [0.3, -0.2, 0, 1, 2, -3, 4, 5, -6]);
    expect(using(kind, layout, level, (operator) => errorOf(operator, layout))).toBeLessThan(5 * limit);
  });

  it('gives the same bits on one thread and on three', () => {
    const layout = layoutFor(8, kind === 'fft');
    const both = (operator) => [
      product(operator, noise(operator.columns, 2)),
      transposed(operator, noise(operator.rows, 3)),
    ];
    const three = startPool(3);
    expect(using(kind, layout, level, both, three)).toEqual(using(kind, layout, level, both));
    three.close();
  });
});

it.each(['dense', 'hierarchical'])('the %s operator can span several memories', (kind) => {
  const layout = layoutFor(8, false);
  const both = (operator) => [
    product(operator, noise(operator.columns, 2)),
    transposed(operator, noise(operator.rows, 3)),
    operator.storedBytes,
  ];
  const [forth, back, bytes] = using(kind, layout, 0, both);
  const small = startPool(2, bytes / 4);
  const [splitForth, splitBack] = using(kind, layout, 0, both, small);
  small.close();
  expect(greatestDifference(splitForth, forth) / peakOf(forth)).toBeLessThan(1e-6);
  expect(greatestDifference(splitBack, back) / peakOf(back)).toBeLessThan(1e-6);
});

it('the hierarchical operator copes with stations that coincide, lie on a line or go down a hole', () => {
  const line = Array.from({ length: 150 }, (_, i) => [5e5 + 2 * i, 7e6 + 100, 1001]);
  const hole = line.map((_, i) => [5e5 + 101, 7e6 + 47, 990 - i]);
  const layout = {
    ...layoutFor(8, false),
    stations: pointsFrom([...line, ...hole, ...Array(70).fill([5e5, 7e6, 1000])]),
  };
  expect(using('hierarchical', layout, 0, (operator) => errorOf(operator, layout))).toBeLessThan(1e-3);
});

it("the dense operator's Gram matrix is that of its products", () => {
  using('dense', layoutFor(3, false, undefined, 6), 0, (operator) => {
    const gram = gramOf(operator);
    expect(greatestDifference(gram, gramOf({ ...operator, weightedGram: undefined })) / peakOf(gram)).toBeLessThan(
      1e-6,
    );
  });
});

describe('choosing an operator', () => {
  const widths = Array(100).fill(20);
  const domain = domainBelow({ origin: [0, 0, 0], dx: widths, dy: widths, dz: widths.slice(70) });
  const survey = (height) => ({
    kernel: GRAVITY_KERNELS.gz,
    domain,
    stations: pointsFrom(Array.from({ length: 1e4 }, (_, i) => [20 * (i % 100), 20 * Math.floor(i / 100), height(i)])),
  });
  const [level, draped] = [survey(() => 1), survey((i) => i % 7)];
  const ladder = (layout, demands) =>
    operatorCandidates(
      [layout],
      { products: 200, bytes: 0, seconds: 0 },
      { kind: null, errorLimit: 1e-3, memoryBytes: 2 ** 32, ...demands },
    ).map((option) => `${option.kind} ${option.level}`);

  it('takes the quickest that is accurate enough and fits, with finer ones in reserve', () => {
    expect(ladder(level)).toEqual(['fft 0']);
    expect(ladder(draped)).toEqual(['hierarchical 0', 'hierarchical 1', 'hierarchical 2']);
    expect(ladder(draped, { errorLimit: 1e-4, memoryBytes: 2 ** 35 })).toEqual([
      'hierarchical 1',
      'hierarchical 2',
      'dense 0',
    ]);
  });

  it('refuses with the cause or the estimate', () => {
    expect(() => ladder(draped, { kind: 'fft' })).toThrow('the stations are not level');
    expect(() => ladder(draped, { kind: 'dense' })).toThrow(
      'would need about 11 GiB of memory, and this machine can spare 4 GiB',
    );
  });
});

it('an operator is kept for the same stations and cells, and for no others', () => {
  const cache = new OperatorCache(pool);
  const moved = layoutFor(4, true);
  moved.stations.z[0] += 0.01;
  expect(
    [layoutFor(4, true), layoutFor(4, true), moved].map((layout) => cache.get([layout], 'dense', 0).reused),
  ).toEqual([false, true, false]);
});
