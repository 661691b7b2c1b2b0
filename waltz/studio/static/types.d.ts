// The values that the page's modules share. None is ever changed in place.

type Point = { x: number; y: number };
type Box = [x: number, y: number, width: number, height: number];
type Junction = Point & { id: string; type?: string; printed?: boolean };
type Ends = { from: string; to: string };
/** A shadow lies on the right, and a pin or an answer is a label, all going `from` → `to`. */
type Line = Ends & { shadow?: boolean; pin?: string; answer?: string };
type Doubt = Point & { kind: string; text: string };

/** As in a graph file, but it may be unfinished, and its pins are on its lines. */
type Graph = {
  junctions: Junction[];
  lines: Line[];
  size?: [number, number];
  hidden?: { junctions: Junction[]; lines: Ends[] };
  doubts?: Doubt[];
  assume?: Record<string, string>;
};

type Options = { page?: number; figure?: number; crop?: Box; names?: string; [other: string]: unknown };
/** The file that a graph was read from. `file` and `picture` are keys to the storage. */
type Source = {
  file: string;
  picture: string;
  options: Options;
  pages: number;
  figures: Box[];
  named: boolean;
};
/** All that undo takes back. */
type Work = { name: string; graph: Graph; source?: Source; notes: string[] };

type Target = { kind: "junction"; id: string } | ({ kind: "line" | "hidden" } & Ends);
/** A place on the sheet, and what is there already. */
type Spot = Point & { on?: Target };
/** A point is drawn at point × scale + (x, y). A fitted view follows the window's size. */
type View = Point & { scale: number; fitted?: boolean };
type Mode = "edit" | "steps" | "solid" | "practice";
type Tool = "select" | "draw" | "erase" | "crop";

type Label = {
  name: string;
  mark: string;
  reverse: string;
  color: string;
  meaning: string;
  spellings: string[];
};
type Setup = {
  labels: Label[];
  input: { name: string; options: Options } | null;
  fileBytes: number;
  labelings: number;
};

/** The server's verdict. `bars` are the straight edges through junctions. */
type Reply = {
  verdict: string;
  reason?: string;
  count?: number | string | null;
  objects?: number | null;
  realizable?: boolean | null;
  catalog?: string | null;
  junctions?: { id: string; type: string; unusual: string | null }[];
  lines?: (Ends & { label: string | null; possible: string[] })[];
  loose?: Ends[];
  conflict?: string[];
  ring?: { border: string[]; holes: string[][] }[];
  remarks?: string[];
  warnings?: string[];
  doubts?: Doubt[];
  bars?: [string, string, string][];
};

/** The server's marks on a student's labels. */
type Marks = {
  correct: boolean;
  total: number;
  missing: number;
  right: string[];
  wrong: { id: string; why: string }[];
};
type Hint = { text: string; junctions: string[] };

type Mesh = {
  vertices: [number, number, number][];
  facets: { body: number; guessed: boolean; triangles: [number, number, number][] }[];
  notes: string[];
};

type State = {
  work: Work;
  past: Work[];
  future: Work[];
  /** What the graph would be if the pointer were let go now. */
  preview: Graph | null;
  mode: Mode;
  tool: Tool;
  view: View;
  selected: Target | null;
  hovered: Target | null;
  /** Where the next click or Enter would land. */
  pen: Spot | null;
  /** Where the line or the crop that is being drawn starts. */
  anchor: Spot | null;
  /** The doubt that was last gone to. */
  visited: Point | null;
  reply: Reply | null;
  marks: Marks | null;
  hint: Hint | null;
  /** Whether the reply or the marks are of an older state. */
  stale: boolean;
  /** Which labeling is shown. */
  index: number;
  whole: boolean;
  grid: boolean;
  /** Until one is chosen, the system's. */
  theme?: "light" | "dark";
  welcome: boolean;
  stopped: boolean;
};
