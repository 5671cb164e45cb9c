import { InputError } from '#engine/base/input-error';
import { meanOf } from '#engine/base/statistics';
import { listed } from '#engine/base/wording';
import { requireLabels } from '../requirements';
import type { StepDefinition } from '../step';
import { inMgal, canonicalName } from '../survey-data';

export const tie: StepDefinition<{ station: string; gravity: number }> = {
  label: 'Tie to a base station',
  only: 'gz',
  help: 'Adds a constant to every reading so that the base station has its known absolute gravity.',
  fields: [
    { key: 'station', label: 'Base station', type: 'text' },
    {
      key: 'gravity',
      label: 'Gravity at the base',
      type: 'number',
      unit: 'mGal',
      needed: "Give the base station's known gravity, or switch this step off to keep the readings relative.",
    },
  ],
  apply(data, { station, gravity }) {
    const labels = requireLabels(data, 'station');
    const [names, base] = [labels.names.map(canonicalName), canonicalName(station)];
    const atBase = data.values.filter((_, i) => names[labels.indices[i]] === base);
    if (atBase.length === 0) {
      const present = new Set(Array.from(labels.indices, (index) => names[index]));
      throw new InputError(`No reading is at station ${base}. Choose one of ${listed([...present])}.`);
    }
    const shift = gravity - meanOf(atBase);
    return {
      data: { ...data, values: data.values.map((value) => value + shift) },
      note: `Added ${inMgal(shift)}, so that station ${base} has ${inMgal(gravity)}.`,
    };
  },
};
