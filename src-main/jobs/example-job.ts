import { drillTables } from '../../native-workers/synthetic/drilling';
import { EXAMPLES, type ExampleName } from '../../projects';
import { importFile } from './import-job';
import { makeInput } from './make-input';
import { recipeFiles } from './recipe-files';
import { asSimulated } from './simulated-files';
import type { Workbench } from './workbench';

const textFile = (name: string, text: string) => ({ name, bytes: new TextEncoder().encode(text) });

/** An example's inputs, read from files as a user's would be. */
export function exampleInputs(name: ExampleName, workbench: Workbench) {
  const example = EXAMPLES[name];
  const recipe = example.recipe();
  const inputs = recipeFiles(workbench.operators().pool, recipe).map((file) => importFile({ file }).then(asSimulated));
  if ('holes' in example) {
    const { collars, samples } = drillTables(recipe, example.holes);
    const file = { ...textFile('collars.csv', collars), companions: [textFile('density.csv', samples)] };
    inputs.push(makeInput({ kind: 'holes', name: file.name, file }));
  }
  return Promise.all(inputs);
}
