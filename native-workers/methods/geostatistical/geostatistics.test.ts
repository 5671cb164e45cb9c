import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { diagnoseChain, effectiveSize } from '#engine/appraisal/posterior/chain-diagnostics';
import { exactPosterior } from '#engine/appraisal/posterior/exact-posterior';
import { gibbsChain } from '#engine/appraisal/posterior/gibbs';
import { spreadOf } from '#engine/appraisal/spread';
import { seededRandom } from '#engine/base/random';
import { domainBelow, forEachCell } from '#engine/geometry/domain';
import { centresOf } from '#engine/geometry/mesh';
import { GeneralizedGolubKahan, imageOf, modelOf } from '#engine/numerics/hybrid/generalized-golub-kahan';
import { symmetricEigen } from '#engine/numerics/linalg/symmetric-eigen';
import { addScaled, dot, norm, scale } from '#engine/numerics/linalg/vectors';
import { correlationOf } from '#engine/priors/covariance/correlation';
import { LatticeCovariance } from '#engine/priors/covariance/covariance';
import { cubicMesh, paddedMesh } from '#engine/simulation/synthetic/meshes';
import { greatestDifference } from '#test/engine';

const matern = correlationOf('matern', 1.5);
const noiseOf = (random, length) => new Float64Array(length).map(() => random.normal());
const product = (covariance, x, out = new Float64Array(x.length)) => (covariance.apply(x, out), out);
const relative = (a, b) => norm(a.map((value, i) => value - b[i])) / norm(b);
const ones = (domain) => new Float64Array(domain.count).fill(1);

function placesOf(domain) {
  const [{ east, north, elevation }, places] = [centresOf(domain.mesh), []];
  forEachCell(domain, (_, i, j, k) => places.push([east[i], north[j], elevation[k]]));
  return places;
}

const operatorOf = (rows) => ({
  rows: rows.length,
  columns: rows[0].length,
  apply: (x, out) => rows.forEach((row, i) => (out[i] = dot(row, x))),
  applyTranspose: (y, out) => (out.fill(0), rows.forEach((row, i) => addScaled(out, y[i], row))),
});

/** f(matrix)·x */
function functionOf(rows, f) {
  const eigen = symmetricEigen(Float64Array.from(rows.flatMap((row) => [...row])), rows.length);
  return (x) => {
    const y = x.slice();
    eigen.toEigen(y);
    eigen.values.forEach((value, i) => (y[i] *= f(value)));
    eigen.fromEigen(y);
    return y;
  };
}

const columnsOf = (size, apply) =>
  Array.from({ length: size }, (_, i) => apply(new Float64Array(size).fill(1, i, i + 1)));

/** A station over each column of four cells, with the pull of point masses in units of the noise. */
function smallSystem(length = 70, columns = 7, height = 100) {
  const domain = domainBelow(cubicMesh(columns, columns, 4, 50));
  const cells = placesOf(domain);
  const rows = cells
    .filter(([, , z]) => z === -25)
    .map(([x, y]) =>
      Float64Array.from(cells, ([e, n, z]) => (6e4 * (height - z)) / Math.hypot(e - x, n - y, height - z) ** 3),
    );
  const covariance = new LatticeCovariance(
    domain,
    { correlation: matern, lengths: [length, length, length] },
    ones(domain),
  );
  return { operator: operatorOf(rows), covariance, count: rows.length };
}

function truthAndData(system, random, deviation = 0.2) {
  const truth = new Float64Array(system.operator.columns);
  system.covariance.draw(random, truth);
  scale(truth, deviation);
  return { truth, data: imageOf(system, truth).map((value) => value + random.normal()) };
}

describe('covariances', () => {
  it('match the closed forms of Matérn’s', () => {
    for (const r of [0, 0.03, 0.5, 1, 3]) {
      expect(correlationOf('matern', 0.5)(r)).toBeCloseTo(Math.exp(-r), 5);
      const x = Math.sqrt(5) * r;
      expect(correlationOf('matern', 2.5)(r)).toBeCloseTo((1 + x + (x * x) / 3) * Math.exp(-x), 5);
      expect(correlationOf('gamma-exponential', 2)(r)).toBeCloseTo(Math.exp(-r * r), 12);
    }
  });

  it('by FFT match the dense matrix, under terrain and with a length for each axis', () => {
    const size = fc.integer({ min: 1, max: 7 });
    fc.assert(
      fc.property(size, size, size, fc.nat(), (nx, ny, nz, seed) => {
        const domain = domainBelow(cubicMesh(nx, ny, nz + 1, 50), (x, y) => -30 * (1 + Math.sin(x + y)));
        const [random, places, lengths] = [seededRandom(seed), placesOf(domain), [160, 100, 70]];
        const [x, deviations] = [noiseOf(random, domain.count), ones(domain).map(() => 0.5 + random.uniform())];
        const dense = x.map((_, a) =>
          places.reduce((sum, place, b) => {
            const distance = Math.hypot(...place.map((part, axis) => (part - places[a][axis]) / lengths[axis]));
            return sum + deviations[a] * matern(distance) * deviations[b] * x[b];
          }, 0),
        );
        const covariance = new LatticeCovariance(domain, { correlation: matern, lengths }, deviations);
        expect(relative(product(covariance, x), dense)).toBeLessThan(1e-14);
      }),
      { numRuns: 20 },
    );
  });

  it('follow a dip to the right of the strike', () => {
    const domain = domainBelow(cubicMesh(5, 5, 5, 50));
    const variogram = { correlation: matern, lengths: [200, 200, 20], orientation: [0, 45] };
    const at = (i, k) => (2 * 5 + i) * 5 + k;
    const around = product(
      new LatticeCovariance(domain, variogram, ones(domain)),
      ones(domain).map((_, cell) => Number(cell === at(2, 2))),
    );
    expect(around[at(3, 3)]).toBeCloseTo(matern(Math.hypot(50, 50) / 200), 10);
    expect(around[at(1, 3)]).toBeLessThan(0.02);
  });

  it('are symmetric, with unit variance, on a padded mesh', () => {
    const domain = domainBelow(paddedMesh([0, 0, 0], 4, 3));
    const covariance = new LatticeCovariance(domain, { correlation: matern, lengths: [50, 50, 50] }, ones(domain));
    const [x, y] = [1, 2].map((seed) => noiseOf(seededRandom(seed), domain.count));
    expect(dot(x, product(covariance, y)) / dot(y, product(covariance, x))).toBeCloseTo(1, 10);
    expect(
      product(
        covariance,
        x.map((_, cell) => Number(cell === 5)),
      )[5],
    ).toBeCloseTo(1, 10);
  });

  it('have a Lanczos square root, for lengths too long to embed', () => {
    const { covariance, operator } = smallSystem(300);
    const [x, root] = [noiseOf(seededRandom(1), operator.columns), new Float64Array(operator.columns)];
    covariance.lanczosRoot(x, root);
    const exact = functionOf(
      columnsOf(x.length, (unit) => product(covariance, unit)),
      Math.sqrt,
    )(x);
    expect(relative(root, exact)).toBeLessThan(0.01);
    expect(covariance.draw(seededRandom(1), root).dimension).toBe(x.length);
  });
});

describe('generalized Golub–Kahan', () => {
  const system = smallSystem();
  const { data } = truthAndData(system, seededRandom(3));
  const gram = columnsOf(data.length, (unit) => imageOf(system, modelOf(system, unit)));
  const alpha = 5;

  function solution(prior, steps, solver) {
    const projected = new GeneralizedGolubKahan(prior, data).growTo(steps).projected();
    const coordinates = projected[solver](alpha);
    return { model: modelOf(prior, projected.dualOf(coordinates)), residual: projected.residualOf(coordinates) };
  }

  it('reaches the most probable model by gen-LSQR, and knows its residual', () => {
    const { model, residual } = solution(system, 30, 'lsqr');
    expect(relative(model, modelOf(system, functionOf(gram, (value) => 1 / (value + alpha ** 2))(data)))).toBeLessThan(
      2e-6,
    );
    const field = imageOf(system, model);
    expect(
      greatestDifference(
        residual,
        data.map((value, i) => value - field[i]),
      ),
    ).toBeLessThan(1e-8);
  });

  it('filters by σ⁴/(σ⁴ + λ²) in gen-LSMR', () => {
    const filtered = functionOf(gram, (value) => value / (value ** 2 + alpha ** 4))(data);
    expect(relative(solution(system, 40, 'lsmr').model, modelOf(system, filtered))).toBeLessThan(1e-5);
  });

  it.each(['lsqr', 'lsmr'])('takes the same steps as %s on the problem transformed by a root of Q', (solver) => {
    const { rows, columns } = system.operator;
    const root = functionOf(
      columnsOf(columns, (unit) => product(system.covariance, unit)),
      Math.sqrt,
    );
    const transformed = columnsOf(
      rows,
      (unit, row = new Float64Array(columns)) => (system.operator.applyTranspose(unit, row), root(row)),
    );
    const plain = { operator: operatorOf(transformed), covariance: { apply: (x, out) => out.set(x) } };
    expect(relative(solution(system, 6, solver).model, root(solution(plain, 6, solver).model))).toBeLessThan(1e-5);
  });
});

describe('the exact posterior', () => {
  const system = smallSystem();
  const posterior = exactPosterior(system);
  const holds = (values, truth) => truth >= spreadOf(values, 0.05)[0] && truth <= spreadOf(values, 0.05)[2];
  const shareOf = (flags) => flags.filter(Boolean).length / flags.length;

  it('has 90% intervals that cover cells, total mass and tonnage', () => {
    const [random, known] = [seededRandom(5), { noise: 1, prior: 25 }];
    // With the precisions known, every posterior is the same one about its own mean.
    const draws = Array.from({ length: 600 }, () =>
      posterior.modelGiven(new Float64Array(system.count), known, random),
    );
    const ranges = Array.from(draws[0], (_, cell) =>
      spreadOf(
        draws.map((draw) => draw[cell]),
        0.05,
      ),
    );
    const massOf = (model) => model.reduce((sum, value) => sum + value, 0);
    const masses = draws.map(massOf);
    const [cells, mass, tonnage] = [[], [], []];
    for (let trial = 0; trial < 200; trial++) {
      const { truth, data } = truthAndData(system, random);
      const mean = posterior.meanOf(data, known);
      ranges.forEach(([low, , high], cell) =>
        cells.push(truth[cell] - mean[cell] >= low && truth[cell] - mean[cell] <= high),
      );
      mass.push(holds(masses, massOf(truth) - massOf(mean)));
      const above = (model, base) =>
        model.reduce((sum, value, cell) => sum + (value + base[cell] > 0.15 ? 2.67 + value + base[cell] : 0), 0);
      tonnage.push(
        holds(
          draws.slice(0, 150).map((draw) => above(draw, mean)),
          above(
            truth,
            mean.map(() => 0),
          ),
        ),
      );
    }
    expect(Math.abs(shareOf(cells) - 0.9)).toBeLessThan(0.02);
    for (const flags of [mass, tonnage]) expect(Math.abs(shareOf(flags) - 0.89)).toBeLessThan(0.07);
  });

  it('has 90% intervals that cover the noise and the prior’s deviation', () => {
    // With few stations, the hyperpriors would bias both.
    const [system, random] = [smallSystem(70, 12, 60), seededRandom(6)];
    const posterior = exactPosterior(system);
    const trials = Array.from({ length: 300 }, () => {
      const draw = posterior.precisionsGiven(truthAndData(system, random).data, 25);
      const draws = Array.from({ length: 200 }, () => draw(random));
      return {
        noise: holds(
          draws.map(({ noise }) => noise),
          1,
        ),
        prior: holds(
          draws.map(({ prior }) => prior),
          25,
        ),
      };
    });
    for (const key of ['noise', 'prior'])
      expect(Math.abs(shareOf(trials.map((trial) => trial[key])) - 0.89)).toBeLessThanOrEqual(0.07);
  });
});

describe('the Gibbs sampler', () => {
  const base = smallSystem();
  const system = { ...base, data: truthAndData(base, seededRandom(8)).data };
  const chainOf = (options, count) => {
    const chain = gibbsChain(system, { initialPrecision: 60, ...options }, seededRandom(9));
    return Array.from({ length: count + 30 }, () => chain.next().value).slice(30);
  };
  const acceptanceOf = (draws) => draws.filter(({ isAccepted }) => isAccepted).length / draws.length;

  it.each([
    ['low-rank', 1000],
    ['lanczos', 400],
  ])('agrees with the exact route, by the %s proposal', (proposal, count) => {
    const [posterior, random] = [exactPosterior(system), seededRandom(10)];
    const draw = posterior.precisionsGiven(system.data, 60);
    const exact = Array.from({ length: 800 }, () => draw(random)).map((precisions) => ({
      ...precisions,
      model: posterior.modelGiven(system.data, precisions, random),
    }));
    const draws = chainOf({ proposal }, count);
    expect(
      diagnoseChain(acceptanceOf(draws), [draws.map(({ noise }) => noise), draws.map(({ prior }) => prior)]).hasMixed,
    ).toBe(true);
    for (const of of [
      ({ noise }) => noise ** -0.5,
      ({ prior }) => prior ** -0.5,
      ({ model }) => model[96],
      ({ model }) => model[99],
    ]) {
      const [own, wanted] = [draws, exact].map((all) => spreadOf(all.map(of), 0.1));
      expect(greatestDifference(own, wanted)).toBeLessThan(0.15 * (wanted[2] - wanted[0]));
    }
  });

  it('needs a far larger subspace for the low-rank proposal than for the Lanczos one', () => {
    expect(acceptanceOf(chainOf({ proposal: 'low-rank', steps: 9 }, 60))).toBeLessThan(0.2);
    expect(acceptanceOf(chainOf({ proposal: 'lanczos', steps: 9 }, 60))).toBeGreaterThan(0.8);
  });

  it('knows a chain that is stuck or drifting', () => {
    const random = seededRandom(11);
    let last = 0;
    const slow = Array.from({ length: 4000 }, () => (last = 0.9 * last + random.normal()));
    expect(effectiveSize(slow) / ((4000 * 0.1) / 1.9)).toBeCloseTo(1, 0);
    expect(diagnoseChain(0.9, [slow]).hasMixed).toBe(true);
    expect(diagnoseChain(0.05, [slow]).hasMixed).toBe(false);
    expect(diagnoseChain(0.9, [slow.map((value, i) => value + (i < 400 ? 4 : 0))]).hasMixed).toBe(false);
    expect(diagnoseChain(0.9, [slow.map(() => 1)]).hasMixed).toBe(false);
  });
});
