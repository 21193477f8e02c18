// Starts JupyterLab in the page.
import { JupyterLab } from '@jupyterlab/application';
import { IServiceManager, type ServiceManager } from '@jupyterlab/services';
import { type IPlugin, PluginRegistry } from '@lumino/coreutils';
import { reportPlugin } from './report';
import { slidersPlugins } from './sliders';
import { starterPlugin } from './starter-card';

type Plugin = IPlugin<unknown, unknown>;
type MimeExtensions = NonNullable<JupyterLab.IOptions['mimeExtensions']>;

export async function start(
  extensions: { default: Plugin | Plugin[] }[],
  mimeExtensions: MimeExtensions,
  disabled: string[],
): Promise<void> {
  const plugins = extensions.flatMap((extension) => extension.default).filter(({ id }) => !disabled.includes(id));
  const pluginRegistry = new PluginRegistry();
  pluginRegistry.registerPlugins([...plugins, ...slidersPlugins, reportPlugin, starterPlugin]);
  const serviceManager: ServiceManager.IManager = await pluginRegistry.resolveRequiredService(IServiceManager);
  const lab = new JupyterLab({ pluginRegistry, serviceManager, mimeExtensions });
  await lab.start();
}
