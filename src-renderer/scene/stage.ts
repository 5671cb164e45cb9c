import '@kitware/vtk.js/Rendering/Profiles/Geometry';
import vtkDataArray from '@kitware/vtk.js/Common/Core/DataArray';
import vtkPolyData from '@kitware/vtk.js/Common/DataModel/PolyData';
import vtkActor from '@kitware/vtk.js/Rendering/Core/Actor';
import vtkLight from '@kitware/vtk.js/Rendering/Core/Light';
import vtkMapper from '@kitware/vtk.js/Rendering/Core/Mapper';
import vtkRenderer from '@kitware/vtk.js/Rendering/Core/Renderer';
import vtkRenderWindow from '@kitware/vtk.js/Rendering/Core/RenderWindow';
import vtkOpenGLRenderWindow from '@kitware/vtk.js/Rendering/OpenGL/RenderWindow';
import type { Lens, Vector } from './camera';
import type { Shape } from './shapes';

export interface Look {
  readonly colour?: string;
  readonly opacity?: number;
  readonly pointSize?: number;
}

const channelsOf = (hex: string) => [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16) / 255) as Vector;

function polyDataOf({ points, perCell, indices, colours, normals }: Shape) {
  const count = indices?.length ?? points.length / 3;
  const cells = new Uint32Array((count / perCell) * (perCell + 1));
  for (let i = 0, at = 0; i < count; i++) {
    if (i % perCell === 0) cells[at++] = perCell;
    cells[at++] = indices ? indices[i] : i;
  }
  const data = vtkPolyData.newInstance();
  data.getPoints().setData(points, 3);
  (perCell === 1 ? data.getVerts() : perCell === 2 ? data.getLines() : data.getPolys()).setData(cells);
  if (colours)
    data
      .getPointData()
      .setScalars(vtkDataArray.newInstance({ name: 'colours', numberOfComponents: 3, values: colours }));
  if (normals)
    data
      .getPointData()
      .setNormals(vtkDataArray.newInstance({ name: 'normals', numberOfComponents: 3, values: normals }));
  return data;
}

/** All the vtk.js objects of one view. They stay outside Vue's reactivity, and `dispose` frees them. */
export function createStage(container: HTMLElement) {
  const renderer = vtkRenderer.newInstance();
  const renderWindow = vtkRenderWindow.newInstance();
  const view = vtkOpenGLRenderWindow.newInstance();
  renderWindow.addRenderer(renderer);
  renderWindow.addView(view);
  view.setContainer(container);
  const canvas = view.getCanvas()!;
  canvas.style.height = '100%';
  const lights: [Vector, number][] = [
    [[-0.35, 0.9, 0.6], 0.62],
    [[0.1, -0.1, 1], 0.3],
  ];
  for (const [position, intensity] of lights) {
    const light = vtkLight.newInstance({ position, intensity });
    light.setLightTypeToCameraLight();
    renderer.addLight(light);
  }
  const layers = new Map<string, { actor: vtkActor; mapper: vtkMapper; shape?: Shape }>();

  return {
    canvas,

    show(name: string, shape: Shape | undefined, { colour = '#ffffff', opacity = 1, pointSize = 1 }: Look = {}) {
      const layer = layers.get(name) ?? { actor: vtkActor.newInstance(), mapper: vtkMapper.newInstance() };
      const { actor, mapper } = layer;
      if (!layers.has(name)) {
        layers.set(name, layer);
        actor.setMapper(mapper);
        renderer.addActor(actor);
      }
      actor.setVisibility(Boolean(shape?.points.length));
      if (shape && shape !== layer.shape) mapper.setInputData(polyDataOf((layer.shape = shape)));
      actor.getProperty().setColor(...channelsOf(colour));
      actor.getProperty().set({
        opacity,
        pointSize: pointSize * devicePixelRatio,
        ambient: shape && shape.perCell > 2 ? 0.36 : 0,
        lighting: Boolean(shape && shape.perCell > 2),
      });
    },

    render({ toward, up, focus, half, halfHeight }: Lens, width: number, height: number, background: string) {
      const reach = 4 * Math.hypot(...half);
      const camera = renderer.getActiveCamera();
      camera.setParallelProjection(true);
      camera.setFocalPoint(...focus);
      camera.setPosition(...(focus.map((part, axis) => part + reach * toward[axis]) as Vector));
      camera.setViewUp(...up);
      camera.setParallelScale(halfHeight);
      camera.setClippingRange(0.1 * reach, 2 * reach);
      renderer.updateLightsGeometryToFollowCamera();
      renderer.setBackground(...channelsOf(background));
      view.setSize(Math.round(width * devicePixelRatio), Math.round(height * devicePixelRatio));
      renderWindow.render();
    },

    dispose() {
      const context = canvas.getContext('webgl2');
      for (const { actor, mapper } of layers.values()) [actor, mapper].forEach((object) => object.delete());
      [view, renderer, renderWindow].forEach((object) => object.delete());
      // A page may have only a few contexts, and the collector is slow to give them back.
      context?.getExtension('WEBGL_lose_context')?.loseContext();
    },
  };
}

export function hasWebGl(): boolean {
  const context = document.createElement('canvas').getContext('webgl2');
  context?.getExtension('WEBGL_lose_context')?.loseContext();
  return context !== null;
}
