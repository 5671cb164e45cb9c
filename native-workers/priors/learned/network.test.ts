import { expect, it } from 'vitest';
import { domainBelow } from '#engine/geometry/domain';
import { cubicMesh } from '#engine/simulation/synthetic/meshes';
import { pool } from '#test/engine';
import { CellFeatures, FEATURE_NAMES } from './features';
import { weightsOf } from './network';
import gravity from './stages.json' with { type: 'json' };
import steep from './steep-stages.json' with { type: 'json' };

it.each([gravity, steep])('loads weight file %#, and refuses it with another version, features or size', (file) => {
  expect(weightsOf(file)).toHaveLength(10);
  expect(() => weightsOf({ ...file, version: file.version + 1 })).toThrow('other features');
  expect(() => weightsOf({ ...file, features: file.features.toReversed() })).toThrow('other features');
  expect(() => weightsOf({ ...file, weights: [file.weights[0].slice(1)] })).toThrow('must have');
});

it('computes one feature for each name', () => {
  const domain = domainBelow(cubicMesh(3, 3, 3, 50));
  const [model, lower, upper] = [0.5, 0, 1].map((value) => new Float32Array(domain.count).fill(value));
  const constants = { domain, sensorHeight: 1, lower, upper, headroom: 1, measured: 0, signalToNoise: 50 };
  const table = pool.withArena((arena) => {
    const features = new CellFeatures(arena, constants);
    expect(features.summarize({ model, first: model, expected: model })).toBeCloseTo(76, 3);
    return features.table().slice();
  });
  const names = [...FEATURE_NAMES, 'contrast', 'taper'];
  const last = Object.fromEntries(names.map((name, i) => [name, table[(domain.count - 1) * names.length + i]]));
  const expected = {
    model: 1,
    firstModel: 1,
    range: 126 / 76,
    contrastOverBound: 0.5,
    'body.range': 1,
    contrast: 0.5,
    taper: 1,
  };
  for (const [name, value] of Object.entries(expected)) expect(last[name], name).toBeCloseTo(value, 4);
});
