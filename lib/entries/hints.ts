export { registerHints } from '../hints/registry';
