// The kernel as Jupyter starts it, on the sockets that our own client does not use.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { Dealer, Request } from 'zeromq';
import { decode, encode, messageOf } from '../../src/app/kernel/wire';
import { KERNEL_SCRIPT } from '../../src/app/package';
import { plainEnv, scratch, write } from './support';

it.skipIf(process.platform === 'win32')('answers while a cell computes, and shuts down cleanly', async () => {
  const folder = scratch();
  const ports = { shell_port: 1, iopub_port: 2, control_port: 3, stdin_port: 4, hb_port: 5 };
  const ip = join(folder, 'k');
  const file = write(join(folder, 'connection.json'), JSON.stringify({ transport: 'ipc', ip, key: 'key', ...ports }));
  const child = fork(KERNEL_SCRIPT, [file], { cwd: folder, env: plainEnv, execArgv: [] });
  const [shell, control, heart] = [new Dealer({ linger: 0 }), new Dealer({ linger: 0 }), new Request({ linger: 0 })];
  onTestFinished(() => {
    child.kill('SIGKILL');
    for (const socket of [shell, control, heart]) socket.close();
  });
  await once(child, 'message');
  shell.connect(`ipc://${ip}-1`);
  control.connect(`ipc://${ip}-3`);
  heart.connect(`ipc://${ip}-5`);
  const ask = async (socket: Dealer, type: string, content = {}) => {
    await socket.send(encode('key', messageOf(type, 'test', content)));
    return decode('key', await socket.receive()).content;
  };

  const endless = ask(shell, 'execute_request', { code: "process.send?.('spinning'); for (;;) {}" });
  await once(child, 'message');
  await heart.send('beat');
  expect(String(await heart.receive())).toBe('beat');
  expect(await ask(control, 'kernel_info_request')).toMatchObject({ implementation: 'garch-vix' });
  child.kill('SIGINT');
  expect((await endless).ename).toBe('Interrupted');

  const exit = once(child, 'exit');
  expect(await ask(control, 'shutdown_request')).toMatchObject({ status: 'ok' });
  expect(await exit).toEqual([0, null]);
});
