// Meshes, drill holes and regions, as they pass between the window and the services.
import { z } from 'zod';
import type { Mesh } from '#engine/geometry/mesh';
import type { Advice } from '#engine/geometry/mesh-advice';
import { action, id, nothing, query } from './call';
import { holeChoices, holeUse, type HolePreview, type HoleTrace } from './holes';
import type { InputKind } from './imports';
import type { PackedArray } from './packed-array';
import { PROPERTY_NAMES, type PropertyName } from './quantities';
import type { Draft, InputItem } from './records';
import { effect, MODEL_ROLES, shape, surfaceChoices, type SurfacePreview } from './regions';
import { filesUpTo, meshSchema, name } from './schema-parts';

const files = filesUpTo(1000);
const CELL_VIEWS = ['reference', 'lower', 'upper', 'weights'] as const;
export type CellView = (typeof CELL_VIEWS)[number];

export const CONSTRAINT_CALLS = {
  /** Makes `mesh` the next run's. `from` is the one that was edited, and `label` is for the undo history. */
  'mesh.save': action(z.object({ mesh: meshSchema, from: meshSchema, label: name })),
  'mesh.review': query(nothing).gives<MeshReview>(),
  /** Lifts the next run's buried stations onto the terrain, by a last step in each survey. */
  'mesh.liftStations': action(nothing),
  /** Detects drill tables and wireframes among files. The start of a text file is enough. */
  'files.recognize': query(z.object({ files })).gives<FileUse[]>(),
  /** Holds files, or an input's originals, for the previews and imports below. */
  'files.stage': query(z.union([z.object({ files }), z.object({ input: id })])),
  'holes.preview': query(z.object({ choices: holeChoices })).gives<HolePreview>(),
  'holes.accept': action(
    z.object({ choices: holeChoices, name: name.optional(), replace: id.optional() }),
  ).gives<number>(),
  'holes.use': action(z.object({ id, use: holeUse, label: name })),
  'holes.traces': query(z.object({ id })).gives<HoleTrace[]>(),
  /** Leave-one-out cross-validation: inverts again without one hole, and stores the misfit to its log. */
  'holes.blindTest': action(z.object({ run: id, hole: z.number().int().nonnegative() })),
  'holes.stopBlindTest': query(nothing),
  'surface.preview': query(z.object({ choices: surfaceChoices })).gives<SurfacePreview>(),
  /** With `choices`, its surface is read from the staged file. */
  'region.add': action(z.object({ name, shape, effect, choices: surfaceChoices.optional() })).gives<number>(),
  'region.update': action(z.object({ id, shape, effect })),
  /** `mesh` is the input whose mesh the model was made for, or null for the run's own. */
  'model.use': action(
    z.object({
      id,
      role: z.enum(MODEL_ROLES).optional(),
      property: z.enum(PROPERTY_NAMES).optional(),
      mesh: id.nullish(),
    }),
  ),
  /** The whole list in its new order, and those in it that are switched on. */
  'constraints.arrange': action(z.object({ order: z.array(id).max(1000), used: z.array(id).max(1000), label: name })),
  /** 32-bit values for the whole mesh, NaN where no constraint applies, of the property asked for if the run has it. */
  'constraints.view': query(z.object({ what: z.enum(CELL_VIEWS), property: z.enum(PROPERTY_NAMES).optional() })).gives<{
    readonly property: PropertyName;
    readonly mesh: Mesh;
    readonly values: PackedArray;
  }>(),
};

export type FileUse = 'holes' | 'surface' | 'layer' | 'wells' | 'contrasts' | 'other';

export interface MeshReview {
  readonly advice: readonly Advice[];
  /** A mesh rotated to the survey's strike, with its core around the stations. */
  readonly alongStrike?: Mesh;
}

export const isConstraint = (kind: InputKind) => kind === 'holes' || kind === 'region' || kind === 'constraint';

/** The project's constraints, switched on or not, in the order in which they are applied. */
export function constraintList(inputs: readonly InputItem[], draft: Draft): InputItem[] {
  const all = inputs.filter(({ data }) => isConstraint(data.kind));
  const named = (ids: readonly number[]) => ids.flatMap((wanted) => all.filter((input) => input.id === wanted));
  const used = named(draft.inputs);
  const listed = [...new Set([...named(draft.order ?? []), ...used, ...all])];
  let next = 0;
  return listed.map((input) => (used.includes(input) ? used[next++] : input));
}
