// Which components a table holds, in which columns, and along which axes.
import { InputError } from '#engine/base/input-error';
import { axesText, dependsOnAxes, componentFromAxes } from '#main/contract/axes';
import { AXES, GRADIENT_UNITS, type Question, type ResolvedChoices, type TableChoices } from '#main/contract/imports';
import { COMPONENT_NAMES, COMPONENTS, type Component } from '#main/contract/quantities';
import { stemOf } from '../archive';
import type { Diagnostics } from '../question';
import type { Column } from '../tables/column-builder';
import { isFreeForm, listTitles, columnIndexOf, titleOf, type Table } from '../tables/table';
import { wordsOf } from '../text/words';
import { factorOf, gradientUnitIn, gravityUnitIn, magneticUnitIn } from '../units';
import { componentNamed, namesDerivative, namesPole } from './component-names';
import { namesGravity } from './reading-names';
import { isMainField, readingCandidates } from './readings';
import { nameRank, type ColumnIndices } from './roles';
import { unitsInTitle } from './title';
import { askUnknownUnit, magneticUnitOf } from './units';

const isError = (name: string) => nameRank('sd', name) < Infinity;
const isGradient = (component: Component) => COMPONENTS[component].unit === 'E';
const namedAt = ({ columns }: Table, index: number) => componentNamed(columns[index].name);

/** The columns that are named as a component, from the likeliest. */
export const columnsOf = (table: Table, component: Component): number[] =>
  readingCandidates(table).filter((index) => namedAt(table, index)?.component === component);

/** What the name of its file says that a table holds. */
export const componentOfFile = ({ name }: Table) => componentNamed(stemOf(name))?.component;

/** The errors that are named for a component, else those that are named for none. */
export function errorsOf(table: Table, component: Component, takesGeneral = true): number | null {
  const errors = [...table.columns.keys()].filter((index) => isError(table.columns[index].name));
  const own = errors.find((index) => namedAt(table, index)?.component === component);
  return own ?? (takesGeneral ? errors.find((index) => !namedAt(table, index)) : null) ?? null;
}

/** A name without its component, which tells GNE_2p67 and GUV_2p67 from those of another reduction density. */
const familyOf = (name: string) => wordsOf(name).replace(/\b([gtuvw] ?)?([xyzendu]{2}|uv)\b/, '');

/** The gradients beside the first, each from the same stage of processing if the table has several. */
function gradientsBeside(table: Table, first: number, component: Component) {
  const family = familyOf(table.columns[first].name);
  // A column of text is kept, so that it is refused by name.
  const isFilled = ({ values, firstText }: Column) => firstText !== undefined || values.some(Number.isFinite);
  return COMPONENT_NAMES.flatMap((other) => {
    if (!isGradient(other) || other === component) return [];
    const indices = columnsOf(table, other).filter((index) => isFilled(table.columns[index]));
    const index = indices.find((at) => familyOf(table.columns[at].name) === family) ?? indices.at(0);
    return index === undefined || index === first ? [] : [{ component: other, column: index + 1 }];
  });
}

function readingWarnings(table: Table, value: number, component: Component, choices: TableChoices): string[] {
  const title = titleOf(table, value);
  const named = namedAt(table, value)?.component;
  if (named && named !== component)
    return [`${table.name}: took ${title} as ${component}, though it is named as ${named}.`];
  if (component === 'tmi' && namesDerivative(title))
    return [`${table.name}: ${title} is named as a filtered map, and only the total field itself can be inverted.`];
  if (component === 'gzz' && !choices.component && !/zz|dd|uu|vgg|vertical/i.test(title))
    return [
      `${table.name}: took ${title} as the vertical gradient. If it is another component, choose that (--component).`,
    ];
  return [];
}

const readAs = (component: Component) => ({
  label: component === 'gz' ? 'gravity' : COMPONENTS[component].label.toLowerCase(),
  choices: { component },
});

/** What a column holds, where its name is one such as "value". With no evidence, it is taken as gravity. */
function unnamedComponent(
  table: Table,
  value: number,
  choices: TableChoices,
  diagnostics: Diagnostics,
): Component | undefined {
  const column = table.columns[value];
  if (namesGravity(column.name) || gravityUnitIn(column.name)) return 'gz';
  const [ofFile, title] = [componentOfFile(table), unitsInTitle(table)];
  const names = table.columns.map(({ name }) => name);
  const saysGravity = Boolean(choices.gravityUnit) || ofFile === 'gz' || title.namesGravity || names.some(namesGravity);
  const saysMagnetic =
    isMainField(column) || title.namesMagnetics || names.some((name) => componentNamed(name)?.component === 'tmi');
  const other = ofFile === 'gz' ? undefined : ofFile;
  const heading = titleOf(table, value);
  if (!isFreeForm(table) && !other) return undefined;
  if (saysMagnetic && !saysGravity && (other ?? 'tmi') === 'tmi') {
    diagnostics.warnings.push(`${table.name}: took ${heading} as the total magnetic field.`);
    return 'tmi';
  }
  const isUnknownName = column.name !== '' && nameRank('value', column.name) === Infinity && !choices.columns?.value;
  if (!choices.gravityUnit && (other || isMainField(column) || (isUnknownName && !saysGravity))) {
    diagnostics.questions.push({
      text: `${table.name} does not say what ${heading} measures.`,
      answers: [readAs(other ?? 'tmi'), readAs('gz')],
    });
  }
  return saysGravity ? 'gz' : undefined;
}

export const axesQuestion = (text: string): Question => ({
  text,
  answers: AXES.map((axes) => ({ label: axesText(axes), choices: { axes } })),
});

/** `indices` count from 0, and gain the first component's column of errors. */
export function resolveComponents(
  table: Table,
  choices: TableChoices,
  indices: ColumnIndices,
  diagnostics: Diagnostics,
) {
  const { warnings, questions } = diagnostics;
  const value = indices.value ?? null;
  const name = value === null ? '' : table.columns[value].name;
  const known =
    choices.component ??
    componentNamed(name)?.component ??
    (value === null ? undefined : unnamedComponent(table, value, choices, diagnostics));
  const component = known ?? 'gz';
  const takesAll = isGradient(component) && !choices.component && !choices.columns?.value;
  const wanted = value === null ? [] : (choices.others ?? (takesAll ? gradientsBeside(table, value, component) : []));

  const isSdOpen = choices.columns?.sd === undefined && table.roles?.sd === undefined;
  const sdNames = typeof indices.sd === 'number' ? namedAt(table, indices.sd)?.component : undefined;
  if (isSdOpen && typeof indices.sd === 'number' && sdNames !== component && (sdNames || wanted.length > 0))
    indices.sd = errorsOf(table, component);

  const others = wanted.map((other: NonNullable<TableChoices['others']>[number]) => {
    const index =
      other.column === undefined ? columnsOf(table, other.component).at(0) : columnIndexOf(table, other.column);
    if (index === undefined) {
      throw new InputError(
        `${table.name} has no column named as ${other.component}. Its columns are ${listTitles(table)}. Choose one (--component ${other.component}=COLUMN).`,
      );
    }
    const isAlike = COMPONENTS[other.component].unit === COMPONENTS[component].unit;
    const found = () =>
      choices.columns?.sd === null
        ? null
        : (errorsOf(table, other.component, false) ??
          (isAlike && typeof indices.sd === 'number' && !namedAt(table, indices.sd) ? indices.sd : null));
    const sd = other.sd === undefined ? found() : other.sd === null ? null : columnIndexOf(table, other.sd);
    return { component: other.component, column: index + 1, sd: sd === null ? null : sd + 1 };
  });

  const all = value === null ? [] : [{ component, column: value + 1 }, ...others];
  const titles = (of: typeof all) => of.map(({ column }) => titleOf(table, column - 1));
  const unsure = all.filter((one) => dependsOnAxes(one.component) && !ownAxes(table, one));
  const axes = choices.axes ?? table.axes ?? 'END';
  if (unsure.length > 0 && !choices.axes && !table.axes) {
    const doubt = `${table.name} does not state the axes of ${titles(unsure).join(', ')}.`;
    const isOwnName = ({ component: own, column }: (typeof all)[number]) =>
      table.columns[column - 1].name.split(' (')[0] === own;
    // gxy is the same in END, NED, ENU and NEU.
    if (unsure.every((one) => one.component === 'gxy' || isOwnName(one)))
      warnings.push(
        `${doubt} Took ${axesText(axes)}, as Plumbline writes them. If they are others, choose those (--axes).`,
      );
    else questions.push(axesQuestion(doubt));
  }
  const heldIn = (unit: string) => all.filter((one) => COMPONENTS[one.component].unit === unit);
  const namesOf = (unit: string) => titles(heldIn(unit));
  const [[gravityIndex], [magneticIndex]] = ['mGal', 'nT'].map((unit) => heldIn(unit).map(({ column }) => column - 1));
  const gradientUnit = choices.gradientUnit ?? namesOf('E').map(gradientUnitIn).find(Boolean);
  const gradientAnswers = GRADIENT_UNITS.map((unit) => ({ label: unit, choices: { gradientUnit: unit } }));
  if (!gradientUnit && isFreeForm(table))
    for (const { column } of heldIn('E')) askUnknownUnit(table, table.columns[column - 1], gradientAnswers, questions);
  const atPole = choices.atPole ?? namesOf('nT').some(namesPole);
  if (atPole && !choices.atPole)
    warnings.push(`${table.name}: took ${namesOf('nT')[0]} as reduced to the pole, so its field is vertical.`);
  if (value !== null) warnings.push(...readingWarnings(table, value, component, choices));
  return {
    component,
    others,
    axes,
    atPole,
    gradientUnit: gradientUnit ?? 'E',
    magneticUnit:
      choices.magneticUnit ??
      namesOf('nT').map(magneticUnitIn).find(Boolean) ??
      (magneticIndex === undefined ? 'nT' : magneticUnitOf(table, magneticIndex, diagnostics)),
    gravityIndex: gravityIndex as number | undefined,
    mayBeMagnetic: known === undefined,
  };
}

function ownAxes(table: Table, { component, column }: { component: Component; column: number }) {
  const named = namedAt(table, column - 1);
  return named?.component === component ? named.axes : undefined;
}

/** One column of readings, which times `factor` is `component` in Plumbline's axes and unit. Indices count from 0. */
export interface ComponentColumn {
  readonly component: Component;
  readonly factor: number;
  readonly index: number;
  readonly sd: number | null;
}

export function componentColumnsOf(table: Table, choices: ResolvedChoices): ComponentColumn[] {
  const given = [
    { component: choices.component, column: choices.columns.value!, sd: choices.columns.sd },
    ...choices.others,
  ];
  const hasGz = given.some(({ component }) => component === 'gz');
  const components = given.map((one): ComponentColumn => {
    const { component, sign } = componentFromAxes(ownAxes(table, one) ?? choices.axes, one.component);
    const isReversed = choices.positiveUp && (hasGz ? component === 'gz' : component !== 'tmi');
    const factor = (isReversed ? -sign : sign) * factorOf(component, choices);
    return { component, factor, index: one.column - 1, sd: one.sd === null ? null : one.sd - 1 };
  });
  for (const one of components) {
    const duplicate = components.find((other) => other !== one && other.component === one.component);
    if (duplicate) {
      throw new InputError(
        `${table.name}: ${titleOf(table, one.index)} and ${titleOf(table, duplicate.index)} are both taken as ${one.component}. Use one.`,
      );
    }
  }
  return components;
}

/** What was made of each column, for the user to check. */
export function componentDetails(
  table: Table,
  choices: ResolvedChoices,
  components: readonly ComponentColumn[],
): [string, string][] {
  if (components.length === 1 && ['gz', 'tmi'].includes(choices.component)) return [];
  const isTurned = [{ component: choices.component, column: choices.columns.value! }, ...choices.others].some(
    (one) => dependsOnAxes(one.component) && !ownAxes(table, one),
  );
  const taken = components.map(({ component, factor, index }): [string, string] => [
    components.length > 1 ? `${titleOf(table, index)} is` : 'Taken as',
    `${COMPONENTS[component].label}${factor < 0 ? ', reversed' : ''}`,
  ]);
  return isTurned ? [['Axis convention', axesText(choices.axes)], ...taken] : taken;
}
