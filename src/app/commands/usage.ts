// The options and the help of the commands that work on notebooks.
const text = { type: 'string' } as const;
const flag = { type: 'boolean' } as const;

export const REPORT_OPTIONS = {
  data: text,
  download: flag,
  out: text,
  from: text,
  to: text,
  prices: text,
  returns: text,
  realised: text,
  vix: text,
  rate: text,
  set: { type: 'string', multiple: true },
  'no-execute': flag,
  fresh: flag,
  'all-outputs': flag,
  'hide-code': flag,
  'show-code': flag,
  teaching: flag,
  title: text,
  pdf: flag,
  latex: flag,
  docx: flag,
  chromium: text,
  jobs: text,
  timeout: text,
} as const;

export const REPORT_USAGE = `Usage: garch-vix report [notebooks] [options]

Runs notebooks, and writes an article in one HTML file, with every table as LaTeX and CSV and every figure as SVG and PNG.
Name files, folders or numbers (03). The default is the working folder's garch-vix notebooks, or else the built-in ones.

  --data DIR         the market data (default: $GARCH_VIX_DATA, then data/, then a simulated market)
  --download         get the market data from its publishers first
  --out DIR          where the report goes (default: report)
  --from, --to DATE  another window, as 2015-01-02
  --prices FILE      another market, with --vix FILE and --rate FILE or NUMBER
  --returns FILE     dated returns, instead of --prices
  --realised FILE    that market's daily realised variance, to score forecasts against
  --set NAME=VALUE   any other setting, as start.garch.beta1=0.9; may be repeated
  --no-execute       export the outputs that are saved in the notebooks
  --fresh            run every notebook, even one that has not changed since its last run
  --hide-code        leave the code out (default: folded on screen, and not printed)
  --show-code        unfold the code, and print it in the PDF
  --teaching         keep the cells tagged teaching: instructions and exercises
  --all-outputs      keep the results of those cells, but not the instructions
  --title TEXT       the report's title
  --pdf              write a PDF too, with a Chromium from the PATH
  --chromium FILE    write a PDF with this browser (default: $GARCH_VIX_CHROMIUM)
  --latex            write the whole article as report.tex too, for pdflatex and BibTeX
  --docx             write it for Word too (both fetch pandoc from npm once, unless it is on the PATH)
  --jobs N           notebooks to run at once (default: one a core, at most 4)
  --timeout SECONDS  stop if a notebook takes longer`;

export const LAB_OPTIONS = {
  data: text,
  download: flag,
  builtin: flag,
  port: text,
  'no-browser': flag,
  'register-only': flag,
} as const;

export const LAB_USAGE = `Usage: garch-vix lab [folder] [options]

Registers the kernel, and opens the notebooks in your JupyterLab or Jupyter Notebook. With neither on the PATH, it opens
the built-in JupyterLab, which needs only Node and is installed from npm on first use.

  --data DIR       the market data (default: $GARCH_VIX_DATA, then data/, then a simulated market)
  --download       get the market data from its publishers first
  --builtin        open the built-in JupyterLab, even if you have Jupyter
  --port N         the port on 127.0.0.1 (default: the first that is free from 8888)
  --no-browser     print the address, and open nothing
  --register-only  register the kernel and stop, for VS Code or nbconvert`;

export const INIT_USAGE = `Usage: garch-vix init FOLDER

Copies the notebooks into a folder, for you to edit. It overwrites nothing.`;
