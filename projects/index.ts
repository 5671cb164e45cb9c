import { cube } from './cube';
import { oreBody } from './ore-body';

export const EXAMPLES = {
  'ore-body': {
    title: 'Ore body under terrain',
    summary: 'A dipping sulphide lens and a small pod, seen by 1,500 scattered stations. Synthetic.',
    recipe: oreBody,
    settings: { bounds: [0, 1.1] },
  },
  cube: {
    title: 'Buried cube',
    summary: 'The 200 m cube of Vatankhah, Renaut and Ardestani (2017), under a grid of 400 stations.',
    recipe: cube,
    settings: { bounds: [0, 1] },
  },
};

export type ExampleName = keyof typeof EXAMPLES;
