export type { XsdOptions } from '../xsd/context';
export type { XsdNode, XsdType } from '../xsd/nodes';
export { toXsd } from '../xsd/to-xsd';
