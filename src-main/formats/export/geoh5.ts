import { randomUUID } from 'node:crypto';
import type { Group } from 'h5wasm';
import { edgesOf } from '#engine/geometry/mesh';
import { oneLine } from '../text/markup';
import { crsText, propertiesIn, quantityText, type Blocks, type Writers, type Written } from './content';

const ROOT_TYPE = '{dd99b610-be92-48c0-873c-5b5946ea2840}';
const BLOCK_MODEL_TYPE = '{b020a277-90e2-4cd7-84d6-612ee3f25051}';
const NO_DATA = 1.17549435e-38;
const CHUNK_VALUES = 2 ** 16;

type Attributes = Readonly<Record<string, string | boolean>>;

const newId = () => `{${randomUUID()}}`;

const within = (parent: Group, name: string) => (parent.get(name) as Group | null) ?? parent.create_group(name);

function describe(group: Group, attributes: Attributes): Group {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'string') group.create_attribute(name, value);
    else group.create_attribute(name, Number(value), [], '<b');
  }
  return group;
}

/** A block model's cells run as Plumbline's do, and its rotation is anticlockwise. */
function fill(project: Group, blocks: Blocks): void {
  const { mesh, crs } = blocks;
  describe(project, { 'Distance unit': 'meter', 'GA Version': '1' });
  project.create_attribute('Version', 2.1, [], '<d');
  project.create_attribute('Contributors', ['Plumbline']);
  const types = project.create_group('Types');

  /** Each entity is listed by its kind, and linked again from its parent. */
  function addEntity(kind: string, typeKind: string, type: Attributes & { ID: string }, name: string, parent?: Group) {
    const id = newId();
    const entity = describe(within(project, kind).create_group(id), {
      ...{ ID: id, Name: name, Visible: true, Public: true },
      ...{ 'Allow delete': Boolean(parent), 'Allow move': Boolean(parent), 'Allow rename': Boolean(parent) },
    });
    entity.create_hard_link(describe(within(types, typeKind).create_group(type.ID), type).path, 'Type');
    if (parent) within(parent, kind).create_hard_link(entity.path, id);
    return entity;
  }

  const root = addEntity('Groups', 'Group types', { ID: ROOT_TYPE, Name: 'Workspace' }, 'Workspace');
  project.create_hard_link(root.path, 'Root');
  for (const kind of ['Data', 'Groups']) root.create_group(kind);

  const modelType = { ID: BLOCK_MODEL_TYPE, Name: 'Block model' };
  const model = addEntity('Objects', 'Object types', modelType, oneLine(blocks.title), root);
  const origin = new Map(['x', 'y', 'z'].map((axis, at) => [axis, Float64Array.of(mesh.origin[at])]));
  model.create_attribute('Origin', origin, []);
  model.create_attribute('Rotation', 0 - (mesh.rotation ?? 0), [], '<d');
  const { east, north, elevation } = edgesOf({ ...mesh, origin: [0, 0, 0] });
  for (const [axis, data] of Object.entries({ U: east, V: north, Z: elevation }))
    model.create_dataset({ name: `${axis} cell delimiters`, data });
  if (crs) {
    const system = { Code: crs.isRescaled ? 'Unknown' : `EPSG:${crs.code}`, Name: crsText(blocks) };
    model.create_dataset({
      name: 'Metadata',
      data: [JSON.stringify({ 'Coordinate Reference System': { Current: system } })],
    });
  }

  for (const { quantity, values } of propertiesIn(blocks)) {
    const dataType = {
      ...{ ID: newId(), Name: quantity.key, Description: quantityText(quantity), Units: quantity.unit },
      ...{ 'Primitive type': 'Float', 'Transparent no data': true },
    };
    describe(addEntity('Data', 'Data types', dataType, quantity.key, model), { Association: 'Cell' }).create_dataset({
      name: 'Data',
      data: values.map((value) => (Number.isNaN(value) ? NO_DATA : value)),
      chunks: [Math.min(CHUNK_VALUES, values.length)],
      compression: 'gzip',
      compression_opts: 1,
    });
  }
}

export async function writeGeoh5(blocks: Blocks): Promise<Written> {
  const hdf5 = await import('h5wasm');
  const library = await hdf5.ready;
  library.activate_throwing_error_handler();
  const path = `/${randomUUID()}`;
  const file = new hdf5.File(path, 'w');
  try {
    try {
      fill(file.create_group('GEOSCIENCE'), blocks);
    } finally {
      file.close();
    }
    return { geoh5: library.FS.readFile(path) };
  } finally {
    library.FS.unlink(path);
  }
}

export const WRITERS: Writers = { geoh5: (content) => writeGeoh5(content.blocks({ storesRotation: true })) };
