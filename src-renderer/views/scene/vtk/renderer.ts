import '@kitware/vtk.js/Rendering/Profiles/Geometry';
import vtkLight from '@kitware/vtk.js/Rendering/Core/Light';
import vtkRenderer from '@kitware/vtk.js/Rendering/Core/Renderer';
import vtkRenderWindow from '@kitware/vtk.js/Rendering/Core/RenderWindow';
import vtkRenderWindowInteractor from '@kitware/vtk.js/Rendering/Core/RenderWindowInteractor';
import vtkOpenGLRenderWindow from '@kitware/vtk.js/Rendering/OpenGL/RenderWindow';
import type { Camera, Vector } from '../camera';
import type { SceneLayer } from '../geometry';
import { seeThroughPass } from './see-through-pass';
import { channelsOf, surfaceProp } from './surface-prop';
import { volumeProp, type SceneVolume } from './volume-prop';

export interface Scene {
  readonly layers: Readonly<Record<string, SceneLayer | undefined>>;
  readonly volume?: SceneVolume;
}

const LIGHTS: [Vector, number][] = [
  [[-0.35, 0.9, 0.6], 0.62],
  [[0.1, -0.1, 1], 0.3],
];

/** All the vtk.js objects of one view. They stay outside Vue's reactivity, and `dispose` frees them. */
export function createRenderer(container: HTMLElement) {
  const renderer = vtkRenderer.newInstance();
  const renderWindow = vtkRenderWindow.newInstance();
  const view = vtkOpenGLRenderWindow.newInstance();
  renderWindow.addRenderer(renderer);
  renderWindow.addView(view);
  // The volume mapper asks an interactor whether the view is moving. This one listens to nothing.
  const interactor = vtkRenderWindowInteractor.newInstance();
  renderWindow.setInteractor(interactor);
  view.set({ renderPasses: [seeThroughPass()] });
  view.setContainer(container);
  const canvas = view.getCanvas()!;
  canvas.style.height = '100%';
  for (const [position, intensity] of LIGHTS) {
    const light = vtkLight.newInstance({ position, intensity });
    light.setLightTypeToCameraLight();
    renderer.addLight(light);
  }
  const props = new Map<string, ReturnType<typeof surfaceProp>>();
  let voxels: ReturnType<typeof volumeProp> | undefined;

  function show({ layers, volume }: Scene, exaggeration: number, density: number) {
    for (const name of Object.keys(layers).filter((key) => layers[key] && !props.has(key)))
      renderer.addActor(props.set(name, surfaceProp()).get(name)!.actor);
    for (const [name, prop] of props) prop.show(layers[name], exaggeration, density);
    if (volume && !voxels) renderer.addVolume((voxels = volumeProp()).actor);
    voxels?.show(volume, exaggeration);
  }

  return {
    canvas,

    /** `density` is the device pixels per CSS pixel. */
    render(
      scene: Scene,
      { toward, up, focus, radius, halfHeight, width, height, exaggeration }: Camera,
      density: number,
      background: string,
    ) {
      show(scene, exaggeration, density);
      const reach = 4 * radius;
      const camera = renderer.getActiveCamera();
      camera.setParallelProjection(true);
      camera.setFocalPoint(...focus);
      camera.setPosition(...(focus.map((part, axis) => part + reach * toward[axis]) as Vector));
      camera.setViewUp(...up);
      camera.setParallelScale(halfHeight);
      camera.setClippingRange(0.1 * reach, 2 * reach);
      renderer.updateLightsGeometryToFollowCamera();
      renderer.setBackground(...channelsOf(background));
      view.setSize(Math.round(width * density), Math.round(height * density));
      view.traverseAllPasses();
    },

    dispose() {
      const context = canvas.getContext('webgl2');
      for (const prop of [...props.values(), voxels]) prop?.dispose();
      [view, renderer, renderWindow, interactor].forEach((object) => object.delete());
      // A page may have only a few contexts, and the collector is slow to give them back.
      context?.getExtension('WEBGL_lose_context')?.loseContext();
    },
  };
}

let canDraw: boolean | undefined;

export function hasWebGl(): boolean {
  if (canDraw !== undefined) return canDraw;
  const context = document.createElement('canvas').getContext('webgl2');
  context?.getExtension('WEBGL_lose_context')?.loseContext();
  return (canDraw = context !== null);
}
