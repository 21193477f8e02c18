// The article as a LaTeX folder, for pdflatex and BibTeX. LaTeX numbers and cites by itself, so it can be edited on.
import { asOverride } from './equations';
import type { Files } from './exhibits';
import { filler } from './fill';
import type { Head } from './head';
import { LatexMedium, MARK } from './latex-medium';
import { preambleLines } from './latex-preamble';
import type { Manuscript } from './manuscript';
import type { Numbering } from './numbering';
import { convert, type Pandoc } from './pandoc';
import { forPandoc, keywordsHtml, printsContents, warningsHtml } from './plain-html';

/** An appendix numbers its own exhibits, as in Table B2. */
const APPENDIX = String.raw`\appendix
\counterwithin*{table}{section}\renewcommand{\thetable}{\thesection\arabic{table}}
\counterwithin*{figure}{section}\renewcommand{\thefigure}{\thesection\arabic{figure}}
\renewcommand{\theHtable}{\thetable}\renewcommand{\theHfigure}{\thefigure}`;

/** Empty if there is nothing to put on a title page. */
function titleHtml(head: Head, medium: LatexMedium): string {
  if (!(head.title || head.subtitle || head.authors.length > 0 || head.date)) return '';
  const stacked = (lines: string[]): string => lines.filter(Boolean).join(medium.raw('\\\\{}'));
  const small = (html: string): string => medium.command('{\\small ', html);
  const subtitle = head.subtitle && medium.command('\\\\[1ex]{\\large ', head.subtitle);
  const authors = head.authors.map(([name, ...details]) => stacked([name, ...details.map(small)]));
  const commands = [
    medium.command('\\title{', head.title ? head.title + subtitle : head.subtitle),
    medium.command('\\author{', authors.join(medium.raw(' \\and '))),
    medium.command('\\date{', stacked([...head.institutes, head.date])),
    medium.raw('\\maketitle'),
  ];
  return `<p>${commands.join('\n')}</p>`;
}

function partHtml(title: string, medium: LatexMedium): string {
  const heading = medium.command('\\part*{', title);
  const inContents = medium.command('\\addcontentsline{toc}{part}{', title);
  return `<p>${heading}${inContents}</p>`;
}

/** The whole article in order, with its slots still to be filled. */
function bodyHtml(manuscript: Manuscript, medium: LatexMedium): string {
  const { head, chapters, numbering, isAuthored } = manuscript;
  const line = (latex: string): string => `<p>${medium.raw(latex)}</p>`;
  const firstAppendix = chapters.find(({ isAppendix, id }) => isAppendix && numbering.find(`#${id}`)?.number);
  const sections = chapters.flatMap((chapter) => [
    chapter.part && partHtml(chapter.part, medium),
    chapter === firstAppendix && line(APPENDIX),
    chapter.id && `<h2 id="${chapter.id}">${chapter.title}</h2>`,
    chapter.html,
  ]);
  const depth = isAuthored ? 2 : 1;
  // A heading's footnote is not repeated in the contents.
  const contents = `\\setcounter{tocdepth}{${depth}}{\\renewcommand{\\footnote}[1]{}\\tableofcontents}`;
  return [
    titleHtml(head, medium),
    warningsHtml(head),
    head.abstract && line('\\begin{abstract}\\noindent') + head.abstract + line('\\end{abstract}'),
    keywordsHtml(head),
    head.findings && line('\\section*{Main findings}') + head.findings,
    head.lead,
    printsContents(manuscript) && line(contents),
    ...sections,
  ]
    .filter(Boolean)
    .join('\n');
}

/** Changes the HTML that pandoc would otherwise convert wrongly. */
function beforePandoc(html: string, numbering: Numbering): string {
  const markIfUnnumbered = (openingTag: string, id: string): string =>
    numbering.find(`#${id}`)?.numberedId === id ? openingTag : `${openingTag} class="unnumbered"`;
  // A \ref is a link by itself, and only a heading has a label to link to.
  const keepIfToHeading = (link: string, id: string, words: string): string => {
    const isHeading = ['Section', 'Appendix'].includes(numbering.find(`#${id}`)?.noun ?? '');
    return isHeading && !words.match(MARK) ? link : words;
  };
  // Pandoc copies printed text and code into a verbatim environment, which these words would end.
  const keepVerbatimOpen = (block: string): string => block.replaceAll('\\end{verbatim', '\\end {verbatim');
  const forThePageOnly = /<span class="(?:basis|label)">(.*?)<\/span>|<a id="[^"]*"><\/a>/gs;
  return html
    .replace(/<h\d id="([^"]*)"/g, markIfUnnumbered)
    .replace(/<a href="#([^"]*)">(.*?)<\/a>/gs, keepIfToHeading)
    .replace(/<pre\b.*?<\/pre>/gs, keepVerbatimOpen)
    .replace(forThePageOnly, '$1');
}

const GAP_BEFORE_FORMULA = /\n+(?=\\begin\{(?:equation|align|gather)\*?\})/g;
/** A small letter after a formula shows that its sentence goes on. */
const GAP_AFTER_FORMULA = /(?<=\\end\{(?:equation|align|gather)\*?\})\n\n(?=\p{Ll})/gu;
const TABLE_WITHOUT_CAPTION = /(?<!counter\n)\\begin\{longtable\}(?:(?!\\caption).)*?\\end\{longtable\}/gs;

function afterPandoc(latex: string): string {
  return (
    latex
      // A formula that was set apart by empty lines belongs to its paragraph all the same.
      .replace(GAP_BEFORE_FORMULA, '\n')
      .replace(GAP_AFTER_FORMULA, '\n')
      .replace('\\noindent\n\n', '\\noindent\n')
      // Before version 3.8, pandoc let a table without a caption take a number.
      .replace(TABLE_WITHOUT_CAPTION, '$&\n\\addtocounter{table}{-1}')
  );
}

/** report.tex and the files that it reads, by path. */
export async function latexFiles(manuscript: Manuscript, pandoc: Pandoc, signal: AbortSignal): Promise<Files> {
  const { draft, numbering } = manuscript;
  const medium = new LatexMedium(manuscript);
  const fillSlots = filler(manuscript, medium);
  const html = beforePandoc(fillSlots(bodyHtml(manuscript, medium)), numbering);
  const input = forPandoc(html, draft, (picture) => medium.picture(picture));

  const { content, warnings } = await convert(pandoc, input, 'latex', signal);
  for (const warning of warnings) draft.warn(undefined, `LaTeX: ${warning}`);
  const body = afterPandoc(medium.restored(String(content)));

  const definitions = [...draft.definitions].map(asOverride);
  const otherTexts = [...medium.files.values()].filter((file) => typeof file === 'string');
  const preamble = preambleLines(manuscript, [body, ...definitions].join('\n'), otherTexts);
  const document = [...preamble, '', '\\begin{document}', ...definitions, body.trim(), '\\end{document}\n'];
  return medium.files.set('report.tex', document.join('\n'));
}
