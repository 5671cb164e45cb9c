import type { StepType } from '../step';
import { crop } from './crop';
import { excludeArea } from './exclude-area';
import { excludeLines } from './exclude-lines';
import { excludeRange } from './exclude-range';
import { excludeStations } from './exclude-stations';
import { level } from './level';
import { microLevel } from './micro-level';
import { outliers } from './outliers';
import { repeats } from './repeats';
import { thin } from './thin';
import { thinBlocks } from './thin-blocks';
import { thinLines } from './thin-lines';
import { tieLines } from './tie-lines';

export const QUALITY_STEPS = {
  'exclude-area': excludeArea,
  crop,
  'exclude-range': excludeRange,
  'exclude-lines': excludeLines,
  'exclude-stations': excludeStations,
  repeats,
  outliers,
  'thin-blocks': thinBlocks,
  'thin-lines': thinLines,
  thin,
  'tie-lines': tieLines,
  'micro-level': microLevel,
  level,
} satisfies Record<string, StepType>;
