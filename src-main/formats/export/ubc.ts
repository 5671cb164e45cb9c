// UBC-GIF models with their mesh, and observations: gravity as GRAV3D has it, magnetics as MAG3D, gradients as GG3D.
import { InputError } from '#engine/base/input-error';
import type { Component } from '#main/contract/quantities';
import { writeUbcMesh } from '../meshes/ubc-mesh';
import { writeUbcModel } from '../meshes/ubc-model';
import { textFile, utf8 } from './bytes';
import type { Observations, Writer, Writers } from './content';

/** In UBC-GIF's files x is north and y east, so the two change places. Falcon's uv is (north–north − east–east)/2 in both. */
const GRADIENTS: Readonly<Partial<Record<Component, string>>> = {
  gxx: 'yy',
  gxy: 'xy',
  gxz: 'yz',
  gyy: 'xx',
  gyz: 'xz',
  gzz: 'zz',
  guv: 'uv',
};

export const holdsComponent = (component: Component) => ['gz', 'tmi'].includes(component) || component in GRADIENTS;

function headerOf(components: readonly Observations[]): string[] {
  const [{ component, field }] = components;
  if (component === 'gz') return [];
  // Beside uv, gxy goes by the name of Falcon's other component.
  const isFalcon = components.some((one) => one.component === 'guv');
  const names = components.map((one) => (isFalcon && one.component === 'gxy' ? 'ne' : GRADIENTS[one.component]));
  if (!field) return [`datacomp=${names.join()}`];
  const direction = [field.inclination, field.declination].map((angle) => Number(angle.toFixed(6))).join(' ');
  return [`${direction} ${field.intensity}`, `${direction} 1`];
}

/** Several components must be gradients at the same stations. A row has all their values, then their deviations. */
export function writeUbcData(components: readonly Observations[]): Uint8Array {
  const refused = components.find(({ component }) => !holdsComponent(component));
  if (refused) throw new InputError(`UBC-GIF observations cannot hold ${refused.component}. Use .csv.`);
  const { x, y, z } = components[0].stations;
  const columns = [x, y, z, ...components.map(({ values }) => values), ...components.map((one) => one.deviations)];
  return textFile([
    ...headerOf(components),
    String(x.length),
    ...Array.from(x, (_, row) => columns.map((column) => column[row]).join(' ')),
  ]);
}

const writeModel: Writer = (content) => {
  const { mesh, values } = content.blocks({ storesRotation: false });
  return { [content.options.format]: writeUbcModel(values), msh: utf8(writeUbcMesh(mesh)) };
};

export const WRITERS: Writers = {
  den: writeModel,
  sus: writeModel,
  mod: writeModel,
  obs: (content) => ({ obs: writeUbcData(content.observations()) }),
};
