import { oneLine } from '../text/markup';
import { coordinate, textFile } from './bytes';
import { positionsText, type Surfaces, type Writers, type Written } from './content';

/** With z up, and an object for each body. */
export function writeObj(surfaces: Surfaces): Written {
  function* lines() {
    for (const remark of [surfaces.title, surfaces.description, positionsText(surfaces)]) yield `# ${oneLine(remark)}`;
    let first = 1;
    for (const { name, positions, triangles } of surfaces.shells) {
      yield `o ${oneLine(name).replace(/[ #]/g, '_')}`;
      for (let at = 0; at < positions.length; at += 3)
        yield `v ${coordinate(positions[at])} ${coordinate(positions[at + 1])} ${coordinate(positions[at + 2])}`;
      for (let at = 0; at < triangles.length; at += 3)
        yield `f ${first + triangles[at]} ${first + triangles[at + 1]} ${first + triangles[at + 2]}`;
      first += positions.length / 3;
    }
  }
  return { obj: textFile(lines()) };
}

export const WRITERS: Writers = { obj: (content) => writeObj(content.surfaces()) };
