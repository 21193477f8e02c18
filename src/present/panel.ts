// What a figure is made of.

export const STYLES = ['line', 'dashed', 'points', 'line-points', 'bars'] as const;

export interface FigureSeries {
  /** Shown in the legend. Series of one name have one colour in every panel. */
  name?: string;
  /** Numbers, ISO dates or labels. */
  x: ArrayLike<number> | readonly string[];
  /** A `null` leaves a gap. */
  y: ArrayLike<number | null>;
  /** The default is `'line'`. */
  style?: (typeof STYLES)[number];
  /** A shaded range around the line. */
  band?: { lower: ArrayLike<number | null>; upper: ArrayLike<number | null> };
}

export interface Panel {
  /** Stands above the chart. */
  title?: string;
  /** The label of the horizontal axis. */
  xLabel?: string;
  /** The label of the vertical axis, which is the place for the unit. */
  yLabel?: string;
  /** The lines, points or bars to draw, each with its `x` and `y`. */
  series: readonly FigureSeries[];
  /** Heights at which to draw a dotted line. */
  levels?: readonly number[];
  /** `[lowest, highest]`. The default covers the data. */
  yRange?: readonly number[];
}
