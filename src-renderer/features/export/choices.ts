import {
  EXPORT_FORMATS,
  EXTENSIONS,
  HOLD_SEVERAL,
  formOf,
  UNITS_HELD,
  type Extension,
  type ExportForm,
  type ExportItem,
} from '#main/contract/export-formats';

export interface ExportChoice {
  readonly title: string;
  readonly help: string;
  readonly what: ExportItem;
  readonly shapes: readonly ExportForm[];
  /** What an empty cut-off means, if it takes one. */
  readonly withoutCutOff?: string;
}

export const EXPORT_CHOICES = {
  blocks: {
    title: 'Block model',
    help: 'The value of each cell, for a mine-planning or modelling package.',
    what: 'model',
    shapes: ['blocks'],
    withoutCutOff: 'None: every cell',
  },
  surfaces: {
    title: 'Surfaces',
    help: 'A closed surface around each body, clipped to the ground.',
    what: 'model',
    shapes: ['surfaces'],
    withoutCutOff: 'Automatic, for each body',
  },
  slice: {
    title: 'Horizontal slice',
    help: 'The model at one elevation, as a grid for a GIS.',
    what: 'model',
    shapes: ['grid'],
    withoutCutOff: 'None: every cell',
  },
  bodies: {
    title: 'Bodies',
    help: 'A row for each body, with its centre, depths, volume, contrast, name and note.',
    what: 'bodies',
    shapes: ['table'],
    withoutCutOff: 'Automatic, for each body',
  },
  data: {
    title: 'Data',
    help: 'The readings as they were inverted. A table has the prediction and residual of each too.',
    what: 'data',
    shapes: ['table', 'grid'],
  },
  residuals: {
    title: 'Residuals',
    help: 'Observed minus predicted, in the unit of each survey.',
    what: 'residuals',
    shapes: ['table', 'grid'],
  },
  run: {
    title: 'Whole run',
    help: 'The files that the command plumbline invert writes, in one zip.',
    what: 'model',
    shapes: ['run'],
  },
} as const satisfies Record<string, ExportChoice>;

/** Those that only a run with rock units has. */
export const UNIT_CHOICES = {
  unitBlocks: {
    title: 'Unit block model',
    help: 'The geological model: the rock unit of each cell, by its number in the table.',
    what: 'units',
    shapes: ['blocks'],
  },
  unitSurfaces: {
    title: 'Unit wireframes',
    help: 'A closed surface around each rock unit but the host, under the unit’s name.',
    what: 'units',
    shapes: ['surfaces'],
  },
} as const satisfies Record<string, ExportChoice>;

export const BASEMENT_CHOICES = {
  basement: {
    title: 'Basement grid',
    help: 'Its depth, elevation or range at each node, for a GIS. The .csv has them all.',
    what: 'basement',
    shapes: ['grid', 'table'],
  },
  contours: {
    title: 'Contours',
    help: 'Lines that lie on the surface, each with its level.',
    what: 'contours',
    shapes: ['lines'],
  },
  floor: { title: 'Surface', help: 'The top of the basement, as triangles.', what: 'basement', shapes: ['surfaces'] },
  wells: {
    title: 'Wells',
    help: 'A row for each well, with its drilled, modelled and blind depths.',
    what: 'wells',
    shapes: ['table'],
  },
  blocks: { ...EXPORT_CHOICES.blocks, help: 'The fill and any known layers, as the contrast of thin cells.' },
  data: EXPORT_CHOICES.data,
  residuals: EXPORT_CHOICES.residuals,
  run: { ...EXPORT_CHOICES.run, help: 'The files that the command plumbline basement writes, in one zip.' },
} as const satisfies Record<string, ExportChoice>;

/** The formats that can hold a property in that unit, or several properties. */
export function formatsFor({ what, shapes }: ExportChoice, unit: string, isSeveral: boolean) {
  const suits = (extension: Extension) =>
    isSeveral
      ? HOLD_SEVERAL.includes(extension)
      : (UNITS_HELD[extension] ?? unit) === unit && (extension !== 'mod' || !Object.values(UNITS_HELD).includes(unit));
  return shapes.flatMap((shape) =>
    EXTENSIONS.filter((extension) => formOf(extension, what) === shape && suits(extension)).map((value) => ({
      value,
      title: `${EXPORT_FORMATS[value].label} (.${value})`,
    })),
  );
}
