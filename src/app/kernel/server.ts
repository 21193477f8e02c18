// tslab's Jupyter server, mended where it falls short of the protocol.
import type { Executor } from 'tslab/dist/executor';
import { JupyterHandlerImpl, ZmqServer } from 'tslab/dist/jupyter';
import type { Socket } from 'zeromq';
import type { Failure } from './errors';

type Request = Parameters<ZmqServer['handleExecute']>[1];

/** Serves `executor` on the ports in the connection file. A port of 0 means any that is free. */
export async function serve(executor: Executor, file: string, lastFailure: () => Failure): Promise<ZmqServer> {
  const handler = new JupyterHandlerImpl(executor, false);
  const server = new ZmqServer(handler, file);

  const answer = (request: Request, socket: unknown, type: string, content: object): void => {
    const message = request.createReply();
    message.header.msg_type = type;
    message.content = content;
    message.signAndSend(server.connInfo.key, socket);
  };

  // tslab sends no error message for a failing cell, so front ends and nbconvert cannot say what went wrong.
  const handleExecute = async (socket: unknown, request: Request): Promise<void> => {
    const publish = (type: string, content: object): void => answer(request, server.iopub, type, content);
    const reply = await handler.handleExecute(
      request.content as Parameters<typeof handler.handleExecute>[0],
      (name, text) => publish('stream', { name, text }),
      (content, update) => publish(update ? 'update_display_data' : 'display_data', content),
    );
    const failure = reply.status === 'error' ? lastFailure() : undefined;
    if (failure) publish('error', failure);
    const status = reply.status === 'abort' ? 'aborted' : reply.status;
    answer(request, socket, 'execute_reply', { ...reply, status, payload: [], user_expressions: {}, ...failure });
  };

  // With zeromq's defaults a send is put off after 512 in a row, and tslab, which never waits for one, hangs.
  const bindSocket = (socket: Socket, port: number): Promise<void> => {
    Object.assign(socket, { sendTimeout: 0, sendHighWaterMark: 0 });
    return socket.bind(`${server.connInfo.transport}://${server.connInfo.ip}:${port || '*'}`);
  };

  const handleCommInfoRequest = (socket: unknown, request: Request): void =>
    answer(request, socket, 'comm_info_reply', { status: 'ok', comms: {} });

  // A cell's timers and threads would keep the process alive. The delay lets the reply leave.
  const close = (): unknown => setTimeout(() => process.exit(0), 100);

  Object.assign(server, { handleExecute, bindSocket, handleCommInfoRequest, close });
  await server.init();
  return server;
}
