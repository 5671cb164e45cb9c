// vtk.js ships no types for this module.
declare module '@kitware/vtk.js/Rendering/OpenGL/ForwardPass' {
  const vtkForwardPass: { extend(publicApi: object, model: object): void };
  export default vtkForwardPass;
}
