// A figure's SVG with no more detail than a page can show. Years of daily data have several points to a pixel.

type Point = [x: number, y: number];

/** A line is cut into vertical strips, this many to a pixel, and keeps only its highest and lowest point in each. */
const STRIPS = 1.5;

const stripOf = ([x]: Point): number => Math.floor(x * STRIPS);

function thinned(points: Point[]): Point[] {
  const strips: Point[][] = [];
  for (const [at, point] of points.entries()) {
    if (at > 0 && stripOf(point) === stripOf(points[at - 1])) strips[strips.length - 1].push(point);
    else strips.push([point]);
  }
  return strips.flatMap((strip, at) => {
    const top = strip.reduce((best, point) => (point[1] < best[1] ? point : best));
    const foot = strip.reduce((best, point) => (point[1] > best[1] ? point : best));
    // A line that comes from further than the next strip must still join at the right height.
    const isFar = (other?: Point[]): boolean => !other || Math.abs(stripOf(other[0]) - stripOf(strip[0])) > 1;
    const ends = [isFar(strips[at - 1]) && strip[0], isFar(strips[at + 1]) && strip.at(-1)];
    return strip.filter((point) => point === top || point === foot || ends.includes(point));
  });
}

/**
 * The moves from each point to the next, as SVG writes them. It is the points that are rounded to a tenth of a pixel,
 * and not the moves, so that no error adds up.
 */
function steps(points: Point[]): string[] {
  const tenths = points.map((point): Point => [Math.round(10 * point[0]), Math.round(10 * point[1])]);
  return tenths.map(([x, y], at) => {
    const [previousX, previousY] = tenths[at - 1] ?? [0, 0];
    const move = `${(x - previousX) / 10} ${(y - previousY) / 10}`;
    // SVG needs no zero before a decimal point.
    return move.replace(/\b0\./g, '.');
  });
}

const pointsIn = (text: string): Point[] =>
  [...text.matchAll(/(-?[\d.]+), ?(-?[\d.]+)/g)].map(([, x, y]) => [Number(x), Number(y)]);

function lightLine(path: string): string {
  const [start, ...rest] = steps(thinned(pointsIn(path)));
  return `M${start}l${rest.join(' ')}`.replaceAll(' -', '-');
}

/** A path of fifty straight pieces or more. A shorter one is not worth thinning. */
const LINE = /M-?[\d.]+,-?[\d.]+(?:L-?[\d.]+,-?[\d.]+){50,}/g;

/** Round, plain and opaque markers of one size and colour, which plotly draws one by one. */
const DOTS =
  /<path class="point" transform="translate\([^)]*\)"( style="opacity: 1; stroke-width: 0px; fill: ([^;"]+); fill-opacity: 1;" d="M([\d.]+),0A[^"]*"\/>)(?:<path class="point" transform="translate\([^)]*\)"\1)+/g;

/** A line of no length with round ends is a dot. */
function lightDots(markers: string, _: string, colour: string, radius: string): string {
  const places = pointsIn(markers.match(/translate\([^)]*\)/g)?.join() ?? '');
  // Of the dots within the same half of a pixel, only one is drawn.
  const halfPixelOf = ([x, y]: Point): string => `${Math.round(2 * x)},${Math.round(2 * y)}`;
  const apart = new Map(places.map((place) => [halfPixelOf(place), place]));
  const path = steps([...apart.values()]).map((step) => `m${step}h0`);
  return `<path d="${path.join('')}" stroke="${colour}" stroke-width="${2 * Number(radius)}" stroke-linecap="round"/>`;
}

/** plotly repeats a style on every element, and leaves empty groups and names that only its own scripts read. */
function lightMarkup(svg: string): string {
  const styles = new Map<string, string>();
  const asClass = (_: string, style: string): string => {
    if (!styles.has(style)) styles.set(style, `s${styles.size}`);
    return ` class="${styles.get(style)}"`;
  };
  const tags = svg.replace(/<\w(?:[^>"]|"[^"]*")*>/g, (tag) =>
    tag.replace(/ (?:class|data-[\w-]+)="[^"]*"/g, '').replace(/ style="([^"]*)"/, asClass),
  );
  const rules = [...styles].map(([style, name]) => `.${name}{${style}}`).join('');
  return tags
    .replace(/<g\b[^<>]*\/>|<g>(?:<g\/>)*<\/g>/g, '')
    .replace(/<\/svg>$/, () => `<style>${rules}</style></svg>`);
}

/** The same picture in fewer bytes: dots are joined in one path, long lines are thinned, and styles are shared. */
export function lightSvg(svg: string): string {
  const withLightDots = svg.replace(DOTS, lightDots);
  const withLightLines = withLightDots.replace(/ d="[ML\d.,Z-]*"/g, (path) => path.replace(LINE, lightLine));
  return lightMarkup(withLightLines);
}

/** A data address for an attribute in single quotes. It is shorter than base64, since only a few signs need an escape. */
export function svgUrl(svg: string): string {
  const escapeSign = (sign: string): string => (sign === "'" ? '%27' : encodeURIComponent(sign));
  return `data:image/svg+xml,${svg.replace(/[%#&'<>\n\r\t]|[^\p{ASCII}]/gu, escapeSign)}`;
}
