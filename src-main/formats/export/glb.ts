import { crsText, type Surfaces, type Writers, type Written } from './content';

/** Vertices have only 32 bits, so each body's are offsets from its node, which lies at its map position. */
export async function writeGlb(surfaces: Surfaces): Promise<Written> {
  const { Document, WebIO } = await import('@gltf-transform/core');
  const gltf = new Document();
  const buffer = gltf.createBuffer();
  const extras = { description: surfaces.description, units: 'm', coordinateSystem: crsText(surfaces) };
  Object.assign(gltf.getRoot().getAsset(), { generator: 'Plumbline', extras });
  // glTF's colours are linear, and the scale's are sRGB.
  const materialOf = (colour: readonly number[]) => {
    const [red, green, blue] = colour.map((channel) => (channel / 255) ** 2.2);
    return gltf.createMaterial().setBaseColorFactor([red, green, blue, 1]).setMetallicFactor(0);
  };
  const material = materialOf(surfaces.colour);
  // A quarter turn about east, from z up to glTF's y up.
  const root = gltf.createNode(surfaces.title).setRotation([-Math.SQRT1_2, 0, 0, Math.SQRT1_2]);
  gltf.getRoot().setDefaultScene(gltf.createScene().addChild(root));

  for (const { name, positions, triangles, colour = surfaces.colour } of surfaces.shells) {
    const origin = Array.from(positions.subarray(0, 3), Math.round) as [number, number, number];
    const offsets = new Float32Array(positions.length).map((_, at) => positions[at] - origin[at % 3]);
    const primitive = gltf
      .createPrimitive()
      .setAttribute('POSITION', gltf.createAccessor('', buffer).setType('VEC3').setArray(offsets))
      .setIndices(gltf.createAccessor('', buffer).setArray(triangles.slice()))
      .setMaterial(colour === surfaces.colour ? material : materialOf(colour));
    root.addChild(gltf.createNode(name).setTranslation(origin).setMesh(gltf.createMesh(name).addPrimitive(primitive)));
  }
  return { glb: await new WebIO().writeBinary(gltf) };
}

export const WRITERS: Writers = { glb: (content) => writeGlb(content.surfaces()) };
