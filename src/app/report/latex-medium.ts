// How each slot of an article is written in LaTeX. The prose around the slots is HTML, which pandoc converts, so the
// LaTeX is set aside here and a numbered mark stands in its place until pandoc is done.
import { tableLatex } from '../../present/table-latex';
import type { Work } from './bibliography';
import { bibtexEntry, bibtexKey, writtenWork } from './bibtex';
import type { Cited, ExhibitSlot } from './draft';
import type { EquationRow } from './equations';
import type { Files } from './exhibits';
import type { Medium } from './fill';
import type { Manuscript } from './manuscript';
import type { Target } from './numbering';
import { codeHtml, figurePicture, type Picture, slidersHtml } from './plain-html';

/** A mark is a number between two of Unicode's noncharacters, which no text holds. */
export const MARK = /\uFDD2(\d+)\uFDD3/g;

/** From a % that is not escaped to the end of its line. */
const LATEX_COMMENT = /(?<!\\)%.*/g;

/** The tags that begin or end a paragraph. */
const BLOCK_TAG = /\s*<\/?(?:p|li|ul|ol|blockquote|pre|div)\b[^>]*>\s*/;

const PREFIXES: Partial<Record<Target['noun'], string>> = { Table: 'tab:', Figure: 'fig:' };
const labelOf = ({ noun, numberedId }: Target): string => (PREFIXES[noun] ?? '') + numberedId;

export class LatexMedium implements Medium {
  readonly files: Files = new Map();
  private readonly pieces: string[] = [];

  constructor(private readonly manuscript: Manuscript) {}

  /** Sets finished LaTeX aside, and gives its mark. */
  raw(latex: string): string {
    const number = this.pieces.length;
    this.pieces.push(latex);
    return `\uFDD2${number}\uFDD3`;
  }

  /** Puts each piece of LaTeX back where its mark stands. */
  restored(text: string): string {
    return text.replace(MARK, (_, number) => this.pieces[Number(number)] ?? '');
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
  math: Medium['math'] = ({ source }) => this.raw(`$${source.replace(LATEX_COMMENT, '')}$`);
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
      const tag = row.tag === undefined ? '' : ` \\tag{${row.tag}}`;
      return `${tag} \\label{${labelOf(target)}}`;
    };
    const name = environment + (isNumbered ? '' : '*');
    const lines = rows.map((row) => row.tex + ending(row)).join(' \\\\\n');
    return this.raw(`\\begin{${name}}\n${lines}\n\\end{${name}}`);
  };

  note(html: string): string {
    const paragraphs = html.trim().split(BLOCK_TAG).filter(Boolean);
    return this.command('\\protect\\footnote{', paragraphs.join(this.raw('\\endgraf ')));
  }

  /** One of natbib's commands, such as \citep[see][p. 3]{key}. A lone note is the one that follows the work. */
  private cite(name: string, { before, after, work }: Cited & { work: Work }): string {
    const notes = before ? [before, after] : [after].filter(Boolean);
    const options = notes.map((note) => this.command('[{', note, '}]'));
    return [this.raw(`\\${name}`), ...options, this.raw(`{${bibtexKey(work)}}`)].join('');
  }

  citation: Medium['citation'] = (works, inText) => {
    if (works.length === 1) {
      const [only] = works;
      if (inText) return this.cite('citet', only);
      return this.cite(only.yearOnly ? 'citeyearpar' : 'citep', only);
    }
    const arePlain = works.every(({ before, after, yearOnly }) => !before && !after && !yearOnly);
    if (arePlain) return this.raw(`\\citep{${works.map(({ work }) => bibtexKey(work))}}`);
    // One command cannot give each work a note of its own, so they are cited one by one within our brackets.
    const withoutBrackets = works.map((each) => this.cite(each.yearOnly ? 'citeyear' : 'citealp', each));
    return `(${withoutBrackets.join('; ')})`;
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
