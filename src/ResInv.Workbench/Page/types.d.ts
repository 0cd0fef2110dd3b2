// What the server sends: see the Views folder.

interface Job {
  stage: "idle" | "model" | "water" | "report";
  ending: "done" | "cancelled" | "failed" | null;
  progress: string;
  error: string | null;
}

/** A message, with the settings that it names. */
interface Question {
  text: string;
  settings: string[];
}

interface Setting {
  name: string;
  topic: string;
  help: string;
  kind: "switch" | "file" | "choice" | "text";
  choices: string[];
  value: string;
  inEffect: boolean;
}

interface Fit {
  version: string;
  verdict: string | null;
  chi2: number;
  relative_rms: number;
  readings_used: number;
  readings_set_aside: number | null;
  dimension: number;
  reasons: Question[];
  warnings: Question[];
  findings: string[];
  before: { chi2: number; relative_rms: number } | null;
}

interface Totals {
  stored_water: number;
  stored_water_p10: number | null;
  stored_water_p90: number | null;
  porosity: number;
  water_column: number;
}

interface Water extends Totals {
  version: string;
  volume_unit: string;
  verdict: string | null;
  units: (Totals & { name: string })[];
  range_parts: { source: string; share: number }[];
  next_measurement: string | null;
  drivers: { input: string; unit: string | null; share: number }[];
  warnings: Question[];
}

type Table = Record<string, unknown>;

interface Entry {
  name: string;
  isVolume: boolean;
  file: string;
  square: string | null;
  settings: Setting[];
  site: { file: string; sharedBy: number; values: Table } | null;
  run: Job;
  question: Question | null;
  fit: Fit | null;
  water: Water | null;
}

interface State {
  sequence: number;
  revision: string;
  folder: string;
  title: string;
  broken: { error: string; file: string; text: string | null } | null;
  entries: string[];
  squares: string[];
  colours: { min: number | null; max: number | null };
  files: string[];
  unused: string[];
  entry: Entry | null;
  mostUploadBytes: number;
  canUndo: boolean;
  canRedo: boolean;
  report: Job;
}

interface Answer {
  state: State;
  added?: string[];
  squares?: string[];
  refused?: string[];
}

/** Tiles as eight coordinates each; the ground and the electrodes as two. */
interface Mosaic {
  title: string;
  xLabel: string;
  yLabel: string;
  downwards: boolean;
  corners: number[];
  ground: number[];
  electrodes: number[];
}

interface Scale {
  low: number;
  high: number;
  isLog: boolean;
  label: string;
  colours: string[];
}

type Values = (number | null)[];

interface Findings {
  summary?: string;
  notes?: string[];
  questions: Question[];
  findings: string[];
  suspects: number[];
}

/** Arrays have one item for each tile. */
interface Readings extends Findings {
  plot: Mosaic;
  values: Values;
  scale: Scale;
  readings: number[];
  lines: number[];
  abmn: number[];
  reasons: string[];
  electrodeNumbers: number[];
  dropped: number[];
  misfit?: Values;
  misfitScale?: Scale;
  setAside?: number[];
}

interface Section {
  version: string;
  cut: string;
  slice: number;
  slices: number;
  plot: Mosaic;
  values: Values;
  visibility: number[];
  scale: Scale;
  /** Other values of the cells, by their labels, and the one that was asked for. */
  quantities: string[];
  other?: { label: string; unit: string; values: Values; scale: Scale };
  before?: Values;
  changeScale?: Scale;
  waterContent?: Values;
  waterScale?: Scale;
  origin?: [number, number];
  direction?: [number, number];
  needsY?: boolean;
  /** The top of solid ground. */
  solid?: number[];
  horizons?: { name: string; isWater: boolean; points: number[] }[];
  boreholes?: { name: string; distance: number; depths: number[]; resistivities: number[] }[];
}

// The page's own.

type Point = [number, number];

/** Places a plot's coordinates on its canvas. */
interface Frame {
  left: number;
  top: number;
  width: number;
  height: number;
  from: number;
  to: number;
  low: number;
  high: number;
  exaggeration: number;
  x(value: number): number;
  y(value: number): number;
  at(pixel: Point): Point;
}

interface Scene {
  mosaic: Mosaic;
  values: Values;
  scale: Scale;
  /** Whether the axes are both metres, and how far the vertical one may then be stretched. */
  mostExaggeration?: number;
  visibility?: number[];
  marks?(pen: CanvasRenderingContext2D, frame: Frame): void;
  describe(tile: number, at: Point): string;
  onPick?(tile: number, at: Point, pixel: Point, frame: Frame): void;
  onLasso?(holds: (pixel: Point) => boolean, frame: Frame): void;
}

interface SiteChange {
  table?: string;
  index?: number;
  key: string;
  numbers?: string[];
  file?: string;
  value?: string | boolean | null;
}

type Child = Node | string | false | null | undefined | Child[];
