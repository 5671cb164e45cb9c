import { polygonArea } from 'd3-polygon';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  addBoundary,
  addVertex,
  cutOut,
  edgesOf,
  moveVertices,
  offsetAlongFault,
  pinFloor,
  pinVertex,
  removeVertex,
  splitBodies,
} from './edits';
import { polygonFault } from './validity';

const body = (name, vertices) => ({ name, vertices, density: 0.2, susceptibility: 0 });
const box = (name, x0, x1, z0, z1) =>
  body(name, [
    [x0, z1],
    [x1, z1],
    [x1, z0],
    [x0, z0],
  ]);
const areaOf = (bodies) => bodies.reduce((sum, { vertices }) => sum + Math.abs(polygonArea(vertices)), 0);
const level = (z, from = 200, to = 800) => [
  [from, z],
  [to, z],
];
const layered = () => addBoundary(addBoundary([], level(-100), level(0, 0, 1000)), level(-300), level(0, 0, 1000));
const holds = (...parts) => fc.assert(fc.property(...parts), { seed: 22, numRuns: 200 });
const whole = (min, max) => fc.integer({ min, max });

/** Often concave, and never crossing itself. */
const star = fc.array(whole(100, 500), { minLength: 4, maxLength: 12 }).map((radii) =>
  body(
    'Star',
    radii.map((radius, i) =>
      [Math.cos, Math.sin].map((of) => Math.round(radius * of((2 * Math.PI * i) / radii.length))),
    ),
  ),
);
const across = fc
  .array(whole(-400, 400), { minLength: 2, maxLength: 6 })
  .map((heights) => heights.map((z, i) => [-600 + (1200 * i) / (heights.length - 1), z]));

test('a split keeps all the rock, in sound pieces with names of their own', () =>
  holds(star, across, (one, path) => {
    const pieces = splitBodies([one], path);
    expect(areaOf(pieces)).toBeCloseTo(areaOf([one]), 3);
    expect(polygonFault(pieces)).toBeUndefined();
    expect(new Set(pieces.map(({ name }) => name)).size).toBe(pieces.length);
  }));

test('a fault moves rock, and neither makes nor loses any', () =>
  holds(star, whole(-300, 300), whole(-200, 200), (one, lean, drop) => {
    const trace = [
      [lean, 100],
      [0, 0],
    ];
    const pieces = offsetAlongFault([one], trace, drop, () => false);
    expect(pieces.length).toBeGreaterThan(1);
    expect(areaOf(pieces)).toBeCloseTo(areaOf([one]), 3);
    expect(polygonFault(pieces)).toBeUndefined();
  }));

test('boundaries in any order fill the ground down to the deepest, with no overlap', () =>
  holds(fc.array(across, { minLength: 1, maxLength: 3 }), (paths) => {
    const layers = paths.reduce((bodies, path) => addBoundary(bodies, path, level(500, -700, 700)), []);
    expect(polygonFault(layers.map((layer) => ({ ...layer, isLayer: false })))).toBeUndefined();
    const deepest = Math.max(...paths.map((path) => areaOf(addBoundary([], path, level(500, -700, 700)))));
    expect(areaOf(layers)).toBeGreaterThan(deepest - 1e-3);
  }));

test('a vertex added to a shared boundary and dragged opens no gap', () =>
  holds(whole(1, 999), whole(-299, -1), (x, z) => {
    const added = addVertex(layered(), level(-100));
    const moved = moveVertices(added, [[500, -100]], () => [x, z]);
    expect(moved.map(({ vertices }) => vertices.map(String).includes(`${x},${z}`))).toEqual([true, true]);
    expect(removeVertex(added, [500, -100])).toEqual(layered());
    if (x > 200 && x < 800) expect(areaOf(moved)).toBeCloseTo(300_000, 6);
  }));

test.each([300, 500, 700])('a normal fault from %i m drops the hanging wall, and the top stays at the ground', (x) => {
  const trace = [
    [x, 0],
    [500, -300],
  ];
  const faulted = offsetAlongFault(layered(), trace, 50, ([, z]) => z >= 0);
  const heightsAt = (end) =>
    [...new Set(faulted.flatMap(({ vertices }) => vertices.filter(([at]) => at === end).map(([, z]) => z)))].sort(
      (a, b) => b - a,
    );
  const [hanging, foot] = x > 500 ? [0, 1000] : [1000, 0];
  expect([heightsAt(hanging), heightsAt(foot)]).toEqual([
    [0, -150, -350],
    [0, -100, -300],
  ]);
  expect(polygonFault(faulted)).toBeUndefined();
});

test.each([
  ['within a layer', box('Ore', 400, 600, -250, -150)],
  ['across a boundary', box('Ore', 400, 600, -200, -50)],
])('a body %s is cut out of its hosts', (_, ore) => {
  const bodies = cutOut([...layered(), ore], 2);
  expect(areaOf(bodies)).toBeCloseTo(300_000, 6);
  expect(areaOf(bodies.filter(({ name }) => name === 'Ore'))).toBeCloseTo(areaOf([ore]), 6);
  expect(polygonFault(bodies)).toBeUndefined();
});

test('a floor that is pinned to wells passes through them, and takes the layer beneath with it', () =>
  holds(fc.uniqueArray(fc.tuple(whole(0, 1000), whole(-299, -1)), { selector: ([x]) => x, minLength: 1 }), (wells) => {
    const tied = pinFloor(layered(), 0, wells).bodies;
    const [first, last] = [Math.min, Math.max].map((end) => end(...wells.map(([x]) => x)));
    expect(tied[0].vertices.filter(([x, z]) => x >= first && x <= last && z < 0)).toHaveLength(wells.length);
    for (const { vertices, pinned } of tied)
      expect(pinned.map((i) => String(vertices[i])).sort()).toEqual(wells.map(String).sort());
    expect(areaOf(tied)).toBeCloseTo(300_000, 6);
    expect(polygonFault(tied)).toBeUndefined();
  }));

test('a pin stays with its vertex, and a vertex that is needed is not removed', () => {
  const pinned = pinVertex([box('A', 0, 10, -10, 0)], [10, -10], true);
  const [added] = addVertex(pinned, edgesOf(pinned[0].vertices)[0]);
  expect(added.pinned.map((i) => added.vertices[i])).toEqual([[10, -10]]);
  expect(() => removeVertex(removeVertex(pinned, [0, 0]), [10, 0])).toThrow('A needs three vertices');
  expect(() => removeVertex(layered(), [0, -100])).toThrow('open a gap');
});
