import { drillTables } from '#engine/simulation/synthetic/drilling';
import type { EngineCache } from '#main/runtime/engine-cache';
import { importFile } from '#main/workflows/import/import-job';
import { makeInput } from '#main/workflows/import/make-input';
import { EXAMPLES, type ExampleName } from '#projects/index';
import { recipeFiles, textFile } from './recipe-files';
import { asSimulated } from './simulated-files';

/** An example's inputs, read from files as a user's would be. */
export function exampleInputs(name: ExampleName, engineCache: EngineCache) {
  const example = EXAMPLES[name];
  const recipe = example.recipe();
  const inputs = recipeFiles(engineCache.operators().pool, recipe).map((file) =>
    importFile({ file }).then(asSimulated),
  );
  if ('holes' in example) {
    const { collars, samples } = drillTables(recipe, example.holes);
    const file = { ...textFile('collars.csv', collars), companions: [textFile('density.csv', samples)] };
    inputs.push(makeInput({ kind: 'holes', name: file.name, file }));
  }
  return Promise.all(inputs);
}
