/** Pixels of the PNG to one of the layout, enough for print. */
const SCALE = 1.5;

/** In base64. The font ships with the package, so that a picture is the same on every machine. */
export function pngOf(svg: string): string {
  const { Resvg } = require('@resvg/resvg-js') as typeof import('@resvg/resvg-js');
  const fontFiles = ['DejaVuSans', 'DejaVuSans-Bold'].map((name) =>
    require.resolve(`dejavu-fonts-ttf/ttf/${name}.ttf`),
  );
  const font = { fontFiles, loadSystemFonts: false, defaultFontFamily: 'DejaVu Sans' };
  const image = new Resvg(svg, { font, fitTo: { mode: 'zoom', value: SCALE }, background: '#fff' }).render();
  return image.asPng().toString('base64');
}
