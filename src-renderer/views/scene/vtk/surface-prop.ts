import vtkDataArray from '@kitware/vtk.js/Common/Core/DataArray';
import vtkPolyData from '@kitware/vtk.js/Common/DataModel/PolyData';
import vtkActor from '@kitware/vtk.js/Rendering/Core/Actor';
import vtkMapper from '@kitware/vtk.js/Rendering/Core/Mapper';
import vtkTexture from '@kitware/vtk.js/Rendering/Core/Texture';
import { rgb } from 'd3-color';
import type { Vector } from '../camera';
import type { SceneLayer, Geometry } from '../geometry';

export function channelsOf(colour: string): Vector {
  const { r, g, b } = rgb(colour);
  return [r / 255, g / 255, b / 255];
}

function polyDataOf({ points, perCell, indices, colours, normals, places }: Geometry) {
  const count = indices?.length ?? points.length / 3;
  const cells = new Uint32Array((count / perCell) * (perCell + 1));
  for (let i = 0, at = 0; i < count; i++) {
    if (i % perCell === 0) cells[at++] = perCell;
    cells[at++] = indices ? indices[i] : i;
  }
  const data = vtkPolyData.newInstance();
  data.getPoints().setData(points, 3);
  (perCell === 1 ? data.getVerts() : perCell === 2 ? data.getLines() : data.getPolys()).setData(cells);
  const array = (name: string, numberOfComponents: number, values: Float32Array | Uint8Array) =>
    vtkDataArray.newInstance({ name, numberOfComponents, values });
  if (colours) data.getPointData().setScalars(array('colours', 3, colours));
  if (normals) data.getPointData().setNormals(array('normals', 3, normals));
  if (places) data.getPointData().setTCoords(array('places', 2, places));
  return data;
}

/** One layer's vtk.js objects. They are used again for each new shape, and so are their buffers on the GPU. */
export function surfaceProp() {
  const [actor, mapper] = [vtkActor.newInstance(), vtkMapper.newInstance()];
  const texture = vtkTexture.newInstance({ edgeClamp: true, resizable: true } as object);
  actor.setMapper(mapper);
  let last: SceneLayer | undefined;

  return {
    actor,

    show(layer: SceneLayer | undefined, exaggeration: number, density: number) {
      actor.setVisibility(Boolean(layer?.geometry.points.length));
      if (layer?.geometry !== last?.geometry)
        mapper.setInputData(layer ? polyDataOf(layer.geometry) : vtkPolyData.newInstance());
      if (layer?.picture && layer.picture !== last?.picture) {
        texture.setJsImageData(new ImageData(layer.picture.pixels, layer.picture.width, layer.picture.height));
        texture.setInterpolate(!layer.isFlat);
      }
      if (Boolean(layer?.picture) !== Boolean(last?.picture))
        (layer?.picture ? actor.addTexture : actor.removeTexture)(texture);
      last = layer;
      if (!layer) return;
      const { geometry, colour = '#ffffff', opacity = 1, size = 1, isFlat } = layer;
      const isLit = geometry.perCell > 2 && !isFlat;
      actor.setScale(1, 1, exaggeration);
      actor.setForceOpaque(opacity === 1);
      actor.getProperty().setColor(...channelsOf(colour));
      actor.getProperty().set({
        opacity,
        pointSize: size * density,
        lineWidth: size * density,
        ambient: isLit ? 0.36 : 0,
        lighting: isLit,
      });
    },

    dispose: () => [actor, mapper].forEach((object) => object.delete()),
  };
}
