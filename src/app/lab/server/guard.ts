// Who may talk to the server. Whoever may can run code, so every route and socket passes through here.
import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { Refusal } from './http';

const LOOPBACK = /^(?:127\.0\.0\.1|localhost|\[::1\])(?::\d+)?$/i;

const newToken = (): string => randomBytes(24).toString('hex');
const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
const matches = (given: string, secret: string): boolean => timingSafeEqual(digest(given), digest(secret));

export class Guard {
  readonly token = newToken();
  /** Is replaced as soon as it is used. */
  singleUseToken = newToken();
  /** Not the token, since a browser also sends a cookie to this host's other ports. */
  private readonly cookie = newToken();

  /** Throws unless the request may pass. Gives the cookie with which a browser that showed the token comes back. */
  admit({ headers, method, socket }: IncomingMessage, query: URLSearchParams): string | undefined {
    // Any port will do, for the sake of SSH tunnels. Another name is a web site that has pointed itself at 127.0.0.1.
    if (!LOOPBACK.test(headers.host ?? ''))
      throw new Refusal(403, 'This server answers only to 127.0.0.1 and localhost.');
    const foreign = new Refusal(403, 'This server answers only to its own pages.');
    if (headers.origin !== undefined && headers.origin !== `http://${headers.host}`) throw foreign;

    const cookie = `garch-vix-${socket.localPort}=${this.cookie}`;
    const given = /^(?:token|bearer) +(\S+)$/i.exec(headers.authorization ?? '')?.[1] ?? query.get('token') ?? '';
    const isFirstUse = matches(given, this.singleUseToken);
    if (isFirstUse) this.singleUseToken = newToken();
    if (isFirstUse || matches(given, this.token)) return `${cookie}; Path=/; HttpOnly; SameSite=Lax`;

    if (!headers.cookie?.split(';').some((each) => matches(each.trim(), cookie))) {
      throw new Refusal(403, 'The token is missing or wrong. Open the address that garch-vix lab printed.');
    }
    // A browser adds the cookie whichever page asks. So a change must name its origin, and other pages may only link here.
    const onlyReads = (method === 'GET' || method === 'HEAD') && !headers.upgrade;
    const fromElsewhere = ['same-site', 'cross-site'].includes(String(headers['sec-fetch-site']));
    if (onlyReads ? fromElsewhere && headers['sec-fetch-dest'] !== 'document' : !headers.origin) throw foreign;
    return undefined;
  }
}

/** Outputs run inline scripts, start workers and compile models. What they cannot do is load from, or post to, elsewhere. */
export const contentPolicy = (host = ''): string =>
  [
    "default-src 'self' data: blob: 'unsafe-inline' 'unsafe-eval'",
    // Older Safaris do not count the page's own sockets as 'self'.
    `connect-src 'self' data: blob:${LOOPBACK.test(host) && !host.startsWith('[') ? ` ws://${host}` : ''}`,
    "form-action 'self'",
    "frame-ancestors 'self'",
  ].join('; ');

/** A page among the user's files may come from anywhere, so it gets an origin of its own, which the guard refuses. */
export const FILE_POLICY = `${contentPolicy()}; sandbox allow-scripts allow-downloads allow-modals allow-popups`;
