import '@kitware/vtk.js/Rendering/OpenGL/Volume';
import '@kitware/vtk.js/Rendering/OpenGL/VolumeMapper';
import vtkDataArray from '@kitware/vtk.js/Common/Core/DataArray';
import vtkImageData from '@kitware/vtk.js/Common/DataModel/ImageData';
import vtkPiecewiseFunction from '@kitware/vtk.js/Common/DataModel/PiecewiseFunction';
import vtkColorTransferFunction from '@kitware/vtk.js/Rendering/Core/ColorTransferFunction';
import vtkVolume from '@kitware/vtk.js/Rendering/Core/Volume';
import vtkVolumeMapper from '@kitware/vtk.js/Rendering/Core/VolumeMapper';
import type { Vector } from '../camera';
import { channelsOf } from './surface-prop';

export interface SceneVolume {
  /** `first` is the first voxel's centre about the local origin, and the rotation is about it, clockwise in degrees. */
  readonly voxels: {
    readonly levels: Uint8Array;
    readonly sizes: number[];
    readonly spacing: number[];
    readonly first: number[];
    readonly rotation: number;
  };
  /** For each level. */
  readonly colours: readonly string[];
  readonly opacities: readonly number[];
}

/** Opacity is per this fraction of the volume's diagonal. */
const UNIT_DISTANCE = 1 / 40;

export function volumeProp() {
  const [actor, mapper] = [vtkVolume.newInstance(), vtkVolumeMapper.newInstance()];
  const [colours, opacities] = [vtkColorTransferFunction.newInstance(), vtkPiecewiseFunction.newInstance()];
  const image = vtkImageData.newInstance();
  actor.setMapper(mapper);
  mapper.setInputData(image);
  mapper.setAutoAdjustSampleDistances(false);
  const property = actor.getProperty();
  property.setRGBTransferFunction(0, colours);
  property.setScalarOpacity(0, opacities);
  // Blending voxels would smear rock into the air.
  property.setInterpolationTypeToNearest();
  let last: { volume?: SceneVolume; exaggeration?: number } = {};

  return {
    actor,

    show(volume: SceneVolume | undefined, exaggeration: number) {
      actor.setVisibility(Boolean(volume));
      if (!volume) return;
      if (volume.voxels !== last.volume?.voxels || exaggeration !== last.exaggeration) {
        const { levels, sizes, spacing, first, rotation } = volume.voxels;
        const stretched = ([x, y, z]: number[]): Vector => [x, y, z * exaggeration];
        const [cos, sin] = [Math.cos, Math.sin].map((of) => of((rotation * Math.PI) / 180));
        image.setDimensions(sizes as Vector);
        image.setSpacing(stretched(spacing));
        image.setOrigin(stretched(first));
        image.setDirection(cos, -sin, 0, sin, cos, 0, 0, 0, 1);
        image.getPointData().setScalars(vtkDataArray.newInstance({ name: 'levels', values: levels }));
        image.modified();
        const diagonal = Math.hypot(...stretched(spacing).map((step, axis) => step * sizes[axis]));
        mapper.setSampleDistance(Math.max(diagonal / 400, 0.6 * Math.min(...stretched(spacing))));
        property.setScalarOpacityUnitDistance(0, UNIT_DISTANCE * diagonal);
      }
      if (volume !== last.volume) {
        colours.removeAllPoints();
        opacities.removeAllPoints();
        volume.colours.forEach((colour, level) => colours.addRGBPoint(level, ...channelsOf(colour)));
        volume.opacities.forEach((opacity, level) => opacities.addPoint(level, opacity));
      }
      last = { volume, exaggeration };
    },

    dispose: () => [actor, mapper, colours, opacities, image].forEach((object) => object.delete()),
  };
}
