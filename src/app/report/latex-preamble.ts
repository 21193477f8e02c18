// The preamble of report.tex: what every article needs, and what this one's text asks for.
import { characterLatex, isKnownToLatex } from '../../present/latex-text';
import type { Draft } from './draft';
import { borrowedIn } from './equations';
import type { Manuscript } from './manuscript';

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

/** A package is loaded only if the text uses its command, since a small TeX installation may lack it. */
const PACKAGES: [RegExp, string][] = [
  [/\\[bx]?cancel\b/, 'cancel'],
  [/\\mathscr\b/, 'mathrsfs'],
];

const MOST_LETTERS_NAMED = 20;

/** Warns of the characters that are written as their Unicode number, such as (U+4E2D). `foreign` have yet to be written. */
function warnOfMissingLetters(text: string, foreign: string[], draft: Draft): void {
  const codes = [...text.matchAll(/\(U\+([0-9A-F]+)\)/g)].map(([, hexadecimal]) => Number.parseInt(hexadecimal, 16));
  const writtenAsNumbers = codes.map((code) => String.fromCodePoint(code));
  const withoutCommand = foreign.filter((character) => characterLatex(character).includes('(U+'));
  const missing = [...new Set([...writtenAsNumbers, ...withoutCommand])];
  if (missing.length === 0) return;
  const named = missing.slice(0, MOST_LETTERS_NAMED).join(' ');
  draft.warn(undefined, `pdflatex has no letters for ${named}, so the LaTeX gives their Unicode numbers.`);
}

/** pdflatex stops at a character that it has not been taught. */
function declarationOf(character: string): string {
  const code = (character.codePointAt(0) as number).toString(16).toUpperCase().padStart(4, '0');
  // A symbol may stand inside a formula as well as in the text.
  const latex = characterLatex(character).replace(/^\$(.*)\$$/, '\\ensuremath{$1}');
  return `\\DeclareUnicodeCharacter{${code}}{${latex}}`;
}

/** `document` is the LaTeX of report.tex itself, and `otherTexts` are the tables and references that it reads. */
export function preambleLines({ draft, isAuthored }: Manuscript, document: string, otherTexts: string[]): string[] {
  const allText = [document, ...otherTexts].join('');
  const beyondAscii = [...new Set(allText.match(/[^\0-\x7f]/gu))];
  const foreign = beyondAscii.filter((character) => !isKnownToLatex(character));
  warnOfMissingLetters(allText, foreign, draft);
  const packages = PACKAGES.filter(([command]) => command.test(document));
  return [
    PREAMBLE,
    ...(isAuthored ? [] : [EXHIBITS_IN_PLACE]),
    ...packages.map(([, name]) => `\\usepackage{${name}}`),
    ...borrowedIn(document).map((definition) => definition.replace('newcommand', 'providecommand')),
    ...foreign.map(declarationOf),
  ];
}
