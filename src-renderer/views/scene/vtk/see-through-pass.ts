import macro from '@kitware/vtk.js/macros';
import vtkForwardPass from '@kitware/vtk.js/Rendering/OpenGL/ForwardPass';

interface Pass {
  setCurrentOperation(operation: string): void;
}

/** vtk.js ends a volume's rays at any surface. This pass ends them only at opaque ones, so terrain can be seen through. */
export const seeThroughPass = macro.newInstance((pass: object, model: object) => {
  vtkForwardPass.extend(pass, model);
  const { setCurrentOperation } = pass as Pass;
  (pass as Pass).setCurrentOperation = (operation) =>
    setCurrentOperation(operation === 'zBufferPass' ? 'opaqueZBufferPass' : operation);
}, 'SeeThroughPass');
