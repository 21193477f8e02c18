// JupyterLab's page, its files, and the questions that it asks on starting.
import { join } from 'node:path';
import type { Json, Request, Route } from './http';
import { locate } from './paths';

const CONFIG = {
  appName: 'JupyterLab',
  appNamespace: 'lab',
  appUrl: '/lab',
  baseUrl: '/',
  staticUrl: '/static',
  settingsUrl: '/lab/api/settings',
  themesUrl: '/lab/api/themes',
  translationsApiUrl: '/lab/api/translations',
  treeUrl: '/lab/tree',
  preferredPath: '/',
  terminalsAvailable: false,
  buildAvailable: false,
  delete_to_trash: false,
};

const USER = { username: 'user', name: 'User', display_name: 'User', initials: 'U', color: null };

const pageOf = (config: Json): string => `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>JupyterLab</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="/static/lab.css">
<script id="jupyter-config-data" type="application/json">${JSON.stringify(config).replace(/</g, '\\u003c')}</script>
<script>
const address = new URL(location);
address.searchParams.delete('token');
history.replaceState(null, '', address);
</script>
<script defer src="/static/lab.js"></script>
</head>
<body class="jp-ThemedContainer"><noscript>JupyterLab needs JavaScript.</noscript></body>
</html>
`;

export function pageRoutes(frontEnd: string, version: string): Route[] {
  const configOf = ({ params: [mode, workspace, treePath] }: Request): Json => ({
    ...CONFIG,
    appVersion: version,
    mode: mode === 'doc' ? 'single-document' : 'multiple-document',
    workspace: workspace || 'default',
    treePath,
  });
  return [
    ['GET', /^\/$/, () => ({ status: 302, headers: { Location: '/lab' } })],
    [
      'GET',
      /^\/(lab|doc)(?:\/workspaces\/([^/]+))?(?:\/tree(?:\/(.*))?)?$/,
      (request) => ({ html: pageOf(configOf(request)) }),
    ],
    ['GET', /^\/static\/(.+)$/, ({ params: [path] }) => ({ file: locate(join(frontEnd, 'static'), path) })],
    ['GET', /^\/lab\/api\/themes\/(.+)$/, ({ params: [path] }) => ({ file: locate(join(frontEnd, 'themes'), path) })],
    [
      'GET',
      /^\/lab\/api\/translations$/,
      () => ({ json: { data: { en: { displayName: 'English', nativeName: 'English' } }, message: '' } }),
    ],
    ['GET', /^\/lab\/api\/translations\/.+$/, () => ({ json: { data: {}, message: '' } })],
    // No formats: the report takes nbconvert's place.
    ['GET', /^\/api\/nbconvert$/, () => ({ json: {} })],
    ['GET', /^\/api\/me$/, () => ({ json: { identity: USER, permissions: {} } })],
  ];
}
