export { getDefaultEventManager, setDefaultEventManager } from './default-manager.ts';
export { Actions, Filters } from './facades.ts';
