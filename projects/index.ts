import { cube } from './cube';
import { mixedBodies } from './mixed-bodies';
import { ORE_BODY_HOLES, oreBody } from './ore-body';

const FROM_RECIPES = {
  'ore-body': {
    title: 'Ore body under terrain',
    summary:
      'A dipping sulphide lens and a small pod, seen by 1,500 scattered stations and three drill holes. Synthetic.',
    recipe: oreBody,
    holes: ORE_BODY_HOLES,
    settings: { bounds: [0, 1.1] },
  },
  cube: {
    title: 'Buried cube',
    summary: 'The 200 m cube of Vatankhah, Renaut and Ardestani (2017), under a grid of 400 stations.',
    recipe: cube,
    settings: { bounds: [0, 1] },
  },
};

export const EXAMPLES = {
  ...FROM_RECIPES,
  'mixed-bodies': {
    title: 'Gravity with magnetics',
    summary: 'Ironstone, a sulphide lens and a dike, told apart by inverting two surveys together. Synthetic.',
    design: mixedBodies,
    settings: { bounds: [0, 1], susceptibilityBounds: [0, 0.08] },
  },
};

/** The examples that are built from a recipe. */
export type ExampleName = keyof typeof FROM_RECIPES;
