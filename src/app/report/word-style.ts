// Gives pandoc's Word file the look of an article: A4, a serif face, ruled tables and page numbers.
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';

export const TEXT_WIDTH_MILLIMETRES = 166;

const FACE = '<w:rFonts w:ascii="Cambria" w:hAnsi="Cambria" w:cs="Cambria"/>';
const CENTRED = '<w:jc w:val="center"/>';
const KEEP_WITH_NEXT = '<w:keepNext/>';
const BOLD = '<w:b/>';
const JUSTIFIED = '<w:jc w:val="both"/>';

/** Word counts lengths in twentieths of a point, which it calls twips. A centimetre is 567 of them. */
const TWIPS_A_POINT = 20;
const INDENTED_BOTH_SIDES = '<w:ind w:left="567" w:right="567"/>';
const HANGING_INDENT = '<w:ind w:left="425" w:hanging="425"/>';

/** The space before and after a paragraph, in points. */
const spacing = (before: number, after: number): string =>
  `<w:spacing w:before="${TWIPS_A_POINT * before}" w:after="${TWIPS_A_POINT * after}"/>`;

/** Word counts the size of type in half points. */
const size = (points: number): string => `<w:sz w:val="${2 * points}"/><w:szCs w:val="${2 * points}"/>`;

/** How a style's paragraphs are set, and its letters. */
interface Style {
  paragraph: string;
  letters?: string;
}

function heading(level: number, { points, spaceBefore }: { points: number; spaceBefore: number }): Style {
  const outlineLevel = `<w:outlineLvl w:val="${level - 1}"/>`;
  return { paragraph: KEEP_WITH_NEXT + spacing(spaceBefore, 4) + outlineLevel, letters: BOLD + size(points) };
}

/** The styles that replace pandoc's, by name. */
const STYLES: Record<string, Style> = {
  Title: { paragraph: KEEP_WITH_NEXT + spacing(0, 6) + CENTRED, letters: size(20) },
  Subtitle: { paragraph: KEEP_WITH_NEXT + spacing(6, 10) + CENTRED, letters: size(14) },
  Author: { paragraph: KEEP_WITH_NEXT + spacing(0, 4) + CENTRED },
  Date: { paragraph: spacing(0, 6) + CENTRED },
  Abstract: { paragraph: spacing(4, 4) + INDENTED_BOTH_SIDES + JUSTIFIED, letters: size(10) },
  'heading 1': heading(1, { points: 14, spaceBefore: 16 }),
  'heading 2': heading(2, { points: 12, spaceBefore: 12 }),
  'heading 3': heading(3, { points: 11, spaceBefore: 8 }),
  'TOC Heading': { paragraph: KEEP_WITH_NEXT + spacing(16, 4), letters: BOLD + size(14) },
  'Body Text': { paragraph: spacing(0, 7) },
  'Footnote Text': { paragraph: spacing(0, 2), letters: size(9) },
  Bibliography: { paragraph: spacing(0, 4) + HANGING_INDENT, letters: size(10) },
  'Table Caption': { paragraph: KEEP_WITH_NEXT + spacing(10, 4), letters: size(10) },
  'Table Text': { paragraph: spacing(1, 1), letters: size(8.5) },
  'Table Note': { paragraph: spacing(3, 6), letters: size(8.5) },
  'Captioned Figure': { paragraph: KEEP_WITH_NEXT + spacing(8, 0) + CENTRED },
  'Image Caption': { paragraph: spacing(3, 10), letters: size(10) },
};

/** A table's rule on one side. Word counts its thickness in eighths of a point. */
const rule = (side: string, eighths: number): string =>
  `<w:${side} w:val="single" w:sz="${eighths}" w:space="0" w:color="000000"/>`;

const TABLE = `<w:style w:type="table" w:default="1" w:styleId="Table"><w:name w:val="Table"/><w:qFormat/>
<w:tblPr><w:jc w:val="center"/><w:tblBorders>${rule('top', 8)}${rule('bottom', 8)}</w:tblBorders>
<w:tblCellMar><w:left w:w="57" w:type="dxa"/><w:right w:w="57" w:type="dxa"/></w:tblCellMar></w:tblPr>
<w:tblStylePr w:type="firstRow"><w:tcPr><w:tcBorders>${rule('top', 8)}${rule('bottom', 4)}</w:tcBorders><w:vAlign w:val="bottom"/></w:tcPr></w:tblStylePr></w:style>`;

const idOf = (name: string): string => name.replace(/^./, (first) => first.toUpperCase()).replaceAll(' ', '');

function styleXml(name: string, { paragraph, letters = '' }: Style): string {
  return [
    `<w:style w:type="paragraph" w:styleId="${idOf(name)}">`,
    `<w:name w:val="${name}"/><w:basedOn w:val="Normal"/><w:qFormat/>`,
    `<w:pPr>${paragraph}</w:pPr>`,
    `<w:rPr>${letters}</w:rPr>`,
    '</w:style>',
  ].join('');
}

/** Pandoc's style sheet with our styles, typeface, size of type and colour of links in place of its own. */
function withOurStyles(xml: string): string {
  const ours = Object.entries(STYLES).map(([name, style]) => styleXml(name, style));
  const replaced = [...Object.keys(STYLES).map(idOf), 'Table'];
  return xml
    .replace(/<w:style [^>]*w:styleId="([^"]*)".*?<\/w:style>/gs, (style, id) => (replaced.includes(id) ? '' : style))
    .replace(/<w:rFonts [^>]*Theme[^>]*\/>/g, FACE)
    .replace(/(<w:rPrDefault>.*?)<w:sz [^>]*\/>\s*<w:szCs [^>]*\/>/s, `$1${size(11)}`)
    .replace(/<w:color [^>]*w:themeColor="accent1"[^>]*\/>/g, '<w:color w:val="17558A"/>')
    .replace('</w:styles>', `${ours.join('')}${TABLE}</w:styles>`);
}

const OFFICE = 'http://schemas.openxmlformats.org';
const FOOTER = `<?xml version="1.0" encoding="UTF-8"?><w:ftr xmlns:w="${OFFICE}/wordprocessingml/2006/main"><w:p><w:pPr>${CENTRED}</w:pPr><w:fldSimple w:instr="PAGE"><w:r><w:t>1</w:t></w:r></w:fldSimple></w:p></w:ftr>`;

/** A4 with margins of 22 mm. */
const PAGE = `<w:sectPr><w:footerReference w:type="default" r:id="pageNumber"/><w:pgSz w:w="11906" w:h="16838"/><w:pgMar w:top="1247" w:right="1247" w:bottom="1361" w:left="1247" w:header="624" w:footer="624" w:gutter="0"/></w:sectPr>`;

/** A table of up to this many rows is kept on one page. */
const SHORT_TABLE = 25;

function tableOf(xml: string): string {
  const kept = xml.split('<w:tr>').length <= SHORT_TABLE ? KEEP_WITH_NEXT : '';
  return xml.replace(/<w:pStyle w:val="Compact" ?\/>/g, `<w:pStyle w:val="TableText"/>${kept}`);
}

export function restyled(docx: Buffer): Buffer {
  const parts = unzipSync(docx);
  const edit = (path: string, change: (xml: string) => string): void => {
    parts[path] = strToU8(change(strFromU8(parts[path])));
  };
  edit('word/styles.xml', withOurStyles);
  edit('word/document.xml', (xml) =>
    xml.replace(/<w:tbl>.*?<\/w:tbl>/gs, tableOf).replace(/<w:sectPr\s*\/>|<w:sectPr>.*?<\/w:sectPr>/s, PAGE),
  );
  // A new part must also be listed among the document's relationships and its content types.
  parts['word/footer1.xml'] = strToU8(FOOTER);
  edit('word/_rels/document.xml.rels', (xml) =>
    xml.replace(
      '</Relationships>',
      `<Relationship Id="pageNumber" Type="${OFFICE}/officeDocument/2006/relationships/footer" Target="footer1.xml"/>$&`,
    ),
  );
  edit('[Content_Types].xml', (xml) =>
    xml.replace(
      '</Types>',
      '<Override PartName="/word/footer1.xml" ContentType="application/vnd.openxmlformats-officedocument.wordprocessingml.footer+xml"/>$&',
    ),
  );
  return Buffer.from(zipSync(parts));
}
