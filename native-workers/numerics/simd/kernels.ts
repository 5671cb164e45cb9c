/** A byte offset in one arena's memory. */
export type Address = number;

type MeshEdges = [eastEdges: Address, northEdges: Address, elevations: Address];
type Spectrum = [plan: Address, width: number, groups: number, spectrum: Address];
type Planes = [cells: Address, cellRows: number, data: Address, dataRows: number, scratch: Address];
type ClusterPass = [clusters: Address, count: number, transfers: Address, blocks: Address, scratch: Address];
type SkeletonPass = [starts: Address, groups: Address, rowValues: Address, stationValues: Address];
type SlotPass = [count: number, slots: Address, values: Address, store: Address];
type BoundedCells = [
  count: number,
  backProjection: Address,
  change: Address,
  variance: Address,
  centre: Address,
  lower: Address,
  upper: Address,
];

/** Cells in one task of the kernels that go cell by cell. Sums are taken by these runs, whatever the threads. */
export const CELL_RUN = 4096;
/** Blocks in one task of those that go block by block. */
export const BLOCK_RUN = 32;

/** The arguments of each kernel in `assembly/`, after its task and thread numbers. */
export interface KernelArguments {
  sumPrisms: [
    field: Address,
    stations: Address,
    ...edges: MeshEdges,
    lines: Address,
    lineCount: number,
    weights: Address,
    scratch: Address,
    out: Address,
  ];
  sumSlab: [field: Address, stations: Address, blocks: Address, blockCount: number, scratch: Address, out: Address];
  prismRow: [
    field: Address,
    stations: Address,
    ...edges: MeshEdges,
    nx: number,
    ny: number,
    nz: number,
    topLayers: Address,
    scratch: Address,
    rows: Address,
    rowBytes: number,
  ];
  denseApply: [matrix: Address, rowBytes: number, x: Address, y: Address];
  denseApplyTranspose: [
    matrix: Address,
    rowBytes: number,
    rowCount: number,
    stripBytes: number,
    y: Address,
    partial: Address,
    total: Address,
    x: Address,
  ];
  denseGram: [matrix: Address, rowBytes: number, rowCount: number, weights: Address, out: Address];
  fftRows: [
    plan: Address,
    from: Address,
    fromLength: number,
    to: Address,
    toLength: number,
    inverse: 0 | 1,
    scratch: Address,
  ];
  fftSpectrum: [...Spectrum, plane: Address, group: number, scratch: Address];
  fftConvolve: [...Spectrum, ...Planes];
  fftCorrelate: [...Spectrum, ...Planes];
  buildPanel: [
    panels: Address,
    field: Address,
    positions: Address,
    shapes: Address,
    exactReach: number,
    scratch: Address,
  ];
  panelApply: [panels: Address, blocks: Address, out: Address, scratch: Address];
  panelApplyTranspose: [parts: Address, panels: Address, values: Address, sums: Address];
  sumParts: [blockCount: number, starts: Address, places: Address, sums: Address, blocks: Address];
  gatherClusters: ClusterPass;
  spreadClusters: ClusterPass;
  findSkeleton: [groups: Address, positions: Address, scratch: Address];
  interpolateSkeletons: SkeletonPass;
  anterpolateSkeletons: SkeletonPass;
  toSlots: SlotPass;
  fromSlots: SlotPass;
  boundedSlope: [...BoundedCells, step: Address, sums: Address];
  boundedAdvance: [...BoundedCells, step: Address, model: Address];
  boundedRewind: [...BoundedCells, sums: Address];
  boundedSupport: [...BoundedCells, sums: Address];
  twoLoop: [
    isSecond: 0 | 1,
    count: number,
    places: Address,
    steps: Address,
    changes: Address,
    curvatures: Address,
    weights: Address,
    vector: Address,
    bytes: number,
  ];
  blurRow: [
    from: Address,
    to: Address,
    columns: number,
    layers: number,
    east: Address,
    down: Address,
    scratch: Address,
  ];
  blurStrip: [values: Address, rows: number, rowBytes: number, stripBytes: number, north: Address];
  measureRow: [grid: Address, model: Address, peaks: Address, sums: Address];
  supportRow: [grid: Address, model: Address, scales: Address, neutral: Address, support: Address, sums: Address];
  focusedRow: [grid: Address, support: Address, toUnit: Address, floors: Address, neutral: Address, out: Address];
  firstLevelRow: [summary: Address];
  bodyStatisticsRow: [summary: Address, totals: Address];
  learnedRow: [summary: Address, weights: Address, centre: Address, variance: Address, scratch: Address];
  convolveLayer: [
    weights: Address,
    input: Address,
    output: Address,
    columns: number,
    rows: number,
    inputs: number,
    outputs: number,
    size: number,
    stride: number,
    rectify: number,
  ];
  readMemory: [start: Address, bytes: number];
}

export type KernelName = keyof KernelArguments;
type Kernel = (...values: number[]) => void;

export const PAGE_BYTES = 65536;
export const MAX_PAGES = 65536;

/** One thread's view of one memory. */
export function instantiate(module: WebAssembly.Module, memory: WebAssembly.Memory) {
  const { exports } = new WebAssembly.Instance(module, { env: { memory } });
  return {
    memory,
    /** In the module's export order, so that threads can name a kernel by its index. */
    kernels: Object.values(exports) as Kernel[],
    names: Object.keys(exports),
    firstFreeByte: (exports.firstFreeByte as () => number)(),
  };
}

export type KernelInstance = ReturnType<typeof instantiate>;
