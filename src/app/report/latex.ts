// The article as a LaTeX folder, for pdflatex and BibTeX. LaTeX numbers and cites by itself, so it can be edited on.
import { characterLatex, isKnownToLatex } from '../../present/latex-text';
import { tableLatex } from '../../present/table-latex';
import { bibtexEntry, bibtexKey, writtenWork } from './bibtex';
import type { ExhibitSlot } from './draft';
import { asOverride, borrowedIn, type EquationRow } from './equations';
import type { Files } from './exhibits';
import { filler, type Medium } from './fill';
import type { Manuscript } from './manuscript';
import type { Target } from './numbering';
import { convert, type Pandoc } from './pandoc';
import {
  codeHtml,
  figurePicture,
  forPandoc,
  keywordsHtml,
  type Picture,
  printsContents,
  slidersHtml,
  warningsHtml,
} from './plain-html';

const PREAMBLE = String.raw`% Compile with: pdflatex report; bibtex report; pdflatex report; pdflatex report
\documentclass[11pt,a4paper]{article}
\usepackage[utf8]{inputenc}
\usepackage[T1]{fontenc}
\IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}
\usepackage[margin=22mm]{geometry}
\usepackage{mathtools,amssymb,bm}
\usepackage{array,booktabs,calc,graphicx,longtable,xcolor}
\usepackage[font=small,labelfont=bf,labelsep=period]{caption}
\usepackage[round]{natbib}
\usepackage[colorlinks,allcolors=blue!45!black]{hyperref}
\setlength{\emergencystretch}{3em}
\renewcommand{\bibsection}{}
\makeatletter\g@addto@macro\verbatim@font{\scriptsize}\makeatother
% Exhibits stay near their text.
\extrafloats{200}
\setcounter{totalnumber}{6}\setcounter{topnumber}{4}\setcounter{bottomnumber}{4}
\renewcommand{\topfraction}{.9}\renewcommand{\bottomfraction}{.9}
\renewcommand{\textfraction}{.05}\renewcommand{\floatpagefraction}{.75}
% A picture at its own size, or less if the page is narrower.
\newcommand{\fittedpicture}[1]{\noindent\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{\includegraphics{#1}}}
% What pandoc's output expects.
\providecommand{\tightlist}{\setlength{\itemsep}{0pt}\setlength{\parskip}{0pt}}
\newcounter{none}
\IfFileExists{soul.sty}{\usepackage{soul}}{\let\ul\underline\let\hl\emph\newcommand{\st}[1]{[##1]}}`;

/** A report of plain notebooks has more exhibits than text, and they would drift pages away from their headings. */
const EXHIBITS_IN_PLACE = String.raw`% Tables and figures stand where they are in the text. Remove these lines to let them float.
\usepackage{float}
\let\floatingtable\table\renewcommand{\table}[1][]{\floatingtable[H]}
\let\floatingfigure\figure\renewcommand{\figure}[1][]{\floatingfigure[H]}`;

const PACKAGES: [RegExp, string][] = [
  [/\\[bx]?cancel\b/, 'cancel'],
  [/\\mathscr\b/, 'mathrsfs'],
];

/** A finished piece of LaTeX passes through pandoc as one of these marks, which no text holds. */
const RAW = /\uFDD2(\d+)\uFDD3/g;

const PREFIXES: Partial<Record<Target['noun'], string>> = { Table: 'tab:', Figure: 'fig:' };
const labelOf = ({ noun, numberedId }: Target): string => (PREFIXES[noun] ?? '') + numberedId;

class LatexMedium implements Medium {
  readonly files: Files = new Map();
  readonly pieces: string[] = [];

  constructor(private readonly manuscript: Manuscript) {}

  raw(latex: string): string {
    return `\uFDD2${this.pieces.push(latex) - 1}\uFDD3`;
  }

  /** A command whose arguments are HTML. */
  command(opening: string, html: string, closing = '}'): string {
    return this.raw(opening) + html + this.raw(closing);
  }

  picture({ type, content, percent }: Picture, name = `picture-${this.files.size + 1}`): string {
    const path = `figures/${name}.${type}`;
    this.files.set(path, content);
    if (!percent) return this.raw(`\\fittedpicture{${path}}`);
    const width = percent === 100 ? '' : percent / 100;
    return this.raw(`\\includegraphics[width=${width}\\linewidth,height=.85\\textheight,keepaspectratio]{${path}}`);
  }

  heading = (): string => '';
  number = (target: Target): string => this.raw(`\\ref{${labelOf(target)}}`);
  math: Medium['math'] = ({ source }) => this.raw(`$${source.replace(/(?<!\\)%.*/g, '')}$`);
  code = (text: string): string => codeHtml(text, this.manuscript);
  sliders = slidersHtml;

  exhibit({ noun, caption, body }: ExhibitSlot, target: Target): string {
    const { id } = target;
    if ('table' in body) {
      this.files.set(`tables/${id}.tex`, tableLatex(body.table, id, body.literal));
      return `<p>${this.raw(`\\input{tables/${id}}`)}</p>`;
    }
    const label = `\\label{${labelOf(target)}}`;
    if (noun === 'Table' && 'html' in body)
      return body.html.replace('<table>', () => `<table><caption>${caption}${this.raw(label)}</caption>`);
    const picture = 'html' in body ? body.html : this.picture(figurePicture(body.output), id);
    const ending = this.command('\n\\caption{', caption, `}${label}\n\\end{figure}`);
    return `<p>${this.raw('\\begin{figure}[htbp]\n\\centering\n')}${picture}${ending}</p>`;
  }

  equation: Medium['equation'] = ({ source: { environment, rows } }, targetOf) => {
    const isNumbered = rows.some((row) => row.isNumbered);
    const ending = (row: EquationRow): string => {
      const target = targetOf(row);
      if (!target) return isNumbered ? ' \\notag' : '';
      return `${row.tag === undefined ? '' : ` \\tag{${row.tag}}`} \\label{${labelOf(target)}}`;
    };
    const name = environment + (isNumbered ? '' : '*');
    return this.raw(`\\begin{${name}}\n${rows.map((row) => row.tex + ending(row)).join(' \\\\\n')}\n\\end{${name}}`);
  };

  note(html: string): string {
    const paragraphs = html
      .trim()
      .split(/\s*<\/?(?:p|li|ul|ol|blockquote|pre|div)\b[^>]*>\s*/)
      .filter(Boolean);
    return this.command('\\protect\\footnote{', paragraphs.join(this.raw('\\endgraf ')));
  }

  citation: Medium['citation'] = (works, inText) => {
    const cite = (name: string, { before, after, work }: (typeof works)[number]): string => {
      const notes = before ? [before, after] : after ? [after] : [];
      return (
        this.raw(`\\${name}`) +
        notes.map((note) => this.command('[{', note, '}]')).join('') +
        this.raw(`{${bibtexKey(work)}}`)
      );
    };
    const [first] = works;
    if (works.length === 1) return cite(inText ? 'citet' : first.yearOnly ? 'citeyearpar' : 'citep', first);
    if (works.every(({ before, after, yearOnly }) => !before && !after && !yearOnly)) {
      return this.raw(`\\citep{${works.map(({ work }) => bibtexKey(work))}}`);
    }
    return `(${works.map((each) => cite(each.yearOnly ? 'citeyear' : 'citealp', each)).join('; ')})`;
  };

  works: Medium['works'] = (references) => {
    if (references.length === 0) return '';
    // BibTeX adds the a and b of two works of one year itself.
    const all = references.map(
      ({ work, html }, at) => (work && this.manuscript.library.get(work.key)) ?? writtenWork(html, `listed-${at + 1}`),
    );
    this.files.set('references.bib', all.map(bibtexEntry).join('\n'));
    return `<p>${this.raw('\\nocite{*}\n\\bibliographystyle{plainnat}\n\\bibliography{references}')}</p>`;
  };
}

/** An appendix numbers its own exhibits, as in Table B2. */
const APPENDIX = String.raw`\appendix
\counterwithin*{table}{section}\renewcommand{\thetable}{\thesection\arabic{table}}
\counterwithin*{figure}{section}\renewcommand{\thefigure}{\thesection\arabic{figure}}
\renewcommand{\theHtable}{\thetable}\renewcommand{\theHfigure}{\thefigure}`;

function bodyHtml(manuscript: Manuscript, medium: LatexMedium): string {
  const { head, chapters, numbering, isAuthored } = manuscript;
  const line = (latex: string): string => `<p>${medium.raw(latex)}</p>`;
  const lines = (texts: string[]): string => texts.filter(Boolean).join(medium.raw('\\\\{}'));
  const small = (html: string): string => medium.command('{\\small ', html);
  const subtitle = head.subtitle && medium.command('\\\\[1ex]{\\large ', head.subtitle);
  const authors = head.authors.map(([name, ...details]) => lines([name, ...details.map(small)]));
  const title = [
    medium.command('\\title{', head.title + (head.title ? subtitle : head.subtitle)),
    medium.command('\\author{', authors.join(medium.raw(' \\and '))),
    medium.command('\\date{', lines([...head.institutes, head.date])),
    medium.raw('\\maketitle'),
  ];
  const firstAppendix = chapters.find(({ isAppendix, id }) => isAppendix && numbering.find(`#${id}`)?.number);
  const sections = chapters.map((chapter) => {
    const { id, title, html, part } = chapter;
    return [
      part && `<p>${medium.command('\\part*{', part)}${medium.command('\\addcontentsline{toc}{part}{', part)}</p>`,
      chapter === firstAppendix && line(APPENDIX),
      id && `<h2 id="${id}">${title}</h2>`,
      html,
    ];
  });
  return [
    (head.title || head.subtitle || authors.length > 0 || head.date) && `<p>${title.join('\n')}</p>`,
    warningsHtml(head),
    head.abstract && line('\\begin{abstract}\\noindent') + head.abstract + line('\\end{abstract}'),
    keywordsHtml(head),
    head.findings && line('\\section*{Main findings}') + head.findings,
    head.lead,
    printsContents(manuscript) &&
      line(`\\setcounter{tocdepth}{${isAuthored ? 2 : 1}}{\\renewcommand{\\footnote}[1]{}\\tableofcontents}`),
    ...sections.flat(),
  ]
    .filter(Boolean)
    .join('\n');
}

/** pdflatex stops at a character that it has not been taught, so each that the article uses is declared. */
function declarations(text: string, { draft }: Manuscript): string[] {
  const foreign = [...new Set(text.match(/[^\0-\x7f]/gu))].filter((sign) => !isKnownToLatex(sign));
  const lacking = [...new Set(text.match(/\(U\+[0-9A-F]+\)/g))].map((code) =>
    String.fromCodePoint(Number.parseInt(code.slice(3), 16)),
  );
  lacking.push(...foreign.filter((sign) => characterLatex(sign).includes('(U+')));
  if (lacking.length > 0) {
    draft.warn(
      undefined,
      `pdflatex has no letters for ${[...new Set(lacking)].slice(0, 20).join(' ')}, so the LaTeX gives their Unicode numbers.`,
    );
  }
  return foreign.map((sign) => {
    const code = (sign.codePointAt(0) as number).toString(16).toUpperCase().padStart(4, '0');
    return `\\DeclareUnicodeCharacter{${code}}{${characterLatex(sign).replace(/^\$(.*)\$$/, '\\ensuremath{$1}')}}`;
  });
}

/** report.tex and the files that it reads, by path. */
export async function latexFiles(manuscript: Manuscript, pandoc: Pandoc, signal: AbortSignal): Promise<Files> {
  const { draft, numbering } = manuscript;
  const medium = new LatexMedium(manuscript);
  const filled = filler(
    manuscript,
    medium,
  )(bodyHtml(manuscript, medium))
    .replace(/<h\d id="([^"]*)"/g, (tag, id) =>
      numbering.find(`#${id}`)?.numberedId === id ? tag : `${tag} class="unnumbered"`,
    )
    // A \ref is a link by itself, and only a heading has a label to link to.
    .replace(/<a href="#([^"]*)">(.*?)<\/a>/gs, (link, id, words) => {
      const isHeading = ['Section', 'Appendix'].includes(numbering.find(`#${id}`)?.noun ?? '');
      return isHeading && !words.match(RAW) ? link : words;
    })
    // Pandoc copies printed text and code into a verbatim environment, which these words would end.
    .replace(/<pre\b.*?<\/pre>/gs, (text) => text.replaceAll('\\end{verbatim', '\\end {verbatim'))
    .replace(/<span class="(?:basis|label)">(.*?)<\/span>|<a id="[^"]*"><\/a>/gs, '$1');
  const { content, warnings } = await convert(
    pandoc,
    forPandoc(filled, draft, (picture) => medium.picture(picture)),
    'latex',
    signal,
  );
  for (const warning of warnings) draft.warn(undefined, `LaTeX: ${warning}`);

  const body = String(content)
    .replace(RAW, (_, number) => medium.pieces[Number(number)] ?? '')
    // A formula that was set apart by empty lines belongs to its paragraph all the same.
    .replace(/\n+(?=\\begin\{(?:equation|align|gather)\*?\})/g, '\n')
    .replace(/(?<=\\end\{(?:equation|align|gather)\*?\})\n\n(?=\p{Ll})/gu, '\n')
    .replace('\\noindent\n\n', '\\noindent\n')
    // Before version 3.8, pandoc let a table without a caption take a number.
    .replace(
      /(?<!counter\n)\\begin\{longtable\}(?:(?!\\caption).)*?\\end\{longtable\}/gs,
      '$&\n\\addtocounter{table}{-1}',
    );
  const definitions = [...draft.definitions].map(asOverride);
  const all = [body, ...definitions].join('\n');
  const texts = [...medium.files.values()].filter((each) => typeof each === 'string');
  const preamble = [
    PREAMBLE,
    ...(manuscript.isAuthored ? [] : [EXHIBITS_IN_PLACE]),
    ...PACKAGES.flatMap(([pattern, name]) => (pattern.test(all) ? `\\usepackage{${name}}` : [])),
    ...borrowedIn(all).map((definition) => definition.replace('newcommand', 'providecommand')),
    ...declarations([all, ...texts].join(''), manuscript),
  ];
  const document = [...preamble, '', '\\begin{document}', ...definitions, body.trim(), '\\end{document}\n'];
  return medium.files.set('report.tex', document.join('\n'));
}
