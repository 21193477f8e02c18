// A figure's SVG with no more detail than a page can show. Years of daily data have several points to a pixel.

type Point = [x: number, y: number];

/** Strips to a pixel, in each of which a line keeps its highest and its lowest point. */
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

/** Steps from point to point, in tenths of a pixel. They are rounded as places, so that no error adds up. */
function steps(points: Point[]): string[] {
  const tenths = points.map((point) => point.map((value) => Math.round(10 * value)));
  return tenths.map(([x, y], at) =>
    `${(x - (tenths[at - 1]?.[0] ?? 0)) / 10} ${(y - (tenths[at - 1]?.[1] ?? 0)) / 10}`.replace(/\b0\./g, '.'),
  );
}

const pointsIn = (text: string): Point[] =>
  [...text.matchAll(/(-?[\d.]+), ?(-?[\d.]+)/g)].map(([, x, y]) => [Number(x), Number(y)]);

function lightLine(path: string): string {
  const [start, ...rest] = steps(thinned(pointsIn(path)));
  return `M${start}l${rest.join(' ')}`.replaceAll(' -', '-');
}

/** Only a long run of straight pieces. */
const LINE = /M-?[\d.]+,-?[\d.]+(?:L-?[\d.]+,-?[\d.]+){50,}/g;

/** Round, plain and opaque markers of one size and colour, which plotly draws one by one. */
const DOTS =
  /<path class="point" transform="translate\([^)]*\)"( style="opacity: 1; stroke-width: 0px; fill: ([^;"]+); fill-opacity: 1;" d="M([\d.]+),0A[^"]*"\/>)(?:<path class="point" transform="translate\([^)]*\)"\1)+/g;

/** A line of no length with round ends is a dot. */
function lightDots(markers: string, _: string, colour: string, radius: string): string {
  const places = pointsIn(markers.match(/translate\([^)]*\)/g)?.join() ?? '');
  const apart = new Map(places.map((place) => [place.map((value) => Math.round(2 * value)).join(), place]));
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

export const lightSvg = (svg: string): string =>
  lightMarkup(svg.replace(DOTS, lightDots).replace(/ d="[ML\d.,Z-]*"/g, (path) => path.replace(LINE, lightLine)));

/** Shorter than base64, since only a few signs need an escape in an attribute within single quotes. */
export const svgUrl = (svg: string): string =>
  `data:image/svg+xml,${svg.replace(/[%#&'<>\n\r\t]|[^\p{ASCII}]/gu, (sign) => (sign === "'" ? '%27' : encodeURIComponent(sign)))}`;
