#!/usr/bin/env node
// The command line. Each command is loaded only when it is asked for.
import { type ParseArgsConfig, parseArgs } from 'node:util';
import { exitWith } from './app/commands/exit';
import { checkFlags } from './app/commands/flags';
import { INIT_USAGE, LAB_OPTIONS, LAB_USAGE, REPORT_OPTIONS, REPORT_USAGE } from './app/commands/usage';
import { packageVersion } from './app/package';
import { oneOf } from './core/input';

interface Command {
  usage: string;
  options: ParseArgsConfig['options'];
  /** Whether it takes names of files or folders besides its options. */
  takesNames?: boolean;
  run(values: never, names: string[]): unknown;
}

const USAGE = `Usage: garch-vix COMMAND [options]

  report [notebooks]  run notebooks and write the report
  lab [folder]        open the notebooks in Jupyter
  init FOLDER         copy the notebooks, to edit them
  download            get the market data from its publishers
  fit                 fit a model to your own files
  price QUOTES        price a file of option quotes

garch-vix COMMAND --help lists a command's options.`;

const COMMANDS: Record<string, () => Promise<Command>> = {
  report: async () => ({
    usage: REPORT_USAGE,
    options: REPORT_OPTIONS,
    takesNames: true,
    run: async (values, names) => (await import('./app/report/index.js')).report(names, values),
  }),
  lab: async () => ({
    usage: LAB_USAGE,
    options: LAB_OPTIONS,
    takesNames: true,
    run: async (values, names) => (await import('./app/lab/index.js')).lab(names, values),
  }),
  init: async () => ({
    usage: INIT_USAGE,
    options: {},
    takesNames: true,
    run: async (_, names) => (await import('./app/notebook/init.js')).init(names),
  }),
  download: () => import('./app/commands/download.js'),
  fit: () => import('./app/commands/fit.js'),
  price: () => import('./app/commands/price.js'),
};

async function main([name, ...args]: string[]): Promise<unknown> {
  if (name === undefined || ['help', '--help', '-h'].includes(name)) return console.log(USAGE);
  if (['--version', '-v'].includes(name)) return console.log(packageVersion());
  const command = await COMMANDS[oneOf('command', name, Object.keys(COMMANDS))]();
  if (args.includes('--help') || args.includes('-h')) return console.log(command.usage);
  const { options = {}, takesNames = false } = command;
  checkFlags(args, options);
  const { values, positionals } = parseArgs({ args, options, allowPositionals: takesNames });
  return command.run(values as never, positionals);
}

main(process.argv.slice(2)).catch(exitWith);
