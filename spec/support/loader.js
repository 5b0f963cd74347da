import { register } from 'tsx/esm/api';

// Mocha would try `require` first, which hides the reason why a spec fails to load.
Object.defineProperty(process.features, 'require_module', { value: false });

register();
