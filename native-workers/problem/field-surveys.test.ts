import { describe, expect, it } from 'vitest';
import { seededRandom } from '#engine/base/random';
import { medianOf } from '#engine/base/statistics';
import { cellCount, coreOf, edgesOf } from '#engine/geometry/mesh';
import { rangeOf } from '#engine/geometry/points';
import { keyed } from '#engine/run/settings';
import { box } from '#engine/geometry/solids';
import { greatestDifference, plan } from '#test/engine';
import {
  BASIN,
  distance,
  GRID,
  gridOf,
  ORE,
  partOf,
  solve,
  sphere,
  steps,
  surveyOf,
  TARGET,
} from '#test/field-surveys';

const planned = (survey, settings?) => plan({ surveys: [survey].flat() }, settings);

function expectTarget({ bodies: [main, ...others], outcome }, centre = TARGET.centre) {
  expect(outcome.converged).toBe(true);
  expect(distance(main.centre.slice(0, 2), centre)).toBeLessThan(20);
  expect(Math.abs(main.centre[2] - centre[2])).toBeLessThan(35);
  expect(Math.abs(main.excessMass / TARGET.mass - 1)).toBeLessThan(0.25);
  for (const { excessMass } of others) expect(Math.abs(excessMass)).toBeLessThan(TARGET.mass / 3);
}

describe('the regional field', () => {
  it.each([
    ['none', () => 0],
    ['level', () => -0.2],
    ['level', () => 55],
    ['plane', (x, y) => -80 + 0.001 * x + 0.0004 * y],
  ])('is %s where the data call for it, and the body is the same', (kind, background) => {
    const survey = surveyOf(GRID, [ORE], { background });
    expect(planned(survey).settings.data.regional).toBe(kind);
    expectTarget(solve([survey]));
  });

  it('is a quadratic surface where the data curve, which takes some of the body’s mass with it', () => {
    const survey = surveyOf(GRID, [ORE], { background: (x, y) => 3 + 0.001 * x + 1.5e-6 * (y - 300) ** 2 });
    expect(planned(survey).settings.data.regional).toBe('quadratic');
    const [main] = solve([survey]).bodies;
    expect(distance(main.centre, TARGET.centre)).toBeLessThan(40);
    expect(Math.abs(main.excessMass / TARGET.mass - 1)).toBeLessThan(1 / 3);
  });

  it.each([
    ['tmi', 2, 400, 0.04],
    ['gzz', 1, -30, 0.8],
  ])('is found under %s too', (component, noise, level, contrast) => {
    const survey = surveyOf(GRID, [sphere(TARGET.centre, 70, contrast)], { component, noise, background: () => level });
    const { bodies, outcome } = solve([survey]);
    expect(Number(/regional level of (\S+)/.exec(outcome.notes.join('\n'))[1]) - level).toBeCloseTo(0, -0.5);
    expect(distance(bodies[0].centre, TARGET.centre)).toBeLessThan(30);
  });

  it('is not taken from a residual whose body fills most of the survey', () => {
    const slab = box([80, 640], [80, 640], [-200, -60], 0.3);
    expect(planned(surveyOf(GRID, [slab], { noise: 0.01 })).settings.data.regional).toBe('none');
  });

  it('is what the user sets, and the recorded choice repeats the model', () => {
    const survey = surveyOf(GRID, [ORE], { background: () => 2 });
    expect(planned(survey, { regional: 'none' }).problem.regional.map(({ kind }) => kind)).toEqual(['none']);
    expect(solve([survey], keyed(planned(survey).settings)).density).toEqual(solve([survey]).density);
  });

  it('has a level for each file where their levels differ', () => {
    const survey = surveyOf(GRID, [ORE]);
    const [odd, even] = [1, 0].map((rest) => [...GRID.keys()].filter((row) => row % 2 === rest));
    const raised = partOf({ ...survey, values: survey.values.map((value) => value + 1.5) }, even, 'raised');
    expectTarget(solve([partOf(survey, odd), raised]));
  });
});

describe('estimated errors', () => {
  const survey = surveyOf(GRID, [ORE]);

  it.each([0.003, 0.01, 0.04])('find noise of %f mGal', (noise) => {
    const { deviations, channels } = planned(surveyOf(GRID, [ORE], { noise })).problem;
    expect(medianOf(deviations) / noise).toBeCloseTo(1, 0.5);
    expect(channels[0].errors).toBe('estimated');
  });

  it('do not depend on a level or a plane', () => {
    const tilted = surveyOf(GRID, [ORE], { background: (x, y) => 300 + 0.01 * x - 0.02 * y });
    expect(greatestDifference(planned(survey).problem.deviations, planned(tilted).problem.deviations)).toBeLessThan(
      1e-8,
    );
  });

  it('give one model however the file is split', () => {
    const rows = [...GRID.keys()];
    const split = solve([partOf(survey, rows.slice(0, 150), 'south'), partOf(survey, rows.slice(150), 'north')]);
    expect(split.density).toEqual(solve([survey]).density);
    expect(split.outcome.surveys.map(({ name, chiSquared, target }) => [name, chiSquared <= target])).toEqual([
      ['south', true],
      ['north', true],
    ]);
  });

  it('are not raised along the seam between files of different levels', () => {
    const stepped = surveyOf(GRID, [ORE], { background: (x) => (x < 330 ? 0 : 1.5) });
    const halves = [true, false].map((isWest) =>
      partOf(
        stepped,
        [...GRID.keys()].filter((row) => GRID[row][0] < 330 === isWest),
        String(isWest),
      ),
    );
    const result = solve(halves);
    expect(rangeOf(result.problem.deviations)[1]).toBeLessThan(0.015);
    expectTarget(result);
  });

  it('keep a noisy file apart from a precise one', () => {
    const noisy = surveyOf(
      gridOf(15, 50, () => 0, [10, 10]),
      [ORE],
      { noise: 0.05, seed: 2 },
    );
    const { deviations } = planned([survey, noisy]).problem;
    expect(medianOf(deviations.subarray(GRID.length)) / medianOf(deviations.subarray(0, GRID.length))).toBeGreaterThan(
      7,
    );
  });

  it('leave a spike unfitted, and its neighbours as they were', () => {
    const spiked = { ...survey, values: survey.values.with(100, survey.values[100] + 0.5) };
    const result = solve([spiked]);
    expect(result.problem.deviations[100]).toBeGreaterThan(0.25);
    expect(result.problem.deviations[101]).toBeLessThan(0.008);
    expectTarget(result);
  });

  it('are above zero for readings with no noise, and refused for readings with no anomaly', () => {
    expectTarget(solve([surveyOf(GRID, [ORE], { noise: 0 })]));
    expect(() => planned(surveyOf(GRID, [], { noise: 0, background: () => 3 }))).toThrow('--error');
  });
});

describe('the sign', () => {
  it.each([
    ['a grid', gridOf(25, 500)],
    ['a grid on a level', gridOf(25, 500), () => 40],
    ['one line', steps(61, 200).map((x) => [x, 6000, 0])],
  ])('puts a basin at the surface under %s', (_, places, background?) => {
    const { bodies, density, outcome } = solve([surveyOf(places, BASIN, { noise: 0.08, background })]);
    expect(rangeOf(density)[1]).toBe(0);
    expect(outcome.notes.join()).toContain('only light rock');
    expect(bodies[0].depthToTop).toBeLessThan(150);
    expect(bodies[0].depthToBase).toBeGreaterThan(600);
    expect(bodies[0].depthToBase).toBeLessThan(1500);
  });

  it.each([0, 5])('keeps a weak body of the other sign, on a level of %f', (level) => {
    const bodies = [sphere([220, 380, -130], 70, 0.8), sphere([540, 300, -90], 50, -0.4)];
    const found = solve([surveyOf(GRID, bodies, { background: () => level })]).bodies;
    expect(found.slice(0, 2).map(({ cutOff }) => Math.sign(cutOff))).toEqual([1, -1]);
    expect(distance(found[1].centre, [540, 300, -90])).toBeLessThan(45);
  });

  it('is left open by bounds of both signs', () => {
    expect(rangeOf(solve([surveyOf(GRID, [ORE])], { bounds: [-1, 1] }).density)[0]).toBeLessThan(0);
  });
});

describe("the survey's shape", () => {
  const meshOf = (places, bodies = [ORE]) => planned(surveyOf(places, bodies)).problem.domain.mesh;

  it('leaves isolated stations out of the mesh and of the model', () => {
    const places = [...GRID, [90_000, 400, 900], [-3000, -2500, 0], [300, 60_000, 0]];
    expect(meshOf(places)).toEqual(meshOf(GRID));
    const result = solve([surveyOf(places, [ORE], { background: (x, y) => (Math.hypot(x, y) > 2000 ? 30 : 0) })]);
    expect(result.outcome.notes.join()).toContain('3 stations');
    expectTarget(result);
  });

  it('gives a far block cells and a regional field of its own', () => {
    const places = [...GRID, ...gridOf(19, 40, () => 0, [30_000, -8000])];
    const second = [30_340, -7620, -130];
    const background = (x) => (x > 10_000 ? 7 : 0);
    const { bodies, model } = solve([surveyOf(places, [ORE, sphere(second, 70, 0.8)], { background })]);
    const alone = meshOf(GRID);
    expect(Array.from(edgesOf(model.mesh).east.subarray(0, coreOf(alone.dx)[1]))).toEqual(
      Array.from(edgesOf(alone).east.subarray(0, coreOf(alone.dx)[1])),
    );
    expect(cellCount(model.mesh)).toBeLessThan(300_000);
    for (const centre of [TARGET.centre, second]) {
      const body = bodies.slice(0, 2).find((found) => distance(found.centre, centre) < 35);
      expect(Math.abs(body.excessMass / TARGET.mass - 1)).toBeLessThan(0.2);
    }
  });

  it.each([0, 90, 35, 120])('lays one cell across a line that runs toward %d°', (bearing) => {
    const [east, north] = [Math.sin, Math.cos].map((of) => of((bearing * Math.PI) / 180));
    const line = steps(41, 20, -400).map((along) => [340 + east * along, 380 + north * along, 0]);
    const { model, bodies, outcome } = solve([surveyOf(line, [ORE])]);
    expect(Math.min(model.mesh.dx.length, model.mesh.dy.length)).toBe(1);
    expect(outcome.notes.join()).toContain('profile');
    expect(distance(bodies[0].centre.slice(0, 2), TARGET.centre)).toBeLessThan(15);
    expect(bodies[0].touchesEdge).toBe(false);
  });

  it('takes steep ground for ground, in any order of the rows', () => {
    const places = gridOf(19, 40, (_, y) => 1.15 * (y - 380));
    const centre = [340, 380, -190];
    const survey = surveyOf(places, [sphere(centre, 70, 0.8)]);
    const upSlope = [...places.keys()].sort((a, b) => places[a][0] - places[b][0]);
    const [first, second] = [survey, partOf(survey, upSlope)].map((one) => solve([one]));
    for (const result of [first, second]) expectTarget(result, centre);
    expect(second.problem.channels[0].placement).toBe('ground');
    expect(distance(first.bodies[0].centre, second.bodies[0].centre)).toBeLessThan(3);
  });

  it('finds holes under a grid, in any order of the rows', () => {
    const hole = (east, run) => steps(12, 15, 15).map((depth) => [east + run * depth, 300, -depth]);
    const places = [...GRID, ...hole(110, 0), ...hole(450, 0.8)];
    const survey = surveyOf(places, [ORE]);
    const shuffled = partOf(
      survey,
      [...places.keys()].sort((a, b) => ((a * 89) % 97) - ((b * 89) % 97)),
    );
    for (const { channels, domain } of [survey, shuffled].map((one) => planned(one).problem)) {
      expect(channels[0].placement).toBe('borehole');
      expect(domain.count).toBe(cellCount(domain.mesh));
    }
  });
});

describe('the layers', () => {
  const hills = (x, y) => 900 + 700 * Math.sin(x / 60_000) * Math.cos(y / 45_000);
  const regional = surveyOf(gridOf(30, 10_000, hills), [box([1e5, 1.6e5], [1e5, 1.6e5], [-6000, 0], 0.2)], {
    noise: 0.5,
  });

  it('follow the relief under cells far wider than it is high, and thicken downward', () => {
    const { domain, ground } = planned(regional).problem;
    const { elevation } = edgesOf(domain.mesh);
    expect(
      Math.max(...ground.map((level, column) => Math.abs(level - elevation[domain.topLayers[column]]))),
    ).toBeLessThan(130);
    expect(domain.mesh.dz.at(-1)).toBeGreaterThan(10 * domain.mesh.dz[0]);
  });

  it('start as thick as is asked', () => {
    expect(planned(regional, { topLayer: 60 }).problem.domain.mesh.dz[0]).toBe(60);
  });

  it('leave a shallow body in the upper crust', () => {
    const [main] = solve([regional]).bodies;
    expect(main.depthToTop).toBeLessThan(3000);
    expect(main.centre[2]).toBeGreaterThan(-10_000);
  });
});

describe('an airborne survey', () => {
  const flown = (height) => steps(9, 150).flatMap((y) => steps(121, 10).map((x) => [x, y, 300 + height]));
  const bodies = [sphere([600, 600, 190], 70, 0.1), box([200, 240], [100, 1100], [150, 290], 0.02)];
  const survey = surveyOf(flown(60), bodies, { component: 'tmi', noise: 0.5 });

  it('is known by its lines, with cells and a flying height to suit them', () => {
    const { problem, bodies: found } = solve([survey]);
    expect(problem.channels[0].placement).toBe('airborne');
    expect(Math.abs(problem.estimatedHeight - 60)).toBeLessThan(25);
    expect(Math.min(...problem.domain.mesh.dx)).toBeGreaterThan(30);
    expect(distance(found[0].centre, [600, 600, 190])).toBeLessThan(30);
  });

  it('takes the ground from its own columns, from terrain or from the user, and then estimates nothing', () => {
    const terrain = {
      name: 'dem',
      points: surveyOf(
        gridOf(3, 600, () => 300),
        [],
      ).stations,
    };
    for (const { problem } of [
      planned({ ...survey, ground: survey.values.map(() => 300) }),
      plan({ surveys: [survey], terrain }),
      planned(survey, { clearance: 60 }),
    ]) {
      expect([problem.channels[0].placement, problem.estimatedHeight]).toEqual(['airborne', undefined]);
      expect(problem.domain.mesh.origin[2]).toBeCloseTo(300, 6);
    }
  });

  it('is not made of gravity read along lines on foot, or of magnetics that are rough between readings', () => {
    const walked = steps(9, 150).flatMap((y) => steps(49, 25).map((x) => [x, y, 300]));
    const boulders = steps(300, 1).map((i) => box([4 * i, 4 * i + 3], [-50, 1300], [295, 298], 0.02 * Math.sin(i * i)));
    for (const one of [
      surveyOf(walked, bodies),
      surveyOf(flown(2), [...bodies, ...boulders], { component: 'tmi', noise: 1 }),
    ])
      expect(planned(one).problem.channels[0].placement).toBe('ground');
  });
});

it('takes stations at uneven steps along roads for a ground survey', () => {
  const random = seededRandom(1);
  const roads = steps(5, 700).flatMap((y) => steps(250, 0).map(() => [3000 * random.uniform(), y, 400]));
  for (const component of ['gz', 'tmi']) {
    const survey = surveyOf(roads, [sphere([1500, 1400, 100], 180, 0.05)], { component });
    expect(planned(survey).problem.channels[0].placement).toBe('ground');
  }
});

it.each([4000, -360])('gives a station whose elevation is mis-keyed by %i m no weight, and names it', (blunder) => {
  const survey = surveyOf(GRID, [ORE]);
  survey.stations.z[160] += blunder;
  const result = solve([survey]);
  expect(rangeOf(result.problem.ground)).toEqual([0, 0]);
  expect(result.outcome.warnings.join()).toContain('station at 320, 320 has an elevation far from');
  expectTarget(result);
});

describe('units', () => {
  const scaled = (survey, factor) => ({ ...survey, values: survey.values.map((value) => factor * value) });

  it('that would need rock denser than any are refused, with the likely one', () => {
    expect(() => planned(scaled(surveyOf(GRID, [ORE]), 1000))).toThrow(/µGal.*--gravity-unit uGal/);
    expect(() => planned(scaled(surveyOf(gridOf(25, 500), BASIN), 500))).toThrow('µGal');
    expect(() => planned(scaled(surveyOf(GRID, [ORE], { component: 'gzz' }), 1000))).toThrow('--gradient-unit');
  });

  it('are not doubted for outcropping sulphide, a steep regional, a spike or a noisy meter', () => {
    const outcrop = surveyOf(GRID, [box([200, 500], [200, 500], [-300, -1], 2.2)], { background: (x) => x / 2 });
    const micro = surveyOf(gridOf(19, 1), [sphere([9, 9, -3], 1.5, -2)], { noise: 0.01 });
    for (const survey of [outcrop, micro, { ...micro, values: micro.values.with(50, 40) }])
      expect(() => planned(survey)).not.toThrow();
  });
});
