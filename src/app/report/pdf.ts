// The report as PDF, printed by the user's Chromium.
import { spawn } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { InputError } from '../../core/input';
import { stagingFolder } from '../../files/staging';
import { RunError } from '../notebook/execute';
import { findProgram, isRoot } from '../programs';
import { PARTS_FOR_CONTENTS } from './print-style';

const PATIENCE_MILLISECONDS = 300_000;

/** A notebook's own script might open a dialog, for which the browser would wait. */
const NO_DIALOGS = '<script>alert = confirm = prompt = () => {}</script>';

const ON_THE_PATH =
  'chromium chromium-browser google-chrome google-chrome-stable chrome microsoft-edge microsoft-edge-stable msedge brave-browser';
const ON_MACOS = ['Google Chrome', 'Chromium', 'Microsoft Edge', 'Brave Browser'];
const ON_WINDOWS = [
  'Google/Chrome/Application/chrome.exe',
  'Chromium/Application/chrome.exe',
  'Microsoft/Edge/Application/msedge.exe',
  'BraveSoftware/Brave-Browser/Application/brave.exe',
];

/** A browser may be installed for everyone, or for one user. */
function usualBrowsers(): string[] {
  const { ProgramFiles = 'C:\\Program Files', LOCALAPPDATA } = process.env;
  const programsOf32Bits = process.env['ProgramFiles(x86)'] ?? 'C:\\Program Files (x86)';
  const windowsFolders = [ProgramFiles, programsOf32Bits, LOCALAPPDATA].filter((folder) => folder !== undefined);
  const macFolders = ['/Applications', join(homedir(), 'Applications')];
  return [
    ...ON_THE_PATH.split(' '),
    ...ON_MACOS.flatMap((name) => macFolders.map((folder) => join(folder, `${name}.app`, 'Contents', 'MacOS', name))),
    ...ON_WINDOWS.flatMap((path) => windowsFolders.map((folder) => join(folder, path))),
  ];
}

/** Keeps Chromium off the network. Its sandbox cannot start under root, and stays on for everyone else. */
export const chromiumOptions = (): string[] => [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
  '--no-first-run',
  ...(isRoot() ? ['--no-sandbox'] : []),
];

export function findChromium(named = process.env.GARCH_VIX_CHROMIUM): string {
  const found = findProgram(named ? [named] : usualBrowsers());
  if (found) return found;
  const cause = named ? `There is no program ${named}.` : 'A PDF needs Chromium, Chrome or Edge, and none was found.';
  throw new InputError(
    `${cause} Give its path with --chromium or GARCH_VIX_CHROMIUM, or print the HTML from a browser.`,
  );
}

/** It works inside `folder`, since a browser from a snap cannot see the system's temporary files. */
async function printOnce(chromium: string, html: string, folder: string, signal: AbortSignal): Promise<Buffer> {
  mkdirSync(folder, { recursive: true });
  const scratch = stagingFolder(resolve(folder));
  const [page, pdf] = [join(scratch, 'report.html'), join(scratch, 'report.pdf')];
  try {
    writeFileSync(page, html.replace('</head>', `${NO_DIALOGS}</head>`));
    const options = [
      ...chromiumOptions(),
      '--headless',
      '--no-pdf-header-footer',
      '--generate-pdf-document-outline',
      '--host-resolver-rules=MAP * ~NOTFOUND',
      `--user-data-dir=${join(scratch, 'profile')}`,
      `--print-to-pdf=${pdf}`,
      pathToFileURL(page).href,
    ];
    const limits = { signal, timeout: PATIENCE_MILLISECONDS, killSignal: 'SIGKILL' as const };
    const browser = spawn(chromium, options, { ...limits, stdio: ['ignore', 'ignore', 'pipe'] });
    let said = '';
    browser.stderr.on('data', (chunk) => {
      said += chunk;
    });
    browser.on('error', (error) => {
      said += error.message;
    });
    const code = await new Promise((done) => browser.on('close', done));
    if (code === 0 && existsSync(pdf)) return readFileSync(pdf);
    throw new RunError(`${chromium} made no PDF. ${said.trim().split('\n').at(-1)}`.trim());
  } finally {
    rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
  }
}

/** The page of each anchor. Chromium writes pages in order, and lists anchors in plain text. */
function anchorPages(pdf: Buffer): [anchor: string, page: number][] {
  const text = pdf.toString('latin1');
  const pages = [...text.matchAll(/^(\d+) 0 obj\n<<\/Type \/Page\n/gm)].map(([, object]) => object);
  return [...text.matchAll(/\/([a-z0-9-]+) \[(\d+) 0 R \/XYZ/g)]
    .filter(([, , object]) => pages.includes(object))
    .map(([, anchor, object]) => [anchor, pages.indexOf(object) + 1]);
}

/** CSS cannot yet name a link's page, so a report long enough to have contents is printed again with the pages found. */
export async function printPdf(chromium: string, html: string, folder: string, signal: AbortSignal): Promise<Buffer> {
  const first = await printOnce(chromium, html, folder, signal);
  const pages = anchorPages(first);
  const isLong = html.split('<section class="chapter').length > PARTS_FOR_CONTENTS;
  const hasContents = html.includes('<body class="authored')
    ? html.includes('<body class="authored with-contents')
    : isLong;
  if (pages.length === 0 || !hasContents) return first;
  const rules = pages.map(([anchor, page]) => `#contents a[href="#${anchor}"]::after{content:"${page}"}`);
  return printOnce(chromium, html.replace('</head>', `<style>${rules.join('')}</style></head>`), folder, signal);
}
