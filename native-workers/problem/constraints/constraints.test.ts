import { describe, expect, it } from 'vitest';
import { desurvey } from '#engine/geometry/desurvey';
import { domainBelow } from '#engine/geometry/domain';
import { pointsFrom } from '#engine/geometry/points';
import { cubicMesh } from '#engine/simulation/synthetic/meshes';
import { greatestDifference } from '#test/engine';
import { applyConstraints } from './apply';
import { backgroundOf } from './background';
import { constraintsForProperty, unusedConstraintWarnings } from './constraint';

const mesh = cubicMesh(6, 5, 4, 10);
const at = (i, j, k) => (j * 6 + i) * 4 + k;
const apply = (constraints, context = {}) =>
  applyConstraints(
    constraints,
    { property: 'density', domain: domainBelow(mesh), bounds: [-1, 1], background: 2.5, ...context },
    [],
  );
const hole = (samples, more = {}) => ({
  name: 'A',
  source: 'line 2',
  collar: [15, 25, 0],
  length: 40,
  deviations: [],
  samples: samples.map(([from, to, value, range]) => ({ from, to, value, range })),
  used: true,
  hold: { mode: 'firm' },
  ...more,
});
const holes = (...list) => ({ type: 'holes', name: 'Holes', holes: list });
const region = (shape, effect = { value: 0.5 }, more = {}) => ({
  type: 'region',
  name: 'Region',
  shape,
  effect,
  ...more,
});
const everywhere = { type: 'level', side: 'below', elevation: 0 };
const cellsOf = (values = []) => [...values.keys()].filter((cell) => values[cell]);

describe('desurvey', () => {
  it('ends a straight hole 50 m east and 86.603 m down', () => {
    const end = desurvey([0, 0, 0], [{ depth: 0, azimuth: 90, plunge: 60 }])(100);
    expect(greatestDifference(end, [50, 0, -86.603])).toBeLessThan(1e-3);
  });

  it('follows a circle between two readings, and goes straight on', () => {
    const depth = 50 * Math.PI;
    const position = desurvey(
      [0, 0, 0],
      [
        { depth: 0, azimuth: 0, plunge: 90 },
        { depth, azimuth: 0, plunge: 0 },
      ],
    );
    expect(greatestDifference(position(depth / 3), [0, 100 - 50 * Math.sqrt(3), -50])).toBeLessThan(1e-9);
    expect(greatestDifference(position(depth + 7), [0, 107, -100])).toBeLessThan(1e-9);
  });

  it('takes the short way from 359° to 1°', () => {
    const [east, north] = desurvey(
      [0, 0, 0],
      [
        { depth: 0, azimuth: 359, plunge: 60 },
        { depth: 100, azimuth: 1, plunge: 60 },
      ],
    )(100);
    expect(greatestDifference([east, north], [0, 50])).toBeLessThan(0.01);
  });
});

describe('holes', () => {
  it('average samples by length, across cells and between holes', () => {
    const { known } = apply([
      holes(
        hole([
          [0, 8, 2.6],
          [8, 15, 3.1],
          [33, 33, 2.9],
        ]),
        hole([[10, 20, 2.8]]),
      ),
    ]);
    expect(cellsOf(known)).toEqual([at(1, 2, 0), at(1, 2, 1), at(1, 2, 3)]);
    expect(
      greatestDifference(
        cellsOf(known).map((cell) => known[cell]),
        [0.2, 0.4, 0.4],
      ),
    ).toBeLessThan(1e-9);
  });

  it('go where they point, in a rotated mesh too', () => {
    const east = hole([[0, 28, 3]], { collar: [15, 25, -1], deviations: [{ depth: 0, azimuth: 90, plunge: 0 }] });
    expect(cellsOf(apply([holes(east)]).known)).toEqual([1, 2, 3, 4].map((i) => at(i, 2, 0)));
    const domain = domainBelow({ ...mesh, rotation: 90 });
    expect(cellsOf(apply([holes({ ...east, collar: [15, -25, -1] })], { domain }).known)).toEqual(
      [1, 2, 3, 4].map((j) => at(2, j, 0)),
    );
  });

  it('are held within a tolerance or a rock type’s range, or not at all', () => {
    const rangeIn = ({ cellBounds }) => [cellBounds.lower[at(1, 2, 0)], cellBounds.upper[at(1, 2, 0)]];
    const loose = apply([holes(hole([[0, 10, 3]], { hold: { mode: 'tolerance', tolerance: 0.125 } }))]);
    expect([loose.known, loose.reference[at(1, 2, 0)], ...rangeIn(loose)]).toEqual([undefined, 0.5, 0.375, 0.625]);
    expect(rangeIn(apply([holes(hole([[0, 10, 3, [2.75, 3.5]]]))]))).toEqual([0.25, 1]);
    expect(
      rangeIn(
        apply([
          holes(
            hole([
              [0, 10, 3, [2.75, 3.5]],
              [2, 3, 2.75],
            ]),
          ),
        ]),
      ),
    ).toEqual([0.25, 0.25]);
    expect(apply([holes(hole([[0, 10, 3]], { used: false }))]).known).toBeUndefined();
  });

  it('lose their influence with distance', () => {
    const { known, reference, weights } = apply([holes(hole([[0, 10, 3]], { hold: { mode: 'fade', distance: 35 } }))]);
    const row = (values) => [2, 3, 4, 5].map((i) => values[at(i, 2, 0)]);
    expect(known[at(1, 2, 0)]).toBe(0.5);
    for (const values of [row(reference), row(weights)])
      expect(values).toEqual([...new Set(values)].sort((a, b) => b - a));
    expect(row(reference)[0]).toBeCloseTo(0.5, 1);
    expect([row(reference)[3], row(weights)[3]]).toEqual([0, 1]);
  });

  it('report a collar off the ground, and a hole outside the mesh', () => {
    const { conflicts } = apply([
      holes(hole([[30, 40, 3]], { collar: [15, 25, 25] }), hole([[0, 9, 3]], { name: 'B', collar: [900, 0, 0] })),
    ]);
    expect(conflicts.join()).toMatch(/no sample in the mesh's rock \(B\).*A, line 2, is 25 m above the ground/);
  });

  it('are relative to the reduction density unless one is set, and warn of another host', () => {
    const surveys = [{ name: 's', reductionDensity: 2.4 }];
    expect([
      backgroundOf({ background: null }, surveys),
      backgroundOf({ background: 2.9 }, surveys),
      backgroundOf({ background: null }, []),
    ]).toEqual([2.4, 2.9, 2.67]);
    const warningsAt = (set) => {
      const remarks = { notes: [], warnings: [] };
      backgroundOf(
        { background: set },
        surveys,
        [
          holes(
            hole([
              [0, 15, 2.8],
              [15, 40, 3.4],
            ]),
          ),
        ],
        remarks,
      );
      return remarks.warnings;
    };
    expect(warningsAt(2.8)).toEqual([]);
    expect(warningsAt(null)[0]).toContain('the background density is 2.4');
  });
});

describe('regions', () => {
  const vertices = pointsFrom(
    [0, 1, 2, 3, 4, 5, 6, 7].map((i) => [i & 1 ? 30 : 10, i & 2 ? 40 : 20, i & 4 ? -10 : -20]),
  );
  const triangles = Float64Array.from('013032457476015054237276026064137175', Number);
  const slope = pointsFrom([
    [0, 0, 0],
    [60, 0, -60],
    [0, 50, 0],
    [60, 50, -60],
  ]);
  const square = [at(1, 2, 1), at(2, 2, 1), at(1, 3, 1), at(2, 3, 1)];

  it.each([
    [{ type: 'box', east: [10, 30], north: [20, 40], top: -10, base: -20 }],
    [
      {
        type: 'polygon',
        corners: [
          [10, 20],
          [30, 20],
          [30, 40],
          [10, 40],
        ],
        top: -10,
        base: -20,
      },
    ],
    [
      {
        type: 'section',
        corners: [
          [10, 30, -10],
          [30, 30, -10],
          [30, 30, -20],
          [10, 30, -20],
        ],
        width: 20,
      },
    ],
    [
      {
        type: 'brush',
        strokes: [
          [
            [15, 30, -15],
            [25, 30, -15],
          ],
        ],
        radius: 6,
      },
    ],
    [{ type: 'surface', side: 'inside' }],
  ])('take the cells in %j', (shape) => {
    expect(cellsOf(apply([region(shape, undefined, { surface: { vertices, triangles } })]).reference)).toEqual(square);
  });

  it('take what lies above a surface, or near the ground', () => {
    const row = ({ reference }) => [0, 1, 2, 3].map((i) => [0, 1, 2, 3].filter((k) => reference[at(i, 0, k)]).length);
    const surface = { vertices: { ...slope, z: slope.z.map((z) => z - 1) } };
    expect(row(apply([region({ type: 'surface', side: 'above' }, undefined, { surface })]))).toEqual([1, 2, 3, 4]);
    expect(row(apply([region({ type: 'depth', side: 'above', depth: 1 })], { ground: (x) => -x }))).toEqual([
      1, 2, 3, 4,
    ]);
  });

  it('are applied in order, with each conflict reported', () => {
    const [sampled, capped] = [holes(hole([[0, 10, 3]])), region(everywhere, { upper: 0.25 })];
    const [holeLast, capLast] = [apply([capped, sampled]), apply([sampled, capped])];
    expect([holeLast.known[at(1, 2, 0)], capLast.known[at(1, 2, 0)]]).toEqual([0.5, 0.25]);
    expect(holeLast.conflicts[0]).toContain(
      'Holes disagrees with Region in 1 cell (at worst by 0.25 g/cm³, A from 0 to 10 m)',
    );
    expect(capLast.conflicts[0]).toContain('Region disagrees with Holes');
    const bounded = apply([sampled], { bounds: [0, 0.3] });
    expect(bounded.known[at(1, 2, 0)]).toBe(0.3);
    expect(bounded.conflicts[0]).toContain('above the bound of 0.3 g/cm³ in 1 cell (at worst 0.5, A from 0 to 10 m)');
  });

  it('say so when they have no effect', () => {
    expect(apply([region({ type: 'level', side: 'above', elevation: 9 })]).conflicts[0]).toContain('has no effect');
  });
});

it('carries a model to another mesh by volume averaging', () => {
  const own = { origin: [0, 0, 0], dx: [5, 5, 10, 2], dy: [10], dz: [10] };
  const model = { type: 'model', name: 'm', role: 'upper', values: Float64Array.of(0.2, 0.6, NaN, 0.1), mesh: own };
  const { upper } = apply([model]).cellBounds;
  expect([0, 1, 2].map((i) => upper[at(i, 0, 0)])).toEqual([0.4, 1, 1]);
  expect(() => apply([{ ...model, mesh: undefined }])).toThrow('Give the mesh that it was made for');
});

describe('two properties', () => {
  const on = (property, constraints, more = {}) =>
    apply(constraintsForProperty(property, constraints), {
      property,
      background: property === 'density' ? 2.5 : 0,
      ...more,
    });
  const model = (property?) => ({
    type: 'model',
    name: 'Model',
    role: 'known',
    property,
    values: new Float64Array(120).fill(0.1),
  });
  const susceptibilities = [{ from: 10, to: 20, value: 0.03 }];
  const ONLY = {
    density: [holes(hole([[0, 10, 2.9]])), region(everywhere, { value: 0.1, weight: 9 }), model()],
    susceptibility: [
      holes(hole([], { susceptibilities })),
      region(everywhere, { susceptibility: { lower: 0.01 } }),
      model('susceptibility'),
    ],
  };

  it.each([
    ['density', 'susceptibility'],
    ['susceptibility', 'density'],
  ])('what gives %s has no effect on %s, and a run of that alone says so', (given, other) => {
    for (const constraint of ONLY[given]) {
      expect(on(other, [constraint])).toEqual({ conflicts: [] });
      expect(on(given, [constraint])).not.toEqual({ conflicts: [] });
      expect(unusedConstraintWarnings([other], [constraint])[0]).toContain(
        `gives ${given} and this run is for ${other}`,
      );
      expect(unusedConstraintWarnings([given, other], [constraint])).toEqual([]);
    }
  });

  it('one hole holds each at its own samples, within its own tolerance', () => {
    const held = (hold) => [holes(hole([[0, 10, 2.9]], { susceptibilities, hold }))];
    const both = held({ mode: 'tolerance', tolerance: 0.05, susceptibilityTolerance: 0.002 });
    const [dense, magnetic] = [on('density', both), on('susceptibility', both)];
    expect([cellsOf(dense.reference), cellsOf(magnetic.reference)]).toEqual([[at(1, 2, 0)], [at(1, 2, 1)]]);
    expect(dense.cellBounds.upper[at(1, 2, 0)]).toBeCloseTo(0.45, 12);
    expect(magnetic.cellBounds.upper[at(1, 2, 1)]).toBeCloseTo(0.032, 12);
    expect(() => on('susceptibility', held({ mode: 'tolerance', tolerance: 0.05 }))).toThrow('none for susceptibility');
  });

  it('a conflict of susceptibility is told in SI', () => {
    const { conflicts } = on('susceptibility', ONLY.susceptibility.slice(0, 1), { bounds: [0, 0.028] });
    expect(conflicts[0]).toContain('above the bound of 0.028 SI in 1 cell (at worst 0.03,');
  });
});
