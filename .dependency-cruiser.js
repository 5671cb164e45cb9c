// The order of the code: a folder imports only itself and those before it.
const within = (root, folders) => folders.map((folder) => `${root}/${folder}/`);

const ENGINE = within('native-workers', [
  'base',
  'numerics',
  'geometry',
  'forward',
  'profile',
  'survey',
  'problem',
  'priors',
  'methods',
  'lab/solvers',
  'run',
  'basement',
  'appraisal',
  'simulation',
  'depths',
  'parametric',
  'lab/tools',
]);
const APPLICATION = within('src-main', [
  'contract',
  'figures',
  'formats',
  'runtime',
  'geodesy',
  'workflows',
  'app/store',
  'app/worker',
  'app/queue',
  'app/slurm',
  'app/services',
  'hosts',
]);
const WINDOW = within('src-renderer', ['state', 'ui', 'views', 'features', 'shell']);
const ORDER = [...ENGINE, 'projects/', ...APPLICATION, ...WINDOW];

const anyOf = (paths) => `^(${paths.join('|')})`;
const rule = (name, from, to) => ({ name, severity: 'error', from, to });

export default {
  forbidden: [
    rule('no-cycle', {}, { circular: true }),
    rule('every-import-resolves', {}, { couldNotResolve: true, path: '^[.#]' }),
    rule(
      'every-file-has-a-layer',
      { pathNot: [anyOf(ORDER), '^native-workers/index.ts', '^src-renderer/[^/]+$'] },
      { dependencyTypesNot: ['unknown'] },
    ),
    ...ORDER.slice(0, -1).map((folder, place) =>
      rule(`order-of-${folder}`, { path: `^${folder}` }, { path: anyOf(ORDER.slice(place + 1)) }),
    ),
    rule(
      'features-are-independent',
      { path: '^src-renderer/features/([^/]+)/' },
      { path: '^src-renderer/features/', pathNot: '^src-renderer/features/$1/' },
    ),
    rule(
      'window-loads-only-shared-code',
      { path: '^src-renderer/' },
      {
        path: '^(native-workers|src-main)/',
        pathNot: '^(native-workers/(base|geometry|profile)|src-main/(contract|figures))/',
      },
    ),
    rule(
      'no-node-where-a-browser-runs',
      { path: '^(native-workers|projects|src-renderer|src-main/(contract|figures))/' },
      { dependencyTypes: ['core'] },
    ),
    rule('formats-touch-no-file', { path: '^src-main/formats/' }, { dependencyTypes: ['core'], path: '^(node:)?fs' }),
    rule(
      'electron-stays-in-its-host',
      { pathNot: '^src-main/hosts/electron/' },
      { path: '(^|node_modules/)electron(/|$)' },
    ),
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    exclude: { path: '\\.test\\.ts$|/simd/assembly/' },
    // Types count too.
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'node', 'default', 'types'] },
  },
};
